"""When nothing is feasible: the designs that come nearest."""

from dataclasses import replace

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.explore import evolution
from finopt.search.problem import MISFIT, Pool, Problem
from finopt.search.refine.optimum import find_optima, optima
from finopt.study.study import Objective, Study

MAX_TRIED = 8


def _best_of(archive: Archive, study: Study, objective: Objective) -> Array:
    """The optimum of an easier study, as a row of `archive`; no rows if that is infeasible too."""
    easier = Archive(Problem(study, [objective]))
    starts = evolution.explore(easier)
    if not evolution.enumerable(easier):
        find_optima(easier, starts)
    archive.evaluations += easier.evaluations
    best = optima(easier)
    return np.asarray(best.x[best.violation == 0])


def nearest(archive: Archive) -> Pool:
    """For each constraint, the design nearest to it among those that meet all the others; the best
    design outside the models' ranges; and the least violation of all. `archive` remembers them."""
    study, rows = archive.problem.study, []
    if study.searches:
        for blocker in study.constraints[:MAX_TRIED]:
            others = tuple(each for each in study.constraints if each is not blocker)
            rows.append(
                _best_of(archive, replace(study, constraints=others), Objective(blocker.name, blocker.at_least))
            )
        if study.keeps_range:
            anywhere = replace(study, search=study.search._replace(extrapolate=True))
            rows.append(_best_of(archive, anywhere, archive.problem.objectives[0]))
    if not any(len(each) for each in rows):
        rows.append(optima(archive).x[:1])
    pool = archive.visit(np.concatenate(rows))
    pool = pool.take(np.unique(pool.x, axis=0, return_index=True)[1])
    return pool.take(np.argsort(np.minimum(pool.violation, MISFIT), kind="stable"))
