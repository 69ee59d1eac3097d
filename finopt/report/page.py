"""report.html: gathers the parts that apply, and fills the template."""

from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from finopt.explain import mounting
from finopt.explain.advice import model_ranges
from finopt.explain.outcome import Outcome
from finopt.explain.sensitivity import Relaxation, nearly_as_good
from finopt.explain.uncertainty import Uncertainty
from finopt.model.results import declared, stem
from finopt.report import design_charts, search_charts, wording
from finopt.report.drawing import Drawing
from finopt.report.figures import Picture, style
from finopt.report.wording import Table
from finopt.report.working import working
from finopt.search import table
from finopt.search.sweep.summary import Summary
from finopt.study.study import Study
from finopt.study.text.quantities import change_in
from finopt.study.writing import as_yaml, fixed
from finopt.version import __version__

MAX_STUDY_TEXT = 60_000


def _results(study: Study, best: table.Record) -> Table:
    rows = [
        [
            name,
            study.show(name, value),
            "" if stem(name) != name or not (result := declared(name)) else result.meaning.replace("`", ""),
        ]
        for name, value in best.items()
        if value is not None
    ]
    return Table(["name", "value", "meaning"], [], rows)


def _relaxations(outcome: Outcome, relaxations: list[Relaxation]) -> Table:
    study, name = outcome.study, outcome.objectives[0].name
    kind, rows = study.kind(name), []
    for each in relaxations:
        gain = study.display.show(each.gain, change_in(kind))
        if kind != "temperature" and (before := outcome.best.get(name)):
            gain += f" ({100 * each.gain / abs(before):.2g} %)"
        rows.append(
            [
                each.limit + " (near)" * (not each.active),
                each.relaxed,
                study.show(name, each.value),
                gain if each.gain else "none",
            ]
        )
    return Table(["active limit", "relaxed to", name, "gain"], [], rows)


def _uncertainty(study: Study, found: Uncertainty) -> list[Table]:
    def tolerance(name: str) -> str:
        amount, relative = found.tolerances[name]
        kind = change_in(study.kind(name))
        return f"± {100 * amount:.3g} %" if relative else f"± {study.display.show(amount, kind)}"

    bands = [
        [name, *(study.show(name, value) for value in band)] for name, band in found.bands.items() if band[0] != band[2]
    ]
    chances = [[study.describe(constraint), f"{100 * chance:.0f} %"] for constraint, chance in found.chances.items()]
    chances += [["the parts fit", f"{100 * found.fitting:.0f} %"]] * (found.fitting < 1)
    shares = [[name, tolerance(name), f"{100 * share:.0f} %"] for name, share in found.shares.items()]
    return [
        Table(["result", "5 %", "median", "95 %"], [], bands),
        Table(["constraint", "chance of meeting it"], [], chances),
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


def _write(study: Study, parts: dict[str, Any], folder: Path) -> None:
    pictures = [item for part in parts.values() if isinstance(part, list) for item in part if isinstance(item, Picture)]
    for each in pictures:
        (folder / "figures").mkdir(exist_ok=True)
        (folder / "figures" / f"{each.name}.svg").write_text(each.svg, encoding="utf-8")
    loader = jinja2.PackageLoader("finopt.report", "templates")
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    text = as_yaml(study)
    text = text if len(text) <= MAX_STUDY_TEXT else text[:MAX_STUDY_TEXT] + "\n# cut short here"
    parts = parts | {"accounts": [read.account for read in study.tables]}
    page = environment.get_template("report.html").render(parts, title=study.name, study=text, version=__version__)
    (folder / "report.html").write_text(page, encoding="utf-8")


@np.errstate(all="ignore")
def write_run(
    outcome: Outcome,
    slices: dict[str, table.Columns],
    relaxations: list[Relaxation],
    uncertainty: Uncertainty | None,
    folder: Path,
) -> None:
    study = outcome.study
    with style():
        parts: dict[str, Any] = {"warnings": outcome.warnings, "search": outcome.search if study.searches else None}
        parts |= _design(study, outcome.point)
        if outcome.blockers:
            verdict, *misses = outcome.verdict().split("\n")
            nearest = wording.designs_table(study, outcome.records(), wording.key_columns(study, outcome.objectives))
            parts |= {"verdict": verdict, "misses": [miss.removeprefix("- ") for miss in misses], "nearest": nearest}
        else:
            parts |= {"verdict": wording.verdict(outcome), "margins": wording.margins(outcome)}
            parts["assumed"] = mounting.assumed(outcome.rating())
            parts["results"] = _results(study, outcome.best)
        if study.searches and not outcome.blockers:
            if len(outcome.objectives) > 1 and len(outcome.columns["knee"]) > 1:
                parts |= {"pareto": [search_charts.pareto(outcome)], "front": wording.pareto_table(outcome, 12)}
                parts["front_size"] = len(outcome.columns["knee"])
            parts |= {
                "slices": search_charts.through_optimum(outcome, slices),
                "counts": nearly_as_good(outcome, slices),
                "relaxed": _relaxations(outcome, relaxations),
            }
        if uncertainty:
            parts |= {"band": wording.band(study, uncertainty), "scatter": design_charts.scatter(study, uncertainty)}
            parts["chances"] = _uncertainty(study, uncertainty)
        _write(study, parts, folder)


@np.errstate(all="ignore")
def write_sweep(summary: Summary, folder: Path) -> None:
    study, best = summary.grid.study, summary.best
    title, rows = summary.shown()
    verdict = f"{summary.grid.count:,} designs, of which {summary.feasible:,} fit and meet the constraints."
    with style():
        parts: dict[str, Any] = {
            "warnings": summary.warnings(),
            "sweep": search_charts.of_sweep(summary),
            "rows_title": title,
        }
        parts["rows"] = wording.designs_table(study, table.records(study, rows), wording.sweep_columns(study))
        if len(best["feasible"]):
            first = table.records(study, best)[0]
            names = [name for name in wording.key_columns(study, study.objectives) if first.get(name) is not None]
            verdict += f" The best has {', '.join(f'{name} {study.show(name, first[name])}' for name in names)}."
            point = {name: np.nan_to_num(best[name][0], nan=v.low) for name, v in study.variables.items()}
            parts |= _design(study, point) | {"results": _results(study, first)}
        _write(study, parts | {"verdict": verdict}, folder)
