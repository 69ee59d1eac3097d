"""One view of a part, drawn to scale. The part fills the middle, and each label has its own place in the margins."""

import textwrap
from collections.abc import Sequence
from typing import Literal

import numpy as np

from finopt.physics import Array
from finopt.report.graphics.colours import ACCENT, INK, MAIN, MUTED, WHITE
from finopt.report.graphics.scene import (
    WIDTH,
    Circle,
    Gradient,
    Item,
    Lines,
    Outline,
    Pen,
    Scene,
    Shapes,
    Text,
    rectangle,
    text_height,
    text_width,
)
from finopt.report.outlines import View

# All in points.
SIDE, ABOVE, BELOW, TALLEST = 76, 44, 54, 160  # the margins, and the most that is left for the part
OFFSET = 9  # from the part to a dimension's line
TICK = 3  # half the stroke at each end of that line
FOOT = 43  # from the part down to the last line, which has the scale of colours and the air's direction
SCALE_SIZE = (70, 8)
HATCH = 5  # the depth of a wall's hatching, and the distance between its strokes

CROWDED = 60  # shapes, beyond which their outlines are drawn finer
SIDE_LETTERS = 11  # in a line of a label beside the part
_DIMENSION, _LEADER = Pen(MAIN, 0.8), Pen(MAIN, 0.4)


def _corners(shape: Outline) -> Array:
    if isinstance(shape, Circle):
        return rectangle(shape.x - shape.radius, shape.y - shape.radius, 2 * shape.radius, 2 * shape.radius)
    return shape


class Sheet:
    """Places are given in metres, with y upward. `left`, `right`, `top` and `bottom` are the part's, on the sheet."""

    def __init__(self, view: View, headroom: float = 0) -> None:
        corners = np.vstack([_corners(shape) for shape in (*view.base, *view.fins)])
        self.low, self.high = corners.min(axis=0), corners.max(axis=0) + np.array([0, headroom])
        width, height = self.high - self.low
        self.scale = float(1 / max(width / (WIDTH - 2 * SIDE), height / TALLEST))  # points to a metre
        self.left, self.right = (WIDTH - width * self.scale) / 2, (WIDTH + width * self.scale) / 2
        self.top, self.bottom = ABOVE, ABOVE + height * self.scale
        self.items: list[Item] = []

    def x(self, x: float) -> float:
        return float(self.left + (x - self.low[0]) * self.scale)

    def y(self, y: float) -> float:
        return float(self.bottom - (y - self.low[1]) * self.scale)

    def placed(self, shapes: Sequence[Outline]) -> list[Outline]:
        stretch, origin = np.array([self.scale, -self.scale]), np.array([self.x(0), self.y(0)])
        return [
            Circle(self.x(shape.x), self.y(shape.y), shape.radius * self.scale)
            if isinstance(shape, Circle)
            else origin + stretch * shape
            for shape in shapes
        ]

    def metal(self, shapes: Sequence[Outline], fill: str | Gradient) -> None:
        fine = len(shapes) >= CROWDED or isinstance(fill, Gradient)  # a heavy line would hide a thin fin's colour
        self.items.append(Shapes(self.placed(shapes), fill, Pen(INK, 0.25 if fine else 0.6)))

    def _lines(self, pen: Pen, *strokes: Sequence[tuple[float, float]]) -> None:
        self.items.append(Lines([np.array(stroke) for stroke in strokes], pen))

    def below(self, start: float, end: float, label: str, origin: float | None = None) -> None:
        """A dimension under the part. Its leaders come from the height `origin`, or else from the part's edge."""
        left, right, y = self.x(start), self.x(end), self.bottom + OFFSET
        level = self.bottom if origin is None else self.y(origin)
        self._lines(_LEADER, *([(x, level), (x, y)] for x in (left, right)))
        self._lines(_DIMENSION, [(left, y), (right, y)], *([(x, y - TICK), (x, y + TICK)] for x in (left, right)))
        self.items.append(Text(label.replace("\n", " "), (left + right) / 2, y + 4 * TICK, colour=MAIN))

    def beside(
        self, start: float, end: float, label: str, side: Literal["left", "right"], origin: float | None = None
    ) -> None:
        edge, outward = (self.right, 1) if side == "right" else (self.left, -1)
        low, high, x = self.y(start), self.y(end), edge + outward * OFFSET
        self._lines(_LEADER, *([(edge if origin is None else self.x(origin), y), (x, y)] for y in (low, high)))
        self._lines(_DIMENSION, [(x, low), (x, high)], *([(x - TICK, y), (x + TICK, y)] for y in (low, high)))
        if text_width(label) > self.left - OFFSET - 2 * TICK:
            label = "\n".join(textwrap.fill(line, SIDE_LETTERS) for line in label.split("\n"))
        anchor = x + outward * (TICK + 2)
        self.items.append(Text(label, anchor, (low + high) / 2, "start" if side == "right" else "end", MAIN))

    def callout(self, start: float, end: float, height: float, label: str, side: Literal["left", "right"]) -> None:
        """A small width, named above the part."""
        x, y, width = self.x((start + end) / 2), self.y(height), text_width(label)
        if side == "right":
            anchor = min(max(x, WIDTH / 2) + 4 * TICK, WIDTH - TICK - width)
        else:
            anchor = max(min(x, WIDTH / 2) - TICK, TICK + width)
        self._lines(Pen(ACCENT), [(self.x(start), y), (self.x(end), y)])
        self._lines(_LEADER, [(x, y), (x, self.top - OFFSET), (anchor, self.top - 2 * OFFSET + TICK)])
        level = self.top - 2 * OFFSET + TICK - text_height(label) / 2
        self.items.append(Text(label, anchor, level, "start" if side == "right" else "end", MAIN))

    def wall(self, tips: float, label: str) -> None:
        """A hatched wall along the top of the headroom, and its distance from the height `tips`."""
        start, end, level = self.left - OFFSET - TICK, self.right + OFFSET + TICK, self.y(tips)
        hatches = np.arange(start, end - HATCH, HATCH)
        self._lines(Pen(MUTED, 0.6), *([(x, self.top), (x + HATCH, self.top - HATCH)] for x in hatches))
        self._lines(Pen(INK, 1), [(start, self.top), (end, self.top)])
        if self.y(0) - (level + self.top) / 2 > 1.5 * text_height(label):  # clear of the base's thickness
            self.beside(tips, self.high[1], label, "left")
            return
        x = WIDTH / 2
        self._lines(_DIMENSION, [(x, level), (x, self.top)], [(x - TICK, level), (x + TICK, level)])
        self._lines(_LEADER, [(x, self.top), (x, self.top - 2 * OFFSET + TICK)])
        self.items.append(Text(label, x, self.top - 2 * OFFSET + TICK - text_height(label) / 2, colour=MAIN))

    def broken(self, cut: Literal["level", "upright"]) -> None:
        """The mark of a break: a white band between two zigzags, through the middle of the part."""
        level = cut == "level"
        start, end = (self.left, self.right) if level else (self.top, self.bottom)
        middle = (self.top + self.bottom) / 2 if level else WIDTH / 2
        along, zigzag = np.linspace(start - TICK, end + TICK, 9), middle + TICK * (-1) ** np.arange(9)
        edges = [np.column_stack([along, zigzag + off] if level else [zigzag + off, along]) for off in (-4, 4)]
        self.items += [Shapes([np.vstack([edges[0], edges[1][::-1]])], WHITE), Lines(edges, Pen(INK, 0.6))]

    def foot(self, direction: str, colours: Sequence[str] = (), ends: Sequence[str] = ()) -> None:
        """The air's direction; and any scale of colours, between the texts of its two `ends`."""
        y, (width, height) = self.bottom + FOOT, SCALE_SIZE
        scale_width = width + sum(text_width(end) + TICK for end in ends) if colours else 0
        between = 2 * OFFSET if direction and colours else 0
        left = (WIDTH - scale_width - between - text_width(direction)) / 2
        if colours:
            start = left + text_width(ends[0]) + TICK
            paint = Gradient(colours, (start, y), (start + width, y))
            self.items.append(Shapes([rectangle(start, y - height / 2, width, height)], paint))
            self.items += [Text(ends[0], start - TICK, y, "end"), Text(ends[1], start + width + TICK, y, "start")]
        self.items.append(Text(direction, left + scale_width + between, y, "start", ACCENT))

    def scene(self) -> Scene:
        return Scene(self.bottom + BELOW, self.items)
