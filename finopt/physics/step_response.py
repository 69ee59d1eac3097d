"""How a sink's temperature follows a step in power: its time constant, and a Foster network."""

import numpy as np

from finopt.physics import Array
from finopt.physics.pulses import GAUSS_POINTS, GAUSS_WEIGHTS

FOSTER_POLES = 6
_NEGLIGIBLE = 1e-3  # share of the final rise, below which a fit's error is no longer taken as relative
_COVERED = -np.expm1(-1)  # 63 %: the share of a step that defines the time constant
_LEAST_DELAY = 0.01  # in time constants of the pole, where the part that acts at once covers nearly all of that


def time_to_63(s: tuple[Array, Array], shares: tuple[Array, Array]) -> Array:
    """When a step response reaches 1 − 1/e, in s, from its impedance at two values of the Laplace variable.

        Z(s) / Z(0) = 1 − a + a / (1 + s τ),      t = τ (1 + ln a)

    The response is taken as one pole of weight a, after a part that acts at once. For sinks that is within 5 % of
    finite volumes (studies/validation/parts.py).

    Args:
        s: The two values, 1/s; best a few times 1 / τ.
        shares: Z(s) / Z(0) at each.

    >>> round(float(time_to_63((1.0, 3.0), (1 / (1 + 5), 1 / (1 + 15)))), 6)
    5.0
    """
    first, second = (1 / (1 - share) for share in shares)  # 1/a + 1/(a τ s): a straight line in 1/s
    slope = (first - second) / (1 / s[0] - 1 / s[1])
    weight = 1 / (first - slope / s[0])
    return np.asarray(np.maximum(1 + np.log(weight), _LEAST_DELAY) / (weight * slope))


def nonlinear_time_factor(exponent: Array) -> Array:
    """A lump's time to 63 % where its conductance goes as θⁿ, over that with the conductance at its final value.

        t / τ = ∫ dθ / (1 − θ^(1 + n)),      from θ = 0 to 1 − 1/e        (exact, from C dθ/dt = P − G θ)

    Args:
        exponent: n, from 0 to about 3; a quarter in still air.

    >>> round(float(nonlinear_time_factor(np.array(1.0))), 3)  # artanh(1 − 1/e)
    0.745
    """
    rise = _COVERED * GAUSS_POINTS
    return np.asarray((_COVERED * GAUSS_WEIGHTS / (1 - rise ** (1 + exponent))).sum(0).reshape(np.shape(exponent)))


def foster(times: Array, response: Array) -> tuple[Array, Array]:
    """The resistances, in K/W, and time constants, in s, of a few poles that follow one step response.

        Z(t) = Σ R_i (1 − exp(−t / τ_i)),      R_i > 0

    They are fitted to the relative error, and have the same final value.

    Args:
        times: Rising, and evenly spaced in their logarithm, s. The response has settled by the last.
        response: The rise per watt at those times, K/W.

    >>> times = np.geomspace(0.1, 300, 50)
    >>> resistances, time_constants = foster(times, -2 * np.expm1(-times / 10))
    >>> round(float(resistances.sum()), 3), round(float(resistances @ time_constants) / 2, 1)
    (2.0, 10.0)
    """
    from scipy.optimize import least_squares, nnls

    scale = np.maximum(response, _NEGLIGIBLE * response[-1])

    def fitted(log_tau: Array) -> tuple[Array, Array]:
        basis = -np.expm1(-times[:, None] / np.exp(log_tau)) / scale[:, None]
        resistances = nnls(basis, response / scale, maxiter=1000)[0]
        return resistances, basis @ resistances - response / scale

    def errors(log_tau: Array) -> Array:
        return fitted(log_tau)[1]

    earliest, latest = np.log(times[[0, -1]])
    start = np.linspace(earliest, latest - 2.5, FOSTER_POLES)
    log_tau = np.sort(least_squares(errors, start, bounds=(earliest - 3, latest), max_nfev=40).x)
    resistances = fitted(log_tau)[0]
    used = resistances > 1e-6 * resistances.sum()
    return resistances[used] * response[-1] / resistances[used].sum(), np.exp(log_tau[used])
