"""A whole search: an engine explores, then the optima and the front are refined."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from finopt.explain import advice
from finopt.model.evaluator import Rating
from finopt.physics import Array
from finopt.search import misses, table
from finopt.search.explore import evolution
from finopt.search.problem import Pool, Problem, traded
from finopt.search.refine.front import find_front, knee
from finopt.search.refine.optimum import find_optima, optima
from finopt.study.study import Objective, Study

if TYPE_CHECKING:
    import pandas as pd

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Outcome:
    """The Pareto rows, best first; or, if `blockers` has anything, the nearest misses and what stops each."""

    study: Study
    objectives: tuple[Objective, ...]
    points: dict[str, Array]
    columns: table.Columns
    warnings: list[str]
    search: dict[str, Any]
    blockers: list[list[str]]

    def records(self) -> list[table.Record]:
        return table.records(self.study, self.columns)

    def frame(self) -> pd.DataFrame:
        return table.frame(self.study, self.columns)

    @property
    def best(self) -> table.Record:
        first = {name: column[:1] for name, column in self.columns.items() if name != "knee"}
        return table.records(self.study, first)[0]

    @property
    def point(self) -> dict[str, Array]:
        """The variables of the first row."""
        return {name: values[0] for name, values in self.points.items()}

    def rating(self) -> Rating:
        return Rating(self.study.design(self.point))

    def verdict(self) -> str:
        """Why nothing is feasible."""
        lines = dict.fromkeys("; ".join(each) for each in self.blockers)
        return "\n".join(["No design meets the constraints. The nearest misses:", *(f"- {line}" for line in lines)])


def _explore(problem: Problem, progress: Progress) -> tuple[Pool, bool]:
    """Starts for the local search, and whether every design has been rated."""
    if problem.study.search.method == "optuna" and problem.study.searches:
        from finopt.search.explore import trials

        return trials.explore(problem, progress), False
    return evolution.explore(problem), evolution.enumerable(problem)


def search(study: Study, progress: Progress = lambda done, total: None) -> Outcome:
    problem = Problem(study, traded(study))
    starts, complete = _explore(problem, progress)
    if not complete:
        find_optima(problem, starts)
    near = None
    if optima(problem).violation[0] > 0:
        near = misses.nearest(problem)
        if optima(problem).violation[0] == 0:  # the way to one constraint led into the feasible region
            near = None
            find_optima(problem, problem.elite())
    front = find_front(problem, complete) if near is None else None
    rows = front.x if front else near
    assert rows is not None
    points = problem.space.values(rows)
    columns = table.rate(study, points, len(rows))
    effort = {"method": study.search.method, "seed": study.search.seed, "evaluations": problem.evaluations}
    if study.search.method == "optuna" and study.searches:
        effort |= {"sampler": study.search.sampler, "trials": len(starts.x)}
    blockers = [] if front else [misses.blockers(problem, row) for row in rows]
    outcome = Outcome(study, problem.objectives, points, columns, list(study.warnings), effort, blockers)
    if front:
        columns["knee"] = np.arange(len(rows)) == knee(front.cost)
        rating = Rating(study.design(problem.space.values(rows[:1])))
        if problem.keeps_range:
            beaten = problem.best_outside < front.cost[0, 0] - advice.ACTIVE * abs(front.cost[0, 0])
            outcome.warnings.extend(advice.range_decided(study, rating, bool(beaten)))
        outcome.warnings.extend(advice.warnings(study, outcome.best, rating))
    return outcome
