"""A study as numbers to make small and limits to keep."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import moocore
import numpy as np

from finopt.judge.assessment import Assessment
from finopt.model.balance import needs_iteration
from finopt.model.declare import FREE, ROUNDING, Check, whole
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.search.space import Space
from finopt.study.study import Objective, Study

MISFIT = 1000.0  # added to the violation of a design that does not exist, so that any real one is nearer
SCALE_SAMPLE = 64  # designs from which the size of each objective is judged


class Pool(NamedTuple):
    """Rated designs, one a row."""

    x: Array
    cost: Array  # a column for each objective; infinite where it does not exist
    violation: Array  # zero if feasible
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


def traded(study: Study) -> tuple[Objective, ...]:
    """The study's objectives, with a lone one set against the metal that it takes."""
    if len(study.objectives) != 1:
        return study.objectives
    metal = ("mass", "metal_volume")
    others = ("thermal_resistance",) if study.objectives[0].name in metal else metal
    return (*study.objectives, *[Objective(name, False) for name in others if name in study.common][:1])


class Problem:
    """Rates rows of a `Space`. It keeps nothing between calls: an `Archive` does the remembering."""

    def __init__(self, study: Study, objectives: Sequence[Objective]) -> None:
        self.study, self.objectives = study, tuple(objectives)
        assessed = [Assessment(study, point) for point in study.probes()]
        probes = [each.rating for each in assessed]
        derived = (name for rating in probes for name, capacity in rating.surface.capacities.items() if capacity.ndim)
        self.space = Space(study, list(dict.fromkeys(derived)), probes[0].convection.rugged)
        self.limits = 2 * len(self.space.held) + max(sum(len(c.excesses()) for c in self._checks(a)) for a in assessed)
        self.slow = needs_iteration(probes[0].convection) or "source_temperature" in study.results
        self._floor = self._floors()

    def _checks(self, assessment: Assessment) -> list[Check]:
        return [check for check in assessment.checks if check.role != "range" or self.study.keeps_range]

    @np.errstate(all="ignore")
    def rate(self, x: Array) -> tuple[Pool, Array]:
        """The designs, and how far each is past each limit, negative inside."""
        count, space = len(x), self.space
        x, cost = x.copy(), np.empty((count, len(self.objectives)))
        excess, violation = np.full((self.limits, count), -1.0), np.zeros(count)
        only_outside = np.zeros(count, bool)
        for rows, point in self.study.batches(space.values(x), count):
            assessment = Assessment(self.study, point, {name: x[rows, column] for name, column in space.held.items()})
            rating, values = assessment.rating, assessment.rating.values
            for column, objective in enumerate(self.objectives):
                cost[rows, column] = objective.cost(values.get(objective.name, np.float64(0)))
            limits = [(c.role, side) for c in self._checks(assessment) for side in c.excesses().values()]
            for name, column in space.held.items():
                capacity = rating.surface.capacities.get(name)
                held = 0 if capacity is None else whole(capacity, x[rows, column])
                x[rows, column] = held
                if capacity is not None:
                    limits += [
                        ("fit", (held - capacity) / capacity),
                        ("fit", (capacity - held - 1) / capacity + 3 * ROUNDING),
                    ]
            for column, (_, side) in enumerate(limits):
                excess[column, rows] = side
            past = excess[: len(limits), rows] = np.arcsinh(np.fmin(excess[: len(limits), rows], 1e6))
            past = np.where(past > ROUNDING, past, 0)
            roles = np.array([role for role, _ in limits])
            fit, outside, goal = (past[roles == role].sum(0) for role in ("fit", "range", "goal"))
            exists = (fit == 0) & assessment.passes("fit") & (np.abs(cost[rows]) < 1e60).all(1)
            violation[rows] = np.where(exists, outside + goal, MISFIT + fit)
            only_outside[rows] = exists & (goal == 0) & (outside > 0)
        cost[~np.isfinite(cost)] = np.inf
        return Pool(x, cost, violation, only_outside), excess.T

    @np.errstate(all="ignore")
    def buildable(self, x: Array) -> Array:
        """Which rows meet the constraints that their sizes alone decide. That takes far less than a rating."""
        passes = np.ones(len(x), bool)
        for rows, point in self.study.batches(self.space.values(x), len(x)):
            design = self.study.design(point)
            sizes = {**design, **Surface(design, FREE).results()}
            for constraint in self.study.constraints:
                if constraint.name in sizes and not (constraint.name == "volume" and constraint.at_least):  # a fan adds
                    passes[rows] &= constraint.check(sizes[constraint.name], "").holds()
        return passes

    def level(self, cost: Array) -> Array:
        """Costs on a scale where a difference is a relative change, even if they pass through zero."""
        return np.asarray(np.arcsinh(np.minimum(cost / self._floor, 1e100)))

    def _floors(self) -> Array:
        """For each objective, the size below which a cost counts as near zero: far under that of most designs."""
        pool = self.rate(self.space.sample(SCALE_SAMPLE if self.study.searches else 1, np.random.default_rng(0)))[0]
        cost = pool.cost[pool.violation < MISFIT] if pool.violation.min() < MISFIT else pool.cost
        sizes = [np.abs(column[np.isfinite(column) & (column != 0)]) for column in cost.T]
        return np.array([np.quantile(size, 0.2) / 1000 if len(size) else 1.0 for size in sizes])
