"""Temperatures under pulsed power, from a few solutions in the Laplace domain.

Conduction has real poles, so any impedance is Z(s) = Σ R_i / (1 + s τ_i): a Foster network. A train of pulses
takes each pole to a share f(τ) of its steady rise. Writing f as Σ c_k / (1 + s_k τ), for all τ at once, turns
that into Σ c_k Z(s_k), with no need to find the poles.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array

LEAST_DUTY = 1e-6
_RATES = 7 / 2.1 ** np.arange(26)  # values of s, in reciprocal durations
DELAYS = np.array([0, 0.5, 1.5])  # after a pulse, in its durations: a neighbour's heat arrives late
FOSTER_POLES = 6
_TIME_CONSTANTS = np.geomspace(1e-3, 1e8, 110)  # in durations, on which the weights are fitted
_NODES, _WEIGHTS = (each[:, None] / 2 for each in np.polynomial.legendre.leggauss(5))


class Timing(NamedTuple):
    """A rise at some instants, as a weighted sum of impedances."""

    rates: Array  # s: (rate, design)
    weights: Array  # (instant, rate, design)


STEADY = Timing(np.zeros((1, 1)), np.ones((1, 1, 1)))


def peak_share(time_constant: Array, duration: Array, period: Array) -> Array:
    """The share of its steady rise that one pole reaches at the end of a pulse; `period` may be infinite.

    >>> round(float(peak_share(np.array(10.0), np.array(10.0), np.array(np.inf))), 4)
    0.6321
    """
    return np.asarray(np.expm1(-duration / time_constant) / np.expm1(-period / time_constant))


def timing(duration: Array, period: Array, delays: Array = DELAYS[:1]) -> Timing:
    """At the end of a pulse, and at `delays` after it. Each pole is met within 1 %."""
    duty, which = np.unique(np.round(np.minimum(duration / period, 1), 14), return_inverse=True)
    needed = _RATES[:, None] > np.where(duty > 0, 0.12 * np.minimum(duty, 0.5), 0.12)
    needed = needed[needed.any(1)]
    rates, tau, cycle = _RATES[: len(needed), None], _TIME_CONSTANTS[:, None], 1 / (duty + 1e-290)
    waits = delays[:, None, None] * (delays[:, None, None] < cycle - 1)
    share = peak_share(tau, np.ones(()), cycle)
    basis = needed[:, None] / (1 + rates[:, None] * tau) / share  # so that the error is relative, however slow the pole
    weights = (np.linalg.pinv(basis.T) @ (np.exp(-waits / tau) - duty / share).T).T
    weights = np.concatenate([np.broadcast_to(duty, (len(delays), 1, len(duty))), weights], 1)
    return Timing(np.vstack([[0], rates]) / duration, weights if len(duty) == 1 else weights[..., which.ravel()])


def felt_share(time_constant: Array, duration: Array, period: Array) -> Array:
    """Where h changes with the rise: the rise, over the peak, at which a constant h gives the same peak.

    To first order it is the geometric mean of the past, each moment weighted by the heat shed then and by how
    much of that is still felt at the peak.
    """
    on = np.atleast_1d(duration / time_constant)
    off = np.clip(period / time_constant - on, 0, 700)
    peak = np.expm1(-on) / np.expm1(-on - off)
    reach = -np.expm1(-on)
    age = -np.log1p(-reach * (_NODES + 0.5))
    warm = (peak * np.exp(age - on - off) - np.expm1(age - on)) / peak
    heating, cooling = reach * _WEIGHTS * warm, off * np.exp(-on - off)
    share = np.exp(((heating * np.log(warm)).sum(0) - cooling * off / 2) / (heating.sum(0) + cooling))
    return np.asarray(share.reshape(np.broadcast_shapes(np.shape(time_constant * duration), np.shape(period))))


def time_to_63(rates: tuple[Array, Array], shares: tuple[Array, Array]) -> Array:
    """When a step response reaches 1 − 1/e, from Z(s) / Z(0) at two rates: one pole, after a part that acts at once.

    >>> round(float(time_to_63((1.0, 3.0), (1 / (1 + 5), 1 / (1 + 15)))), 6)
    5.0
    """
    first, second = (1 / (1 - share) for share in shares)
    slope = (first - second) / (1 / rates[0] - 1 / rates[1])
    slow = 1 / (first - slope / rates[0])
    return np.asarray(np.maximum(1 + np.log(slow), 0.01) / (slow * slope))


def hastening(exponent: Array) -> Array:
    """The time to 63 % where the conductance goes as θ^exponent, over that at its final value.

    >>> round(float(hastening(np.array(1.0))), 3)  # artanh(1 − 1/e)
    0.745
    """
    reach = -np.expm1(-1)
    theta = reach * (_NODES + 0.5)
    return np.asarray((reach * _WEIGHTS / (1 - theta ** (1 + exponent))).sum(0).reshape(np.shape(exponent)))


def foster(times: Array, response: Array) -> tuple[Array, Array]:
    """Resistances and time constants of a few poles that follow one step response, with the same final value."""
    from scipy.optimize import least_squares, nnls

    def fitted(log_tau: Array) -> tuple[Array, Array]:
        basis = -np.expm1(-times[:, None] / np.exp(log_tau)) / np.maximum(response, 1e-3 * response[-1])[:, None]
        resistances = nnls(basis, np.ones(len(times)), maxiter=1000)[0]
        return resistances, basis @ resistances - 1

    def errors(log_tau: Array) -> Array:
        return fitted(log_tau)[1]

    ends = np.log(times[[0, -1]])
    start = np.linspace(ends[0], ends[1] - 2.5, FOSTER_POLES)
    log_tau = np.sort(least_squares(errors, start, bounds=(ends[0] - 3, ends[1]), max_nfev=40).x)
    resistances = fitted(log_tau)[0]
    used = resistances > 1e-6 * resistances.sum()
    return resistances[used] * response[-1] / resistances[used].sum(), np.exp(log_tau[used])
