"""Every design on the grid of the variables, a chunk at a time."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from finopt.judge import table
from finopt.physics import Array
from finopt.search.confidence import with_margins
from finopt.study.errors import refusal
from finopt.study.study import Study

DEFAULT_POINTS = 11
MAX_STREAMED = 100_000_000
MAX_IN_MEMORY = 20_000_000
CHUNK = 65_536


class Grid:
    """The last variable changes fastest. A range with no step or points gets `DEFAULT_POINTS`."""

    def __init__(
        self, study: Study, limit: int = MAX_STREAMED, beyond: str = "", wanted: Sequence[str] | None = None
    ) -> None:
        self.study, self.wanted = with_margins(study).study if table.needs_margins(wanted) else study, wanted
        self.axes = [v if v.size else v.with_points(DEFAULT_POINTS) for v in study.variables.values()]
        self.shape = tuple(axis.size for axis in self.axes)
        self.count = math.prod(self.shape)
        if self.count > limit:
            sizes = " × ".join(f"{axis.size} of {axis.name}" for axis in self.axes)
            message = f"the grid has {self.count:,} designs ({sizes}), over the limit of {limit:,}"
            raise refusal("", f"{message}. Use larger steps or fewer points, or search with finopt run{beyond}")
        guessed = [name for name, variable in study.variables.items() if not variable.size]
        self.warnings = list(study.warnings)
        if guessed:
            self.warnings.append(
                f"With no step or points given, {DEFAULT_POINTS} values were taken of {', '.join(guessed)}."
            )

    def indices(self, rows: Array) -> tuple[Array, ...]:
        return np.unravel_index(rows, self.shape) if self.axes else ()

    def rate(self, rows: Array) -> table.Columns:
        point = {axis.name: axis.at(index) for axis, index in zip(self.axes, self.indices(rows), strict=True)}
        return table.rate(self.study, point, len(rows), self.wanted)

    def chunks(self) -> Iterator[tuple[int, table.Columns]]:
        """Each chunk with the number of its first row."""
        for start in range(0, self.count, CHUNK):
            yield start, self.rate(np.arange(start, min(start + CHUNK, self.count)))
