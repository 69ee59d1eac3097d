"""Finding the designs at which to anchor a study's margins: rough optima, first with no margin and then with."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from finopt.judge.margins import anchored
from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.pool import MISFIT
from finopt.search.problem import Problem, traded
from finopt.search.progress import Progress, Stopped
from finopt.search.refine.optimum import find_optima, optima
from finopt.study.study import Study

FIRST_SAMPLE = 800
ROUNDS = 2


class Margined(NamedTuple):
    study: Study
    without: float | None = None  # the first objective's cost with no margin
    anchors: Array | None = None  # as rows of its space
    problem: Problem | None = None  # that found them


def with_margins(study: Study, progress: Progress | None = None) -> Margined:
    """The study, ready to be searched, swept or rated at its confidence."""
    if not (study.confidence and study.constraints) or study.margins:
        return Margined(study)
    if not study.searches:
        return Margined(anchored(study, [study.only_point]))
    starts, without, problem = None, None, None
    for _ in range(ROUNDS):
        problem = Problem(study, traded(study), like=problem)
        archive = Archive(problem, progress, shown=bool(study.margins))
        space, is_first = archive.space, starts is None
        if starts is None:
            starts = space.sample(max(FIRST_SAMPLE, 4 * space.combinations), np.random.default_rng(study.search.seed))
        with suppress(Stopped):  # even a search that is cut short needs its margins
            find_optima(archive, archive.visit(starts), closely=False)
            if is_first and archive.best_cost < np.inf:
                without = float(archive.best_cost)
        best = optima(archive)
        starts = best.x
        if anchors := [space.point(row) for row in best.x[best.violation < MISFIT]]:
            study = anchored(study, anchors)
        if not study.margins:
            break
    return Margined(study, without, starts, problem)
