"""A study as numbers to make small and limits to keep, and the memory of the best designs seen."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import moocore
import numpy as np

from finopt.model.declare import ROUNDING, Check, rounded_down
from finopt.model.evaluator import Rating
from finopt.physics import Array
from finopt.search.space import Space
from finopt.study.study import Objective, Study

MISFIT = 1000.0  # added to the violation of a design that does not exist, so that any real one is nearer
BAND = 1.2  # ratio of the counts in a family
MEMORY = 60_000  # designs held before the dominated ones are dropped


class Pool(NamedTuple):
    """Rated designs, one a row."""

    x: Array
    cost: Array  # a column for each objective; infinite where it does not exist
    violation: Array  # zero if feasible

    def take(self, rows: Any) -> Pool:
        return Pool(*(part[rows] for part in self))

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
    def __init__(self, study: Study, objectives: Sequence[Objective]) -> None:
        self.study, self.objectives = study, tuple(objectives)
        self.keeps_range = study.searches and not study.search.extrapolate
        probes = [Rating(design) for design in study.probes()]
        rooms = (name for rating in probes for name, room in rating.surface.fin.rooms.items() if room.ndim)
        self.space = Space(study, list(dict.fromkeys(rooms)))
        self.limits = 2 * len(self.space.held) + max(sum(len(c.excesses()) for c in self._checks(r)) for r in probes)
        self.slow = probes[0].converged is not None or "source_temperature" in study.results
        self.banded = self.space.counts[:1] if probes[0].convection.rugged else []
        self.random = np.random.default_rng(study.search.seed)
        self.evaluations = 0
        self.best_outside = np.inf  # first cost of the best design that failed only on range
        self._seen: list[Pool] = []
        self._unsorted = 0
        self._scale: Array | None = None

    def _checks(self, rating: Rating) -> list[Check]:
        own = [check for check in rating.checks if check.role == "fit" or self.keeps_range]
        return [*own, *self.study.goal_checks(rating)]

    @np.errstate(all="ignore")
    def rate(self, x: Array, real: bool = True) -> tuple[Pool, Array]:
        """The designs, and how far each is past each limit, negative inside. Rows between steps are not `real`."""
        count, space = len(x), self.space
        x, cost = x.copy(), np.empty((count, len(self.objectives)))
        excess, violation = np.full((self.limits, count), -1.0), np.zeros(count)
        point = space.values(x) | {f"held.{name}": x[:, column].copy() for name, column in space.held.items()}
        for rows, design in self.study.batches(point, count):
            rating = Rating(design)
            values = {**design, **rating.results}
            for column, objective in enumerate(self.objectives):
                cost[rows, column] = objective.cost(values.get(objective.name, np.float64(0)))
            limits = [(c.role, side) for c in self._checks(rating) for side in c.excesses().values()]
            for name, column in space.held.items():
                room = rating.surface.fin.rooms.get(name)
                held = 0 if room is None else np.where(np.isnan(x[rows, column]), rounded_down(room), x[rows, column])
                x[rows, column] = held
                if room is not None:
                    limits += [("fit", (held - room) / room), ("fit", (room - held - 1) / room + 3 * ROUNDING)]
            for column, (_, side) in enumerate(limits):
                excess[column, rows] = side
            past = excess[: len(limits), rows] = np.arcsinh(np.fmin(excess[: len(limits), rows], 1e6))
            past = np.where(past > ROUNDING, past, 0)
            roles = np.array([role for role, _ in limits])
            fit, outside, goal = (past[roles == role].sum(0) for role in ("fit", "range", "goal"))
            exists = (fit == 0) & rating.passes("fit") & (np.abs(cost[rows]) < 1e60).all(1)
            violation[rows] = np.where(exists, outside + goal, MISFIT + fit)
            only_outside = cost[rows, 0][real & exists & (goal == 0) & (outside > 0)]
            self.best_outside = only_outside.min(initial=self.best_outside)
        cost[~np.isfinite(cost)] = np.inf
        self.evaluations += count
        return Pool(x, cost, violation), excess.T

    def visit(self, x: Array) -> Pool:
        """Rate designs and remember them."""
        return self.remember(self.rate(x)[0])

    def remember(self, pool: Pool) -> Pool:
        self._seen.append(pool)
        self._unsorted += len(pool.x)
        if self._unsorted > MEMORY:
            self.elite()
        return pool

    def family(self, x: Array) -> Array:
        """Which designs are kept apart from each other's competition: those with different options and,
        where h may have several humps, those whose counts differ by more than a band."""
        family = self.space.niche(x)
        for axis in self.banded:
            family = family * 100 + np.minimum(np.log1p(x[:, axis]) / np.log(BAND), 99).astype(int)
        return family

    def elite(self) -> Pool:
        """For each family, its front; or its nearest miss, if it has no feasible design."""
        if self._unsorted:
            pool, kept = Pool.join(self._seen), []
            niche = self.family(pool.x)
            order = np.argsort(niche, kind="stable")
            for rows in np.split(order, np.flatnonzero(np.diff(niche[order])) + 1):
                own = pool.take(rows)
                kept.append(own.front() if own.violation.min() == 0 else own.take([own.violation.argmin()]))
            self._seen, self._unsorted = [Pool.join(kept)], 0
        return self._seen[0]

    def level(self, cost: Array) -> Array:
        """Costs on a scale where a difference is a relative change, even if they pass through zero."""
        if self._scale is None:
            sizes = [np.abs(column[np.isfinite(column) & (column != 0)]) for column in self.elite().cost.T]
            self._scale = np.array([np.median(size) / 1000 if len(size) else 1.0 for size in sizes])
        return np.asarray(np.arcsinh(np.minimum(cost / self._scale, 1e100)))
