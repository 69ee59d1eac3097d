"""Root finding for whole batches at once.

scipy's elementwise solver wants a bracket and costs more per step than the functions solved here.
"""

from collections.abc import Callable

import numpy as np

from finopt.physics import Array

TOLERANCE = 1e-11
MAX_STEPS = 80
MAX_STRIDE = 3.0


def solve_rising(residual: Callable[[Array], Array], x: Array, slope: float) -> tuple[Array, Array]:
    """The root of a rising function, and where it was found: secant steps, kept inside a bracket.

    Meant for logarithms, in which these functions are nearly straight with about the given slope.
    The last call of `residual` is at the root. Elements stop moving once they have converged.

    >>> root, found = solve_rising(lambda x: np.exp(x) - np.array([2.0, 3.0]), np.zeros(2), 1.0)
    >>> np.exp(root).round(9).tolist(), found.tolist()
    ([2.0, 3.0], [True, True])
    """
    error = residual(x)
    low, high = np.array(-np.inf), np.array(np.inf)
    step = -error / slope
    for count in range(MAX_STEPS):
        moving = np.abs(error) > TOLERANCE
        if not moving.any():
            break
        low, high = np.where(error < 0, x, low), np.where(error > 0, x, high)
        trial = x + np.minimum(np.maximum(step, -MAX_STRIDE), MAX_STRIDE)
        stray = ~((trial > low) & (trial < high)) | (count > 10 and count % 2 == 1)
        if stray.any():
            halved = np.where(np.isfinite(high - low), (low + high) / 2, x - np.sign(error))
            trial = np.where(stray, halved, trial)
        trial = np.where(moving, trial, x)
        new_error = residual(trial)
        with np.errstate(all="ignore"):
            step = new_error * (trial - x) / (error - new_error)
        x, error = trial, new_error
    return x, np.abs(error) <= TOLERANCE
