"""Sequential quadratic programming on the continuous variables, for hundreds of targets at once.

A front needs about a thousand small constrained solves. Taking their steps together makes each step
one batch for the evaluator, where a library solver would call it once for each.
"""

import numpy as np

from finopt.physics import Array
from finopt.search.problem import Pool, Problem
from finopt.search.targets import Targets

DIFFERENCE = 1e-6
INSIDE = 1e-8  # how far inside its limits a design is aimed, so that it ends up feasible
STIFFNESS = 1e10


def quadratic_step(hessian: Array, slope: Array, rows: Array, excess: Array, active: Array) -> tuple[Array, Array]:
    """Minimise slope·d + d·hessian·d / 2 with excess + rows·d ≤ 0; returns d and the multipliers.

    An active-set method whose limits are stiff springs, so that limits which cannot all be met give
    the least violation. `active` is the first guess and is updated in place.
    """
    step, force = np.zeros(slope.shape), np.zeros(excess.shape)
    todo = np.arange(len(slope))
    for _ in range(4 * slope.shape[1] + 6):
        a, c, on = rows[todo], excess[todo], active[todo]
        stiff = a.transpose(0, 2, 1) * (STIFFNESS * on[:, None, :])
        d = -np.linalg.solve(hessian[todo] + stiff @ a, slope[todo, :, None] + stiff @ c[:, :, None])
        past = c + (a @ d)[:, :, 0]
        step[todo], force[todo] = d[:, :, 0], STIFFNESS * np.maximum(past, 0) * on
        pulling = np.where(on, past, 0)
        release = pulling.min(1) < -1e-16
        change = np.where(release, pulling.argmin(1), np.where(on, 0, past).argmax(1))
        unsettled = release | (np.where(on, 0, past).max(1) > 1e-13)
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


def _linearise(problem: Problem, x: Array, targets: Targets) -> tuple[Pool, Array, Array]:
    """The designs; their objective and limits, side by side; and the gradients of those."""
    free = problem.space.continuous
    nudge = np.where(x[:, free] > 1 - DIFFERENCE, -DIFFERENCE, DIFFERENCE)
    probes = np.repeat(x[None], len(free) + 1, 0)
    probes[np.arange(len(free)) + 1, :, free] += nudge.T
    pool, excess = problem.rate(probes.reshape(-1, x.shape[1]))
    level = problem.level(pool.cost).reshape(*probes.shape[:2], -1)
    parts = [(level * targets.weights).sum(2, keepdims=True), np.maximum(level - targets.caps, -9)]
    values = np.concatenate([*parts, excess.reshape(*probes.shape[:2], -1)], 2)
    return (pool.take(slice(len(x))), values[0], ((values[1:] - values[0]) / nudge.T[:, :, None]).transpose(1, 2, 0))


def _merit(objective: Array, excess: Array, force: Array) -> Array:
    """An augmented Lagrangian, which lets a step follow a curved limit."""
    spring = 5 * (1 + force.max(1, keepdims=True))
    held = np.maximum(excess, -force / spring)
    return np.asarray(objective + (force * held + spring / 2 * held**2).sum(1))


@np.errstate(all="ignore")
def polish(problem: Problem, start: Array, targets: Targets, tolerance: float, to_beat: Array) -> Pool:
    """The best design met on the way from each start. One that will not reach `to_beat` is given up."""
    free = problem.space.continuous
    size, eye = len(free), np.eye(len(free))
    best, values, slopes = _linearise(problem, start, targets)
    scores = targets.score(problem.level(best.cost), best.violation)
    x, live = best.x.copy(), np.arange(len(start))
    scale = np.maximum(np.linalg.norm(slopes[:, 0], axis=1), 1e-4)
    hessian, radius = np.tile(0.2 * eye, (len(x), 1, 1)), np.full(len(x), 0.15)
    active = np.zeros((len(x), values.shape[1] - 1 + 2 * size), bool)
    for turn in range(30 + 10 * size):
        norms = np.maximum(np.linalg.norm(slopes[:, 1:], axis=2), 1e-6)
        rows, excess = slopes[:, 1:] / norms[:, :, None], values[:, 1:] / norms + INSIDE
        excess[(norms <= 1e-6) & (values[:, 1:] <= 1e-12)] = -1  # met, and beyond the reach of these variables
        slope = slopes[:, 0] / scale[:, None]
        up, down = np.minimum(1 - x[:, free], radius[:, None]), np.minimum(x[:, free], radius[:, None])
        box = np.broadcast_to(100 * np.r_[eye, -eye], (len(x), 2 * size, size))  # stiffer than the limits
        step, force = quadratic_step(
            hessian, slope, np.c_["1", rows, box], np.c_[excess, -100 * up, -100 * down], active
        )
        step = np.clip(step, -down, up)
        force, reach = np.minimum(force[:, : -2 * size], 1e3), np.abs(step).max(1)
        after = excess + (rows @ step[:, :, None])[:, :, 0]
        before = _merit(values[:, 0] / scale, excess, force)
        promised = before - _merit(values[:, 0] / scale + (slope * step).sum(1), after, force)
        inside, free_step = excess.max(1) <= INSIDE, reach < 0.99 * radius
        unmet = np.maximum(after, 0).sum(1)
        stuck = (unmet > 1e-5) & free_step & (unmet > 0.7 * np.maximum(excess, 0).sum(1))
        outlook = values[:, 0] + scale * ((slope * step).sum(1) - 3 * np.abs(promised) - 0.05 * reach)
        hopeless = (turn > 1) & free_step & (outlook > to_beat[live] + 1e-4 + 0.01 * scale / turn)
        going = (reach > 1e-9) & (radius > 1e-7) & ~(inside & (promised * scale < tolerance)) & ~stuck & ~hopeless
        if not going.any():
            break
        state = (x, values, slopes, scale, hessian, radius, active, live, step, force, norms, before, promised, reach)
        (x, values, slopes, scale, hessian, radius, active, live, step, force, norms, before, promised, reach) = (
            part[going] for part in state
        )
        trial = x.copy()
        trial[:, free] = np.where(
            x[:, free] + step > 1 - 1e-11, 1, np.where(x[:, free] + step < 1e-11, 0, x[:, free] + step)
        )
        pool, new_values, new_slopes = _linearise(problem, trial, targets.take(live))
        new_scores = targets.take(live).score(problem.level(pool.cost), pool.violation)
        better = new_scores < scores[live]
        for kept, new in zip((*best, scores), (*pool, new_scores), strict=True):
            kept[live[better]] = new[better]
        gain = before - _merit(new_values[:, 0] / scale, new_values[:, 1:] / norms + INSIDE, force)
        mix = np.c_[1 / scale, force / norms * (force.max(1, keepdims=True) < 1e3)]
        hessian = _learn(hessian, step, (mix[:, :, None] * (new_slopes - slopes)).sum(1))
        accept = gain > -1e-13
        radius = np.where(gain > 0.5 * promised, np.maximum(radius, 2.5 * reach), np.where(accept, radius, reach / 3))
        x[accept], values[accept], slopes[accept] = trial[accept], new_values[accept], new_slopes[accept]
    return best
