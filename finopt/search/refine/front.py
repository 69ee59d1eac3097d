"""The Pareto front: spread targets evenly along what is known, solve each, and repeat more finely."""

import numpy as np

from finopt.physics import Array
from finopt.search.problem import Pool, Problem
from finopt.search.refine.descent import Descent, Effort
from finopt.search.refine.optimum import optima
from finopt.search.refine.targets import Targets

ROWS = 200
COARSE = 40
TIE_BREAK = 1e-5


def normalised(cost: Array) -> Array:
    """Each objective from 0 at its best to 1 at its worst."""
    span = np.ptp(cost, axis=0)
    return np.asarray((cost - cost.min(0)) / np.where(span > 0, span, 1))


def spread(cost: Array, count: int) -> Array:
    """Rows of a front that lie far apart, its extremes among them."""
    if len(cost) <= count:
        return np.arange(len(cost))
    unit = normalised(cost)
    if cost.shape[1] == 2:
        order = np.argsort(cost[:, 0])
        steps = np.linalg.norm(np.diff(unit[order], axis=0), axis=1)
        for _ in range(20):  # a gap in the front counts as one step
            steps = np.minimum(steps, steps.sum() / (count - 1))
        path = np.r_[0, np.cumsum(steps)]
        return np.unique(
            order[np.round(np.interp(np.linspace(0, path[-1], count), path, np.arange(len(path)))).astype(int)]
        )
    chosen = list(dict.fromkeys(unit.argmin(0).tolist()))
    distance = np.min([((unit - unit[row]) ** 2).sum(1) for row in chosen], axis=0)
    while len(chosen) < count:
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, ((unit - unit[chosen[-1]]) ** 2).sum(1))
    return np.array(chosen)


def _known(problem: Problem) -> Pool:
    """The front so far, without designs that pass an optimum only by a tie."""
    front, ends = problem.elite().front(), optima(problem)
    return front.take((front.cost >= ends.cost.min(0)).all(1))


def _along_curve(problem: Problem, count: int, widest: float) -> Targets:
    """Even steps along a two-objective front, skipping gaps longer than `widest` of its length."""
    cost = _known(problem).cost
    cost = cost[np.argsort(cost[:, 0])]
    steps = np.abs(np.diff(normalised(cost), axis=0))
    lengths = np.linalg.norm(steps, axis=1)
    path = np.r_[0, np.cumsum(np.where(lengths > widest * lengths.sum(), 1e-9, lengths))]
    at = np.linspace(0, path[-1], count)
    caps = np.column_stack([np.interp(at, path, column) for column in cost.T])
    # Cap the objective that changes faster here, so that the answer stays near the target.
    lead = np.abs(np.gradient(normalised(caps), axis=0)).argmin(1)
    return Targets.least(lead, problem.level(caps), TIE_BREAK).take(slice(1, -1))


def _through_points(problem: Problem, count: int) -> Targets:
    """Targets that push known designs on to the front, each objective leading in turn."""
    known = _known(problem)
    caps = problem.level(known.cost[spread(known.cost, count)])
    return Targets.least(np.arange(len(caps)) % caps.shape[1], caps, 1e-3)


def _solve(problem: Problem, targets: Targets, effort: Effort, reach: float) -> None:
    """Start each target from its best answer yet, and from other families that come within `reach` of that."""
    elite, starts, lags = problem.elite(), [], []
    niche, level = problem.family(elite.x), problem.level(elite.cost)
    leaders = level[targets.best_in(problem, elite)]
    for each in np.unique(niche[elite.violation == 0]):
        rows = np.flatnonzero(niche == each)
        lag = np.max([column - leader[:, None] for column, leader in zip(level[rows].T, leaders.T, strict=True)], 0)
        starts.append(rows[lag.argmin(1)])
        lags.append(lag.min(1))
    behind = np.array(lags)
    rival, owner = np.nonzero((behind <= reach) & (behind.argsort(0).argsort(0) < 6))
    Descent(problem, elite.take(np.array(starts)[rival, owner]), targets, owner, effort).run()


def _answers(problem: Problem, targets: Targets) -> Pool:
    """The best design for each target, and the extremes."""
    known = _known(problem)
    if len(known.x) <= ROWS and not len(problem.space.continuous):
        return known
    return known.take(np.unique(np.r_[targets.best_in(problem, known), known.cost.argmin(0)]))


def _curve(problem: Problem, scan: int) -> Pool:
    _solve(problem, _along_curve(problem, COARSE, 1), Effort(1e-7, 1e-3, 0.05, 3, 0, 0), np.inf)
    for gap in (2.5 / COARSE, 2 / ROWS):  # targets that fell into narrow gaps are placed again
        targets = _along_curve(problem, ROWS, gap)
        _solve(problem, targets, Effort(1e-8, 2e-4, 0.005, 4 if problem.slow else 12, 1, scan), 0.15)
        front = _answers(problem, targets)
        if not COARSE < len(front.x) < 0.9 * ROWS:
            break
    return front


def _surface(problem: Problem, scan: int) -> Pool:
    for count in (ROWS // 2, ROWS):
        targets = _through_points(problem, count)
        _solve(problem, targets, Effort(1e-4, 1.0, 0.0, 0, 1, scan), 0.0)
    return _answers(problem, targets)


def find_front(problem: Problem, complete: bool) -> Pool:
    """About `ROWS` designs, best first. `complete` says that every design has been rated."""
    front = _known(problem)
    if complete or len(front.x) == 1:
        front = front.take(spread(front.cost, ROWS))
    else:
        scan = 0 if len(problem.space.continuous) else 15_000 if problem.slow else 100_000
        front = (_curve if len(problem.objectives) == 2 else _surface)(problem, scan)
    return front.take(np.lexsort(front.cost.T[::-1]))


def knee(cost: Array) -> int:
    """The row that stands farthest out from the line, or plane, through the extremes."""
    return int(normalised(cost).sum(1).argmin())
