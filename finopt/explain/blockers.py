"""What stops a design from being feasible."""

from finopt.explain.advice import breach
from finopt.model.evaluator import Rating
from finopt.study.study import Study
from finopt.study.text.quantities import change_in


def blockers(study: Study, rating: Rating) -> list[str]:
    """What one design fails, and by how much."""
    if misfits := [check for check in rating.checks if check.role == "fit" and not check.holds().all()]:
        return [f"{check.key}: {check.fault()}" for check in misfits[:1] if check.fault]
    found = []
    for constraint, check in zip(study.constraints, study.goal_checks(rating), strict=True):
        if not check.holds().all():
            value = float(check.value.flat[0])
            kind = change_in(check.kind)
            origin = f" ({constraint.process})" if constraint.process else ""
            short = study.display.show(abs(value - constraint.limit), kind)
            found.append(
                f"{study.describe(constraint)}{origin} is missed by {short}, at {study.show(check.name, value)}"
            )
    outside = [c for c in rating.checks if c.role == "range" and study.keeps_range and not c.holds().all()]
    return [*found, *(f"{breach(study, check)}; search.extrapolate: true would allow it" for check in outside)]
