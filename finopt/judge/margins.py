"""Margins with which each constraint holds at the study's confidence.

Simulating every design would take thousands of searches. So a design near the limit, an anchor, is simulated once,
which shows where the uncertain inputs stand when the constraint is at its quantile: h low, the day hot. Every other
design is then rated once more, with its inputs there. That is exact for one input, and right to first order for
several.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from finopt.judge.assessment import Assessment, excess
from finopt.judge.scatter import perturbed_values
from finopt.judge.simulation import Simulation
from finopt.model.declare import one
from finopt.study.study import Constraint, Margin, Study

SLACK = 0.05  # of the risk: a search aims this much under it, and one design passes this much over it
MOST_SLACK = 0.0025
NEIGHBOURS = 0.02  # share of the samples, each side of the quantile, that show where the inputs stand
ALIKE = 0.93  # cosine from which two constraints share one further rating


class _Quantile(NamedTuple):
    draws: dict[str, float]  # of each input, there
    value: float


def _risk(study: Study) -> float:
    """The chance of a miss that is allowed. The slack lets a winner pass again when it is rated on its own."""
    assert study.confidence
    slack = min(SLACK * (1 - study.confidence), MOST_SLACK)
    return 1 - study.confidence + (-slack if study.searches else slack)


def _quantile(simulation: Simulation, case: str, constraint: Constraint, risk: float) -> _Quantile | None:
    """None if the value does not scatter."""
    if not simulation.draws:
        return None
    made = simulation.made(case)
    rows = np.flatnonzero(made.fits & np.isfinite(made.values[constraint.name]))
    values = made.values[constraint.name][rows]
    if not len(rows) or np.ptp(values) <= 1e-9 * np.abs(values).max():
        return None
    worst_first = np.argsort(-constraint.cost(values))
    place, reach = risk * len(rows), min(NEIGHBOURS, risk) * len(rows)
    near = rows[worst_first[int(place - reach) : int(place + reach) + 1]]
    draws = {name: float(each[near].mean()) for name, each in simulation.draws.items()}
    return _Quantile(draws, float(np.interp(place - 0.5, np.arange(len(rows)), values[worst_first])))


def _are_alike(first: Mapping[str, float], second: Mapping[str, float]) -> bool:
    one_way, other = (np.array([each.get(name, 0) for name in second]) for each in (first, second))
    return bool(one_way @ other > ALIKE * np.linalg.norm(one_way) * np.linalg.norm(other))


def _stretch(anchor: Assessment, margin: Margin, name: str, quantile: float) -> float:
    """The margin that a value needs, over the shift that it gets with the inputs where `margin` has them."""
    rating, case = anchor.ratings[margin.case], anchor.cases[margin.case]
    nominal = one(rating.values[name])
    shift = one(perturbed_values(anchor.study, case, rating, dict(margin.draws), [name])[name]) - nominal
    return (quantile - nominal) / shift if shift else 0.0


def _nearest_to_limit(simulations: Sequence[Simulation], constraint: Constraint, case: str) -> Simulation | None:
    """The first of those that are on the limit or past it, or else the nearest. None if it applies to none."""

    def nearness(simulation: Simulation) -> float:
        return round(min(excess(simulation.assessment.goal(constraint, case)), 0), 3)

    return max((each for each in simulations if each.assessment.applies(constraint, case)), key=nearness, default=None)


def anchored(study: Study, anchors: Sequence[Mapping[str, Any]]) -> Study:
    """The study with its margins. Each constraint takes its own at the anchor that is nearest to its limit."""
    names, risk = [each.name for each in study.constraints], _risk(study)
    simulations = [Simulation(Assessment(study, point), names) for point in anchors]
    margins: list[Margin] = []
    for case in simulations[0].assessment.ratings:
        for constraint in study.constraints_in(case):
            simulation = _nearest_to_limit(simulations, constraint, case)
            if not (simulation and (quantile := _quantile(simulation, case, constraint, risk))):
                continue
            alike = (each for each in margins if each.case == case and _are_alike(dict(each.draws), quantile.draws))
            if not (margin := next(alike, None)):
                margins.append(margin := Margin(case, tuple(quantile.draws.items()), {}))
            stretch = _stretch(simulation.assessment, margin, constraint.name, quantile.value)
            margin.stretches[constraint.name, constraint.at_least] = stretch
    return replace(study, margins=tuple(margins))
