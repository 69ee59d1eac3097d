"""From a chart to a scene: room is made for the legend, the axes and their labels, and the marks are put in place."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.report.graphics.chart import (
    Axis,
    Chart,
    ColourBar,
    Curve,
    Dots,
    Mark,
    Note,
    Region,
    Rule,
    Span,
    all_marks,
    limits,
)
from finopt.report.graphics.colours import GRID, INK, METAL, MUTED
from finopt.report.graphics.scene import (
    FONT,
    LINE,
    WIDTH,
    Circle,
    Item,
    Lines,
    Outline,
    Pen,
    Scene,
    Shapes,
    Target,
    Text,
    Window,
    rectangle,
    text_height,
    text_width,
)
from finopt.report.graphics.ticks import ticks

# All in points.
EDGE = 5  # free round the whole chart
TICK = 3.5  # the length of one
PAD = 4  # between things that stand side by side
ROW = LINE * FONT  # a line of text
LEAST_RIGHT = 14  # of the last panel, so that half the label of its last tick fits
BETWEEN_PANELS = 12
TICK_SPACING = 22  # at least, up an axis
BAR_WIDTH = 10
KEY_WIDTH, KEY_FONT = 18, 9  # of the sample of a mark in the legend, and of its label

SLANT = 30  # degrees, of names that do not fit side by side
SPAN_OPACITY = 0.55
_FRAME, _GRID = Pen(MUTED, 0.8), Pen(GRID, 0.8)


class Scale(NamedTuple):
    """An axis in its place: the value `low` lies at `start` on the sheet, and `high` at `end`."""

    axis: Axis
    low: float
    high: float
    start: float
    end: float

    def place(self, values: Array | float) -> Array:
        stretch = np.log10 if self.axis.log else np.asarray
        share = (stretch(values) - stretch(self.low)) / (stretch(self.high) - stretch(self.low))
        far = 100  # lengths of the axis; a browser draws nothing of a line that goes much farther out
        return np.asarray(self.start + np.clip(share, -far, far) * (self.end - self.start))

    def ticks(self, most: int) -> dict[float, str]:
        """By their places."""
        return {float(self.place(at)): text for at, text in ticks(self.axis, self.low, self.high, most).items()}

    def upright_ticks(self) -> dict[float, str]:
        return self.ticks(max(int(abs(self.end - self.start) / TICK_SPACING), 3))

    def level_ticks(self) -> dict[float, str]:
        """As many as fit side by side."""
        return next((found for most in range(9, 2, -1) if _fit(found := self.ticks(most))), self.ticks(2))

    def thickness(self) -> float:
        """The room that an upright axis takes beside its panel."""
        widest = max(map(text_width, self.upright_ticks().values()), default=0)
        return TICK + PAD + widest + (PAD + ROW if self.axis.label else 0)


def _fit(labels: dict[float, str]) -> bool:
    """Whether these labels, by their places, stay clear of each other."""
    return all(
        abs(there - here) > (text_width(labels[here]) + text_width(labels[there])) / 2 + 2 * PAD
        for here, there in pairwise(labels)
    )


def _stroke(x0: float, y0: float, x1: float, y1: float) -> Array:
    return np.array([[x0, y0], [x1, y1]])


def _upright_axis(scale: Scale, x: float, outward: int, labelled: bool = True) -> Iterator[Item]:
    """`outward` is -1 on the left of a panel and 1 on its right."""
    found = scale.upright_ticks()
    yield Lines([_stroke(x, scale.start, x, scale.end), *(_stroke(x, y, x + outward * TICK, y) for y in found)], _FRAME)
    if labelled:
        anchor = x + outward * (TICK + PAD)
        yield from (Text(text, anchor, y, "start" if outward > 0 else "end") for y, text in found.items())


def _axis_title(scale: Scale, x: float, middle: float, outward: int) -> Text:
    return Text(scale.axis.label, x + outward * (scale.thickness() - ROW / 2), middle, turn=90)


def _is_slanted(scale: Scale) -> bool:
    return scale.axis.names is not None and not _fit(scale.level_ticks())


def _tick_depth(scale: Scale) -> float:
    """The room that the ticks of a level axis take under it, with their labels."""
    longest = max(map(text_width, scale.level_ticks().values())) if _is_slanted(scale) else 0
    return TICK + PAD + ROW + longest * math.sin(math.radians(SLANT))


def _level_axis(scale: Scale, y: float) -> Iterator[Item]:
    found, level, label = scale.level_ticks(), y + TICK + PAD + FONT / 2, scale.axis.label
    yield Lines([_stroke(scale.start, y, scale.end, y), *(_stroke(x, y, x, y + TICK) for x in found)], _FRAME)
    slanted = _is_slanted(scale)
    for x, text in found.items():
        if slanted:
            yield Text(text, x, level, "end", turn=SLANT)
        elif x + text_width(text) / 2 < min(WIDTH, scale.end + LEAST_RIGHT):
            yield Text(text, x, level)
    yield Text(label, (scale.start + scale.end) / 2, y + _tick_depth(scale) + text_height(label) / 2 + 1)


def _dots(points: Array, dots: Dots) -> Shapes:
    radius = dots.size / 2
    if dots.shape == "dot":
        return Shapes([Circle(x, y, radius) for x, y in points.tolist()], dots.colour)
    radii = np.tile([radius * 1.1, radius * 0.48], 5) if dots.shape == "star" else np.full(4, radius * math.sqrt(2))
    angles = np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    corners = np.column_stack([radii * np.sin(angles), -radii * np.cos(angles)])
    outlines: list[Outline] = [point + corners for point in points]
    return Shapes(outlines, dots.colour) if dots.shape == "star" else Shapes(outlines, pen=Pen(dots.colour, 1))


def _points(xs: Array, ys: Array, x: Scale, y: Scale) -> Array:
    return np.column_stack([x.place(xs), y.place(ys)])


def _curve(curve: Curve, x: Scale, y: Scale) -> Iterator[Item]:
    known = np.flatnonzero(np.isfinite(curve.x) & np.isfinite(curve.y))
    points = _points(curve.x[known], curve.y[known], x, y)
    strokes = np.split(points, np.flatnonzero(np.diff(known) > 1) + 1)
    contents: list[Shapes | Lines] = [Lines([stroke for stroke in strokes if len(stroke) > 1], curve.pen)]
    if curve.dots:
        contents.append(_dots(points, Dots(curve.x, curve.y, curve.pen.colour, curve.dots)))
    yield Window(rectangle(x.start, y.end, x.end - x.start, y.start - y.end), contents)


def _mark(mark: Mark, x: Scale, y: Scale) -> Iterator[Item]:
    match mark:
        case Curve():
            yield from _curve(mark, x, y)
        case Dots():
            points = _points(mark.x, mark.y, x, y)
            yield _dots(points[(points[:, 1] >= y.end) & (points[:, 1] <= y.start) & np.isfinite(points[:, 0])], mark)
        case Region():
            yield Shapes([_points(each[:, 0], each[:, 1], x, y) for each in mark.polygons], mark.fill, mark.pen)
        case Span():
            left, right = x.place(np.array([mark.low, mark.high]))
            yield Shapes([rectangle(left, y.end, right - left, y.start - y.end)], METAL, opacity=SPAN_OPACITY)
        case Rule(axis="x"):
            at = float(x.place(mark.at))
            yield Lines([_stroke(at, y.start, at, y.end)], mark.pen)
        case Rule():
            at = float(y.place(mark.at))
            yield Lines([_stroke(x.start, at, x.end, at)], mark.pen)
        case Note():
            yield Text(mark.text, float(x.place(mark.x)), float(y.place(mark.y)), size=8, halo=True)


def _panel(marks: Sequence[Mark], x: Scale, y: Scale, right: Scale | None) -> Iterator[Item]:
    upright = [_stroke(at, y.start, at, y.end) for at in x.level_ticks()]
    yield Lines([*upright, *(_stroke(x.start, at, x.end, at) for at in y.upright_ticks())], _GRID)
    for mark in marks:
        yield from _mark(mark, x, right if right and isinstance(mark, Curve) and mark.right else y)
    for dots in (mark for mark in marks if isinstance(mark, Dots) and mark.tips):
        points = _points(dots.x, dots.y, x, y).tolist()
        for row in reversed(range(len(points))):  # so that the first lies on top
            yield Target(points[row][0], points[row][1], dots.tips[row], row)
    yield from _level_axis(x, y.start)


def _key(mark: Curve | Dots | Span | Rule, left: float, y: float) -> Item:
    """A sample of the mark, for the legend."""
    if isinstance(mark, Dots):
        return _dots(np.array([[left + KEY_WIDTH / 2, y]]), mark)
    if isinstance(mark, Span):
        return Shapes([rectangle(left, y - TICK, KEY_WIDTH, 2 * TICK)], METAL, opacity=SPAN_OPACITY)
    return Lines([_stroke(left, y, left + KEY_WIDTH, y)], mark.pen)


def _legend(chart: Chart) -> tuple[list[Item], float]:
    """Above the panels, where it covers nothing. Also returns where it ends."""

    def width(label: str) -> float:
        return KEY_WIDTH + PAD + text_width(label, KEY_FONT) + 3 * PAD

    rows: list[list[Curve | Dots | Span | Rule]] = []
    for mark in all_marks(chart):
        if isinstance(mark, Curve | Dots | Span | Rule) and mark.label:
            if not rows or sum(width(each.label) for each in (*rows[-1], mark)) > WIDTH:
                rows.append([])
            rows[-1].append(mark)
    items: list[Item] = []
    top = float(EDGE)
    if chart.legend_title:
        items.append(Text(chart.legend_title, WIDTH / 2, top + ROW / 2))
        top += ROW
    for row in rows:
        left, y = (WIDTH + 3 * PAD - sum(width(mark.label) for mark in row)) / 2, top + ROW / 2 + 1
        for mark in row:
            items += [_key(mark, left, y), Text(mark.label, left + KEY_WIDTH + PAD, y, "start", INK, KEY_FONT)]
            left += width(mark.label)
        top += ROW + 2
    return items, top + PAD


def _colour_bar(bar: ColourBar, scale: Scale, left: float) -> Iterator[Item]:
    """Each band reaches the top, and is covered by the next, so no seam shows."""
    for level, colour in zip(scale.place(bar.levels).tolist(), bar.colours, strict=False):
        yield Shapes([rectangle(left, scale.end, BAR_WIDTH, level - scale.end)], colour)
    yield from _upright_axis(scale, left + BAR_WIDTH, 1)
    yield _axis_title(scale, left + BAR_WIDTH, (scale.start + scale.end) / 2, 1)


def _to_scale(x: Scale, y: Scale) -> tuple[Scale, Scale]:
    """The longer of the two shrinks about its middle."""
    width, height = x.end - x.start, y.start - y.end
    unit = min(width / (x.high - x.low), height / (y.high - y.low))
    inward, upward = (width - unit * (x.high - x.low)) / 2, (height - unit * (y.high - y.low)) / 2
    return x._replace(start=x.start + inward, end=x.end - inward), y._replace(
        start=y.start - upward, end=y.end + upward
    )


def laid_out(chart: Chart) -> Scene:
    items, top = _legend(chart)
    marks, bar = all_marks(chart), chart.colour_bar
    row_height = (chart.height - top) / math.ceil(len(chart.panels) / chart.across)
    # The ticks decide the margins, and the margins the ticks. A first guess at the axes' lengths breaks the circle.
    xs = [Scale(each.x, *limits(each.x, each.marks, "x"), 0, 0.75 * WIDTH / chart.across) for each in chart.panels]
    below = max(_tick_depth(x) + text_height(x.axis.label) for x in xs) + EDGE + PAD
    y = Scale(chart.y, *limits(chart.y, marks, "y"), top + row_height - below, top)
    right = chart.right and Scale(chart.right, *limits(chart.right, marks, "right"), y.start, y.end)
    colours = bar and Scale(Axis(bar.label), bar.levels[0], bar.levels[-1], y.start, y.end)
    beside = (
        right.thickness() if right else 3 * PAD + BAR_WIDTH + colours.thickness() if colours else LEAST_RIGHT - EDGE
    )
    left = EDGE + y.thickness()
    pitch = (WIDTH - left - beside - EDGE + BETWEEN_PANELS) / chart.across
    for place, (panel, x) in enumerate(zip(chart.panels, xs, strict=True)):
        row, column = divmod(place, chart.across)
        x = x._replace(start=left + column * pitch, end=left + (column + 1) * pitch - BETWEEN_PANELS)
        own = y._replace(start=y.start + row * row_height, end=y.end + row * row_height)
        if chart.to_scale:
            x, own = _to_scale(x, own)
        items += _panel(panel.marks, x, own, right)
        items += _upright_axis(own, x.start, -1, labelled=column == 0)
        if place == 0:
            items.append(_axis_title(own, x.start, (top + chart.height - below) / 2, -1))
    if right:
        items += [*_upright_axis(right, x.end, 1), _axis_title(right, x.end, (y.start + y.end) / 2, 1)]
    if bar and colours:
        items += _colour_bar(bar, colours, x.end + 3 * PAD)
    return Scene(chart.height, items)
