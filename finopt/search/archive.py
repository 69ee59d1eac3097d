"""The memory of a search: which designs it has rated, and the best of each family."""

import numpy as np

from finopt.physics import Array
from finopt.search import forecast
from finopt.search.pool import Pool
from finopt.search.problem import Problem, Rated
from finopt.search.progress import BestSoFar, Progress
from finopt.search.space import distinct
from finopt.study.study import Objective

MEMORY = 60_000  # designs held before the dominated ones are dropped
WORTH_BOUNDING = 600  # designs, below which one more call costs more than a bound saves
FIRST_PORTION, LARGEST_PORTION = 1000, 32_000  # of a large batch, between which the rest is sifted again
WORTH_FORECASTING, FORECAST_SAMPLE = 20_000, 2500  # designs
RIVALS = 48  # of its family's front, that a bound is compared with


class Archive:
    """`shown` says that this is the study as the user asked it, so that its best design is worth showing."""

    def __init__(self, problem: Problem, progress: Progress | None = None, shown: bool = False) -> None:
        self.problem, self.space, self.level = problem, problem.space, problem.level
        self.progress, self._shown = progress or Progress(), shown
        self.evaluations = 0
        self.best_cost = np.inf  # of the first objective, among feasible designs
        self.best_outside = np.inf  # and among those that fail only on a model's range
        self._kept: list[Pool] = []
        self._unsorted = 0
        self._visited = np.empty(0, np.int64)  # places on the grid, if the space has no continuous variable

    def stop_if_asked(self) -> None:
        """Raises Stopped if the search should end, once it has something to show."""
        if self._kept:
            self.progress.check()

    def _count(self, designs: int, stoppable: bool = True) -> None:
        if stoppable:
            self.stop_if_asked()
        self.evaluations += designs
        self.progress.rated += designs

    def rate(self, x: Array) -> Rated:
        """Rate designs, or points between them, without remembering them."""
        self._count(len(x))
        return self.problem.rate(x)

    def visit(self, x: Array, stoppable: bool = True) -> Pool:
        """Rate designs and remember them."""
        self._count(len(x), stoppable)
        return self.remember(self.problem.rate(x).pool)

    def remember(self, pool: Pool) -> Pool:
        self._kept.append(pool)
        self._unsorted += len(pool.x)
        self.best_outside = pool.cost[pool.only_outside, 0].min(initial=self.best_outside)
        cost = np.where(pool.violation == 0, pool.cost[:, 0], np.inf)
        if cost.min(initial=np.inf) < self.best_cost:
            self.best_cost = cost.min()
            self._show(pool.x[cost.argmin()])
        if self._unsorted > MEMORY:
            self.elite()
        return pool

    def _show(self, row: Array) -> None:
        if self._shown and isinstance(objective := self.problem.aims[0], Objective):
            point = {name: float(value) for name, value in self.space.point(row).items()}
            value = float(-self.best_cost if objective.maximize else self.best_cost)
            self.progress.best = BestSoFar(self.problem.study, objective, value, point)

    def elite(self) -> Pool:
        """For each family, its front; or its nearest miss, if it has no feasible design. Families are in order."""
        if self._unsorted:
            pool, kept = Pool.join(self._kept), []
            family = self.space.family(pool.x)
            order = np.argsort(family, kind="stable")
            for rows in np.split(order, np.flatnonzero(np.diff(family[order])) + 1):
                own = pool.take(rows)
                kept.append(own.front() if own.violation.min() == 0 else own.take([own.violation.argmin()]))
            self._kept, self._unsorted = [Pool.join(kept)], 0
        return self._kept[0]

    def _unvisited(self, x: Array) -> Array:
        """Each of these designs once, less those that were considered before."""
        if self.space.count >= 2**62:  # too many to number, or continuous
            return np.asarray(x[distinct(x)[0]])
        strides = np.cumprod(np.r_[1, self.space.sizes[:0:-1]].astype(np.int64))[::-1]
        places, first = np.unique(x.astype(np.int64) @ strides[: x.shape[1]], return_index=True)
        fresh = ~np.isin(places, self._visited, assume_unique=True)
        self._visited = np.r_[self._visited, places[fresh]]
        return np.asarray(x[first[fresh]])

    def _may_join_elite(self, bound: Pool) -> Array:
        """Which designs could, if their true costs and violation were as low as these bounds."""
        if not self._kept:
            return np.ones(len(bound.x), bool)
        elite = self.elite()
        families, family = self.space.family(elite.x), self.space.family(bound.x)
        first, last = np.searchsorted(families, family), np.searchsorted(families, family, "right")
        to_beat = np.where(first < last, elite.violation[np.minimum(first, len(families) - 1)], np.inf)
        # Where its family has a front, a design must be feasible, and not beaten by a design of that front.
        contends, is_known = (to_beat == 0) & (bound.violation == 0), (bound.cost > -np.inf).all(1)
        rows = np.flatnonzero(contends & is_known)
        rivals = min(RIVALS, (last - first).max(initial=0))
        for share in np.random.default_rng(0).permutation(rivals) / max(rivals, 1):
            rival = first[rows] + (share * (last[rows] - first[rows])).astype(int)
            rows = rows[(bound.cost[rows] < elite.cost[rival]).any(1)]
        may = (bound.violation < to_beat) | (contends & ~is_known)
        may[rows] = True
        # One that would win but for a model's range is worth a warning.
        return np.asarray(may | (bound.only_outside & (bound.cost[:, 0] < min(self.best_cost, self.best_outside))))

    def consider(self, x: Array) -> None:
        """Leave the elite as `visit` would, for less work.

        No design is considered twice. Of many, the sizes are looked at first; of very many, then a forecast; then
        the study as written; and the cases and the margins only where a design could still join the elite.
        """
        problem, x = self.problem, self._unvisited(x)
        if len(x) < WORTH_BOUNDING:
            if len(x):
                self.visit(x)
            return
        x = x[np.random.default_rng(0).permutation(len(x))]  # so that the first portion sketches the whole front
        waiting, size = problem.bound_by_size(x), FIRST_PORTION
        waiting = waiting.take(np.argsort(waiting.violation > 0, kind="stable"))
        if problem.costly and (buildable := int((waiting.violation == 0).sum())) > WORTH_FORECASTING:
            sample, rest = self.rate(waiting.x[:FORECAST_SAMPLE]), waiting.take(slice(FORECAST_SAMPLE, buildable))
            self.remember(sample.pool)
            waiting = Pool.join([forecast.tightened(problem, rest, sample), waiting.take(slice(buildable, None))])
        while len(waiting.x):
            portion, waiting = waiting.x[:size], waiting.take(slice(size, None))
            self._count(len(portion))
            if self._kept and (problem.study.cases or problem.study.margins):
                portion = portion[self._may_join_elite(problem.bound_as_written(portion))]
            if len(portion):
                self.remember(problem.rate(portion).pool)
            waiting, size = waiting.take(self._may_join_elite(waiting)), min(4 * size, LARGEST_PORTION)
