"""Single-objective questions, asked many at a time: the least of one cost, with caps on the others."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.problem import Pool

INFEASIBLE = 1e4  # above any level


class Targets(NamedTuple):
    """One question a row, in the terms of `Problem.level`."""

    weights: Array  # on each objective: one leads, and small ones break ties
    caps: Array

    @staticmethod
    def least(lead: Array, caps: Array, tie_break: float = 0.0) -> Targets:
        leads = np.arange(caps.shape[1]) == lead[:, None]
        return Targets(np.where(leads, 1.0, tie_break), np.where(leads, np.inf, caps))

    def take(self, rows: Any) -> Targets:
        return Targets(self.weights[rows], self.caps[rows])

    def score(self, level: Array, violation: Array) -> Array:
        """Lower is better, and any design that keeps every limit is below any that does not."""
        over, value = violation, np.zeros(())
        for i in range(level.shape[-1]):
            over = over + np.maximum(level[..., i] - self.caps[..., i], 0)
            value = value + self.weights[..., i] * level[..., i]
        return np.where(over > 0, INFEASIBLE + over, value)

    def values(self, level: Array, excess: Array) -> Array:
        """The objective, the caps and the study's own limits side by side, as `sqp.minimise` takes them."""
        objective = (level * self.weights).sum(-1, keepdims=True)
        return np.concatenate([objective, np.maximum(level - self.caps, -9), excess], -1)

    def best_in(self, archive: Archive, pool: Pool) -> Array:
        """For each target, the row of the pool that answers it best."""
        every = Targets(self.weights[:, None], self.caps[:, None])
        return np.asarray(every.score(archive.level(pool.cost), pool.violation).argmin(1))
