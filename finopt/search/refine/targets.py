"""Single-objective questions, asked many at a time: the least of one cost, with caps on the others."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.pool import Pool
from finopt.search.refine.local_model import LocalModels

INFEASIBLE = 1e4  # above any level
UNCAPPED = -9.0  # stands for the excess over a cap that is far away, or infinite


class Targets(NamedTuple):
    """One question a row, in the terms of `Problem.level`."""

    weights: Array  # on each objective: one leads, and small ones break ties
    caps: Array

    @staticmethod
    def least(lead: Array, caps: Array, tie_break: float = 0.0) -> Targets:
        """The objective numbered `lead` is made small, and the others keep under their `caps`."""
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
        return np.concatenate([objective, np.maximum(level - self.caps, UNCAPPED), excess], -1)

    def of_models(self, models: LocalModels) -> LocalModels:
        """The models, one for each target, with outputs like those of `values`."""
        costs = self.weights.shape[1]

        def with_objective(derivatives: Array) -> Array:
            objective = np.einsum("mc,mc...->m...", self.weights, derivatives[:, :costs])
            return np.concatenate([objective[:, None], derivatives], 1)

        values = self.values(models.values[:, :costs], models.values[:, costs:])
        return LocalModels(models.centre, values, with_objective(models.gradients), with_objective(models.hessians))

    def best_in(self, archive: Archive, pool: Pool) -> Array:
        """For each target, the row of the pool that answers it best."""
        every = Targets(self.weights[:, None], self.caps[:, None])
        return np.asarray(every.score(archive.level(pool.cost), pool.violation).argmin(1))
