"""What is drawn, and where: shapes, lines and text on a sheet. Places are in points, from the top left corner."""

import unicodedata
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from finopt.physics import Array
from finopt.report.graphics.colours import INK

WIDTH = 346  # points: legible on a phone, and two to a printed page
FONT = 9.5  # points
LINE = 1.2  # the distance between lines of text, in font sizes
DASHED, DOTTED = (3.7, 1.6), (1, 1.65)  # ink and gap, in line widths


class Circle(NamedTuple):
    x: float
    y: float
    radius: float


Outline: TypeAlias = Array | Circle  # an array holds the corners of a closed polygon, one a row


class Pen(NamedTuple):
    colour: str
    width: float = 1.5
    dashes: tuple[float, ...] = ()
    opacity: float = 1


class Gradient(NamedTuple):
    """Colours that are evenly spaced from `start` to `end`; in rings, if those have a `centre`."""

    colours: Sequence[str]
    start: tuple[float, float]
    end: tuple[float, float]
    centre: tuple[float, float] | None = None


class Shapes(NamedTuple):
    """A polygon that runs the other way round inside another is a hole in it."""

    outlines: Sequence[Outline]
    fill: str | Gradient | None = None
    pen: Pen | None = None
    opacity: float = 1  # of the fill


class Lines(NamedTuple):
    strokes: Sequence[Array]  # each holds the points of one unbroken line
    pen: Pen


class Text(NamedTuple):
    """`y` is the middle of the text, which may have several lines."""

    text: str
    x: float
    y: float
    anchor: Literal["start", "middle", "end"] = "middle"
    colour: str = INK
    size: float = FONT
    turn: float = 0  # degrees, anticlockwise
    halo: bool = False  # a white rim, to be read on any colour


class Target(NamedTuple):
    """An unseen place that a reader can point at, to be told `text`."""

    x: float
    y: float
    text: str
    row: int


class Window(NamedTuple):
    """Shows only as much of its contents as lies inside its frame."""

    frame: Array
    contents: Sequence[Shapes | Lines]


Item: TypeAlias = Shapes | Lines | Text | Target | Window


class Scene(NamedTuple):
    height: float
    items: Sequence[Item]  # from the back to the front


def rectangle(x: float, y: float, width: float, height: float) -> Array:
    return np.array([[x, y], [x + width, y], [x + width, y + height], [x, y + height]])


def _advance(character: str) -> float:
    """About the width of a character in font sizes, in DejaVu Sans and Verdana, which are as wide as fonts come."""
    if character in " .,:;'!|/()[]fijlrt":
        return 0.36
    if character in "mwMW%@…" or unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.72 if character.isupper() else 0.64


def text_width(text: str, size: float = FONT) -> float:
    return size * max(sum(map(_advance, line)) for line in text.split("\n"))


def text_height(text: str, size: float = FONT) -> float:
    return size * LINE * len(text.splitlines())


def shortened(text: str, most: int = 24) -> str:
    """
    >>> shortened("aluminum 6063-T5", 10)
    'alumi…3-T5'
    """
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-(most // 2 - 1) :]}"
