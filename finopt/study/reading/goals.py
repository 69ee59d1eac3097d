"""Objectives, constraints, process limits and tolerances: the parts of a study that name other parts."""

import re
from collections.abc import Iterable
from typing import Any

from finopt.model.allowance import ALLOWED
from finopt.model.results import PER_SOURCE, RESULTS, declared
from finopt.study.names import own_name
from finopt.study.reading.bare_numbers import bare_among
from finopt.study.reading.document import Where
from finopt.study.reading.reader import Reader, read_choice
from finopt.study.reading.unknown import advice
from finopt.study.study import Constraint, Objective, Study, Tolerance
from finopt.study.text.characters import canonical
from finopt.study.text.hints import mistyped, quoted, suggestion
from finopt.study.text.quantities import change_in, read_quantity

MAX_OBJECTIVES = 6
MAX_CONSTRAINTS = 100
_NEEDS = {
    **dict.fromkeys(("mass", "heat_per_mass"), "Give every material a density, or every bought sink a mass"),
    "cost": "Give every part a price; or every material a price and a density",
    "board_share": "Give the load as a power, with a board_resistance",
    "enclosure_temperature": "Add an enclosure",
    ALLOWED: "Give the load as a power, and a limit on a temperature",
    "junction_temperature": "Give the load as a power, with a junction_resistance",
    "gain": "Fins gain heat only at a given temperature. With a given power, use temperature_rise",
    "time_constant": "Give the load as a power, and every material a density and a specific_heat",
}
_RELATION = re.compile("(<=|>=|=<|=>|[≤≥⩽⩾<>])")


class Goals:
    """`study` is None after other faults. Which results it has is then unknown."""

    def __init__(self, reader: Reader, study: Study | None) -> None:
        self.reader, self.study, self.available = reader, study, study.common if study else None
        if self.available and "source_temperature" in self.available:
            self.available = (*self.available, ALLOWED)  # given a limit, which is not known yet
        labels = [value for name, value in reader.values.items() if re.fullmatch(r"load\.sources\.\d+\.name", name)]
        sources = [f"{result}.{label}" for result in PER_SOURCE for label in labels]
        inputs = list(reader.design_numbers())
        numbers = [name for name, result in RESULTS.items() if result.kind != "flag"]
        self.inputs = inputs
        self.names = {canonical(name): name for name in (*numbers, *sources, *inputs)}

    def _find(self, raw: object) -> str | None:
        typed = canonical(re.sub(r"\[(\d+)\]", r".\1", raw)) if isinstance(raw, str) else ""
        return self.names.get(typed) or self.names.get(own_name(typed))

    def name(self, raw: object, offered: Iterable[str]) -> str:
        """`offered` are the inputs that may be suggested, beside the study's results."""
        if (name := self._find(raw)) is None:
            usable = (*(self.available or ()), *offered)
            known = [name for name in self.names.values() if self.available is None or name in usable]
            lacking = mistyped(raw, self.names.values()) if not mistyped(raw, known) else None
            if lacking is None or lacking in self.inputs:
                raise ValueError(f"{quoted(raw)} is not a result or a number of this study. {advice(raw, known)}")
            name = lacking
        if self.available is not None and name not in (*self.available, *self.inputs):
            remedy = _NEEDS.get(name) or f"It has {', '.join(self.available)}"
            raise ValueError(f"this study has no {name}. {remedy}")
        return name

    def kind(self, name: str) -> str:
        result = declared(name)
        return result.kind if result else self.reader.keys[name].kind

    def _items(self, key: str, raw: object, most: int) -> list[tuple[Where, Any]]:
        items = raw if isinstance(raw, list) else [] if raw is None else [raw]
        if len(items) > most:
            self.reader.fault((key,), f"has more than {most} entries. Keep those that matter")
            return []
        return [((key, str(index)), item) for index, item in enumerate(items)]

    def objectives(self, raw: object) -> tuple[Objective, ...]:
        found: dict[str, Objective] = {}
        for where, item in self._items("objectives", raw, MAX_OBJECTIVES):
            with self.reader.at(where):
                if isinstance(item, str) and len(words := re.split(r"[:\s]+", item.strip(), maxsplit=1)) == 2:
                    item = dict([words])
                if not (isinstance(item, dict) and item):
                    raise ValueError(f"{quoted(item)} is not an objective. Write maximize: NAME or minimize: NAME")
                for sense, target in item.items():
                    name = self.name(target, self.reader.variables)
                    if not (name in (self.available or ()) or name in self.reader.variables or self.available is None):
                        raise ValueError(f"{name} is not a variable. Give it a range, or choose a result")
                    if name in found:
                        raise ValueError(f"{name} is already an objective. Keep one")
                    found[name] = Objective(name, read_choice(("maximize", "minimize"), sense) == "maximize")
        return tuple(found.values()) or (self._default_objective(),)

    def _default_objective(self) -> Objective:
        """The best cooling: the most heat, or the part nearest to the ambient temperature."""
        available = self.available or ()
        if "source_temperature" not in available:
            return Objective("heat_rate", True)
        assert self.study
        if self.study.sink_kind == "needed":
            return Objective(ALLOWED, True)
        powers = [name for name in self.inputs if name.startswith("load.") and name.endswith(".power")]
        if "thermal_resistance" in available and all(each < 0 for name in powers for each in self.study.extremes(name)):
            return Objective("thermal_resistance", False)
        return Objective("junction_temperature" if "junction_temperature" in available else "source_temperature", False)

    def _constraint(self, left: str, relation: str, right: str) -> Constraint:
        at_least = bool(re.search("[>≥⩾]", relation))
        if re.match(r"\s*[-+.\d]", left):
            left, right, at_least = right, left, not at_least
        name = self.name(left.strip(), self.inputs)
        try:
            limit = read_quantity(right.strip(), self.kind(name))
        except ValueError as error:
            raise ValueError(f"the limit on {name}: {error}") from None
        self.reader.bare += bare_among(f"the limit on {name}", self.kind(name), [right])
        if relation in "<>" and self.kind(name) == "count":
            limit += 1 if at_least else -1
        return Constraint(name, at_least, limit)

    def constraints(self, raw: object) -> tuple[Constraint, ...]:
        found: list[Constraint] = []
        for where, item in self._items("constraints", raw, MAX_CONSTRAINTS):
            with self.reader.at(where):
                parts = _RELATION.split(item) if isinstance(item, str) else []
                if len(parts) not in (3, 5):
                    raise ValueError(f"{quoted(item)} is not a constraint. Write NAME <= VALUE or NAME >= VALUE")
                found += [self._constraint(*parts[start : start + 3]) for start in range(0, len(parts) - 1, 2)]
        return tuple(dict.fromkeys(found))

    def process_limits(self) -> list[Constraint]:
        limits = self.reader.values
        targets = {
            "min_thickness": ("fins.thickness", "fins.diameter"),
            "min_gap": ("gap",),
            "max_aspect_ratio": ("aspect_ratio",),
        }
        found = [
            Constraint(name, key.startswith("min"), float(limits[f"process.{key}"]), f"process.{key}")
            for key, names in targets.items()
            for name in names
            if f"process.{key}" in limits and name in (*self.inputs, *(self.available or ()))
        ]
        if "process" in self.reader.document.tree and self.available and not found:
            self.reader.fault(("process",), "sets no limit that applies to these fins. Remove it, or name a process")
        return found

    def tolerances(self, raw: object, where: Where = ("tolerances",)) -> dict[str, Tolerance]:
        if raw is not None and not isinstance(raw, dict):
            self.reader.fault(where, "must hold entries such as fins.thickness: 0.1 mm or h: 15 %")
        found: dict[str, Tolerance] = {}
        for key, value in raw.items() if isinstance(raw, dict) else ():
            inner = (*where, key)
            if isinstance(value, dict):
                found |= self.tolerances(value, inner)
                continue
            with self.reader.at(inner):
                name = self._find(dotted := ".".join(inner[1:]))
                known = ["h", *(name for name in self.inputs if self.kind(name) != "count")]
                if name not in known or name is None:
                    raise ValueError(f"is not a measured number of this study. {suggestion(dotted, known)}")
                found[name] = self._tolerance(name, value)
        return found

    def _tolerance(self, name: str, raw: object) -> Tolerance:
        raw = re.sub(r"^\s*(±|\+/?[-−])", "", raw) if isinstance(raw, str) else raw
        relative, kind = isinstance(raw, str) and "%" in raw, self.kind(name)
        if relative and kind == "temperature":
            raise ValueError("a percentage of a temperature depends on its scale. Give a difference, such as 2 K")
        if name == "h" and not relative and not re.search("[A-Za-z]{2}|/", str(raw)):
            raise ValueError(f"{quoted(raw)} could be a share or W/m²K. Write it like 15 % or 2 W/m2K")
        amount = read_quantity(raw, "number" if relative else change_in(kind))
        if amount < 0 or (relative and amount >= 1):
            raise ValueError("must be zero or more, and under 100 %. It applies both ways")
        return Tolerance(amount, relative)
