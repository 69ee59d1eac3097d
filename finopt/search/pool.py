"""Rated designs, as a search holds them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import moocore
import numpy as np

from finopt.physics import Array

MISFIT = 1000.0  # added to the violation of a design that does not exist, so that any real one is nearer


class Pool(NamedTuple):
    """One design a row."""

    x: Array  # in the coordinates of a `Space`
    cost: Array  # a column for each objective; infinite where it does not exist
    violation: Array  # the sum of its relative misses; zero if feasible
    only_outside: Array  # whether it fails on a model's range alone

    def take(self, rows: Any) -> Pool:
        return Pool(*(part[rows] for part in self))

    def put(self, rows: Any, others: Pool) -> None:
        for own, new in zip(self, others, strict=True):
            own[rows] = new

    @staticmethod
    def join(pools: Sequence[Pool]) -> Pool:
        return Pool(*(np.concatenate(parts) for parts in zip(*pools, strict=True)))

    def front(self) -> Pool:
        """The feasible designs that no other beats in every objective."""
        feasible = self.take(self.violation == 0)
        if len(feasible.x) < 2:
            return feasible
        if feasible.cost.shape[1] == 1:
            return feasible.take([feasible.cost.argmin()])
        return feasible.take(moocore.is_nondominated(feasible.cost))


def ranks_within(group: Array, value: Array) -> Array:
    """The place of each value within its group, from 0 for the least.

    >>> ranks_within(np.array([0, 0, 1, 0]), np.array([5.0, 2.0, 9.0, 3.0])).tolist()
    [2, 0, 0, 1]
    """
    order, ranks = np.lexsort((value, group)), np.empty(len(group), int)
    ranks[order] = np.arange(len(group)) - np.searchsorted(group[order], group[order])
    return ranks


def least_within(group: Array, value: Array) -> Array:
    """For each value, the least of its group."""
    least = np.full(group.max(initial=0) + 1, np.inf)
    np.minimum.at(least, group, value)
    return np.asarray(least[group])
