"""Root finding for whole batches at once.

scipy's elementwise solver wants a bracket and costs more per step than the functions solved here.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from finopt.physics import Array

State = TypeVar("State")

TOLERANCE = 1e-10  # on the residual
FREE_STEPS = 7  # before a bracket is kept: nearly every solve is done by then
MAX_STEPS = 120
MAX_STRIDE = 3.0  # in the logarithm, a factor of 20
LEAST_SLOPE = 1e-3  # a flatter secant is not believed
MOST_BEND = 0.3  # the share by which the curvature may change a secant step; a greater one marks a kink
BISECT_EVERY = 3  # steps, once there is a bracket


@dataclass(frozen=True)
class Root(Generic[State]):
    x: Array
    state: State  # what the function worked out there
    found: Array
    slope: Array  # near the root: a good start for a solve of a similar function


def solve_rising(
    residual: Callable[[Array, State | None], tuple[Array, State]],
    x: Array,
    slope: Array | float,
    tolerance: float = TOLERANCE,
) -> Root[State]:
    """The root of a rising function f, by inverse quadratic interpolation through the last three points.

        x ← x − f (x[f, f₁] − f₁ x[f, f₁, f₂])        (Newton's divided differences of x as a function of f)

    It is meant for logarithms, in which these functions are nearly straight. Steps that are slow to settle are kept
    inside a bracket. An element stops moving once it has converged, or if its residual is not finite.

    Args:
        residual: Gives f and its working. It is handed the last working, as a warm start.
        x: The first guess.
        slope: About df/dx there.
        tolerance: On f.

    >>> root = solve_rising(lambda x, _: (np.exp(x) - np.array([2.0, 3.0]), None), np.zeros(2), 1.0)
    >>> np.exp(root.x).round(9).tolist(), root.found.tolist()
    ([2.0, 3.0], [True, True])
    """
    error, state = residual(x, None)
    low, high = np.array(-np.inf), np.array(np.inf)
    stride, earlier_error = error / slope, error
    for count in range(MAX_STEPS):
        size = np.abs(error)
        moving = (size > tolerance) & (size < np.inf)
        if not moving.any():
            break
        trial = np.where(moving, x - np.minimum(np.maximum(stride, -MAX_STRIDE), MAX_STRIDE), x)
        if count >= FREE_STEPS:
            low, high = np.where(error < 0, x, low), np.where(error > 0, x, high)
            strays = (trial <= low) | (trial >= high) | (count % BISECT_EVERY == 0)
            with np.errstate(invalid="ignore"):
                trial = np.where(moving & strays & np.isfinite(high - low), (low + high) / 2, trial)
        new_error, state = residual(trial, state)
        with np.errstate(all="ignore"):
            secant = (new_error - error) / (trial - x)
            new_slope = np.where(moving & (secant > LEAST_SLOPE) & (secant < np.inf), secant, slope)
            stride = new_error / new_slope
            if count:
                bend = error * (1 - new_slope / slope) / (new_error - earlier_error)
                stride = np.where(np.abs(bend) < MOST_BEND, stride * (1 - bend), stride)
        x, error, earlier_error, slope = trial, new_error, error, new_slope
    return Root(x, state, np.abs(error) <= tolerance, np.asarray(slope))
