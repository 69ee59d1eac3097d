"""report.html: gathers the parts that apply, and fills the template."""

from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from finopt.explain.advice import model_ranges
from finopt.explain.findings import Findings
from finopt.explain.sensitivity import Relaxation
from finopt.explain.uncertainty import Uncertainty
from finopt.judge import table
from finopt.model.results import RESULTS
from finopt.report import design_charts, search_charts, sweep_charts, tables, verdict, words
from finopt.report.drawing import Drawing
from finopt.report.figures import Picture, style
from finopt.report.tables import Table
from finopt.report.working import working
from finopt.search.sweep.summary import Summary
from finopt.study.study import Study
from finopt.study.text.quantities import change_in
from finopt.study.writing import as_yaml, fixed
from finopt.version import __version__

MAX_STUDY_TEXT = 60_000
FRONT_ROWS = 12
RIVALS = 15
_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("finopt.report"), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
)


def _results(study: Study, best: table.Record) -> Table:
    rows = [
        [
            words.label(study, name),
            study.show(name, value),
            name,
            result.meaning.replace("`", "") if (result := RESULTS.get(name)) else "",
        ]
        for name, value in best.items()
        if value is not None
    ]
    return Table(["", "value", "name", "meaning"], [], rows)


def _relaxations(outcome: Findings, relaxations: list[Relaxation]) -> Table:
    study, name = outcome.study, outcome.objectives[0].name
    kind, rows = study.kind(name), []
    for each in relaxations:
        gain = study.display.show(float(f"{each.gain:.2g}"), change_in(kind))
        if kind != "temperature" and (before := outcome.best.get(name)):
            gain += f" ({100 * each.gain / abs(before):.2g} %)"
        limit = words.label(study, each.name) + each.limit.removeprefix(each.name).replace("<=", "≤").replace(">=", "≥")
        rows.append(
            [
                limit + " (near)" * (not each.active),
                each.relaxed,
                words.amount(study, name, each.value),
                gain if each.gain else "none",
            ]
        )
    return Table(["active limit", "relaxed to", words.label(study, name), "gain"], [], rows)


def _uncertainty(study: Study, found: Uncertainty) -> list[Table]:
    def tolerance(name: str) -> str:
        amount, relative = found.tolerances[name]
        kind = change_in(study.kind(name))
        return f"± {100 * amount:.2g} %" if relative else f"± {study.display.show(amount, kind)}"

    bands = [
        [words.label(study, name), *(words.amount(study, name, v) for v in band)] for name, band in found.bands.items()
    ]
    chances = [
        [words.limit(study, constraint), f"{100 * chance:.0f} %"] for constraint, chance in found.chances.items()
    ]
    chances += [["the parts fit", f"{100 * found.fitting:.0f} %"]] * (found.fitting < 1)
    shares = [
        [words.label(study, name), tolerance(name), f"{100 * share:.0f} %"] for name, share in found.shares.items()
    ]
    return [
        Table(["result", "5 %", "median", "95 %"], [], [band for band in bands if band[1] != band[3]]),
        Table(["limit", "chance of meeting it"], [], chances),
        Table(["input", "tolerance", "share of the scatter"], [], shares),
    ]


def _design(study: Study, point: dict[str, Any]) -> dict[str, Any]:
    """The parts that describe one design, if it exists."""
    rating = study.rating(point)
    if not rating.passes("fit").all():
        return {}
    ranges = [[name, value, span, "yes" if holds else "NO"] for name, value, span, holds in model_ranges(study, rating)]
    return {
        "drawings": Drawing(study, rating).pictures(),
        "temperatures": design_charts.temperature_path(fixed(study, point), rating),
        "working": working(study, rating),
        "model": rating.convection.description,
        "ranges": Table(["quantity", "value", "range of the model", "inside"], [], ranges),
    }


def pictures(parts: dict[str, Any]) -> list[Picture]:
    return [item for part in parts.values() if isinstance(part, list) for item in part if isinstance(item, Picture)]


def html(study: Study, parts: dict[str, Any]) -> str:
    text = as_yaml(study)
    text = text if len(text) <= MAX_STUDY_TEXT else text[:MAX_STUDY_TEXT] + "\n# cut short here"
    parts = parts | {"accounts": [read.account for read in study.tables]}
    return _TEMPLATES.get_template("report.html").render(parts, title=study.name, study=text, version=__version__)


def _write(study: Study, parts: dict[str, Any], folder: Path) -> None:
    for each in pictures(parts):
        (folder / "figures").mkdir(exist_ok=True)
        (folder / "figures" / f"{each.name}.svg").write_text(each.svg, encoding="utf-8")
    (folder / "report.html").write_text(html(study, parts), encoding="utf-8")


def _why(outcome: Findings) -> dict[str, Any]:
    slices = outcome.slices
    parts = {
        "rivals": [
            tables.rivals(outcome, name, rows, RIVALS) for name, rows in outcome.rivals.items() if len(rows) > 1
        ],
        "slices": search_charts.through_optimum(outcome, slices),
        "counts": outcome.nearly_as_good,
        "relaxed": _relaxations(outcome, outcome.relaxations),
    }
    if len(outcome.objectives) < 2 or (size := len(outcome.columns["knee"])) < 2:
        return parts
    return parts | {
        "pareto": [search_charts.pareto(outcome)],
        "front": tables.front(outcome, FRONT_ROWS),
        "front_size": size,
    }


@np.errstate(all="ignore")
def of_run(outcome: Findings) -> dict[str, Any]:
    """The parts of the page, by the names that the template has for them."""
    study = outcome.study
    with style():
        parts: dict[str, Any] = {"warnings": outcome.warnings, "search": outcome.search if study.searches else None}
        parts |= _design(study, outcome.point)
        if outcome.blockers:
            lead, *misses = outcome.verdict().split("\n")
            nearest = tables.designs(study, outcome.records(), tables.key_columns(study, outcome.objectives))
            return parts | {"verdict": lead, "misses": [miss.removeprefix("- ") for miss in misses], "nearest": nearest}
        parts |= {"answers": verdict.answers(outcome), "results": _results(study, outcome.best)}
        parts |= {
            "margins": tables.margins(outcome),
            "cases": tables.cases(outcome),
            "measured": tables.measured(outcome),
        }
        if uncertainty := outcome.uncertainty:
            parts |= {"scatter": design_charts.scatter(study, uncertainty), "chances": _uncertainty(study, uncertainty)}
        return parts | _why(outcome) if study.searches else parts


@np.errstate(all="ignore")
def summary(outcome: Findings) -> str:
    """The verdict, the section and the main tables, for a notebook."""
    with style():
        drawings = Drawing(outcome.study, outcome.rating()).pictures()[:1]
    shown = [
        tables.margins(outcome),
        tables.cases(outcome),
        *([tables.front(outcome)] if outcome.study.searches else []),
    ]
    parts = {"answers": verdict.answers(outcome), "tables": shown, "warnings": outcome.warnings}
    return _TEMPLATES.get_template("summary.html").render(parts, title=outcome.study.name, drawings=drawings)


def write_run(outcome: Findings, folder: Path) -> None:
    _write(outcome.study, of_run(outcome), folder)


@np.errstate(all="ignore")
def write_sweep(summary: Summary, folder: Path) -> None:
    study, best = summary.grid.study, summary.best
    title, rows = summary.shown()
    lead = f"{summary.grid.count:,} designs, of which {summary.feasible:,} fit and meet the constraints."
    with style():
        parts: dict[str, Any] = {
            "warnings": summary.warnings(),
            "sweep": sweep_charts.of_sweep(summary),
            "rows_title": title,
        }
        parts["rows"] = tables.designs(study, table.records(study, rows), tables.sweep_columns(study))
        if len(best["feasible"]):
            first = table.records(study, best)[0]
            names = [name for name in tables.key_columns(study, study.objectives) if first.get(name) is not None]
            figures = (f"{words.label(study, name)} {words.amount(study, name, first[name])}" for name in names)
            lead += f" The best has {', '.join(figures)}."
            point = {name: np.nan_to_num(best[name][0], nan=v.low) for name, v in study.variables.items()}
            parts |= _design(study, point) | {"results": _results(study, first)}
        _write(study, parts | {"verdict": lead}, folder)
