"""Root finding for whole batches at once.

scipy's elementwise solver wants a bracket and costs more per step than the functions solved here.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from finopt.physics import Array

State = TypeVar("State")

TOLERANCE = 1e-10
FREE_STEPS = 7  # secant steps before a bracket is kept: nearly every solve is done by then
MAX_STEPS = 120
MAX_STRIDE = 3.0  # in the logarithm, a factor of 20


@dataclass(frozen=True)
class Root(Generic[State]):
    x: Array
    state: State  # what the function worked out there
    found: Array
    slope: Array  # near the root: a good start for a solve of a similar function


def solve_rising(
    residual: Callable[[Array, State | None], tuple[Array, State]], x: Array, slope: Array | float
) -> Root[State]:
    """The root of a rising function: secant steps, kept inside a bracket if they are slow to settle.

    Meant for logarithms, in which these functions are nearly straight with about the given slope.
    `residual` returns its value and its working, and is given the last working as a warm start. Elements stop
    moving once they have converged.

    >>> root = solve_rising(lambda x, _: (np.exp(x) - np.array([2.0, 3.0]), None), np.zeros(2), 1.0)
    >>> np.exp(root.x).round(9).tolist(), root.found.tolist()
    ([2.0, 3.0], [True, True])
    """
    (error, state), low, high = residual(x, None), np.array(-np.inf), np.array(np.inf)
    for count in range(MAX_STEPS):
        moving = np.abs(error) > TOLERANCE
        if not moving.any():
            break
        trial = x - moving * np.minimum(np.maximum(error / slope, -MAX_STRIDE), MAX_STRIDE)
        if count >= FREE_STEPS:
            low, high = np.where(error < 0, x, low), np.where(error > 0, x, high)
            stray = moving & np.isfinite(high - low) & ((trial <= low) | (trial >= high) | (count % 3 == 0))
            trial = np.where(stray, (np.maximum(low, -1e9) + np.minimum(high, 1e9)) / 2, trial)
        new_error, state = residual(trial, state)
        secant = (new_error - error) / np.where(moving, trial - x + 1e-300, np.inf)
        x, error, slope = trial, new_error, np.where(secant > 1e-3, secant, slope)
    return Root(x, state, np.abs(error) <= TOLERANCE, np.asarray(slope))
