"""The optimum of each objective on its own."""

from typing import Any

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.problem import Pool
from finopt.search.refine.descent import Descent, Effort
from finopt.search.refine.targets import Targets

TIE = 1e-7  # a relative difference in an objective that counts as none
CLEARLY = 1e-2  # and one that is worth giving up a tie for
MAX_FAMILIES = 60  # refined for each objective, the most promising first
STARTS_FIRST, STARTS_OTHER = 12, 3  # taken from the exploring stage, for the first objective and for each other

CHEAP = Effort(tolerance=1e-10, gain=1e-7, rivals=0.02, beam=60, reach=2, scan=100_000)
COSTLY = Effort(tolerance=1e-8, gain=1e-6, rivals=0.01, beam=12, reach=2, scan=5000)  # where a rating iterates
ROUGH = Effort(tolerance=1e-6, gain=1e-4, rivals=0.01, beam=4, reach=1, scan=1500)
EACH = Effort(tolerance=1e-9, gain=1e-6, beam=4, reach=1)
TIES = Effort(tolerance=1e-6, gain=1e-4)


def _effort(archive: Archive, closely: bool) -> Effort:
    if not closely:  # with steps alone, the scan of the grid nearby does the work of branching
        return ROUGH if len(archive.space.continuous) else ROUGH._replace(beam=0)
    if not archive.problem.slow:
        return CHEAP
    return COSTLY._replace(scan=0) if len(archive.space.continuous) else COSTLY


def _alone(archive: Archive) -> Targets:
    count = len(archive.problem.objectives)
    return Targets.least(np.arange(count), np.full((count, count), np.inf))


def find_optima(archive: Archive, starts: Pool, closely: bool = True) -> None:
    """Descend on each objective from the best design of each family, and from `starts`.

    Unless `closely`, a few starts do, and the last digits and the ties are left.
    """
    targets, elite = _alone(archive), archive.elite()
    chosen = []
    for row in range(len(targets.caps)):
        own, others = (np.argsort(targets.take(row).score(archive.level(p.cost), p.violation)) for p in (elite, starts))
        own = own[np.sort(np.unique(archive.space.family(elite.x[own]), return_index=True)[1])]
        chosen.append(
            Pool.join(
                [
                    elite.take(own[: MAX_FAMILIES if closely else STARTS_OTHER]),
                    starts.take(others[: STARTS_OTHER if row or not closely else STARTS_FIRST]),
                ]
            )
        )
    owner = np.repeat(np.arange(len(chosen)), [len(pool.x) for pool in chosen])
    Descent(archive, Pool.join(chosen), targets, owner, _effort(archive, closely)).run()
    if closely and len(archive.space.continuous) and (best := optima(archive)).violation[0] == 0:
        _confirm(archive, best.x[0])
        _break_ties(archive)


def best_of_each(archive: Archive, axis: int, refine: bool = True) -> Pool:
    """For each option of a named variable, its optimum of the first objective or its nearest miss; the best first."""
    elite, first = archive.elite(), _alone(archive)
    order = np.argsort(first.take(0).score(archive.level(elite.cost), elite.violation), kind="stable")
    best = elite.take(order[np.unique(elite.x[order, axis], return_index=True)[1]])
    if refine:
        descent = Descent(archive, best, first.take(np.zeros(len(best.x), int)), np.arange(len(best.x)), EACH)
        descent.run()
        best = descent.pool
    return best.take(np.argsort(first.take(0).score(archive.level(best.cost), best.violation), kind="stable"))


def _confirm(archive: Archive, start: Array) -> None:
    """Hand the winner to scipy's SLSQP, a second solver that finishes anything the first left undone."""
    from scipy.optimize import minimize

    free = archive.space.continuous
    cache: dict[bytes, tuple[Array, Array]] = {}

    def at(point: Array) -> tuple[Array, Array]:
        if point.tobytes() not in cache:
            rows = np.tile(start, (len(free) + 1, 1))
            nudge = np.where(point > 0.5, -1e-7, 1e-7)
            rows[:, free] = np.clip(point, 0, 1) + np.r_[np.zeros((1, len(free))), np.diag(nudge)]
            pool, excess = archive.rate(rows)
            values = np.c_[archive.level(pool.cost)[:, 0], -excess]
            cache[point.tobytes()] = values[0], (values[1:] - values[0]).T / nudge
        return cache[point.tobytes()]

    first = at(start[free])[0]
    margin = np.where(np.abs(at(start[free])[1][1:]).any(1), 1e-9, -1e-9)
    settings: dict[str, Any] = {
        "method": "SLSQP",
        "x0": start[free],
        "fun": lambda point: at(point)[0][0],
        "jac": lambda point: at(point)[1][0].copy(),
        "bounds": [(0, 1)] * len(free),
        "constraints": {"type": "ineq", "fun": lambda p: at(p)[0][1:] - margin, "jac": lambda p: at(p)[1][1:]},
        "options": {"ftol": 1e-10, "maxiter": 25},
    }
    found = minimize(**settings)
    if found.fun < first[0] - TIE:
        row = start.copy()
        row[free] = np.clip(found.x, 0, 1).round(11)  # on a bound, not a hair from it
        archive.visit(row[None])


def _break_ties(archive: Archive) -> None:
    """Spend what does not matter to an objective, such as a base's thickness, on the others."""
    count = len(archive.problem.objectives)
    if count > 1:
        best = optima(archive)
        own = np.eye(count, dtype=bool)
        targets = Targets(1.0 * ~own, np.where(own, archive.level(best.cost) + TIE / 2, np.inf))
        Descent(archive, best, targets, np.arange(count), TIES).run()


def optima(archive: Archive) -> Pool:
    """The best design yet for each objective. Of two that tie, one clearly better in the others wins."""
    elite = archive.elite()
    level, rows = archive.level(elite.cost), []
    for column in range(level.shape[1]):
        score = _alone(archive).take(column).score(level, elite.violation)
        rest = np.where(score <= score.min() + TIE, level.sum(1), np.inf)
        rows.append(rest.argmin() if rest.min() < rest[score.argmin()] - CLEARLY else score.argmin())
    return elite.take(rows)
