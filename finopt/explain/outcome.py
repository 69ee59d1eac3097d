"""What a search found, rated in full and with all that a user should be told of it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from finopt.explain import advice, mounting
from finopt.explain.blockers import blockers
from finopt.model.evaluator import Rating
from finopt.physics import Array
from finopt.search import table
from finopt.search.confidence import with_margins
from finopt.search.refine.front import knee
from finopt.search.run import Found, Progress, search
from finopt.study.assessment import Assessment
from finopt.study.study import Objective, Study

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Outcome:
    """The Pareto rows, best first; or, if `blockers` has anything, the nearest misses and what stops each."""

    study: Study
    objectives: tuple[Objective, ...]
    points: dict[str, Array]
    columns: table.Columns
    warnings: list[str]
    search: dict[str, Any]
    blockers: list[list[str]]
    found: Found
    without_margin: float | None = None  # the first objective's cost, if no confidence were asked for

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

    @cached_property
    def assessment(self) -> Assessment:
        """Of the first row."""
        return Assessment(self.study, self.point)

    def rating(self) -> Rating:
        return self.assessment.rating

    def verdict(self) -> str:
        """Why nothing is feasible."""
        lines = dict.fromkeys("; ".join(each) for each in self.blockers)
        return "\n".join(["No design meets the constraints. The nearest misses:", *(f"- {line}" for line in lines)])


def solve(study: Study, progress: Progress = lambda done, total: None) -> Outcome:
    study, without = with_margins(study)
    found = search(study, progress)
    count = len(found.cost)
    columns = table.rate(study, found.points, count)
    outcome = Outcome(
        study, found.objectives, found.points, columns, list(study.warnings), found.effort, [], found, without
    )
    if not found.feasible:
        return replace(outcome, blockers=blockers(study, found.points, count))
    winner = Assessment(study, {name: values[:1] for name, values in found.points.items()})
    warnings = [
        *study.warnings,
        *(advice.range_decided(study, winner, found.beaten_outside) if study.keeps_range else ()),
        *mounting.warnings(study, winner.rating),
        *advice.warnings(study, outcome.best, winner),
    ]
    return replace(outcome, columns=columns | {"knee": np.arange(count) == knee(found.cost)}, warnings=warnings)
