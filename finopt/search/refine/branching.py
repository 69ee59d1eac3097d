"""Branch and bound over counts and stepped sizes.

The bound of a box of steps is the optimum with the steps smoothed away. Only whole counts are ever
rated: between two, the results are interpolated. Nothing found here is kept as a design; it names the
whole-numbered choices that are worth solving.
"""

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.refine import sqp
from finopt.search.refine.targets import Targets

WHOLE = 1e-3  # an index this near a whole number needs no branch


def _interpolated(archive: Archive, x: Array) -> tuple[Array, Array]:
    """Levels and excesses at rows whose counts may lie between whole numbers: linear on simplices."""
    axes = np.array(archive.space.counts, int)
    corner, rows = x.copy(), np.arange(len(x))
    corner[:, axes] = np.floor(x[:, axes])
    part = (x - corner)[:, axes]
    order = np.argsort(-part, 1)
    weights = -np.diff(np.take_along_axis(part, order, 1), axis=1, prepend=1, append=0).T
    corners = [corner]
    for axis in axes[order].T:
        corners.append(corners[-1].copy())
        corners[-1][rows, axis] += 1
    needed = weights > 0
    pool, excess = archive.rate(np.array(corners)[needed], real=False)
    values = np.zeros((*weights.shape, pool.cost.shape[1] + excess.shape[1]))
    values[needed] = np.hstack([archive.level(pool.cost), excess]) * weights[needed][:, None]
    level, excess = np.hsplit(values.sum(0), [pool.cost.shape[1]])
    return level, excess


def _relax(
    archive: Archive, x: Array, low: Array, high: Array, targets: Targets, tolerance: float, to_beat: Array
) -> tuple[Array, Array]:
    """The smoothed optimum in each box, and its score."""
    space = archive.space
    free, unit = np.union1d(space.continuous, space.stepped), space.smooth(np.clip(x, low, high))

    def function(points: Array, which: Array) -> Array:
        rows = np.repeat(unit[which][None], len(points), 0)
        rows[:, :, free] = points
        level, excess = _interpolated(archive, space.unsmooth(rows.reshape(-1, space.width)))
        return targets.take(which).values(level.reshape(*rows.shape[:2], -1), excess.reshape(*rows.shape[:2], -1))

    bounds = (space.smooth(end)[:, free] for end in (low, high))
    ends, least = sqp.minimise(
        function, unit[:, free], next(bounds), next(bounds), tolerance, to_beat, 10 + 2 * len(free)
    )
    unit[:, free] = ends
    return space.unsmooth(unit), least


def _ranks(group: Array, value: Array) -> Array:
    """The place of each value within its group, from 0 for the least."""
    order, ranks = np.lexsort((value, group)), np.empty(len(group), int)
    ranks[order] = np.arange(len(group)) - np.searchsorted(group[order], group[order])
    return ranks


def promising(
    archive: Archive, start: Array, targets: Targets, owner: Array, leaders: Array, gain: float, beam: int
) -> tuple[Array, Array]:
    """Rows that may beat the `leaders` of their starts' targets by `gain`, and the start of each."""
    space, axes = archive.space, archive.space.stepped
    best = np.full(len(targets.caps), np.inf)
    best[owner] = leaders
    x, origin = start, np.arange(len(start))
    low, high = np.zeros_like(x), np.tile(space.top, (len(x), 1))
    leaves = []
    for levels_left in reversed(range(4 + 5 * len(axes))):
        target = owner[origin]
        x, least = _relax(archive, x, low, high, targets.take(target), gain / 30, best[target])
        whole = x.copy()
        whole[:, axes] = np.round(x[:, axes])
        # Branch where rounding moves the design most: coarse steps first.
        moved = np.where(np.abs(x - whole) > WHOLE, np.abs(space.smooth(x) - space.smooth(whole)), 0)
        worth, settled = least < best[target] - gain, ~moved.any(1)
        rounded = archive.remember(archive.rate(whole)[0])
        reached = targets.take(target).score(archive.level(rounded.cost), rounded.violation)
        if len(space.continuous):
            reached = np.where(settled, np.minimum(least + gain, reached), reached)
        leaf = worth & (settled | (reached < best[target]) | (not levels_left))
        leaves.append((whole[leaf], origin[leaf]))
        np.minimum.at(best, target, reached)
        kept = np.flatnonzero((least < best[target] - gain) & ~settled)
        kept = kept[_ranks(target[kept], least[kept]) < beam]
        if not len(kept):
            break
        axis, rows = moved[kept].argmax(1), np.arange(len(kept))
        cut = np.floor(x[kept, axis])
        x, low, high, origin = (np.concatenate([part[kept]] * 2) for part in (x, low, high, origin))
        high[rows, axis], low[rows + len(kept), axis] = cut, cut + 1
    return np.concatenate([rows for rows, _ in leaves]), np.concatenate([origins for _, origins in leaves])
