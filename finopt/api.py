"""The functions and classes of `finopt.__all__`."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from finopt.explain.outcome import solve
from finopt.search import table
from finopt.search.sweep.grid import MAX_IN_MEMORY, Grid
from finopt.study import loading, memory
from finopt.study.arguments import point_from
from finopt.study.errors import StudyError, refusal
from finopt.study.reading.plausibility import implausible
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


def load(source: str | os.PathLike[str] | Mapping[str, Any], overrides: Mapping[str, Any] | None = None) -> Study:
    """Read a study from a YAML file or a mapping. Raises StudyError, which lists every fault.

    `overrides` maps dotted keys to values that replace the study's own, as with `--set`; None removes a key.
    """
    if not isinstance(overrides, Mapping | None):
        raise refusal("overrides", "must be a mapping, such as {'fins.thickness': '1 mm'}")
    return loading.load(source, values=overrides or {})


def _checked(study: object) -> Study:
    if not isinstance(study, Study):
        raise refusal("", f"a {type(study).__name__} is not a study. Pass what finopt.load returns")
    return study


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=3)


def evaluate(study: Study, values: Mapping[str, Any] | pd.DataFrame | None = None) -> pd.DataFrame:
    """Rate designs, one a row. Values that look like slips draw a UserWarning.

    `values` gives every variable of the study, and may change any of its fixed numbers. Each is an SI number,
    text with a unit, a name for a choice, or an array of those; they broadcast together. Whole rows of an earlier
    result will do, and a DataFrame's index is kept.
    """
    import pandas as pd

    given: Any = {} if values is None else values
    widened, point, count = point_from(_checked(study), given)
    replaced = set(implausible(study))
    _warn([*implausible(widened, point), *(message for message in study.warnings if message not in replaced)])
    rows = table.frame(widened, table.rate(widened, point, count))
    if isinstance(values, pd.DataFrame) and len(values) == count:
        rows.index = values.index
    return rows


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
    memory.check_room(grid.count, len(grid.axes))
    _warn(study.warnings)
    return table.frame(study, grid.rate(np.arange(grid.count)))
