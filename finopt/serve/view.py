"""What the page says of a design: at once while it is dragged, and in full once it rests."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from finopt.explain import advice, mounting
from finopt.explain.details import Details
from finopt.judge import table
from finopt.judge.assessment import Assessment
from finopt.report import dxf, figures, limits, tables, verdict, words
from finopt.report.graphics.picture import Picture
from finopt.report.outlines import Outlines
from finopt.serve.draft import Draft
from finopt.study.study import Constraint

LEADING = 4  # results that are shown large
MOST_FINS = 3000  # that a browser draws during a drag


def shown(picture: Picture) -> dict[str, str]:
    return {"svg": picture.svg, "caption": picture.caption}


def _pictures(details: Details, outlines: Outlines) -> list[dict[str, str]]:
    """The report's section; and its map of the mounting face, or else its plan."""
    if outlines.most_shapes > MOST_FINS:
        return [{"svg": "", "caption": f"More than {MOST_FINS} fins are not drawn here; the report has a drawing."}]
    second = "base_map" if details.face else "drawing_plan"
    return [shown(each) for each in figures.of_design(details, "drawing_section", second)]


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
    outlines = Outlines(rating.surface)
    return {
        "title": study.name,
        "leading": results[:LEADING],
        "results": results[LEADING:],
        "limits": _limits(assessment, False, {}),
        "figures": _pictures(Details(study, rating), outlines),
        "assumed": mounting.assumed(rating),
        "warnings": [*study.warnings, *mounting.warnings(study, rating), *advice.warnings(nominal, best, assessment)],
        "has_dxf": dxf.has_outline(outlines),
    }


@np.errstate(all="ignore")
def rested(draft: Draft) -> dict[str, Any]:
    """The parts that need a Monte Carlo."""
    outcome = draft.outcome
    found = outcome.uncertainty
    sure = verdict.how_sure(outcome, found and found._replace(chances={}))  # the limits show their own
    return {
        "order": verdict.what(draft.search or outcome),
        "sure": sure,
        "limits": _limits(outcome.assessment, True, found.chances if found else {}),
    }
