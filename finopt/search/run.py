"""A whole search: an engine explores, then the optima and the front are refined."""

from collections.abc import Callable
from typing import Any, NamedTuple

from finopt.physics import Array
from finopt.search import misses
from finopt.search.archive import Archive
from finopt.search.confidence import with_margins
from finopt.search.explore import evolution
from finopt.search.problem import Pool, Problem, traded
from finopt.search.refine.front import find_front
from finopt.search.refine.optimum import best_of_each, find_optima, optima
from finopt.study.study import STOCK, Objective, Study

BEATEN = 1e-4  # the least relative gain that is worth telling of
Progress = Callable[[int, int], None]


class Found(NamedTuple):
    """The Pareto rows, best first; or, if nothing is feasible, the nearest misses."""

    study: Study  # with the margins of its confidence
    without_margin: float | None  # the first cost, if no confidence were asked for
    objectives: tuple[Objective, ...]
    points: dict[str, Array]  # a value of each variable for each row
    cost: Array
    feasible: bool
    beaten_outside: bool  # whether a design outside a model's range did better
    effort: dict[str, Any]
    archive: Archive
    complete: bool  # whether every design was rated


def _explore(archive: Archive, progress: Progress) -> tuple[Pool, bool]:
    """Starts for the local search, and whether every design has been rated."""
    study = archive.problem.study
    if study.search.method == "optuna" and study.searches:
        from finopt.search.explore import trials

        return trials.explore(archive, progress), False
    return evolution.explore(archive), evolution.enumerable(archive)


def search(study: Study, progress: Progress = lambda done, total: None) -> Found:
    study, without_margin = with_margins(study)
    archive = Archive(Problem(study, traded(study)))
    starts, complete = _explore(archive, progress)
    if not complete:
        if STOCK in study.variables:  # too many families for the exploring stage to rank
            best_of_each(archive, list(study.variables).index(STOCK))
        find_optima(archive, starts)
    near = None
    if optima(archive).violation[0] > 0:
        near = misses.nearest(archive)
        if optima(archive).violation[0] == 0:  # the way to one constraint led into the feasible region
            near = None
            find_optima(archive, archive.elite())
    rows = near or find_front(archive, complete)
    effort = {"method": study.search.method, "seed": study.search.seed, "evaluations": archive.evaluations}
    if study.search.method == "optuna" and study.searches:
        effort |= {"sampler": study.search.sampler, "trials": len(starts.x)}
    beaten = bool(archive.best_outside < rows.cost[0, 0] - BEATEN * abs(rows.cost[0, 0]))
    return Found(
        study,
        without_margin,
        archive.problem.objectives,
        archive.space.values(rows.x),
        rows.cost,
        near is None,
        beaten,
        effort,
        archive,
        complete,
    )
