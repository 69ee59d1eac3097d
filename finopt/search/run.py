"""A whole search: an engine explores, then the optima and the front are refined."""

from typing import Any, NamedTuple

from finopt.physics import Array
from finopt.search import misses
from finopt.search.archive import Archive
from finopt.search.confidence import with_margins
from finopt.search.explore import evolution
from finopt.search.pool import Pool
from finopt.search.problem import Problem, traded
from finopt.search.progress import Progress, Stopped
from finopt.search.refine.front import find_front, known_front
from finopt.search.refine.optimum import best_of_each, find_optima, optima
from finopt.study.study import STOCK, Objective, Study

BEATEN = 1e-4  # the least relative gain that is worth telling of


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
    exhaustive: bool  # whether every design was rated or ruled out
    stopped_at: str  # the stage at which it was cut short; empty if it finished


def _refined(archive: Archive, starts: Pool, exhaustive: bool) -> Pool:
    """The front, or else the nearest misses."""
    study, progress = archive.problem.study, archive.progress
    if not exhaustive:
        progress.begin("Finding the best design")
        if STOCK in study.variables:  # too many families for the exploring stage to rank
            best_of_each(archive, list(study.variables).index(STOCK))
        find_optima(archive, starts)
    if optima(archive).violation[0] > 0:
        progress.begin("Finding the nearest misses")
        nearest = misses.nearest(archive)
        if optima(archive).violation[0] > 0:
            return nearest
        find_optima(archive, archive.elite())  # the way to one constraint led into the feasible region
    progress.begin("Tracing the front")
    return known_front(archive) if exhaustive else find_front(archive)


def search(study: Study, progress: Progress | None = None) -> Found:
    """If `progress` is stopped or the time runs out, this gives the best designs so far."""
    progress = progress or Progress()
    progress.allow(study.search.time_limit if study.searches else None)
    progress.begin("Setting the margins")
    margined = with_margins(study, progress)
    study, objectives = margined.study, traded(study)
    archive = Archive(Problem(study, objectives, like=margined.problem), progress, shown=True)
    effort: dict[str, Any] = {"method": study.search.method, "seed": study.search.seed}
    with_optuna = study.search.method == "optuna" and study.searches
    exhaustive, stopped_at = not with_optuna and evolution.enumerable(archive), ""
    try:
        progress.begin("Exploring")
        if margined.anchors is not None:
            archive.visit(margined.anchors)
        if with_optuna:
            from finopt.search.explore import trials

            effort |= {"sampler": study.search.sampler, "trials": 0}
            starts = trials.explore(archive, effort)
        else:
            starts = evolution.explore(archive)
        rows = _refined(archive, starts, exhaustive)
    except Stopped:
        best, exhaustive, stopped_at = optima(archive).take([0]), False, progress.stage
        rows = known_front(archive) if best.violation[0] == 0 else best
    archive.progress = Progress()  # what is asked of it later is no part of this search
    effort |= {"evaluations": archive.evaluations, "finished": not stopped_at}
    first = float(rows.cost[0, 0])
    return Found(
        study=study,
        without_margin=margined.without,
        objectives=objectives,
        points=archive.space.values(rows.x),
        cost=rows.cost,
        feasible=bool(rows.violation[0] == 0),
        beaten_outside=bool(archive.best_outside < first - BEATEN * abs(first)),
        effort=effort,
        archive=archive,
        exhaustive=exhaustive,
        stopped_at=stopped_at,
    )
