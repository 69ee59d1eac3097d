"""When nothing is feasible: the designs that come nearest."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from finopt.judge.assessment import Assessment
from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.explore import evolution
from finopt.search.pool import MISFIT, Pool
from finopt.search.problem import Problem
from finopt.search.refine.optimum import find_optima, optima
from finopt.study.study import Constraint

MAX_TRIED = 8  # constraints


def _optimum(archive: Archive, problem: Problem) -> Array:
    """Of an easier problem, as a row of `archive`; no rows if that is infeasible too."""
    easier = Archive(problem, archive.progress)
    easier.consider(archive.elite().x)
    starts = evolution.explore(easier)
    if not evolution.enumerable(easier):
        find_optima(easier, starts)
    archive.evaluations += easier.evaluations
    best = optima(easier)
    return np.asarray(best.x[best.violation == 0])


def _missed_by_least_violation(archive: Archive) -> list[Constraint]:
    assessment = Assessment(archive.problem.study, archive.space.point(optima(archive).x[0]))
    return list(dict.fromkeys(constraint for constraint, check in assessment.goals if not check.holds().all()))


def _nearest_to_each(
    archive: Archive, constraints: Sequence[Constraint], waived: Sequence[Constraint]
) -> Iterator[Array]:
    for constraint in constraints[:MAX_TRIED]:
        yield _optimum(archive, Problem(archive.problem.study, [constraint], waived, like=archive.problem))


def nearest(archive: Archive) -> Pool:
    """The nearest misses, the least violation first. `archive` remembers them.

    For each constraint, that is the design nearest to it, in the case where it is worst, among those that meet all
    the others. If several are out of reach, each is approached without the rest of those. Then there is the best
    design outside the models' ranges; and, failing all these, the least violation of all.
    """
    study, rows = archive.problem.study, list[Array]()
    if study.searches:
        missed = _missed_by_least_violation(archive)
        rows += _nearest_to_each(archive, list(dict.fromkeys([*missed, *study.constraints])), ())
        if len(missed) > 1 and not any(map(len, rows)):
            rows += _nearest_to_each(archive, missed, missed)
        if study.keeps_range:
            anywhere = replace(study, search=study.search._replace(extrapolate=True))
            rows.append(_optimum(archive, Problem(anywhere, archive.problem.aims[:1], like=archive.problem)))
    if not any(map(len, rows)):
        rows.append(optima(archive).x[:1])
    pool = archive.visit(np.unique(np.concatenate(rows), axis=0))
    return pool.take(np.argsort(np.minimum(pool.violation, MISFIT), kind="stable"))
