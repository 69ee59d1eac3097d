"""When nothing is feasible: the designs that come nearest, and what stops each."""

from dataclasses import replace

import numpy as np

from finopt.explain.advice import breach
from finopt.model.evaluator import Rating
from finopt.physics import Array
from finopt.search.explore import evolution
from finopt.search.problem import MISFIT, Problem
from finopt.search.refine.optimum import find_optima, optima
from finopt.study.study import Objective, Study
from finopt.study.text.quantities import change_in

MAX_TRIED = 8


def _best_of(problem: Problem, study: Study, objective: Objective) -> Array:
    """The optimum of an easier study, as a row of `problem`; no rows if that is infeasible too."""
    easier = Problem(study, [objective])
    starts = evolution.explore(easier)
    if not evolution.enumerable(easier):
        find_optima(easier, starts)
    problem.evaluations += easier.evaluations
    best = optima(easier)
    return np.asarray(best.x[best.violation == 0])


def nearest(problem: Problem) -> Array:
    """For each constraint, the design nearest to it among those that meet all the others; the best
    design outside the models' ranges; and the least violation of all. `problem` remembers them."""
    study, rows = problem.study, []
    if study.searches:
        for blocker in study.constraints[:MAX_TRIED]:
            others = tuple(each for each in study.constraints if each is not blocker)
            rows.append(
                _best_of(problem, replace(study, constraints=others), Objective(blocker.name, blocker.at_least))
            )
        if problem.keeps_range:
            anywhere = replace(study, search=study.search._replace(extrapolate=True))
            rows.append(_best_of(problem, anywhere, problem.objectives[0]))
    if not any(len(each) for each in rows):
        rows.append(optima(problem).x[:1])
    pool = problem.visit(np.concatenate(rows))
    pool = pool.take(np.unique(pool.x, axis=0, return_index=True)[1])
    return np.asarray(pool.x[np.argsort(np.minimum(pool.violation, MISFIT), kind="stable")])


def blockers(problem: Problem, row: Array) -> list[str]:
    """What one design fails, and by how much."""
    study = problem.study
    rating = Rating(study.design(problem.space.values(row[None])))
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
    outside = [c for c in rating.checks if c.role == "range" and problem.keeps_range and not c.holds().all()]
    return [*found, *(f"{breach(study, check)}; search.extrapolate: true would allow it" for check in outside)]
