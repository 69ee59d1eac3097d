"""The optimum of each objective on its own."""

from typing import Any

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.pool import Pool, ranks_within
from finopt.search.refine.descent import Descent, Effort
from finopt.search.refine.targets import Targets

TIE = 1e-7  # a relative difference in an objective that counts as none
CLEARLY = 1e-2  # and one that is worth giving up a tie for
MAX_FAMILIES = 60  # refined for each objective, the most promising first
STARTS_FIRST, STARTS_OTHER = 8, 3  # taken from the exploring stage, for the first objective and for each other

CHEAP = Effort(tolerance=1e-10, gain=1e-7, rivals=0.02, beam=24, tried=6, coarse=0.1, reach=2, scan=100_000)
COSTLY = Effort(tolerance=1e-8, gain=1e-6, rivals=0.01, beam=16, tried=4, coarse=0.15, reach=2, scan=8000)
ROUGH = Effort(tolerance=1e-5, gain=1e-3, rivals=0.01, beam=4, tried=2)
EACH = Effort(tolerance=3e-6, gain=1e-5, beam=4, tried=2, reach=1)
TIES = Effort(tolerance=1e-6, gain=1e-4)


def each_alone(archive: Archive) -> Targets:
    """A target for each objective, with no cap on the others."""
    count = len(archive.problem.aims)
    return Targets.least(np.arange(count), np.full((count, count), np.inf))


def _scores(archive: Archive, pool: Pool, objective: int) -> Array:
    return each_alone(archive).take(objective).score(archive.level(pool.cost), pool.violation)


def _best_first(archive: Archive, pool: Pool, objective: int) -> Pool:
    return pool.take(np.argsort(_scores(archive, pool, objective), kind="stable"))


def find_optima(archive: Archive, starts: Pool, closely: bool = True) -> None:
    """Descend on each objective from the best design of each family, and from `starts`.

    Unless `closely`, a few starts do, and the last digits and the ties are left.
    """
    elite, chosen = archive.elite(), []
    family = archive.space.family(elite.x)
    for objective in range(len(archive.problem.aims)):
        leaders = elite.take(ranks_within(family, _scores(archive, elite, objective)) == 0)
        families = _best_first(archive, leaders, objective).take(slice(MAX_FAMILIES if closely else STARTS_OTHER))
        others = _best_first(archive, starts, objective)
        chosen.append(
            Pool.join([families, others.take(slice(STARTS_OTHER if objective or not closely else STARTS_FIRST))])
        )
    owner = np.repeat(np.arange(len(chosen)), [len(pool.x) for pool in chosen])
    effort = ROUGH if not closely else COSTLY if archive.problem.costly else CHEAP
    Descent(archive, Pool.join(chosen), each_alone(archive), owner, effort).run()
    if closely and len(archive.space.continuous) and (best := optima(archive)).violation[0] == 0:
        _confirm(archive, best.x[0])
        _break_ties(archive)


def best_of_each(archive: Archive, axis: int, refine: bool = True) -> Pool:
    """For each option of a named variable, its optimum of the first objective or its nearest miss; the best first."""
    elite = archive.elite()
    best = elite.take(ranks_within(elite.x[:, axis], _scores(archive, elite, 0)) == 0)
    if refine:
        targets = each_alone(archive).take(np.zeros(len(best.x), int))
        descent = Descent(archive, best, targets, np.arange(len(best.x)), EACH)
        descent.run()
        best = descent.pool
    return _best_first(archive, best, 0)


def _confirm(archive: Archive, start: Array) -> None:
    """Hand the winner to scipy's SLSQP, whose line search finishes what a trust region left undone."""
    from scipy.optimize import minimize

    free = archive.space.continuous
    known: dict[bytes, tuple[Array, Array]] = {}

    def at(point: Array) -> tuple[Array, Array]:
        """The objective and the room inside each limit; and their gradients."""
        if point.tobytes() not in known:
            rows = np.tile(start, (len(free) + 1, 1))
            nudge = np.where(point > 0.5, -1e-7, 1e-7)
            rows[:, free] = np.clip(point, 0, 1) + np.r_[np.zeros((1, len(free))), np.diag(nudge)]
            pool, excess, _ = archive.rate(rows)
            values = np.c_[archive.level(pool.cost)[:, 0], -excess]
            known[point.tobytes()] = values[0], (values[1:] - values[0]).T / nudge
        return known[point.tobytes()]

    values, gradients = at(start[free])
    margin = np.where(gradients[1:].any(1), 1e-9, -1e-9)  # a limit that these variables cannot move may be just met
    settings: dict[str, Any] = {
        "method": "SLSQP",
        "x0": start[free],
        "fun": lambda point: at(point)[0][0],
        "jac": lambda point: at(point)[1][0].copy(),
        "bounds": [(0, 1)] * len(free),
        "constraints": {"type": "ineq", "fun": lambda p: at(p)[0][1:] - margin, "jac": lambda p: at(p)[1][1:]},
        "options": {"ftol": 1e-8 if archive.problem.costly else 1e-10, "maxiter": 25},
    }
    found = minimize(**settings)
    if found.fun < values[0] - TIE:
        row = start.copy()
        row[free] = np.clip(found.x, 0, 1).round(11)  # on a bound, not a hair from it
        archive.visit(row[None])


def _break_ties(archive: Archive) -> None:
    """Spend what does not matter to an objective, such as a base's thickness, on the others."""
    count = len(archive.problem.aims)
    if count > 1:
        best = optima(archive)
        own = np.eye(count, dtype=bool)
        targets = Targets(1.0 * ~own, np.where(own, archive.level(best.cost) + TIE / 2, np.inf))
        descent = Descent(archive, best, targets, np.arange(count), TIES)
        descent.scores -= CLEARLY  # a smaller gain would not be taken
        descent.run()


def optima(archive: Archive) -> Pool:
    """The best design yet for each objective. Of two that tie, one clearly better in the others wins."""
    elite = archive.elite()
    level, rows = archive.level(elite.cost), []
    for objective in range(level.shape[1]):
        score = _scores(archive, elite, objective)
        overall = np.where(score <= score.min() + TIE, level.sum(1), np.inf)
        rows.append(overall.argmin() if overall.min() < overall[score.argmin()] - CLEARLY else score.argmin())
    return elite.take(rows)
