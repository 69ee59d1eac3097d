"""Margins with which each constraint holds at the study's confidence.

Simulating every design would take thousands of searches. So a design near the limit is simulated once, which shows
where the uncertain inputs stand when the constraint is at its quantile: h low, the day hot. Every other design is
then rated once more, with its inputs there. That is exact for one input, and right to first order for several.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from finopt.judge.assessment import Assessment, excess, perturbed_values
from finopt.judge.simulation import Simulation, simulate
from finopt.model.declare import one
from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.problem import MISFIT, Problem, traded
from finopt.search.refine.optimum import find_optima, optima
from finopt.study.study import Constraint, Margin, Study

SLACK = 0.05  # of the risk: a search aims this much under it, and one design passes this much over it
MOST_SLACK = 0.0025
NEIGHBOURS = 0.02  # share of the samples, each side of the quantile, that show where the inputs stand
ALIKE = 0.93  # cosine from which two constraints share one further rating
FIRST_SAMPLE = 1500
ROUNDS = 2


class Margined(NamedTuple):
    study: Study
    without: float | None  # the first objective's cost with no margin


def _where_it_fails(found: Simulation, case: str, constraint: Constraint, risk: float) -> tuple[Array, float] | None:
    """The inputs' draws at the quantile, and the value there; None if the value does not scatter."""
    rows = np.flatnonzero(found.fits[case] & np.isfinite(found.values[case][constraint.name]))
    values = found.values[case][constraint.name][rows]
    if not len(rows) or np.ptp(values) <= 1e-9 * np.abs(values).max():
        return None
    worst_first = np.argsort(constraint.measure(values) * (1 if constraint.at_least else -1))
    place, reach = risk * len(rows), min(NEIGHBOURS, risk) * len(rows)
    near = rows[worst_first[int(place - reach) : int(place + reach) + 1]]
    quantile = np.interp(place - 0.5, np.arange(len(rows)), values[worst_first])
    return np.array([draws[near].mean() for draws in found.draws.values()]), float(quantile)


def _margins(study: Study, anchors: list[dict[str, Array]], risk: float) -> tuple[Margin, ...]:
    """Each constraint takes its margin at the anchor that is nearest to its limit."""
    assessed, names = [Assessment(study, point) for point in anchors], [each.name for each in study.constraints]
    simulated: dict[int, Simulation | None] = {}
    margins: list[Margin] = []
    for case in assessed[0].ratings:
        for constraint in study.constraints:
            having = [at for at, each in enumerate(assessed) if each.applies(constraint, case)]
            if not having:
                continue
            at = max(having, key=lambda at: round(min(excess(assessed[at].goal(constraint, case)), 0), 3))
            if at not in simulated:
                simulated[at] = simulate(study, anchors[at], names)
            if not ((found := simulated[at]) and (failing := _where_it_fails(found, case, constraint, risk))):
                continue
            draws, quantile = failing
            for margin in (each for each in margins if each.case == case):
                known = np.array([dict(margin.draws).get(name, 0) for name in found.draws])
                if known @ draws > ALIKE * np.linalg.norm(known) * np.linalg.norm(draws):
                    break
            else:
                margins.append(margin := Margin(case, tuple(zip(found.draws, draws.tolist(), strict=True)), {}))
            rating, name = assessed[at].ratings[case], constraint.name
            nominal = one(rating.values[name])
            shift = (
                one(perturbed_values(study, assessed[at].cases[case], rating, dict(margin.draws), [name])[name])
                - nominal
            )
            margin.stretches[name, constraint.at_least] = (quantile - nominal) / shift if shift else 0.0
    return tuple(margins)


def with_margins(study: Study) -> Margined:
    """The study, ready to be searched, swept or rated at its confidence."""
    if not (study.confidence and study.constraints) or study.margins:
        return Margined(study, None)
    slack = min(SLACK * (1 - study.confidence), MOST_SLACK)
    risk = 1 - study.confidence + (-slack if study.searches else slack)
    if not study.searches:
        point = {name: variable.at(np.zeros(())) for name, variable in study.variables.items()}
        return Margined(replace(study, margins=_margins(study, [point], risk)), None)
    starts, without = None, None
    for _ in range(ROUNDS):
        archive = Archive(Problem(study, traded(study)))
        sample = partial(archive.space.sample, max(FIRST_SAMPLE, 4 * archive.space.combinations))
        rows = sample(np.random.default_rng(study.search.seed)) if starts is None else starts
        find_optima(archive, archive.visit(rows), closely=False)
        best = optima(archive)
        if starts is None and best.violation[0] == 0:
            without = float(best.cost[0, 0])
        starts, points = best.x, archive.space.values(best.x)
        anchors = [
            {name: values[row] for name, values in points.items()} for row in np.flatnonzero(best.violation < MISFIT)
        ]
        if anchors:
            study = replace(study, margins=_margins(study, anchors, risk))
    return Margined(study, without)
