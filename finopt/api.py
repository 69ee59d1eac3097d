"""The functions and classes of `finopt.__all__`."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from finopt.explain.outcome import solve
from finopt.search import table
from finopt.search.sweep.grid import MAX_IN_MEMORY, Grid
from finopt.study import loading
from finopt.study.arguments import point_from
from finopt.study.errors import StudyError, refusal
from finopt.study.study import Study

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["InfeasibleError", "Result", "Study", "StudyError", "evaluate", "load", "optimize", "sweep"]


@dataclass(frozen=True, eq=False)
class Result:
    """What `optimize` found, in SI with kelvin."""

    best: dict[str, Any]
    """The optimum of the first objective: its variables and results, with None for what does not exist."""
    pareto: pd.DataFrame
    """The designs that trade the objectives against each other, best first, with a `knee` column."""
    warnings: list[str]
    search: dict[str, Any]
    """The `method`, the `seed` and the number of `evaluations`."""


class InfeasibleError(Exception):
    """No design meets the constraints. `misses` holds the nearest, with a `blocked_by` column."""

    def __init__(self, message: str, misses: pd.DataFrame) -> None:
        super().__init__(message, misses)
        self.misses = misses

    def __str__(self) -> str:
        return str(self.args[0])


def load(source: str | os.PathLike[str] | Mapping[str, Any]) -> Study:
    """Read a study from a YAML file or a mapping. Raises StudyError, which lists every fault."""
    return loading.load(source)


def _checked(study: object) -> Study:
    if not isinstance(study, Study):
        raise refusal("", f"a {type(study).__name__} is not a study. Pass what finopt.load returns")
    return study


def evaluate(study: Study, values: Mapping[str, Any] | None = None) -> pd.DataFrame:
    """Rate designs, one a row.

    `values` gives every variable of the study, and may change any of its fixed numbers. Each is an SI
    number or array, or a name or names for a choice; they broadcast together.
    """
    study, point, count = point_from(_checked(study), {} if values is None else values)
    return table.frame(study, table.rate(study, point, count))


def optimize(study: Study) -> Result:
    """Search the variables. Raises InfeasibleError if no design meets the constraints."""
    outcome = solve(_checked(study))
    if outcome.blockers:
        blocked_by = ["; ".join(each) for each in outcome.blockers]
        raise InfeasibleError(outcome.verdict(), outcome.frame().assign(blocked_by=blocked_by))
    return Result(outcome.best, outcome.frame(), outcome.warnings, outcome.search)


def sweep(study: Study) -> pd.DataFrame:
    """Rate every design on the grid of the variables. Infeasible rows stay, marked."""
    grid = Grid(_checked(study), MAX_IN_MEMORY, "; `finopt sweep` streams larger grids to a file")
    return table.frame(study, grid.rate(np.arange(grid.count)))
