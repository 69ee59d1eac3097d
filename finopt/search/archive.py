"""The memory of a search: the best designs of each family, and the work done."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from finopt.physics import Array
from finopt.search.problem import Pool, Problem

MEMORY = 60_000  # designs held before the dominated ones are dropped
_WATCHER: ContextVar[Callable[[int], None]] = ContextVar("watcher", default=lambda designs: None)


@contextmanager
def watched(watcher: Callable[[int], None]) -> Iterator[None]:
    """Every search in the block tells `watcher` how many designs it is about to rate. Raising there ends it."""
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


class Archive:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.space, self.level = problem, problem.space, problem.level
        self.evaluations = 0
        self.best_outside = np.inf  # first cost of the best design that failed only on range
        self._seen: list[Pool] = []
        self._unsorted = 0

    def rate(self, x: Array, real: bool = True) -> tuple[Pool, Array]:
        """`Problem.rate`, counted. Rows between steps are not `real`."""
        _WATCHER.get()(len(x))
        pool, excess = self.problem.rate(x)
        self.evaluations += len(x)
        if real:
            self.best_outside = pool.cost[pool.only_outside, 0].min(initial=self.best_outside)
        return pool, excess

    def visit(self, x: Array) -> Pool:
        """Rate designs and remember them."""
        return self.remember(self.rate(x)[0])

    def remember(self, pool: Pool) -> Pool:
        self._seen.append(pool)
        self._unsorted += len(pool.x)
        if self._unsorted > MEMORY:
            self.elite()
        return pool

    def elite(self) -> Pool:
        """For each family, its front; or its nearest miss, if it has no feasible design."""
        if self._unsorted:
            pool, kept = Pool.join(self._seen), []
            family = self.space.family(pool.x)
            order = np.argsort(family, kind="stable")
            for rows in np.split(order, np.flatnonzero(np.diff(family[order])) + 1):
                own = pool.take(rows)
                kept.append(own.front() if own.violation.min() == 0 else own.take([own.violation.argmin()]))
            self._seen, self._unsorted = [Pool.join(kept)], 0
        return self._seen[0]
