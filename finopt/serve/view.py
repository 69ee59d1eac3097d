"""What the page says of a design: at once while it is dragged, and in full once it rests."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from finopt.explain import advice, mounting
from finopt.explain.details import Details
from finopt.explain.findings import Findings
from finopt.explain.need import details_of
from finopt.explain.uncertainty import monte_carlo
from finopt.judge import table
from finopt.judge.assessment import Assessment
from finopt.report import dxf, figures, limits, need_words, tables, verdict, words
from finopt.report.graphics.picture import Picture
from finopt.report.outlines import Outlines
from finopt.serve.draft import Draft
from finopt.study.study import Constraint

LEADING = 4  # results that are shown large
MOST_FINS = 3000  # that a browser draws during a drag


def shown(picture: Picture) -> dict[str, str]:
    return {"svg": picture.svg, "caption": picture.caption}


def _pictures(details: Details) -> list[dict[str, str]]:
    """The report's section; its map of the mounting face, or else its plan; and the path, if it is more than fins."""
    if not details.has_shape:
        return [shown(each) for each in figures.of_design(details, "heat_path")]
    if Outlines(details.rating.surface).most_shapes > MOST_FINS:
        return [{"svg": "", "caption": f"More than {MOST_FINS} fins are not drawn here; the report has a drawing."}]
    second = "base_map" if details.face else "drawing_plan"
    path = ["heat_path"] if details.rating.assumptions() else []
    return [shown(each) for each in figures.of_design(details, "drawing_section", second, *path)]


def _limits(assessment: Assessment, rested: bool, chances: Mapping[Constraint, float]) -> dict[str, Any]:
    """Until its confidence has been applied, a limit is not known to be met."""
    study = assessment.study
    heading, known = limits.value_heading(study), rested or not study.confidence
    if not known:
        heading = f"estimate {heading}" if study.margins else "without confidence"
    rows = [
        {
            "limit": each.limit,
            "value": each.value + words.in_case(each.case),
            "margin": each.margin,
            "chance": words.chance(chances[each.constraint]) if each.constraint in chances else "",
            "state": "missed" if not each.holds else "met" if known else "pending",
        }
        for each in limits.standings(assessment)
    ]
    return {"heading": heading, "rows": rows}


@np.errstate(all="ignore")
def quick(draft: Draft) -> dict[str, Any]:
    study, assessment = draft.design, draft.assessment
    rating, best = assessment.rating, table.records(study, table.rate(replace(study, cases=()), {}, 1))[0]
    aims = (goal.name for goal in study.objectives)
    first = (study.headline, *aims, "mass", *tables.RESISTANCES, "fins.count", "gap")
    results = words.named_amounts(study, best, [*first, *tables.main_results(study, best, rating.surface)])
    nominal = replace(study, confidence=None)  # what there is to say of the confidence has to wait
    return {
        "title": study.name,
        "leading": results[:LEADING],
        "results": results[LEADING:],
        "limits": _limits(assessment, False, {}),
        "figures": _pictures(details_of(assessment)),
        "assumed": mounting.assumed(study, rating),
        "warnings": [*study.warnings, *mounting.warnings(study, rating), *advice.warnings(nominal, best, assessment)],
        "has_dxf": dxf.has_outline(rating.surface),
    }


def _needed(outcome: Findings) -> dict[str, Any]:
    """In place of what to order, and of how sure that is."""
    if not (need := outcome.need):
        return {"order": outcome.verdict(), "sure": "As sure as the figures that were given."}
    study = outcome.study
    told = [verdict.what(outcome), need_words.without_a_sink(study, need), need_words.how_large(study, need)]
    sure = need_words.assumed_for_sizes(study) if need.sizes else "As sure as the figures that were given."
    return {"order": "\n".join(filter(None, told)), "sure": sure}


@np.errstate(all="ignore")
def rested(draft: Draft) -> dict[str, Any]:
    """The parts that need a Monte Carlo."""
    outcome = draft.outcome
    if outcome.asks_what_is_needed:
        return _needed(outcome) | {"limits": _limits(outcome.assessment, True, {})}
    found = monte_carlo(outcome) if outcome.blockers else outcome.uncertainty  # a miss is no surer than a winner
    sure = verdict.how_sure(outcome, found and found._replace(chances={}))  # the limits show their own
    return {
        "order": verdict.what(draft.search or outcome),
        "sure": sure,
        "limits": _limits(outcome.assessment, True, found.chances if found else {}),
    }
