"""SVG as plain text, which is quick enough for a drag. Users' text is escaped."""

from typing import NamedTuple

from markupsafe import Markup

WIDTH = 440  # of every picture, in its own units


class Figure(NamedTuple):
    svg: str
    caption: str


def tag(name: str, *children: str, **attributes: object) -> Markup:
    """
    >>> print(tag("text", "a < b", x=1.256, text_anchor="end"))
    <text x="1.26" text-anchor="end">a &lt; b</text>
    """
    written = Markup().join(
        Markup(' {}="{}"').format(
            key.strip("_").replace("_", "-"), f"{value:.2f}" if isinstance(value, float) else value
        )
        for key, value in attributes.items()
    )
    return Markup("<{0}{1}>{2}</{0}>").format(name, written, Markup().join(children))


def text(words: str, x: float, y: float, anchor: str = "middle", **attributes: object) -> Markup:
    return tag("text", words, x=x, y=y, text_anchor=anchor, **attributes)


def figure(children: list[Markup], height: float, caption: str) -> Figure:
    return Figure(tag("svg", *children, viewBox=f"0 0 {WIDTH} {height:.0f}", role="img", aria_label=caption), caption)
