"""Solve for the continuous variables of many designs, with their discrete ones held."""

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.problem import Pool
from finopt.search.refine import sqp
from finopt.search.refine.targets import Targets


def polish(archive: Archive, start: Array, targets: Targets, tolerance: float, to_beat: Array) -> Pool:
    """The best design met on the way from each start to the answer to its target."""
    free, count = archive.space.continuous, len(start)
    best = Pool(
        start.copy(), np.empty((count, len(archive.problem.objectives))), np.empty(count), np.zeros(count, bool)
    )
    scores = np.full(count, np.inf)

    def function(points: Array, which: Array) -> Array:
        rows = np.repeat(start[which][None], len(points), 0)
        rows[:, :, free] = points
        pool, excess = archive.rate(rows.reshape(-1, start.shape[1]))
        own, level = targets.take(which), archive.level(pool.cost).reshape(*rows.shape[:2], -1)
        new = own.score(level[0], pool.violation[: len(which)])
        better = np.flatnonzero(new < scores[which])
        best.put(which[better], pool.take(better))
        scores[which[better]] = new[better]
        return own.values(level, excess.reshape(*rows.shape[:2], -1))

    low = np.zeros((count, len(free)))
    turns = round((3 + len(free)) * np.log10(tolerance) ** 2 / 12)  # more for more variables, and for more digits
    sqp.minimise(function, start[:, free], low, low + 1, tolerance, to_beat, turns)
    return best
