"""Figures of a search: the front, and results against the variables."""

import textwrap
from html import escape

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from finopt.explain.findings import Findings
from finopt.judge import table
from finopt.model.declare import one
from finopt.physics import Array
from finopt.report import tables, words
from finopt.report.figures import ACCENT, GREEN, INK, MAIN, MUTED, WIDTH, Picture, chart, legend, picture, shortened
from finopt.study.study import Study

MAX_CHARTS = 12
PANELS_ACROSS = 3
FLAT = 0.005  # a result that moves less than this over a variable's range is not worth a plot


def shown(study: Study, columns: table.Columns, name: str) -> Array:
    """A column in the units that people read."""
    column = columns.get(name, np.full(len(columns["feasible"]), study.values.get(name, np.nan)))
    if name in words.SHARES:
        return 100 * column
    return column if study.kind(name) == "text" else study.display.convert(column, study.kind(name))


def whole_ticks(study: Study, axes: Axes, name: str) -> None:
    if study.kind(name) == "count":
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True))


def pareto(outcome: Findings) -> Picture:
    study, columns = outcome.study, outcome.columns
    names = [goal.name for goal in outcome.objectives]
    y, x, *others = (shown(study, columns, name) for name in names)
    figure, axes = chart(words.heading(study, names[1]), words.heading(study, names[0]), 3.5)
    whole_ticks(study, axes, names[1])
    if others:
        figure.colorbar(
            axes.scatter(x, y, s=14, c=others[0], linewidths=0), label=shortened(words.heading(study, names[2]), 38)
        )
    else:
        axes.plot(x, y, "o", color=MAIN, markersize=2.5 if len(x) > 40 else 4)
    knee = columns["knee"].argmax()
    axes.plot(x[0], y[0], "*", color=ACCENT, markersize=13, label="best")
    axes.plot(x[knee], y[knee], "D", color=INK, markerfacecolor="none", markersize=9, label="knee")
    legend(figure)
    made = picture("pareto", "Each point is a design that no other beats in every objective.", figure)
    places = figure.transFigure.inverted().transform(axes.transData.transform(np.column_stack([x, y])))
    places = (places * [1, -1] + [0, 1]) * figure.get_size_inches() * 72
    listed = tables.designs(study, outcome.records(), tables.key_columns(study, outcome.objectives))
    points = []
    for (left, top), row in zip(places, listed.rows, strict=True):
        text = "; ".join(" ".join(filter(None, cell)) for cell in zip(listed.names, row, listed.units, strict=True))
        points.append(
            f'<circle class="point" cx="{left:.1f}" cy="{top:.1f}" r="5"><title>{escape(text)}</title></circle>'
        )
    return made._replace(overlay="".join(points))


def h_and_efficiency(study: Study, columns: table.Columns) -> Picture:
    """The two causes of the hump against the fin count."""
    columns = table.take(columns, np.argsort(columns["fins.count"]))
    figure, axes = chart(words.label(study, "fins.count"), words.heading(study, "h"))
    whole_ticks(study, axes, "fins.count")
    axes.plot(columns["fins.count"], shown(study, columns, "h"), color=MAIN, label="h")
    axes.set_ylim(bottom=0)
    right = axes.twinx()
    right.plot(columns["fins.count"], columns["overall_efficiency"], "--", color=GREEN, label="overall efficiency")
    right.set(ylabel="overall efficiency", ylim=(0, 1.05))
    right.grid(False)
    right.spines["right"].set_visible(True)
    legend(figure)
    return picture("h_and_efficiency", "More fins add area; this is what they do to h and to the efficiency.", figure)


def _telling(outcome: Findings) -> str:
    """The first objective; or the temperature that holds it back, where it merely counts metal or is a variable."""
    study, first = outcome.study, outcome.objectives[0].name
    if first in study.results and first not in outcome.rating().surface.results():
        return first
    thermal = (
        c.name for c in study.constraints if study.kind(c.name) in ("temperature", "difference", "heat", "resistance")
    )
    return next((name for name in thermal if name in study.results), study.headline)


def _one_at_a_time(outcome: Findings, slices: dict[str, table.Columns], result: str) -> Picture:
    study, across = outcome.study, min(len(slices), 2 if len(slices) == 4 else PANELS_ACROSS)
    down, at_best = -(-len(slices) // across), study.display.convert(outcome.best[result], study.kind(result))
    figure = Figure((WIDTH, 1.3 + 1.6 * down), layout="constrained")
    panels = figure.subplots(down, across, sharey=True, squeeze=False).ravel()
    for axes, (name, columns) in zip(panels, slices.items(), strict=False):
        x, y = shown(study, columns, name), shown(study, columns, result)
        axes.plot(x, y, "--", color=MUTED, linewidth=1)
        axes.plot(
            x, np.where(table.usable(study, columns), y, np.nan), color=MAIN, marker="o" * (len(x) < 25), markersize=2.5
        )
        axes.plot(x[np.abs(columns[name] - outcome.point[name]).argmin()], at_best, "*", color=ACCENT, markersize=11)
        axes.set_xlabel(textwrap.fill(shortened(words.heading(study, name), 34), 18 if across > 2 else 28))
        axes.xaxis.set_major_locator(MaxNLocator(3, integer=study.kind(name) == "count"))
    for axes in panels[len(slices) :]:
        axes.remove()
    if study.kind(result) == "temperature":  # a choked sink would flatten the rest
        rise = abs(at_best - study.display.convert(one(outcome.rating().ambient), "temperature"))
        low, high = panels[0].get_ylim()
        panels[0].set_ylim(max(low, at_best - rise), min(high, at_best + rise))
    figure.supylabel(shortened(words.heading(study, result), 32), fontsize=9.5)
    return picture(
        "one_at_a_time", "Each variable alone, through the winner. Dashed: designs that miss a limit.", figure
    )


def through_optimum(outcome: Findings, slices: dict[str, table.Columns]) -> list[Picture]:
    study, result = outcome.study, _telling(outcome)
    datum = one(outcome.rating().ambient) * (study.kind(result) == "temperature")
    moving = [
        (name, each)
        for name, each in slices.items()
        if np.nanmax(each[result]) - np.nanmin(each[result]) > FLAT * abs(outcome.best[result] - datum)
    ]
    pictures = [_one_at_a_time(outcome, dict(moving[:MAX_CHARTS]), result)] if moving else []
    if (
        (counts := slices.get("fins.count"))
        and "overall_efficiency" in counts
        and np.nanmin(counts["h"]) < np.nanmax(counts["h"])
    ):
        pictures.append(h_and_efficiency(study, counts))
    return pictures
