"""Figures of a sweep: results against the variables."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps

from finopt.explain.sensitivity import thinned
from finopt.judge import table
from finopt.report import words
from finopt.report.figures import ACCENT, MAIN, MUTED, Picture, chart, legend, picture, shortened
from finopt.report.search_charts import MAX_CHARTS, shown, whole_ticks
from finopt.search.sweep.summary import Summary
from finopt.study.study import Study, Variable

MAX_BARS = 12
MAX_CURVES = 8


def _bars(study: Study, columns: table.Columns, name: str, result: str, chosen: float | None, caption: str) -> Picture:
    """A result for each named option."""
    order = np.argsort(study.objectives[0].cost(shown(study, columns, result)))[:MAX_BARS]
    columns = table.take(columns, order)
    figure, axes = chart(words.heading(study, result), words.label(study, name), 1.3 + 0.28 * len(order))
    colours = np.where(columns[name] == chosen, ACCENT, np.where(table.usable(study, columns), MAIN, MUTED))
    axes.scatter(shown(study, columns, result), np.arange(len(order)), c=colours.tolist(), s=50)
    axes.set_yticks(
        np.arange(len(order)),
        [shortened(words.choice(study, name, label), 18) for label in table.labels(study, name, columns[name])],
    )
    axes.set_ylim(len(order) - 0.5, -0.5)
    axes.margins(x=0.1)
    return picture(f"{result}_by_{name}", caption + " Grey: not allowed." * (MUTED in colours), figure)


def against(
    study: Study, columns: table.Columns, name: str, result: str, chosen: float | None, caption: str
) -> Picture:
    """A result against one variable; `chosen` is a value of the variable to mark."""
    if study.kind(name) == "text":
        return _bars(study, columns, name, result, chosen, caption)
    columns = table.take(columns, np.argsort(columns[name]))
    x, y, usable = shown(study, columns, name), shown(study, columns, result), table.usable(study, columns)
    figure, axes = chart(words.heading(study, name), words.heading(study, result))
    whole_ticks(study, axes, name)
    marker = "o" if len(x) <= 40 else ""
    if (~usable & np.isfinite(y)).any():
        axes.plot(x, y, linestyle="--", marker=marker, markersize=3, color=MUTED, label="not allowed")
    axes.plot(x, np.where(usable, y, np.nan), marker=marker, markersize=4, color=MAIN, label="allowed")
    if (at := np.flatnonzero(columns[name] == chosen)).size:
        axes.plot(x[at[0]], y[at[0]], "*", color=ACCENT, markersize=13, label="best")
        if study.kind(result) == "temperature" and np.nanmax(y) - y[at[0]] > (room := 4 * abs(y[at[0]]) + 40):
            axes.set_ylim(np.nanmin(y) - room / 20, y[at[0]] + room / 2)  # a choked sink would flatten the rest
    legend(figure)
    return picture(f"{result}_by_{name}", caption, figure)


def _plane(study: Study, axes: Sequence[Variable], result: str) -> Picture:
    """A family of curves if one of the two variables has few values, else a heat map."""
    few, many = sorted(axes, key=lambda axis: (not axis.options, axis.size))
    family = few.size <= MAX_CURVES or bool(few.options)
    first, second = (thinned(few, MAX_CURVES if family else 120), thinned(many, MAX_BARS if many.options else 120))
    point = {name: variable.at(np.zeros(())) for name, variable in study.variables.items() if variable.size == 1}
    point |= {few.name: np.repeat(first, len(second)), many.name: np.tile(second, len(first))}
    columns = table.rate(study, point, len(first) * len(second))
    y, x, z = (shown(study, columns, name).reshape(len(first), -1) for name in (few.name, many.name, result))
    usable = np.where(table.usable(study, columns).reshape(z.shape), z, np.nan)
    figure, plot = chart(words.heading(study, many.name), words.heading(study, result if family else few.name), 3.6)
    whole_ticks(study, plot, many.name)
    if not family:
        mesh = plot.pcolormesh(
            second if many.options else x[0], y[:, 0] if np.isfinite(y).all() else first, usable, rasterized=True
        )
        figure.colorbar(mesh, label=shortened(words.heading(study, result), 38))
        plot.grid(False)
        return picture("sweep_map", "Blank: designs that do not fit or are not allowed.", figure)
    for row, colour in enumerate(colormaps["viridis"](np.linspace(0, 0.85, len(first)))):
        label = words.amount(study, few.name, few.options[int(first[row])].label if few.options else first[row])
        plot.plot(x[row], z[row], ":", color=colour, linewidth=1)
        plot.plot(
            x[row],
            usable[row],
            color=colour,
            marker="o" * (len(second) <= 25),
            markersize=3,
            label=f" {shortened(label, 14)}",
        )
    if many.options:
        plot.set_xticks(
            second, [shortened(text, 14) for text in table.labels(study, many.name, second)], rotation=30, ha="right"
        )
    legend(figure, title=words.label(study, few.name))
    return picture("sweep_curves", "Dotted: designs that are not allowed.", figure)


def of_sweep(summary: Summary) -> list[Picture]:
    study, result = summary.grid.study, summary.objective.name
    axes = [axis for axis in summary.grid.axes if axis.size > 1]
    best = {name: float(column[0]) for name, column in summary.best.items() if len(column)}
    if len(axes) == 1:
        name, rows = axes[0].name, np.unique(np.linspace(0, summary.grid.count - 1, 400).round().astype(int))
        columns = summary.grid.rate(rows)
        results = dict.fromkeys(
            [*(goal.name for goal in study.objectives), "h", "overall_efficiency", "effectiveness", "mass"]
        )
        moving = [
            r
            for r in results
            if r == result or (r in columns and len(np.unique(columns[r][np.isfinite(columns[r])])) > 1)
        ]
        return [
            against(study, columns, name, each, best.get(name), f"Against the {words.label(study, name)}.")
            for each in moving
        ]
    if len(axes) == 2:
        return [_plane(study, axes, result)]
    return [
        against(
            study,
            columns,
            name,
            result,
            best.get(name),
            f"The best design at each {words.label(study, name)}, over the other variables.",
        )
        for name, columns in list(summary.envelopes().items())[:MAX_CHARTS]
    ]
