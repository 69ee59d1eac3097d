"""A chart, in the units of its data: axes, and the marks between them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from finopt.physics import Array
from finopt.report.graphics.scene import Pen

MARGIN = 0.05  # of the range of the data, left free at an end of an axis that is not given


class Axis(NamedTuple):
    """An end that is None follows the data."""

    label: str
    low: float | None = None
    high: float | None = None
    whole: bool = False  # has ticks only at whole numbers
    log: bool = False
    names: Mapping[float, str] | None = None  # ticks of its own, by their places


class Curve(NamedTuple):
    """It has a gap wherever a value is NaN."""

    x: Array
    y: Array
    pen: Pen
    label: str = ""
    dots: float = 0  # the diameter of a dot at each point, in points
    right: bool = False  # is read on the right axis


class Dots(NamedTuple):
    x: Array
    y: Array
    colour: str
    size: float  # points across
    shape: Literal["dot", "star", "diamond"] = "dot"
    label: str = ""
    tips: Sequence[str] = ()  # what a reader who points at each is told


class Region(NamedTuple):
    polygons: Sequence[Array]
    fill: str | None = None
    pen: Pen | None = None


class Span(NamedTuple):
    """A grey band between two values of x."""

    low: float
    high: float
    label: str = ""


class Rule(NamedTuple):
    """A line across the whole panel, at one value of x or of y."""

    axis: Literal["x", "y"]
    at: float
    pen: Pen
    label: str = ""


class Note(NamedTuple):
    x: float
    y: float
    text: str


Mark: TypeAlias = Curve | Dots | Region | Span | Rule | Note


class Panel(NamedTuple):
    x: Axis
    marks: Sequence[Mark]  # from the back to the front


class ColourBar(NamedTuple):
    label: str
    levels: Array  # evenly spaced, and one more than the colours
    colours: Sequence[str]


class Chart(NamedTuple):
    """One panel, or several that share the y axis."""

    y: Axis
    panels: Sequence[Panel]
    height: float = 224  # points
    across: int = 1  # panels in a row
    right: Axis | None = None
    colour_bar: ColourBar | None = None
    to_scale: bool = False  # a unit is as long on one axis as on the other
    legend_title: str = ""


def _values(marks: Sequence[Mark], axis: str) -> Iterator[Array]:
    """All that an axis has to take in. `axis` is x, y or right."""
    for mark in marks:
        match mark:
            case Curve() if axis in ("x", "right" if mark.right else "y"):
                yield mark.x[np.isfinite(mark.y)] if axis == "x" else mark.y
            case Dots() if axis != "right":
                yield mark.x if axis == "x" else mark.y
            case Region() if axis != "right":
                yield from (polygon[:, "xy".index(axis)] for polygon in mark.polygons)
            case Span() if axis == "x":
                yield np.array([mark.low, mark.high])
            case Rule() if axis == mark.axis:
                yield np.array([mark.at])


def extent(values: Array) -> tuple[float, float]:
    """The least and the greatest finite value, moved apart if only rounding parts them."""
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 1.0)
    if high - low > 1e-7 * abs(high):
        return low, high
    room = MARGIN * abs(high) or 1
    return low - room, high + room


def limits(axis: Axis, marks: Sequence[Mark], which: Literal["x", "y", "right"]) -> tuple[float, float]:
    """The two ends of an axis."""
    if axis.low is not None and axis.high is not None:
        return axis.low, axis.high
    given = [end for end in (axis.low, axis.high) if end is not None]
    values = np.concatenate([given, *_values(marks, which)])
    low, high = extent(np.log10(values) if axis.log else values)
    low, high = low - MARGIN * (high - low), high + MARGIN * (high - low)
    if axis.log:
        low, high = 10**low, 10**high
    return low if axis.low is None else axis.low, high if axis.high is None else axis.high


def all_marks(chart: Chart) -> list[Mark]:
    return [mark for panel in chart.panels for mark in panel.marks]
