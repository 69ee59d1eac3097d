"""Solve for the continuous variables of many designs, with their discrete ones held."""

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.pool import Pool
from finopt.search.refine import sqp
from finopt.search.refine.targets import Targets


def polish(
    archive: Archive, start: Array, targets: Targets, precision: sqp.Precision, to_beat: Array, hessian: Array | None
) -> Pool:
    """The best design met on the way from each start to the answer to its target. The archive remembers them.

    `to_beat` and `hessian` are those of `sqp.minimise`.
    """
    space, count = archive.space, len(start)
    free, lengths = space.continuous, space.to_smooth(space.top)[space.continuous]
    cost = np.full((count, len(archive.problem.aims)), np.inf)
    best, scores = Pool(start.copy(), cost, np.full(count, np.inf), np.zeros(count, bool)), np.full(count, np.inf)

    def function(points: Array, problems: Array) -> Array:
        rows = np.repeat(start[problems][None], len(points), 0)
        rows[:, :, free] = points / lengths
        pool, excess, _ = archive.rate(rows.reshape(-1, space.width))
        own, level = targets.take(problems), archive.level(pool.cost).reshape(*rows.shape[:2], -1)
        new = own.score(level[0], pool.violation[: len(problems)])
        better = np.flatnonzero(new < scores[problems])
        best.put(problems[better], pool.take(better))
        scores[problems[better]] = new[better]
        return own.values(level, excess.reshape(*rows.shape[:2], -1))

    try:
        sqp.minimise(function, start[:, free] * lengths, lengths, precision, to_beat, hessian)
    finally:  # a search that is stopped keeps what it has found
        archive.remember(best.take(np.isfinite(scores)))
    return best
