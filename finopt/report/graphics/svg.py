"""A scene as SVG. It has no style sheet or style attribute, so it looks the same in a file and in any page."""

import math
import re
from collections.abc import Iterator
from html import escape

from finopt.physics import Array
from finopt.report.graphics.colours import WHITE
from finopt.report.graphics.scene import (
    LINE,
    WIDTH,
    Circle,
    Gradient,
    Item,
    Lines,
    Outline,
    Pen,
    Scene,
    Shapes,
    Target,
    Text,
    Window,
)

FONTS = "'DejaVu Sans', Verdana, sans-serif"
TARGET_RADIUS = 5  # points
_MIDDLE = 0.35  # of a line of text, above its baseline, in font sizes
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def _escaped(text: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", text))


def _tag(name: str, content: str = "", **attributes: str | float | None) -> str:
    """`content` is markup already. An attribute that is None is left out.

    >>> print(_tag("text", "a", x=1.256, text_anchor="end", class_="name", fill=None))
    <text x="1.26" text-anchor="end" class="name">a</text>
    """
    written = "".join(
        f' {key.strip("_").replace("_", "-")}="{_escaped(value) if isinstance(value, str) else round(value, 2)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"


def _through(points: Array) -> str:
    return "M" + "%.2f,%.2f " * len(points) % tuple(points.ravel().tolist())


def _closed(outline: Outline) -> str:
    if not isinstance(outline, Circle):
        return f"{_through(outline)}z"
    radius = round(outline.radius, 3)
    half = f"a{radius},{radius} 0 1 0"
    return f"M{outline.x - radius:.2f},{outline.y:.2f}{half} {2 * radius},0{half} {-2 * radius},0z"


def _path(data: str, pen: Pen | None, fill: str = "none", opacity: float = 1) -> str:
    return _tag(
        "path",
        d=data,
        fill=fill,
        fill_opacity=opacity if opacity < 1 else None,
        stroke=pen and pen.colour,
        stroke_width=pen and pen.width,
        stroke_opacity=pen.opacity if pen and pen.opacity < 1 else None,
        stroke_dasharray=" ".join(f"{dash * pen.width:.3g}" for dash in pen.dashes) if pen and pen.dashes else None,
    )


def _gradient(gradient: Gradient, name: str) -> str:
    centre, last = gradient.centre, len(gradient.colours) - 1
    first = math.dist(centre, gradient.start) / math.dist(centre, gradient.end) if centre else 0
    stops = "".join(
        _tag("stop", offset=f"{first + (1 - first) * place / last:.4f}", stop_color=colour)
        for place, colour in enumerate(gradient.colours)
    )
    if centre:
        kind, place = "radialGradient", {"cx": centre[0], "cy": centre[1], "r": math.dist(centre, gradient.end)}
    else:
        kind, place = "linearGradient", dict(zip(("x1", "y1", "x2", "y2"), gradient.start + gradient.end, strict=True))
    return _tag(kind, stops, id=name, gradientUnits="userSpaceOnUse", **place)


def _text(text: Text) -> Iterator[str]:
    lines = text.text.splitlines()
    for number, line in enumerate(lines):
        yield _tag(
            "text",
            _escaped(line),
            x=text.x,
            y=text.y + text.size * (_MIDDLE + LINE * (number - (len(lines) - 1) / 2)),
            text_anchor=text.anchor,
            font_size=text.size,
            fill=text.colour,
            transform=f"rotate({-text.turn} {text.x:.2f} {text.y:.2f})" if text.turn else None,
            **({"stroke": WHITE, "stroke_width": "2", "paint_order": "stroke"} if text.halo else {}),
        )


def _elements(item: Item, name: str) -> Iterator[str]:
    """`name` is for anything that the item has to refer to."""
    match item:
        case Shapes(fill=Gradient() as gradient):
            yield _gradient(gradient, name)
            yield from _elements(item._replace(fill=f"url(#{name})"), name)
        case Shapes(fill=str() | None as fill) if item.outlines:
            yield _path("".join(map(_closed, item.outlines)), item.pen, fill or "none", item.opacity)
        case Lines() if item.strokes:
            yield _path("".join(map(_through, item.strokes)), item.pen)
        case Text():
            yield from _text(item)
        case Target():
            title = _tag("title", _escaped(item.text))
            place = {"cx": item.x, "cy": item.y, "r": TARGET_RADIUS}
            yield _tag("circle", title, class_="point", data_row=str(item.row), fill_opacity=0, **place)
        case Window():
            yield _tag("clipPath", _path(_closed(item.frame), None), id=name)
            contents = "".join(element for each in item.contents for element in _elements(each, f"{name}-inner"))
            yield _tag("g", contents, clip_path=f"url(#{name})")


def as_svg(scene: Scene, name: str, caption: str) -> str:
    """`name` starts every id, so that a page can hold many scenes."""
    elements = [element for place, item in enumerate(scene.items) for element in _elements(item, f"{name}-{place}")]
    height = math.ceil(scene.height)
    return _tag(
        "svg",
        "\n".join(["", _tag("rect", width=WIDTH, height=height, fill=WHITE), *elements, ""]),
        xmlns="http://www.w3.org/2000/svg",
        width=f"{WIDTH}pt",
        height=f"{height}pt",
        viewBox=f"0 0 {WIDTH} {height}",
        role="img",
        aria_label=caption,
        font_family=FONTS,
        stroke_linejoin="round",
    )
