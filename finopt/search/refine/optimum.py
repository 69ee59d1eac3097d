"""The optimum of each objective on its own."""

from typing import Any

import numpy as np

from finopt.physics import Array
from finopt.search.problem import Pool, Problem
from finopt.search.refine.descent import Descent, Effort
from finopt.search.refine.targets import Targets

TIE = 1e-7  # a relative difference in an objective that counts as none
MAX_STARTS = 60


def _effort(problem: Problem) -> Effort:
    if problem.slow:
        return Effort(1e-8, 1e-6, 0.01, 12, 2, 0 if len(problem.space.continuous) else 5000)
    return Effort(1e-10, 1e-7, 0.02, 60, 2, 100_000)


def _alone(problem: Problem) -> Targets:
    count = len(problem.objectives)
    return Targets.least(np.arange(count), np.full((count, count), np.inf))


def find_optima(problem: Problem, starts: Pool) -> None:
    """Descend on each objective from the best design of each family, and from `starts`."""
    targets, elite = _alone(problem), problem.elite()
    chosen = []
    for row in range(len(targets.caps)):
        own, others = (np.argsort(targets.take(row).score(problem.level(p.cost), p.violation)) for p in (elite, starts))
        own = own[np.sort(np.unique(problem.family(elite.x[own]), return_index=True)[1])]
        chosen.append(Pool.join([elite.take(own[:MAX_STARTS]), starts.take(others[: 3 if row else 12])]))
    owner = np.repeat(np.arange(len(chosen)), [len(pool.x) for pool in chosen])
    Descent(problem, Pool.join(chosen), targets, owner, _effort(problem)).run()
    if len(problem.space.continuous) and (best := optima(problem)).violation[0] == 0:
        _confirm(problem, best.x[0])
        _break_ties(problem)


def _confirm(problem: Problem, start: Array) -> None:
    """Hand the winner to scipy's SLSQP, a second solver that finishes anything the first left undone."""
    from scipy.optimize import minimize

    free = problem.space.continuous
    cache: dict[bytes, tuple[Array, Array]] = {}

    def at(point: Array) -> tuple[Array, Array]:
        if point.tobytes() not in cache:
            rows = np.tile(start, (len(free) + 1, 1))
            nudge = np.where(point > 0.5, -1e-7, 1e-7)
            rows[:, free] = np.clip(point, 0, 1) + np.r_[np.zeros((1, len(free))), np.diag(nudge)]
            pool, excess = problem.rate(rows)
            values = np.c_[problem.level(pool.cost)[:, 0], -excess]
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
        problem.visit(row[None])


def _break_ties(problem: Problem) -> None:
    """Spend what does not matter to an objective, such as a base's thickness, on the others."""
    count = len(problem.objectives)
    if count > 1:
        best = optima(problem)
        own = np.eye(count, dtype=bool)
        targets = Targets(1.0 * ~own, np.where(own, problem.level(best.cost) + TIE / 2, np.inf))
        Descent(problem, best, targets, np.arange(count), Effort(1e-6, 1e-4, 0, 0, 0, 0)).run()


def optima(problem: Problem) -> Pool:
    """The best design yet for each objective. Of two that tie, one clearly better in the others wins."""
    elite = problem.elite()
    level, rows = problem.level(elite.cost), []
    for column in range(level.shape[1]):
        score = _alone(problem).take(column).score(level, elite.violation)
        rest = np.where(score <= score.min() + TIE, level.sum(1), np.inf)
        rows.append(rest.argmin() if rest.min() < rest[score.argmin()] - 1e-2 else score.argmin())
    return elite.take(rows)
