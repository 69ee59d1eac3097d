"""A study as numbers to make small and limits to keep."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from finopt.judge.assessment import Assessment
from finopt.judge.bounds import as_written, by_size, sizes_of
from finopt.model.balance import needs_iteration
from finopt.model.declare import ROUNDING, Check, whole
from finopt.physics import Array
from finopt.search.pool import MISFIT, Pool
from finopt.search.space import Space
from finopt.study.study import Constraint, Objective, Study

SCALE_SAMPLE = 64  # designs from which the size of each objective is judged
FAR_PAST = 1e6  # a relative miss beyond which all are alike; one that cannot be worked out counts as this
MET = -1.0  # stands for the excess over a limit that a design does not have


class Rated(NamedTuple):
    pool: Pool
    excess: Array  # (design, limit): how far past each limit, as a share of it; negative inside
    is_goal: Array  # (design, limit): whether it is one of the study's constraints


class _Nature(NamedTuple):
    """What a trial rating of each form of design shows of a study."""

    derived: list[str]  # the counts that follow from its variables
    rugged: bool  # whether h may have several humps
    costly: bool  # whether a rating iterates, or sums a series
    limits: int  # the most that any design has


def _nature_of(study: Study) -> _Nature:
    assessed = [Assessment(replace(study, margins=()), point) for point in study.probes()]
    ratings = [each.rating for each in assessed]
    derived = {name: None for each in ratings for name, capacity in each.surface.capacities.items() if capacity.ndim}
    return _Nature(
        derived=list(derived),
        rugged=any(each.convection.rugged for each in ratings),
        costly=needs_iteration(ratings[0].convection) or "source_temperature" in study.results,
        limits=2 * len(derived) + max(len(_sides(each.checks)) for each in assessed),
    )


def traded(study: Study) -> tuple[Objective, ...]:
    """The study's objectives, with a lone one set against the metal that it takes."""
    if len(study.objectives) != 1:
        return study.objectives
    metal = ("mass", "metal_volume")
    others = ("thermal_resistance",) if study.objectives[0].name in metal else metal
    return (*study.objectives, *[Objective(name, False) for name in others if name in study.common][:1])


class Problem:
    """Rates rows of a `Space`. It keeps nothing between calls: an `Archive` does the remembering.

    A constraint among the `aims` is a cost, in the case where it is worst, and not a limit.
    Those that are `waived` count for nothing.
    """

    def __init__(
        self,
        study: Study,
        aims: Sequence[Objective | Constraint],
        waived: Sequence[Constraint] = (),
        like: Problem | None = None,
    ) -> None:
        """`like` spares the ratings that find out what this is. It differs only in limits, ranges or margins."""
        self.study, self.aims = study, tuple(aims)
        self._waived = {*waived, *(aim for aim in aims if isinstance(aim, Constraint))}
        self._nature: _Nature = like._nature if like else _nature_of(study)
        self.costly, self.rugged = self._nature.costly, self._nature.rugged
        self.space = Space(study, self._nature.derived, banded=self.rugged)
        self._datum = np.array([_datum(study, aim) for aim in self.aims])
        self._near_zero: Array
        if like and self.aims == like.aims[: len(self.aims)]:
            self._near_zero = like._near_zero[: len(self.aims)]
        else:
            self._near_zero = self._small_costs()

    def _checks(self, assessment: Assessment) -> list[Check]:
        checks = [check for check in assessment.model_checks if check.role == "fit" or self.study.keeps_range]
        return checks + [check for constraint, check in assessment.goals if constraint not in self._waived]

    @np.errstate(all="ignore")
    def rate(self, x: Array) -> Rated:
        """Judge designs in full. Their derived counts are filled in where they were left free."""
        return self._judged(self.study, x)

    @np.errstate(all="ignore")
    def bound_as_written(self, x: Array) -> Pool:
        """The true costs, and at most the true violation: without the cases and the margins of the confidence."""
        return self._judged(as_written(self.study), x).pool

    @np.errstate(all="ignore")
    def bound_by_size(self, x: Array) -> Pool:
        """At most the true costs and violation, from what sizes alone decide. That takes far less than a rating."""
        cost, violation = np.full((len(x), len(self.aims)), -np.inf), np.zeros(len(x))
        for rows, point in self.study.batches(self.space.values(x), len(x)):
            sizes = by_size(self.study, point)
            for column, aim in enumerate(self.aims):
                if isinstance(aim, Objective) and sizes.bounds(aim.name, from_below=not aim.maximize):
                    cost[rows, column] = aim.cost(sizes.values[aim.name])
            goals = [check for constraint, check in sizes.goals if constraint not in self._waived]
            misfit, missed = (sum(_missed(_scaled(side)) for _, side in _sides(each)) for each in (sizes.fits, goals))
            violation[rows] = np.where(np.asarray(misfit) > 0, MISFIT, missed)
        return Pool(x, np.nan_to_num(cost, nan=-np.inf), violation, np.zeros(len(x), bool))

    @np.errstate(all="ignore")
    def with_counts(self, x: Array) -> Array:
        """The rows with the derived counts that were left free filled in."""
        x, held = x.copy(), self.space.held
        for rows, point in self.study.batches(self.space.values(x), len(x)):
            capacities = sizes_of(
                self.study.design(point), {name: x[rows, axis] for name, axis in held.items()}
            ).capacities
            for name, axis in held.items():
                x[rows, axis] = whole(capacities[name], x[rows, axis]) if name in capacities else 0
        return x

    def _judged(self, study: Study, x: Array) -> Rated:
        count, space = len(x), self.space
        pool = Pool(x.copy(), np.empty((count, len(self.aims))), np.zeros(count), np.zeros(count, bool))
        excess = np.full((self._nature.limits, count), MET)
        is_goal = np.zeros(excess.shape, bool)
        for rows, point in study.batches(space.values(x), count):
            assessment = Assessment(study, point, {name: x[rows, axis] for name, axis in space.held.items()})
            for column, aim in enumerate(self.aims):
                pool.cost[rows, column] = assessment.cost(aim)
            sides = _sides(self._checks(assessment))
            for name, axis in space.held.items():
                capacity = assessment.rating.surface.capacities.get(name)
                held = pool.x[rows, axis] = 0 if capacity is None else whole(capacity, x[rows, axis])
                if capacity is not None:  # the held count must fit, and one more must not
                    sides.append(("fit", (held - capacity) / capacity))
                    sides.append(("fit", (capacity - held - 1) / capacity + 3 * ROUNDING))
            for limit, (_, side) in enumerate(sides):
                excess[limit, rows] = side
            own = excess[: len(sides), rows] = _scaled(excess[: len(sides), rows])
            missed, roles = _missed(own), np.array([role for role, _ in sides])
            misfit, outside, short = (missed[roles == role].sum(0) for role in ("fit", "range", "goal"))
            is_goal[: len(sides), rows] = (roles == "goal")[:, None]
            exists = (misfit == 0) & (np.abs(pool.cost[rows]) < 1e60).all(1)
            pool.violation[rows] = np.where(exists, outside + short, MISFIT + misfit)
            pool.only_outside[rows] = exists & (short == 0) & (outside > 0)
        pool.cost[~np.isfinite(pool.cost)] = np.inf
        return Rated(pool, excess.T, is_goal.T)

    def level(self, cost: Array) -> Array:
        """Costs on a scale where a difference is a relative change, even if they pass through zero."""
        return np.asarray(np.arcsinh(np.minimum((cost - self._datum) / self._near_zero, 1e100)))

    def cost_at(self, level: Array) -> Array:
        """The reverse of `level`."""
        return np.asarray(
            np.sinh(np.where(level < -700, -np.inf, np.minimum(level, 700))) * self._near_zero + self._datum
        )

    def _small_costs(self) -> Array:
        """For each objective, the size below which a cost counts as near zero: far under that of most designs."""
        pool = self.rate(self.space.sample(SCALE_SAMPLE if self.study.searches else 1, np.random.default_rng(0))).pool
        cost = pool.cost[pool.violation < MISFIT] if pool.violation.min() < MISFIT else pool.cost
        sizes = [np.abs(column[np.isfinite(column) & (column != 0)]) for column in (cost - self._datum).T]
        return np.array([np.quantile(size, 0.2) / 1000 if len(size) else 1.0 for size in sizes])


def _datum(study: Study, aim: Objective | Constraint) -> float:
    """The cost from which a relative change is counted: a temperature counts by its rise over the ambient one."""
    is_rise = study.kind(aim.name) == "temperature" and aim.name in study.results
    return float(aim.cost(np.array(study.values.get("ambient.temperature", 0)))) if is_rise else 0.0


def _sides(checks: Sequence[Check]) -> list[tuple[str, Array]]:
    """The role and the excess of each limit. A check with a low and a high limit has two."""
    return [(check.role, excess) for check in checks for excess in check.excesses().values()]


def _scaled(excess: Array) -> Array:
    """The same near the limit, and logarithmic far from it."""
    return np.asarray(np.arcsinh(np.fmin(excess, FAR_PAST)))


def _missed(excess: Array) -> Array:
    return np.where(excess > ROUNDING, excess, 0)
