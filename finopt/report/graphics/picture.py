"""A figure with its name and caption, and the two ways to show it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from finopt.caching import cached_property
from finopt.report.graphics.chart import Chart
from finopt.report.graphics.layout import laid_out
from finopt.report.graphics.scene import Scene
from finopt.report.graphics.svg import as_svg

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Picture:
    name: str  # of its file: letters, digits and underscores
    caption: str
    shows: Scene | Chart

    @cached_property
    def svg(self) -> str:
        return as_svg(laid_out(self.shows) if isinstance(self.shows, Chart) else self.shows, self.name, self.caption)

    @property
    def figure(self) -> Figure:
        """A new one each time."""
        from finopt.report.graphics import editable

        return editable.of_chart(self.shows) if isinstance(self.shows, Chart) else editable.of_scene(self.shows)
