"""Why the winner wins: each variable through the optimum, and what the limits that hold it cost."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from finopt.explain import advice
from finopt.explain.outcome import Outcome
from finopt.judge import table
from finopt.judge.assessment import excess
from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.problem import Problem
from finopt.search.refine.optimum import find_optima, optima
from finopt.study.reading.reader import check_bounds
from finopt.study.study import Constraint, Study, Variable

SLICE_POINTS = 80
RELAXATION = 0.1
MAX_RELAXED = 12
NEARLY = 0.02


class Relaxation(NamedTuple):
    name: str  # of the variable or the result
    limit: str
    active: bool  # reached exactly, not merely within the relaxation
    relaxed: str
    value: float  # of the first objective, searched again from the winner
    gain: float  # improvement, in the objective's unit


def thinned(variable: Variable, most: int) -> Array:
    """At most `most` values of a variable, ends included and in order."""
    if not variable.size:
        return np.linspace(variable.low, variable.high, most)
    index = np.unique(np.round(np.linspace(0, variable.size - 1, min(most, variable.size))))
    return np.sort(variable.at(index))


def slices(outcome: Outcome) -> dict[str, table.Columns]:
    """Each variable over its range, with the others as in the winner."""
    found, best = {}, outcome.best
    for name, variable in outcome.study.variables.items():
        if variable.size != 1 and best[name] is not None and not variable.options:
            values = np.union1d(thinned(variable, SLICE_POINTS), outcome.point[name])
            found[name] = table.rate(outcome.study, outcome.point | {name: values}, len(values))
    return found


def nearly_as_good(slices: dict[str, table.Columns]) -> tuple[int, int] | None:
    """The least and the most fins that cool within `NEARLY` of the best count, with all else as in the winner."""
    columns = slices.get("fins.count")
    if columns is None:
        return None
    resistance = np.nan_to_num(np.abs(columns["thermal_resistance"]), nan=np.inf)
    if resistance.argmin() in (0, len(resistance) - 1):  # the best count lies beyond the range
        return None
    counts = columns["fins.count"][resistance <= resistance.min() * (1 + NEARLY)]
    return int(counts.min()), int(counts.max())


def _widened(study: Study, variable: Variable, end: str, at: float) -> tuple[Variable, float] | None:
    datum = study.values.get("ambient.temperature", 273.15) if study.kind(variable.name) == "temperature" else 0
    change = RELAXATION * abs(at - datum)
    if variable.step:
        change = max(round(change / variable.step), 1) * variable.step
    moved = at + change if end == "max" else at - change
    try:
        check_bounds(study.keys[variable.name], moved)
    except ValueError:
        return None
    if variable.levels or not change:
        return None
    return replace(variable, high=moved) if end == "max" else replace(variable, low=moved), moved


def _loosened(study: Study, constraint: Constraint, ambient: float) -> Constraint:
    """A temperature limit is eased by a share of its rise over ambient."""
    kind = study.kind(constraint.name)
    change = RELAXATION * abs(constraint.limit - (ambient if kind == "temperature" else 0))
    change = max(round(change), 1) if kind == "count" else change
    return constraint._replace(limit=constraint.limit + (-change if constraint.at_least else change))


def _searched_again(outcome: Outcome, name: str, limit: str, active: bool, relaxed: str, study: Study) -> Relaxation:
    objective = outcome.objectives[0]
    archive = Archive(Problem(study, [objective]))
    find_optima(archive, archive.visit(archive.space.locate(outcome.point)), closely=False)
    best = optima(archive)
    before = outcome.columns[objective.name][0]
    gain = float(objective.cost(before) - best.cost[0, 0])
    value = table.rate(study, archive.space.values(best.x), 1)[objective.name][0]
    return Relaxation(name, limit, active, relaxed, float(value), gain if gain > 1e-6 * abs(before) else 0.0)


def relaxations(outcome: Outcome) -> list[Relaxation]:
    """The bounds that the winner sits on, and the constraints within 10 % of it."""
    study, best, rating = outcome.study, outcome.best, outcome.rating()
    if not study.searches:
        return []
    eased: list[tuple[str, str, bool, str, Study]] = []
    looser = {constraint: _loosened(study, constraint, float(rating.ambient)) for constraint in study.constraints}
    for name, end in advice.bounds_reached(study, best).items():
        if wider := _widened(study, study.variables[name], end, best[name]):
            # A constraint at the same place would hold the winner where it is, so the two move together.
            twins = [c for c in looser if c.name == name and np.isclose(c.limit, best[name], atol=0)]
            kept = tuple(c for c in study.constraints if c not in twins)
            looser = {c: each for c, each in looser.items() if c not in twins}
            changed = replace(study, variables=study.variables | {name: wider[0]}, constraints=kept)
            limit = f"{name} {end} {study.show(name, best[name])}" + " and its constraint" * bool(twins)
            eased.append((name, limit, True, study.show(name, wider[1]), changed))
    for constraint in study.constraints:
        check, new = outcome.assessment.deciding(constraint), looser.get(constraint, constraint)
        if best.get(new.name) is not None and abs(check.value - constraint.limit) < abs(new.limit - constraint.limit):
            changed = replace(study, constraints=tuple(new if c is constraint else c for c in study.constraints))
            active = excess(check) > -advice.ACTIVE
            eased.append(
                (constraint.name, study.describe(constraint), active, study.show(new.name, new.limit), changed)
            )
    return [_searched_again(outcome, *each) for each in eased[:MAX_RELAXED]]
