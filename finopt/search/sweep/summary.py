"""What is worth keeping of a sweep that is too large to keep."""

import numpy as np

from finopt.judge import table
from finopt.physics import Array
from finopt.search.sweep.grid import Grid

BINS = 200
TOP = 10
WHOLE = 40  # a sweep this small is shown row by row


class Summary:
    """Counts, the best rows, and along each variable the best over all the others."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.objective = grid, grid.study.objectives[0]
        self.feasible = self.outside = 0
        self.top: table.Columns = {}
        self.cost = [np.full(min(axis.size, BINS), np.inf) for axis in grid.axes]
        self.best_at = [np.zeros(len(cost), int) for cost in self.cost]  # as a row of the grid

    def _cost(self, columns: table.Columns) -> Array:
        """Infinite for a design that a search would not choose."""
        usable = table.usable(self.grid.study, columns)
        cost = self.objective.cost(columns[self.objective.name])
        return np.where(usable & ~np.isnan(cost), cost, np.inf)

    def add(self, start: int, columns: table.Columns) -> None:
        cost = self._cost(columns)
        self.feasible += int(columns["feasible"].sum())
        self.outside += int((columns["feasible"] & ~columns["in_range"]).sum())
        first = table.take(columns, np.argsort(cost, kind="stable")[:TOP])
        joined = {name: np.r_[self.top[name], column] for name, column in first.items()} if self.top else first
        self.top = table.take(joined, np.argsort(self._cost(joined), kind="stable")[:TOP])
        indices = self.grid.indices(np.arange(start, start + len(cost)))
        for least, best_at, index, size in zip(self.cost, self.best_at, indices, self.grid.shape, strict=True):
            bins = index * len(least) // size
            np.minimum.at(least, bins, cost)
            leaders = np.flatnonzero((cost == least[bins]) & np.isfinite(cost))
            best_at[bins[leaders]] = start + leaders

    @property
    def best(self) -> table.Columns:
        """The best usable rows, best first; there may be none."""
        return table.take(self.top, np.isfinite(self._cost(self.top)))

    def shown(self) -> tuple[str, table.Columns]:
        """The rows to show people, and what to call them."""
        if self.grid.count <= WHOLE:
            return "Every design", self.grid.rate(np.arange(self.grid.count))
        if len(self.best["feasible"]):
            return "The best designs", self.best
        return "The first designs", self.top

    def envelopes(self) -> dict[str, table.Columns]:
        """For each variable, the best design at each of its values."""
        found = {}
        for axis, cost, rows in zip(self.grid.axes, self.cost, self.best_at, strict=True):
            columns = self.grid.rate(rows[np.isfinite(cost)])
            columns = table.take(columns, ~np.isnan(columns[axis.name]))  # the best shape may lack this key
            if axis.size > 1 and len(columns["feasible"]):
                found[axis.name] = columns
        return found

    def warnings(self) -> list[str]:
        found = list(self.grid.warnings)
        if not self.feasible:
            found.append("No design of the sweep fits and meets the constraints. `finopt run` shows what blocks them.")
        if self.outside:
            found.append(f"{self.outside:,} feasible designs lie outside the model's range: see the in_range column.")
        return found
