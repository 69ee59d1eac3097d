"""Sequential quadratic programming, for hundreds of small problems at once.

A front needs about a thousand constrained solves. Taking their steps together makes each step one batch for the
evaluator, where a library solver would call it once for each. The method is the textbook's: a quadratic program
inside a trust region, a Hessian by damped BFGS, and an augmented Lagrangian to judge each step (Nocedal & Wright,
Numerical Optimization, chapter 18; cited second-hand).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.search.refine.quadratic import FLAT, UNMEETABLE, Programs, as_distances, times

Function = Callable[[Array, Array], Array]
"""From points (probe, problem, variable) and the numbers of their problems, to (probe, problem, value):
the objective, then the limits, which are met at or below zero. Probe 0 is the iterate itself."""

DIFFERENCE = 1e-6  # the step of a finite difference
FIRST_RADIUS = 0.3  # of the trust region
FIRST_CURVATURE = 0.2  # against a gradient of length 1, where nothing better is known
LEAST_SCALE = 1e-4  # an objective whose gradient is shorter than this is not magnified further
WATCHED_LIMITS = 12


class Precision(NamedTuple):
    gain: float  # of the objective, below which a further step is not worth taking
    inside: float  # how far inside its limits a problem is aimed, so that it ends up feasible
    steps: int  # at most


class _Iterates(NamedTuple):
    """The problems still being solved, one a row."""

    problem: Array  # its number
    x: Array
    values: Array  # the objective, then the limits
    gradients: Array  # (problem, value, variable)
    scale: Array  # of the objective: the length of its first gradient
    hessian: Array  # of the Lagrangian, over that scale
    radius: Array  # of the trust region
    active: Array  # (problem, limit or bound): those that held the last step

    def take(self, rows: Any) -> _Iterates:
        return _Iterates(*(part[rows] for part in self))


class _Plan(NamedTuple):
    """The next step of each problem, and what the linear model expects of it."""

    step: Array
    multipliers: Array
    lengths: Array  # of the limits' gradients
    merit: Array
    promised: Array  # fall in the merit
    outlook: Array  # objective after the step
    violation: Array
    unmet: Array  # violation after the step

    def take(self, rows: Any) -> _Plan:
        return _Plan(*(part[rows] for part in self))


def outputs_to_watch(values: Array, gradients: Array) -> Array:
    """For each problem, the places of its objective and of the limits that a step is most likely to reach.

    Most limits are far away, and would only slow each quadratic program.
    """
    _, distance, lengths = as_distances(values[:, 1:], gradients[:, 1:], 0)
    distance = np.where((lengths <= FLAT) & (distance < 0), -np.inf, distance)
    needed = int(np.clip(np.isfinite(distance).sum(1).max(), 1, WATCHED_LIMITS))
    nearest = np.argsort(-distance, axis=1, kind="stable")[:, :needed]
    return np.column_stack([np.zeros(len(values), int), 1 + nearest])


def _linearised(function: Function, x: Array, high: Array, problems: Array) -> tuple[Array, Array]:
    """Values and gradients, by differences that stay below `high`."""
    nudge = np.where(x > high - DIFFERENCE, -DIFFERENCE, DIFFERENCE)
    size = x.shape[1]
    values = function(x + np.eye(size + 1, size, -1)[:, None, :] * nudge, problems)
    return values[0], ((values[1:] - values[0]) / nudge.T[:, :, None]).transpose(1, 2, 0)


def _updated_hessian(hessian: Array, step: Array, change: Array) -> Array:
    """BFGS, from the `change` of the Lagrangian's gradient over a step. Powell's damping keeps it positive."""
    foreseen = times(hessian, step)
    expected, found = (step * foreseen).sum(1), (step * change).sum(1)
    trust = np.where(found < 0.2 * expected, 0.8 * expected / (expected - found), 1)[:, None]
    change = trust * change + (1 - trust) * foreseen

    def outer(vector: Array) -> Array:
        return np.asarray(vector[:, :, None] * vector[:, None, :] / (step * vector).sum(1)[:, None, None])

    updated = hessian + outer(change) - outer(foreseen) + 1e-5 * np.eye(step.shape[1])
    sound = (np.abs(updated).max((1, 2)) < 1e5) & (np.abs(step).max(1) > 10 * DIFFERENCE)
    return np.where(sound[:, None, None], updated, hessian)


def _merit(objective: Array, excess: Array, multipliers: Array) -> Array:
    """An augmented Lagrangian, which lets a step follow a curved limit."""
    penalty = 5 * (1 + multipliers.max(1, keepdims=True))
    counted = np.maximum(excess, -multipliers / penalty)
    return np.asarray(objective + (multipliers * counted + penalty / 2 * counted**2).sum(1))


def _plan(now: _Iterates, high: Array, inside: float, is_first: bool) -> _Plan:
    """Solve the quadratic program at each iterate. It keeps the active limits in `now`, for the next."""
    normals, excess, lengths = as_distances(now.values[:, 1:], now.gradients[:, 1:], inside)
    objective, gradient = now.values[:, 0] / now.scale, now.gradients[:, 0] / now.scale[:, None]
    down, up = -np.minimum(now.x, now.radius[:, None]), np.minimum(high - now.x, now.radius[:, None])
    answer = Programs(now.hessian, gradient, normals, excess).solve(down, up, None if is_first else now.active)
    now.active[:] = answer.active
    excess_after, objective_after = excess + times(normals, answer.step), objective + (gradient * answer.step).sum(1)
    merit = _merit(objective, excess, answer.multipliers)
    return _Plan(
        step=answer.step,
        multipliers=answer.multipliers,
        lengths=lengths,
        merit=merit,
        promised=merit - _merit(objective_after, excess_after, answer.multipliers),
        outlook=objective_after * now.scale,
        violation=np.maximum(excess - inside, 0).sum(1),
        unmet=np.maximum(excess_after - inside, 0).sum(1),
    )


def _stepped(function: Function, now: _Iterates, plan: _Plan, high: Array, inside: float) -> _Iterates:
    """Try each step. One that lowers the merit is taken; one that does not shrinks the trust region."""
    trial = now.x + plan.step
    trial = np.where(trial > high - 1e-10, high, np.where(trial < 1e-10, 0, trial))  # on a bound, not a hair from it
    values, gradients = _linearised(function, trial, high, now.problem)
    gain = plan.merit - _merit(values[:, 0] / now.scale, values[:, 1:] / plan.lengths + inside, plan.multipliers)
    meetable = plan.multipliers.max(1, keepdims=True) < UNMEETABLE
    weights = np.c_[1 / now.scale, plan.multipliers / plan.lengths * meetable]  # of each value in the Lagrangian
    hessian = _updated_hessian(now.hessian, plan.step, (weights[:, :, None] * (gradients - now.gradients)).sum(1))
    taken, length = gain > -1e-13, np.abs(plan.step).max(1)
    radius = np.where(gain > plan.promised / 2, np.maximum(now.radius, 2.5 * length), now.radius)
    now.x[taken], now.values[taken], now.gradients[taken] = trial[taken], values[taken], gradients[taken]
    return now._replace(hessian=hessian, radius=np.where(taken, radius, length / 3))


def _is_finished(now: _Iterates, plan: _Plan, precision: Precision, to_beat: Array) -> Array:
    """Solved; or stuck short of its limits; or sure not to reach `to_beat`."""
    length, promised = np.abs(plan.step).max(1), np.abs(plan.promised) * now.scale
    unhindered = length < 0.99 * now.radius
    worthless = (
        np.maximum(promised, now.values[:, 0] - plan.outlook) < precision.gain + 2 * precision.inside * now.scale
    )
    solved = (length < 1e-9) | (now.radius < 1e-7) | ((plan.violation == 0) & worthless)
    stuck = unhindered & (plan.unmet > 1e-5) & (plan.unmet > 0.7 * plan.violation)
    doubt = 3 * promised + now.scale * (0.2 * length + 1e-4)
    return np.asarray(solved | stuck | (unhindered & (plan.outlook - doubt > to_beat)))


@np.errstate(all="ignore")
def minimise(
    function: Function, start: Array, high: Array, precision: Precision, to_beat: Array, hessian: Array | None = None
) -> Array:
    """Where each problem ends. Variables are of order one, and lie between zero and `high`.

    Args:
        start: (problem, variable).
        to_beat: A problem whose objective will not get below this is given up.
        hessian: Of each problem's Lagrangian, if it is known.
    """
    count, size = start.shape
    values, gradients = _linearised(function, start, high, np.arange(count))
    scale = np.maximum(np.linalg.norm(gradients[:, 0], axis=1), LEAST_SCALE)
    informed = hessian is not None
    hessian = (
        np.tile(FIRST_CURVATURE * np.eye(size), (count, 1, 1)) if hessian is None else hessian / scale[:, None, None]
    )

    watched = outputs_to_watch(values, gradients)

    def of_watched(points: Array, problems: Array) -> Array:
        return np.take_along_axis(function(points, problems), watched[None, problems], 2)

    values, gradients = np.take_along_axis(values, watched, 1), np.take_along_axis(gradients, watched[..., None], 1)
    active = np.zeros((count, watched.shape[1] - 1 + 2 * size), bool)
    now = _Iterates(
        np.arange(count), start.copy(), values, gradients, scale, hessian, np.full(count, FIRST_RADIUS), active
    )
    ends = start.copy()
    for turn in range(precision.steps):
        plan = _plan(now, high, precision.inside, is_first=turn == 0)
        trusted = informed or turn > 1  # a guessed Hessian says little of where a problem will end
        going = ~_is_finished(now, plan, precision, to_beat[now.problem] if trusted else np.array(np.inf))
        if not going.any():
            break
        now = _stepped(of_watched, now.take(going), plan.take(going), high, precision.inside)
        ends[now.problem] = now.x
    return ends
