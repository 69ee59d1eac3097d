"""Temperatures under pulsed power, from a few solutions in the Laplace domain.

Conduction has real poles, so any impedance is Z(s) = Σ R_i / (1 + s τ_i): a Foster network. A train of pulses
takes each pole to a share f(τ) of its steady rise. Writing f as Σ c_k / (1 + s_k τ), for all τ at once, turns
that into Σ c_k Z(s_k), with no need to find the poles. The method is this project's own, and is checked against
finite volumes in studies/validation/parts.py.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from finopt.physics import Array

LEAST_DUTY = 1e-6
AT_THE_END = (0.0,)
AND_AFTER = (0.0, 0.5, 1.5)  # in durations after a pulse: a neighbour's heat arrives late
_S = 7 / 2.1 ** np.arange(26)  # the values of the Laplace variable s_k, times the duration
_LEAST_S = 0.12  # s × the period, or × the duration of a single pulse: a smaller s adds nothing to the fit
_TIME_CONSTANTS = np.geomspace(1e-3, 1e8, 110)  # in durations, on which the weights are fitted
_SETTLED = 700.0  # time constants, after which nothing is left of the past; exp(−700) is still a float
_GAUSS = np.polynomial.legendre.leggauss(5)
GAUSS_POINTS, GAUSS_WEIGHTS = (_GAUSS[0][:, None] + 1) / 2, _GAUSS[1][:, None] / 2  # from 0 to 1: (point, 1)


class Timing(NamedTuple):
    """The rise at some instants, as a weighted sum of impedances."""

    s: Array  # the Laplace variable, 1/s: (term, design)
    weights: Array  # c_k: (instant, term, design)


STEADY = Timing(np.zeros((1, 1)), np.ones((1, 1, 1)))


def peak_share(time_constant: Array, duration: Array, period: Array) -> Array:
    """The share of its steady rise that one lump of metal reaches at the end of a pulse in a settled train.

        f = (1 − exp(−t_on / τ)) / (1 − exp(−T / τ))        (exact)

    Args:
        time_constant: τ, s.
        duration: t_on, s.
        period: T, s; infinite for a single pulse from cold.

    >>> round(float(peak_share(np.array(10.0), np.array(10.0), np.array(np.inf))), 4)
    0.6321
    """
    return np.asarray(np.expm1(-duration / time_constant) / np.expm1(-period / time_constant))


def _fit(duties: Array, delays: tuple[float, ...]) -> Timing:
    """For pulses of unit duration, by least squares. A duty of zero is a single pulse."""
    needed = _S[:, None] > _LEAST_S * np.where(duties > 0, np.minimum(duties, 0.5), 1)
    needed = needed[needed.any(1)]
    s, tau = _S[: len(needed), None], _TIME_CONSTANTS[:, None]
    periods = np.divide(1, duties, out=np.full_like(duties, np.inf), where=duties > 0)
    waits = np.array(delays)[:, None, None]
    waits = np.where(waits < periods - 1, waits, 0)  # none may reach into the next pulse
    share = peak_share(tau, np.ones(()), periods)
    basis = needed[:, None] / (1 + s[:, None] * tau) / share  # so that the error is relative, however slow the pole
    weights = (np.linalg.pinv(basis.T) @ (np.exp(-waits / tau) - duties / share).T).T
    if not duties.any():
        return Timing(s, weights)
    mean_power = np.broadcast_to(duties, (len(delays), 1, len(duties)))  # acts as a steady load, at s = 0
    return Timing(np.vstack([[0], s]), np.concatenate([mean_power, weights], 1))


@lru_cache(maxsize=32)
def _fit_one(duty: float, delays: tuple[float, ...]) -> Timing:
    return _fit(np.array([duty]), delays)


def timing(duration: Array, period: Array, delays: tuple[float, ...] = AT_THE_END) -> Timing:
    """The s_k and c_k that give the rise after a pulse: θ = P Σ c_k Z(s_k).

    Each pole is met within 1 %, for a duty of at least `LEAST_DUTY`.

    Args:
        duration: For which the power is on, s.
        period: From one pulse to the next, s; infinite for a single pulse from cold.
        delays: The instants, in durations after the end of the pulse.

    >>> once = timing(np.array(10.0), np.array(np.inf))
    >>> round(float((once.weights / (1 + once.s * 10)).sum()), 2)  # one pole, with τ = 10 s: 1 − 1/e
    0.63
    """
    duty = np.round(np.minimum(duration / period, 1), 14).ravel()
    if (duty == duty[0]).all():
        fitted = _fit_one(float(duty[0]), delays)
        return Timing(fitted.s / duration, fitted.weights)
    duties, which = np.unique(duty, return_inverse=True)
    fitted = _fit(duties, delays)
    return Timing(fitted.s / duration, fitted.weights[..., which])


def equivalent_rise_share(time_constant: Array, duration: Array, period: Array) -> Array:
    """Where h changes with the rise: the rise, over the peak, whose h gives the same peak if it is held constant.

        ln(share) = ∫ θ e^(−a/τ) ln(θ / θ_peak) da / ∫ θ e^(−a/τ) da

    That is the geometric mean of the past. Each moment, at an age a before the peak, is weighted by the heat shed
    then and by how much of that loss is left at the peak. It is first order in the exponent of h ∝ θⁿ, for one lump
    of metal, and within 2 % of stepping in time up to n = 1.

    Args:
        time_constant: τ, s.
        duration: For which the power is on, s.
        period: From one pulse to the next, s; infinite for a single pulse from cold.

    >>> round(float(equivalent_rise_share(np.array(1e6), np.array(1.0), np.array(np.inf))), 2)  # a ramp: 1 / √e
    0.61
    """
    on = np.minimum(duration / time_constant, _SETTLED)
    off = np.maximum(np.fmin((period - duration) / time_constant, _SETTLED), 0)
    shape = np.broadcast_shapes(np.shape(on), np.shape(off))
    left_after_cycle = np.exp(-on - off)
    peak, reach = np.expm1(-on) / np.expm1(-on - off), -np.expm1(-on)
    remaining = 1 - reach * GAUSS_POINTS  # e^(−a/τ), in which the integral over the pulse is taken
    rise = (peak * left_after_cycle + reach * (1 - GAUSS_POINTS)) / (remaining * peak)
    heating, cooling = reach * GAUSS_WEIGHTS * rise, off * left_after_cycle
    mean_log = ((heating * np.log(rise)).sum(0) - cooling * off / 2) / (heating.sum(0) + cooling)
    return np.asarray(np.exp(mean_log).reshape(shape))
