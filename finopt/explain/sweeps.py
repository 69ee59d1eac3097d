"""A finished sweep with all that its report shows. Each part is worked out once, when it is first asked for."""

from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.explain.details import Details
from finopt.explain.sensitivity import thinned
from finopt.judge import table
from finopt.judge.assessment import rate_point
from finopt.physics import Array
from finopt.search.sweep.summary import Summary
from finopt.study.study import Variable

LINE_POINTS = 400  # at most, of a sweep of one variable
PLANE_POINTS = 120  # each way, of a sweep of two
MAX_CURVES = 8
MAX_OPTIONS = 12  # along one axis


class Plane(NamedTuple):
    """Designs over two variables. `many` changes fastest in the columns."""

    few: Variable
    many: Variable
    few_values: Array
    many_values: Array
    columns: table.Columns
    as_curves: bool  # there are few enough values of `few` for a curve of each


class SweepFindings:
    def __init__(self, summary: Summary) -> None:
        self.summary, self.study, self.objective = summary, summary.grid.study, summary.objective
        self.count, self.feasible, self.warnings = summary.grid.count, summary.feasible, summary.warnings()
        self.axes = [axis for axis in summary.grid.axes if axis.size > 1]

    @cached_property
    def shown(self) -> tuple[str, list[table.Record]]:
        """What to call the designs that are listed for people, and those designs."""
        title, columns = self.summary.shown()
        return title, table.records(self.study, columns)

    @cached_property
    def best(self) -> table.Record | None:
        """None if no design is usable."""
        return next(iter(table.records(self.study, self.summary.best)), None)

    @cached_property
    def point(self) -> dict[str, Array]:
        """The variables of the best design. One that its shape lacks stands at its lowest."""
        best, variables = self.summary.best, self.study.variables
        return {name: np.nan_to_num(best[name][0], nan=v.low) for name, v in variables.items()} if self.best else {}

    @cached_property
    def details(self) -> Details | None:
        """Of the best design."""
        return Details(self.study, rate_point(self.study, self.point)) if self.best else None

    @cached_property
    def line(self) -> table.Columns:
        """Designs spread evenly over a sweep of one variable."""
        return self.summary.grid.rate(np.unique(np.linspace(0, self.count - 1, LINE_POINTS).round().astype(int)))

    @cached_property
    def plane(self) -> Plane:
        """Of a sweep of two variables."""
        few, many = sorted(self.axes, key=lambda axis: (not axis.options, axis.size))
        as_curves = few.size <= MAX_CURVES or bool(few.options)
        first = thinned(few, MAX_CURVES if as_curves else PLANE_POINTS)
        second = thinned(many, MAX_OPTIONS if many.options else PLANE_POINTS)
        point = {
            name: variable.at(np.zeros(())) for name, variable in self.study.variables.items() if variable.size == 1
        }
        point |= {few.name: np.repeat(first, len(second)), many.name: np.tile(second, len(first))}
        return Plane(few, many, first, second, table.rate(self.study, point, len(first) * len(second)), as_curves)

    @cached_property
    def envelopes(self) -> dict[str, table.Columns]:
        """For each variable, the best design at each of its values."""
        return self.summary.envelopes()
