"""The look of every figure, and its passage to SVG."""

import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK, MAIN, ACCENT, MUTED, METAL, GREEN = "#1c2733", "#1f66a8", "#c8481a", "#98a2ad", "#cfd8e1", "#2d7d57"
WIDTH = 4.8  # inches: legible on a phone, and two to a printed page
_STYLE: dict[str, Any] = {
    "font.size": 9.5,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "text.parse_math": False,  # a $ in a name stays a $
    "svg.fonttype": "none",
    "svg.hashsalt": "finopt",
    "savefig.dpi": 150,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 7),
    "grid.color": "#e8ebee",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), INK),
    "axes.edgecolor": MUTED,
}


class Picture(NamedTuple):
    name: str  # of its file
    caption: str
    svg: str
    figure: Figure
    overlay: str = ""  # SVG that only the report needs

    def inline(self) -> str:
        """For a page that holds many: ids made unique, and the size left to the style sheet."""
        svg = self.svg[self.svg.index("<svg") :]
        svg = re.sub(r'<svg [^>]*?(viewBox="[^"]*")[^>]*>', r'<svg \1 role="img">', svg, count=1)
        svg = re.sub(r"<[^>]+>", lambda tag: re.sub(r'( id="|href="#|url\(#)', rf"\1{self.name}-", tag[0]), svg)
        return svg.replace("</svg>", f"{self.overlay}</svg>")


@contextmanager
def style() -> Iterator[None]:
    """Figures are made and saved inside this, whatever the user's own matplotlib settings."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings(action="ignore"):
        yield


def chart(xlabel: str, ylabel: str, height: float = 3.1) -> tuple[Figure, Axes]:
    figure = Figure((WIDTH, height), layout="constrained")
    axes = figure.add_subplot(xlabel=shortened(xlabel, 55), ylabel=shortened(ylabel, 38))
    return figure, axes


def legend(figure: Figure, columns: int = 3, title: str | None = None) -> None:
    """Above the plot, where it covers nothing."""
    figure.legend(loc="outside upper center", ncols=columns, title=title)


def shortened(text: str, most: int = 24) -> str:
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-(most // 2 - 1) :]}"


def picture(name: str, caption: str, figure: Figure) -> Picture:
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return Picture(re.sub(r"\W", "_", name), caption, text.getvalue(), figure)
