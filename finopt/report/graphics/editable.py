"""A chart or a scene as a matplotlib Figure, for a user to change or save.

No rcParam is ever set: another thread may be plotting. What must not depend on the user's settings (colours, the way
up, text read as text) is given to each artist instead.
"""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, ListedColormap, Normalize, to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from finopt.report.graphics import chart as charts
from finopt.report.graphics.chart import Axis, Chart, Curve, Dots, Mark, Note, Region, Rule, Span
from finopt.report.graphics.colours import GRID, INK, METAL, MUTED, WHITE
from finopt.report.graphics.layout import SLANT, SPAN_OPACITY
from finopt.report.graphics.scene import FONT, WIDTH, Circle, Gradient, Lines, Outline, Pen, Scene, Shapes, Text

_POINTS_PER_INCH = 72
_GRADIENT_PIXELS = 300  # each way
_PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}  # a $ in a name stays a $
_LABEL: dict[str, Any] = {"color": INK, "fontsize": FONT, **_PLAIN}
_MARKERS = {"dot": "o", "star": "*", "diamond": "D"}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def _figure(height: float, constrained: bool) -> Figure:
    figure = Figure((WIDTH / _POINTS_PER_INCH, height / _POINTS_PER_INCH), facecolor=WHITE)
    figure.set_layout_engine("constrained" if constrained else "none")
    return figure


def _line_style(pen: Pen) -> dict[str, Any]:
    dashes = (0, pen.dashes) if pen.dashes else "-"
    return {"color": to_rgba(pen.colour, pen.opacity), "linewidth": pen.width, "linestyle": dashes}


def _path(outline: Outline) -> Path:
    if isinstance(outline, Circle):
        return Path.circle((outline.x, outline.y), outline.radius)
    return Path(np.vstack([outline, outline[:1]]), closed=True)


def _fill_with(gradient: Gradient, patch: PathPatch, axes: Axes) -> None:
    box = patch.get_path().get_extents()
    x, y = np.meshgrid(np.linspace(box.x0, box.x1, _GRADIENT_PIXELS), np.linspace(box.y0, box.y1, _GRADIENT_PIXELS))
    if centre := gradient.centre:
        along = np.hypot(x - centre[0], y - centre[1]) - math.dist(centre, gradient.start)
    else:
        way = np.subtract(gradient.end, gradient.start) / math.dist(gradient.start, gradient.end)
        along = (x - gradient.start[0]) * way[0] + (y - gradient.start[1]) * way[1]
    colours = LinearSegmentedColormap.from_list("", list(gradient.colours))
    pixels = colours(along / math.dist(gradient.start, gradient.end))
    image = axes.imshow(pixels, extent=(box.x0, box.x1, box.y0, box.y1), origin="lower", aspect="auto", zorder=2)
    image.set_clip_path(patch)


def _add_shapes(axes: Axes, shapes: Shapes) -> None:
    if not shapes.outlines:
        return
    patch = PathPatch(Path.make_compound_path(*map(_path, shapes.outlines)), zorder=2, snap=False)
    patch.set(**(_line_style(shapes.pen) if shapes.pen else {"linewidth": 0}))
    patch.set_facecolor(to_rgba(shapes.fill, shapes.opacity) if isinstance(shapes.fill, str) else "none")
    patch.set_transform(axes.transData)
    if isinstance(shapes.fill, Gradient):
        _fill_with(shapes.fill, patch, axes)
    axes.add_artist(patch)


def _add_text(axes: Axes, text: Text) -> None:
    made = axes.text(text.x, text.y, text.text, color=text.colour, fontsize=text.size, rotation=text.turn, **_PLAIN)
    made.set(horizontalalignment=_ALIGNMENTS[text.anchor], verticalalignment="center")
    made.set_path_effects([withStroke(linewidth=2, foreground=WHITE)] if text.halo else [])


def of_scene(scene: Scene) -> Figure:
    """Its one Axes is in points, from the top left corner."""
    figure = _figure(scene.height, constrained=False)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    for item in scene.items:
        match item:
            case Shapes():
                _add_shapes(axes, item)
            case Lines():
                for stroke in item.strokes:
                    axes.plot(*stroke.T, marker="", **_line_style(item.pen))
            case Text():
                _add_text(axes, item)
    axes.set(xlim=(0, WIDTH), ylim=(scene.height, 0))
    return figure


def _add_mark(axes: Axes, mark: Mark) -> Artist | None:
    """Returns what stands for it in a legend."""
    match mark:
        case Curve():
            marker = "o" if mark.dots else ""
            return axes.plot(mark.x, mark.y, marker=marker, markersize=mark.dots, **_line_style(mark.pen))[0]
        case Dots():
            dots = axes.plot(mark.x, mark.y, _MARKERS[mark.shape], color=mark.colour, markersize=mark.size)[0]
            dots.set_markerfacecolor("none" if mark.shape == "diamond" else mark.colour)
            return dots
        case Span():
            return axes.axvspan(mark.low, mark.high, color=METAL, alpha=SPAN_OPACITY, linewidth=0)
        case Rule():
            return (axes.axvline if mark.axis == "x" else axes.axhline)(mark.at, **_line_style(mark.pen))
        case Region():
            _add_shapes(axes, Shapes(mark.polygons, mark.fill, mark.pen))
        case Note():
            _add_text(axes, Text(mark.text, mark.x, mark.y, size=8, halo=True))
    return None


def _dress(axes: Axes, sides: tuple[str, ...]) -> None:
    """`sides` are those that have a line."""
    axes.set(facecolor=WHITE, axisbelow=True)
    axes.tick_params(color=MUTED, labelcolor=INK, labelsize=FONT)
    for side, spine in axes.spines.items():
        spine.set(visible=side in sides, edgecolor=MUTED)


def _set_y(axes: Axes, axis: Axis, ends: tuple[float, float]) -> None:
    axes.set_ylim(ends)
    if axis.names is not None:
        axes.set_yticks(list(axis.names), list(axis.names.values()), **_PLAIN)


def _set_x(axes: Axes, axis: Axis, ends: tuple[float, float], most_steps: int) -> None:
    axes.set_xlabel(axis.label, **_LABEL)
    if axis.log:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
    elif axis.names is not None:
        axes.set_xticks(list(axis.names), list(axis.names.values()), rotation=SLANT, ha="right", **_PLAIN)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(most_steps, integer=axis.whole, steps=[1, 2, 5, 10]))
    axes.set_xlim(ends)


def of_chart(chart: Chart) -> Figure:
    """It has an Axes for each panel, in the units of the data; then any for the right axis and the colour bar."""
    figure, marks = _figure(chart.height, constrained=True), charts.all_marks(chart)
    grid = figure.subplots(math.ceil(len(chart.panels) / chart.across), chart.across, sharey=True, squeeze=False)
    panels: list[Axes] = list(grid.flat)
    for spare in panels[len(chart.panels) :]:
        spare.remove()
    right = panels[0]
    if chart.right:
        _dress(right := right.twinx(), ("right",))
        right.grid(False)
        right.set_ylabel(chart.right.label, **_LABEL)
        _set_y(right, chart.right, charts.limits(chart.right, marks, "right"))
    handles, labels = [], []
    for axes, panel in zip(panels, chart.panels, strict=False):
        _dress(axes, ("left", "bottom"))
        axes.grid(True, color=GRID)
        for mark in panel.marks:
            handle = _add_mark(right if isinstance(mark, Curve) and mark.right else axes, mark)
            if handle and isinstance(mark, Curve | Dots | Span | Rule) and mark.label:
                handles.append(handle)
                labels.append(f" {mark.label}")  # matplotlib hides a label that starts with an underscore
        _set_x(axes, panel.x, charts.limits(panel.x, panel.marks, "x"), 9 // chart.across)
        _set_y(axes, chart.y, charts.limits(chart.y, marks, "y"))
        axes.set_aspect("equal" if chart.to_scale else "auto")
    (figure.supylabel if len(grid) > 1 else panels[0].set_ylabel)(chart.y.label, **_LABEL)
    if bar := chart.colour_bar:
        colours = ScalarMappable(Normalize(bar.levels[0], bar.levels[-1]), ListedColormap(list(bar.colours)))
        scale = figure.colorbar(colours, ax=panels[0])
        scale.set_label(bar.label, **_LABEL)
        _dress(scale.ax, ())
    if handles:
        columns = 4 if len(handles) == 4 else 3
        legend = figure.legend(handles, labels, loc="outside upper center", ncols=columns, frameon=False, fontsize=FONT)
        legend.set_title(chart.legend_title)
        for text in (*legend.get_texts(), legend.get_title()):
            text.set(**_LABEL)
    return figure
