"""What stops a design from being feasible."""

from dataclasses import replace

import numpy as np

from finopt.explain.advice import breach, in_case
from finopt.judge.assessment import Assessment, excess
from finopt.model.declare import Check, one
from finopt.physics import Array
from finopt.study.study import Study
from finopt.study.text.quantities import change_in


def _misfit(study: Study, point: dict[str, Array]) -> list[str]:
    failed = (c for c in Assessment(study, point).checks if c.role == "fit" and c.fault and not c.holds().all())
    return [f"{check.key}{in_case(check)}: {check.fault()}" for check in failed if check.fault][:1]


def _missed(assessment: Assessment, row: int) -> list[str]:
    def own(check: Check) -> Check:
        return replace(check, value=check.value[row] if np.size(check.value) > 1 else check.value)

    study, found = assessment.study, []
    for constraint in study.constraints:
        cases = (case for case in assessment.ratings if assessment.applies(constraint, case))
        check = max((own(assessment.goal(constraint, case)) for case in cases), key=excess, default=None)
        if check and not check.holds().all():
            origin = f" ({constraint.process})" if constraint.process else ""
            short = study.display.show(abs(one(check.value) - constraint.limit), change_in(check.kind))
            sure = f" with {100 * study.confidence:.4g} % confidence" if study.confidence and study.margins else ""
            value = study.show(check.name, one(check.value))
            found.append(f"{study.describe(constraint)}{origin} is missed by {short}, at {value}{sure}{in_case(check)}")
    ranges = (own(check) for check in assessment.checks if check.role == "range" and study.keeps_range)
    return found + [
        f"{breach(study, c)}; search.extrapolate: true would allow it" for c in ranges if not c.holds().all()
    ]


def blockers(study: Study, points: dict[str, Array], count: int) -> list[list[str]]:
    """For each design, what it fails and by how much."""
    found: list[list[str]] = [[] for _ in range(count)]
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
