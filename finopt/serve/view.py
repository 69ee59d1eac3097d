"""What the page says of a design: at once while it is dragged, and in full once it rests."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from finopt.explain import advice, mounting
from finopt.judge import table
from finopt.judge.assessment import Assessment, excess
from finopt.model.declare import one
from finopt.report import dxf, tables, verdict, words
from finopt.report.outlines import Outlines
from finopt.serve.draft import Draft
from finopt.serve.pictures import pictures
from finopt.study.study import Constraint
from finopt.study.text.quantities import change_in

LEADING = 4  # results that are shown large


def _limit(assessment: Assessment, constraint: Constraint, known: bool, chance: float | None) -> dict[str, str]:
    """Until its confidence has been applied, a limit is not `known` to be met."""
    study, check = assessment.study, assessment.deciding(constraint)
    holds, room = bool(check.holds().all()), float(f"{abs(one(check.value) - constraint.limit):.2g}")
    shown = f"{100 * room:g} %" if check.name in words.SHARES else study.display.show(room, change_in(check.kind))
    margin = shown if holds else f"missed by {shown}"
    if holds and excess(check) > -advice.ACTIVE / 10:
        margin = "at the limit"
    return {
        "limit": words.limit(study, constraint) + " (process)" * bool(constraint.process),
        "value": words.amount(study, check.name, one(check.value)) + advice.in_case(check),
        "margin": margin,
        "chance": "" if chance is None else f"{100 * chance:.0f} %",
        "state": "missed" if not holds else "met" if known else "pending",
    }


def _limits(assessment: Assessment, rested: bool, chances: Mapping[Constraint, float]) -> dict[str, Any]:
    study, heading = assessment.study, "value"
    if study.confidence and study.margins:
        heading = f"{'at' if rested else 'estimate at'} {100 * study.confidence:.4g} %"
    elif study.confidence and not rested:
        heading = "without confidence"
    known = rested or not study.confidence
    limits = (each for each in study.constraints if assessment.applies(each, ""))
    return {"heading": heading, "rows": [_limit(assessment, each, known, chances.get(each)) for each in limits]}


@np.errstate(all="ignore")
def quick(draft: Draft) -> dict[str, Any]:
    study, assessment = draft.design, draft.assessment
    rating, best = assessment.rating, table.records(study, table.rate(replace(study, cases=()), {}, 1))[0]
    first = (
        study.headline,
        *(goal.name for goal in study.objectives),
        "mass",
        "thermal_resistance",
        "fins.count",
        "gap",
    )
    names = [name for name in dict.fromkeys([*first, *tables.main_results(study, best)]) if best.get(name) is not None]
    results = [(words.label(study, name), words.amount(study, name, best[name])) for name in names]
    nominal = replace(study, confidence=None)  # what there is to say of the confidence has to wait
    return {
        "title": study.name,
        "leading": results[:LEADING],
        "results": results[LEADING:],
        "limits": _limits(assessment, False, {}),
        "figures": [each._asdict() for each in pictures(study, rating)],
        "assumed": mounting.assumed(rating),
        "warnings": [*study.warnings, *mounting.warnings(study, rating), *advice.warnings(nominal, best, assessment)],
        "has_dxf": dxf.has_outline(Outlines(rating.surface)),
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
