"""Sentences and tables that the terminal and the report share."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from finopt.explain.advice import ACTIVE, nearness
from finopt.explain.outcome import Outcome
from finopt.explain.uncertainty import Uncertainty
from finopt.model.declare import one
from finopt.search.refine.front import spread
from finopt.search.table import Record
from finopt.study.study import Objective, Study
from finopt.study.text.quantities import KINDS, change_in
from finopt.study.writing import fixed

SHOWN_ROWS = 10
_UNITS = {"%", *(unit for kind in KINDS.values() for unit in (kind.si, kind.us) if unit)}
_BEFORE_UNIT = re.compile(rf"(?<=\d) (?=(?:{'|'.join(map(re.escape, _UNITS))})(?!\w))")


def unbroken(text: str) -> str:
    """Each number tied to its unit by a no-break space."""
    return _BEFORE_UNIT.sub("\u00a0", text)


class Table(NamedTuple):
    names: list[str]
    units: list[str]
    rows: list[list[str]]


def designs_table(study: Study, records: Sequence[Record], names: Sequence[str]) -> Table:
    names = [name for name in dict.fromkeys(names) if any(record.get(name) is not None for record in records)]
    rows = [[study.display.number(record[name], study.kind(name)) for name in names] for record in records]
    return Table(names, [study.display.unit(study.kind(name)) for name in names], rows)


def key_columns(study: Study, objectives: Sequence[Objective]) -> list[str]:
    """What tells designs apart: objectives, variables, then what is constrained."""
    varied = [name for name, variable in study.variables.items() if variable.size != 1]
    derived = ["fins.count"] if {"fins.gap", "fins.pitch"} & set(study.keys) else []
    limited = [constraint.name for constraint in study.constraints if constraint.name in study.results]
    return list(dict.fromkeys([*(goal.name for goal in objectives), *varied, *derived, *limited]))


def pareto_table(outcome: Outcome, count: int = SHOWN_ROWS) -> Table:
    """Rows spread over the front, the best and the knee among them and marked in a first column."""
    records, knee = outcome.records(), int(outcome.columns["knee"].argmax())
    cost = np.column_stack([goal.cost(outcome.columns[goal.name]) for goal in outcome.objectives])
    chosen = sorted({0, knee, *spread(np.nan_to_num(cost), count).tolist()})
    shown = designs_table(
        outcome.study, [records[row] for row in chosen], key_columns(outcome.study, outcome.objectives)
    )
    marks = [", ".join(word for word, at in (("best", 0), ("knee", knee)) if row == at) for row in chosen]
    return Table(
        ["", *shown.names], ["", *shown.units], [[mark, *row] for mark, row in zip(marks, shown.rows, strict=True)]
    )


def fin_words(outcome: Outcome) -> str:
    """The design in a phrase, such as '12 rectangular fins of aluminum, 40 mm long and 0.5 mm thick'."""
    study, best = fixed(outcome.study, outcome.point), outcome.best
    count, values = best["fins.count"], study.values
    if not count:
        return "the bare base, with no fins"
    shape = values["fins.shape"].replace("_", " ")
    noun = (shape if shape.endswith("pin") else f"{shape} fin") + ("s" if count > 1 else "")
    metal = f" of {values['material.name']}" if "material.name" in values else ""
    words = {
        "fins.length": "long",
        "fins.thickness": "thick",
        "fins.outer_diameter": "across",
        "fins.diameter": "across",
    }
    sizes = [f"{study.show(name, values[name])} {word}" for name, word in words.items() if name in values]
    if count > 1:
        sizes.append(f"{study.show('gap', best['gap'])} apart")
    listed = " and ".join(filter(None, [", ".join(sizes[:-1]), *sizes[-1:]]))
    return f"{count} {noun}{metal}" + (f", {listed}" if listed else "")


def verdict(outcome: Outcome) -> str:
    study, best = outcome.study, outcome.best
    lead = f"For the {outcome.objectives[0]}: " if study.searches else "The design: "
    verb = "takes in" if best["heat_rate"] < 0 else "sheds"
    where = study.headline.partition("_")[0] if "source_temperature" in best else "base"
    heat, temperature = (
        study.show("heat_rate", abs(best["heat_rate"])),
        study.show("base_temperature", best[f"{where}_temperature"]),
    )
    hottest = "hottest " if "load.sources.1.power" in study.keys else ""
    weight = f", and weighs {study.show('mass', best['mass'])}" if best["mass"] else ""
    worded = (
        "fins.count",
        "fins.gap",
        "fins.pitch",
        "fins.shape",
        "fins.length",
        "fins.thickness",
        "fins.diameter",
        "fins.outer_diameter",
        "material",
    )
    rest = [name for name in study.variables if name not in worded and best[name] is not None]
    also = "; " + ", ".join(f"{name} {study.show(name, best[name])}" for name in rest) if rest else ""
    if "load.fluid_temperature" in study.keys and best.get("gain") and best["fins.count"]:
        heat = f"{best['gain']:.3g} times the heat of the bare tube (gain): {heat},"
    return f"{lead}{fin_words(outcome)}{also}. It {verb} {heat} with the {hottest}{where} at {temperature}{weight}."


def margins(outcome: Outcome) -> Table:
    """Each constraint, the winner's value, and the room left."""
    study, rating, rows = outcome.study, outcome.rating(), []
    for constraint, check in zip(study.constraints, study.goal_checks(rating), strict=True):
        if constraint.name in rating.results or constraint.name in rating.design:
            room = abs(one(check.value) - constraint.limit)
            margin = study.display.show(room, change_in(check.kind))
            origin = " (process)" if constraint.process else ""
            at_limit = nearness(check) > -ACTIVE / 10
            rows.append(
                [
                    study.describe(constraint) + origin,
                    study.show(check.name, one(check.value)),
                    "at the limit" if at_limit else margin,
                ]
            )
    return Table(["constraint", "value", "margin"], [], rows)


def band(study: Study, found: Uncertainty) -> str:
    low, _, high = (study.show(found.headline, value) for value in found.bands[found.headline])
    name, share = next(iter(found.shares.items()))
    cause = f", mostly from {'the ' * name.startswith('model')}{name}" if share else ""
    return f"The 5 to 95 % band of {found.headline} is {low} to {high}{cause}."


def sweep_columns(study: Study) -> list[str]:
    varied = [name for name, variable in study.variables.items() if variable.size != 1]
    rest = ("h", "overall_efficiency", "effectiveness", "mass", "in_range")
    return [*varied, *key_columns(study, study.objectives), "feasible", *rest]
