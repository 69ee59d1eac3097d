"""What stops a design from being feasible."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from finopt.explain.advice import breach, in_case
from finopt.judge.assessment import Assessment, excess
from finopt.model.declare import Check, one
from finopt.physics import Array
from finopt.study.study import Study
from finopt.study.text.quantities import change_in


class Blocker(NamedTuple):
    role: str  # of the check that fails
    text: str


def _misfit(study: Study, point: dict[str, Array]) -> list[Blocker]:
    failed = (c for c in Assessment(study, point).checks if c.role == "fit" and not c.holds().all())
    return [Blocker("fit", f"{check.key}{in_case(check)}: {check.fault()}") for check in failed if check.fault][:1]


def _missed(assessment: Assessment, row: int) -> list[Blocker]:
    def own(check: Check) -> Check:
        return replace(check, value=check.value[row] if np.size(check.value) > 1 else check.value)

    study, found = assessment.study, []
    for constraint in assessment.constraints:
        check = max((own(check) for each, check in assessment.goals if each == constraint), key=excess)
        if not check.holds().all():
            origin = f" ({constraint.process})" if constraint.process else ""
            short = study.display.show(abs(one(check.value) - constraint.limit), change_in(check.kind))
            sure = f" with {100 * study.confidence:.4g} % confidence" if study.confidence and study.margins else ""
            value = study.show(check.name, one(check.value))
            text = f"{study.describe(constraint)}{origin} is missed by {short}, at {value}{sure}{in_case(check)}"
            found.append(Blocker("goal", text))
    for check in (own(check) for check in assessment.model_checks if check.role == "range" and study.keeps_range):
        if not check.holds().all():
            found.append(Blocker("range", f"{breach(study, check)}; search.extrapolate: true would allow it"))
    return found


def cause(misses: list[list[Blocker]]) -> str:
    """Why nothing is feasible, from what stops the nearest misses."""
    roles = {each.role for blocked in misses for each in blocked}
    if "goal" in roles:
        return "No design meets the constraints" + (" within the model's range" if "range" in roles else "")
    return "No design lies within the model's range" if "range" in roles else "No design fits together"


def blockers(study: Study, points: dict[str, Array], count: int) -> list[list[Blocker]]:
    """For each design, what it fails and by how much."""
    found: list[list[Blocker]] = [[] for _ in range(count)]
    for rows, point in study.batches(points, count):
        assessment, numbers = Assessment(study, point), np.arange(count)[rows]
        fits, passes = (
            np.broadcast_to(assessment.passes(*roles), len(numbers)) for roles in (["fit"], ["goal", "range"])
        )
        for row, number in enumerate(numbers):
            if not fits[row]:
                found[number] = _misfit(study, {name: values[number : number + 1] for name, values in points.items()})
            elif not passes[row]:
                found[number] = _missed(assessment, row)
    return found
