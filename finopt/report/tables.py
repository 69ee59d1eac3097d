"""The tables that the terminal and the report share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from finopt.explain.advice import ACTIVE
from finopt.explain.findings import Findings
from finopt.judge.assessment import excess
from finopt.judge.table import Record
from finopt.model.declare import one
from finopt.model.results import PER_SOURCE, stem
from finopt.report import words
from finopt.search.refine.front import spread
from finopt.study.study import STOCK, Objective, Study
from finopt.study.text.quantities import change_in

SHOWN_ROWS = 10
_MAIN = (
    *("heat_rate", "fin_heat_rate", "base_temperature", "tip_temperature", "thermal_resistance", "h"),
    *("overall_efficiency", "fin_efficiency", "effectiveness", "mass", "cost", "flow_rate", "pressure_drop"),
    *("bypass_share", "radiation_share", "bank_heat_rate", "time_constant"),
)
_OF_ONE_FIN = ("fin_heat_rate", "tip_temperature", "fin_efficiency")


class Table(NamedTuple):
    names: list[str]
    units: list[str]
    rows: list[list[str]]

    def led_by(self, name: str, cells: Sequence[str]) -> "Table":
        return Table(
            [name, *self.names], ["", *self.units], [[cell, *row] for cell, row in zip(cells, self.rows, strict=True)]
        )


def designs(study: Study, records: Sequence[Record], names: Sequence[str]) -> Table:
    names = [name for name in dict.fromkeys(names) if any(record.get(name) is not None for record in records)]
    rows = [[words.number(study, name, record.get(name)) for name in names] for record in records]
    return Table([words.label(study, name) for name in names], [words.unit(study, name) for name in names], rows)


def main_results(study: Study, best: Record) -> list[str]:
    """The names worth showing of one design, the most telling first."""
    sources = [name for name in study.results if stem(name) in PER_SOURCE]
    fluid = ("gain", "conductance") if "load.fluid_temperature" in study.keys else ()
    names = [*(goal.name for goal in study.objectives), *sources, *fluid, *_MAIN]
    left_out: tuple[str, ...] = () if best["fins.count"] else _OF_ONE_FIN
    if "base.shape" not in study.values:
        names, left_out = [*names, "fin_parameter", "infinite_length"], ("fin_heat_rate", "overall_efficiency")
    return [name for name in dict.fromkeys(names) if best.get(name) is not None and name not in left_out]


def key_columns(study: Study, objectives: Sequence[Objective]) -> list[str]:
    """What tells designs apart: objectives, variables, then what is constrained."""
    varied = [name for name, variable in study.variables.items() if variable.size != 1]
    derived = ["fins.count"] if {"fins.gap", "fins.pitch"} & set(study.keys) else []
    limited = [constraint.name for constraint in study.constraints if constraint.name in study.results]
    return list(dict.fromkeys([*(goal.name for goal in objectives), *varied, *derived, *limited]))


def sweep_columns(study: Study) -> list[str]:
    varied = [name for name, variable in study.variables.items() if variable.size != 1]
    rest = ("h", "overall_efficiency", "effectiveness", "mass", "in_range")
    return [*varied, *key_columns(study, study.objectives), "feasible", *rest]


def front(outcome: Findings, count: int = SHOWN_ROWS) -> Table:
    """Rows spread over the front, the best and the knee among them and marked in a first column."""
    records, knee = outcome.records(), int(outcome.columns["knee"].argmax())
    cost = np.column_stack([goal.cost(outcome.columns[goal.name]) for goal in outcome.objectives])
    chosen = sorted({0, knee, *spread(np.nan_to_num(cost), count).tolist()})
    shown = designs(outcome.study, [records[row] for row in chosen], key_columns(outcome.study, outcome.objectives))
    return shown.led_by(
        "", [", ".join(word for word, at in (("best", 0), ("knee", knee)) if row == at) for row in chosen]
    )


def margins(outcome: Findings) -> Table:
    """Each constraint, its value where it is tightest, and the room left."""
    study, assessment, rows = outcome.study, outcome.assessment, []
    for constraint in (each for each in study.constraints if assessment.applies(each, "")):
        check = assessment.deciding(constraint)
        room = float(f"{abs(one(check.value) - constraint.limit):.2g}")
        margin = "at the limit" if excess(check) > -ACTIVE / 10 else study.display.show(room, change_in(check.kind))
        limit = words.limit(study, constraint) + " (process)" * bool(constraint.process)
        rows.append(
            [limit, words.amount(study, check.name, one(check.value)), margin, *[check.case] * bool(study.cases)]
        )
    value = f"at {100 * study.confidence:.4g} %" if study.confidence and study.margins else "value"
    return Table(["limit", value, "margin", *["case"] * bool(study.cases)], [], rows)


def cases(outcome: Findings) -> Table:
    study, records = outcome.study, outcome.cases
    sizes = outcome.rating().surface.results()
    limited = [each.name for each in study.constraints if each.name in study.results and each.name not in sizes]
    shown = designs(study, records, [study.headline, *limited, "heat_rate", "base_temperature", "flow_rate"])
    return shown.led_by("case", [record["case"] + " (decides)" * bool(record["decides"]) for record in records])


def rivals(outcome: Findings, name: str, records: Sequence[Record], most: int) -> tuple[Table, list[str]]:
    """The best design of each option that meets the limits; and why the others fail."""
    study = outcome.study
    passing, failing = ([row for row in records if bool(row["blocked_by"]) == fails] for fails in (False, True))
    names = [each for each in key_columns(study, outcome.objectives) if each != name]
    shown = designs(study, passing[:most], names).led_by(
        words.label(study, name), [words.number(study, name, row[name]) for row in passing[:most]]
    )
    notes = [f"{words.number(study, name, row[name])} fails: {'; '.join(row['blocked_by'])}." for row in failing[:most]]
    if name == STOCK and max(len(passing), len(failing)) > most:
        notes.append(f"In all, {len(passing)} parts pass and {len(failing)} fail; result.json has every one.")
    return shown, notes


def measured(outcome: Findings) -> Table:
    study = outcome.study
    rows = [
        [
            each.sample,
            words.label(study, each.result),
            *(study.show(each.result, v) for v in (each.measured, each.before, each.after)),
            f"{each.factor:.3g}",
        ]
        for each in outcome.measurements
    ]
    return Table(["sample", "result", "measured", "model", "fitted", "factor"], [], rows)
