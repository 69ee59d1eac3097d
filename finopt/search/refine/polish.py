"""Solve for the continuous variables of many designs, with their discrete ones held."""

import numpy as np

from finopt.physics import Array
from finopt.search.problem import Pool, Problem
from finopt.search.refine import sqp
from finopt.search.refine.targets import Targets


def polish(problem: Problem, start: Array, targets: Targets, tolerance: float, to_beat: Array) -> Pool:
    """The best design met on the way from each start to the answer to its target."""
    free, count = problem.space.continuous, len(start)
    best = Pool(start.copy(), np.empty((count, len(problem.objectives))), np.empty(count))
    scores = np.full(count, np.inf)

    def function(points: Array, which: Array) -> Array:
        rows = np.repeat(start[which][None], len(points), 0)
        rows[:, :, free] = points
        pool, excess = problem.rate(rows.reshape(-1, start.shape[1]))
        own, level = targets.take(which), problem.level(pool.cost).reshape(*rows.shape[:2], -1)
        new = own.score(level[0], pool.violation[: len(which)])
        better = np.flatnonzero(new < scores[which])
        for kept, found in zip((*best, scores), (*pool, new), strict=True):
            kept[which[better]] = found[better]
        return own.values(level, excess.reshape(*rows.shape[:2], -1))

    low, turns = (
        np.zeros((count, len(free))),
        round((3 + len(free)) * np.log10(tolerance) ** 2 / 12),
    )  # more for more digits
    sqp.minimise(function, start[:, free], low, low + 1, tolerance, to_beat, turns)
    return best
