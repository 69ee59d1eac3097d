"""Sequential quadratic programming, for hundreds of small problems at once.

A front needs about a thousand constrained solves. Taking their steps together makes each step one
batch for the evaluator, where a library solver would call it once for each.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from finopt.physics import Array

Function = Callable[[Array, Array], Array]
"""From points (probe, problem, variable) and the numbers of their problems, to (probe, problem, value):
the objective, then the limits, which are met at or below zero. Probe 0 is the iterate itself."""

DIFFERENCE = 1e-6
INSIDE = 1e-8  # how far inside its limits a design is aimed, so that it ends up feasible
STIFFNESS = 1e10
BOX = 30  # weight of a bound against a limit
MAX_FORCE = 1e3  # a multiplier this large means that the limits cannot all be met


def quadratic_step(hessian: Array, slope: Array, rows: Array, excess: Array, active: Array) -> tuple[Array, Array]:
    """Minimise slope·d + d·hessian·d / 2 with excess + rows·d ≤ 0; returns d and the multipliers.

    Lawson and Hanson's active-set method on the multipliers. The limits are stiff springs, so those
    that cannot all be met give the least violation. `active` is the first guess and is updated in place.
    """
    step, force = np.zeros(slope.shape), np.zeros(excess.shape)
    todo = np.arange(len(slope))
    for _ in range(6 * slope.shape[1] + 12):
        a, c, on = rows[todo], excess[todo], active[todo]
        stiff = a.transpose(0, 2, 1) * (STIFFNESS * on[:, None, :])
        d = -np.linalg.solve(hessian[todo] + stiff @ a, slope[todo, :, None] + stiff @ c[:, :, None])
        past = c + (a @ d)[:, :, 0]
        wanted, had = STIFFNESS * past * on, force[todo]
        # Move towards the wanted multipliers until one reaches zero, and release that limit.
        share = np.where(wanted < -1e-6, (had + 1e-30) / (had - wanted), 2)
        release = share.min(1) < 2
        step[todo] = d[:, :, 0]
        force[todo] = np.maximum(had + np.minimum(share.min(1, keepdims=True), 1) * (wanted - had), 0)
        change = np.where(release, share.argmin(1), np.where(on, 0, past).argmax(1))
        unsettled = release | (np.where(on, 0, past).max(1) > 1e-12)
        todo = todo[unsettled]
        active[todo, change[unsettled]] ^= True
        if not len(todo):
            break
    return step, force


def _learn(hessian: Array, step: Array, change: Array) -> Array:
    """The BFGS update, damped as by Powell so that the Hessian stays positive."""
    bent = (hessian @ step[:, :, None])[:, :, 0]
    expected, found = (step * bent).sum(1) + 1e-300, (step * change).sum(1)
    share = np.where(found < 0.2 * expected, 0.8 * expected / (expected - found), 1)[:, None]
    change = share * change + (1 - share) * bent
    gained = change[:, :, None] * change[:, None, :] / ((step * change).sum(1) + 1e-300)[:, None, None]
    updated = hessian + gained - bent[:, :, None] * bent[:, None, :] / expected[:, None, None]
    sound = (np.abs(updated).max((1, 2)) < 1e5) & (np.abs(step).max(1) > 10 * DIFFERENCE)
    return np.where(sound[:, None, None], updated + 1e-5 * np.eye(step.shape[1]), hessian)


def _linearise(function: Function, x: Array, high: Array, which: Array) -> tuple[Array, Array]:
    nudge = np.where((x > high - DIFFERENCE) & (x > DIFFERENCE), -DIFFERENCE, DIFFERENCE)
    size = x.shape[1]
    values = function(x + np.eye(size + 1, size, -1)[:, None, :] * nudge, which)
    return values[0], ((values[1:] - values[0]) / nudge.T[:, :, None]).transpose(1, 2, 0)


def _merit(objective: Array, excess: Array, force: Array) -> Array:
    """An augmented Lagrangian, which lets a step follow a curved limit."""
    spring = 5 * (1 + force.max(1, keepdims=True))
    held = np.maximum(excess, -force / spring)
    return np.asarray(objective + (force * held + spring / 2 * held**2).sum(1))


class _State(NamedTuple):
    """The problems still being solved, one a row."""

    which: Array
    x: Array
    values: Array
    slopes: Array
    scale: Array  # of the objective: its first gradient
    hessian: Array
    radius: Array  # of the trust region
    active: Array


class _Plan(NamedTuple):
    """The next step, and what the linear model expects of it."""

    step: Array
    force: Array
    norms: Array  # of the limits' gradients
    merit: Array
    promised: Array  # fall in the merit
    outlook: Array  # objective after the step
    violation: Array
    unmet: Array  # violation after the step


def _plan(state: _State, low: Array, high: Array) -> _Plan:
    _, x, values, slopes, scale, hessian, radius, active = state
    norms, eye = np.maximum(np.linalg.norm(slopes[:, 1:], axis=2), 1e-6), np.eye(x.shape[1])
    rows, excess = slopes[:, 1:] / norms[:, :, None], values[:, 1:] / norms + INSIDE
    excess[(norms <= 1e-6) & (values[:, 1:] <= 1e-12)] = -1  # met, and beyond the reach of these variables
    objective, slope = values[:, 0] / scale, slopes[:, 0] / scale[:, None]
    up, down = np.minimum(high - x, radius[:, None]), np.minimum(x - low, radius[:, None])
    box = np.broadcast_to(BOX * np.vstack([eye, -eye]), (len(x), 2 * len(eye), len(eye)))
    step, force = quadratic_step(
        hessian, slope, np.hstack([rows, box]), np.hstack([excess, -BOX * up, -BOX * down]), active
    )
    step, force = np.clip(step, -down, up), np.minimum(force[:, : excess.shape[1]], MAX_FORCE)
    after, lowered = excess + (rows @ step[:, :, None])[:, :, 0], objective + (slope * step).sum(1)
    merit = _merit(objective, excess, force)
    violation, unmet = (np.maximum(each - INSIDE, 0).sum(1) for each in (excess, after))
    return _Plan(step, force, norms, merit, merit - _merit(lowered, after, force), lowered * scale, violation, unmet)


def _advance(function: Function, state: _State, plan: _Plan, low: Array, high: Array) -> _State:
    trial = state.x + plan.step
    trial = np.where(trial > high - 1e-10, high, np.where(trial < low + 1e-10, low, trial))
    values, slopes = _linearise(function, trial, high, state.which)
    gain = plan.merit - _merit(values[:, 0] / state.scale, values[:, 1:] / plan.norms + INSIDE, plan.force)
    mix = np.c_[1 / state.scale, plan.force / plan.norms * (plan.force.max(1, keepdims=True) < MAX_FORCE)]
    hessian = _learn(state.hessian, plan.step, (mix[:, :, None] * (slopes - state.slopes)).sum(1))
    accept, reach = gain > -1e-13, np.abs(plan.step).max(1)
    radius = np.where(gain > plan.promised / 2, np.maximum(state.radius, 2.5 * reach), state.radius)
    state.x[accept], state.values[accept], state.slopes[accept] = trial[accept], values[accept], slopes[accept]
    return state._replace(hessian=hessian, radius=np.where(accept, radius, reach / 3))


@np.errstate(all="ignore")
def minimise(
    function: Function, start: Array, low: Array, high: Array, tolerance: float, to_beat: Array, turns: int
) -> tuple[Array, Array]:
    """Where each problem ends, and the least that its objective is expected to reach: infinite if its
    limits cannot be met. Variables are of order one. A problem that will not reach `to_beat` is given up."""
    count, size = start.shape
    ends, least = start.copy(), np.full(count, np.inf)
    values, slopes = _linearise(function, start, high, np.arange(count))
    scale = np.maximum(np.linalg.norm(slopes[:, 0] * (high > low), axis=1), 1e-4)
    hessian, active = (
        np.tile(0.2 * np.eye(size), (count, 1, 1)),
        np.zeros((count, values.shape[1] - 1 + 2 * size), bool),
    )
    state = _State(np.arange(count), start.copy(), values, slopes, scale, hessian, np.full(count, 0.15), active)
    for turn in range(turns + 1):
        which = state.which
        plan = _plan(state, low[which], high[which])
        reach, promised = np.abs(plan.step).max(1), np.abs(plan.promised) * state.scale
        unhindered = reach < 0.99 * state.radius
        stuck = (plan.unmet > 1e-5) & unhindered & (plan.unmet > 0.7 * plan.violation)
        ends[which], least[which] = state.x, np.where(stuck, np.inf, plan.outlook - promised)
        doubt = 3 * promised + state.scale * (0.2 * reach + 1e-4)
        hopeless = (turn > 1) & unhindered & (plan.outlook - doubt > to_beat[which])
        done = (reach < 1e-9) | (state.radius < 1e-7) | ((plan.violation == 0) & (promised < tolerance))
        going = ~(done | stuck | hopeless)
        if turn == turns or not going.any():
            break
        state, plan = _State(*(part[going] for part in state)), _Plan(*(part[going] for part in plan))
        state = _advance(function, state, plan, low[state.which], high[state.which])
    return ends, least
