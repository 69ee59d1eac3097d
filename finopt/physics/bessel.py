"""The four modified Bessel functions that rings and trapezoids need, found together."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import i0e, i1e, k0e

from finopt.physics import Array

SERIES_LIMIT = 3.0
_TERMS = range(14)
_I0 = [1 / math.factorial(n) ** 2 for n in _TERMS]
_I1 = [_I0[n] / (n + 1) for n in _TERMS]
_K0 = [_I0[n] * sum(1 / j for j in range(1, n + 1)) for n in _TERMS]


class Bessel(NamedTuple):
    """I0, I1 scaled by exp(−z) and K0, K1 scaled by exp(z)."""

    i0: Array
    i1: Array
    k0: Array
    k1: Array


def _series(coefficients: list[float], x: Array) -> Array:
    """A power series, by Horner's rule."""
    total = np.full(x.shape, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total


def bessel(z: Array) -> Bessel:
    """All four at z > 0, within 1e-12.

        I₀ = Σ (z²/4)ⁿ / n!²,      I₁ = (z/2) Σ (z²/4)ⁿ / (n! (n + 1)!)
        K₀ = Σ (1 + ½ + … + 1/n) (z²/4)ⁿ / n!² − (ln(z/2) + γ) I₀,      I₀ K₁ + I₁ K₀ = 1 / z

    (Abramowitz & Stegun, section 9.6; second-hand.) Real fins have small arguments, where these series are several
    times faster than scipy. Past `SERIES_LIMIT`, scipy is used.

    >>> round(float(bessel(np.array(1.0)).i0 * np.e), 6)
    1.266066
    """
    small = np.asarray(np.minimum(z, SERIES_LIMIT))
    quarter, growth = np.asarray(small * small / 4), np.exp(small)
    first = _series(_I0, quarter)
    i0, i1 = np.asarray(first / growth), np.asarray(small / 2 * _series(_I1, quarter) / growth)
    k0 = np.asarray((_series(_K0, quarter) - (np.log(small / 2) + np.euler_gamma) * first) * growth)
    if (large := np.asarray(z > SERIES_LIMIT)).any():
        rest = np.asarray(z)[large]
        i0[large], i1[large], k0[large] = i0e(rest), i1e(rest), k0e(rest)
    return Bessel(i0, i1, k0, (1 / z - i1 * k0) / i0)
