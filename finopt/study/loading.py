"""From a file or a mapping to a checked study."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from finopt.model.convection import MODELS
from finopt.model.declare import Design
from finopt.model.evaluator import rate
from finopt.model.loads import load_type
from finopt.model.results import RESULTS, stem
from finopt.model.shapes import shape_of
from finopt.model.shapes.fin import HELD
from finopt.study import keys
from finopt.study.errors import Fault, StudyError, refusal
from finopt.study.reading import overrides, sections
from finopt.study.reading.bare_numbers import doubts
from finopt.study.reading.document import Document, from_file, from_mapping
from finopt.study.reading.goals import Goals
from finopt.study.reading.plausibility import implausible
from finopt.study.reading.reader import Reader
from finopt.study.reading.storage import read_storage
from finopt.study.study import Search, Study
from finopt.study.text.characters import printable
from finopt.study.text.hints import quoted
from finopt.study.text.quantities import Display

_SECTIONS = {  # in the order in which they depend on each other
    "base": sections.read_base,
    "fins": sections.read_fins,
    "load": sections.read_load,
    "convection": sections.read_convection,
    "ambient": sections.read_ambient,
    "search": sections.read_search,
}
_GOALS = ("objectives", "constraints", "tolerances")


Source: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]


def load(source: Source, changes: Iterable[str] = (), values: Mapping[str, Any] = {}) -> Study:
    """Read a study, with each NAME=VALUE of `changes` and each dotted key of `values` set.

    Raises StudyError, listing every fault.
    """
    document = _document(source)
    for change in changes:
        document = overrides.with_assignment(document, change)
    for name, value in values.items():
        document = overrides.with_value(document, str(name), value, "overrides")
    return _read(document)


def _document(source: Source) -> Document:
    if isinstance(source, Mapping):
        document = from_mapping(source)
    elif isinstance(source, str | os.PathLike):
        document = from_file(Path(source))
    else:
        raise refusal("", f"a study is a path or a mapping, not {quoted(source)}")
    if not isinstance(document.tree, dict):
        message = "is not a study: it should hold keys such as fins, material and load. `finopt init` writes one"
        raise StudyError(Fault(document.source, "", message))
    return document


def _read(document: Document) -> Study:
    reader = Reader(document)
    entries = reader.mapping((), document.tree, [key.name for key in keys.TOP])
    for name, read in _SECTIONS.items():
        with reader.at((name,)):
            if name in entries or name == "search":
                read(reader, entries.get(name, {}))
    model = MODELS.get(reader.values.get("convection.model", ""))
    if model and model.from_air:
        entries.setdefault("finish", "bare")
    rest = [key for key in keys.TOP if key.name not in _GOALS and not (key.name in _SECTIONS and key.name in entries)]
    reader.section((), entries, rest, sections.SPECIAL)
    if reader.values.pop("format", keys.FORMAT) != keys.FORMAT:
        reader.fault(("format",), f"this release reads format {keys.FORMAT}. Upgrade finopt")

    if (storage := reader.values.pop("search.storage", None)) and reader.values.get("search.method") == "optuna":
        with reader.at(("search", "storage")):
            reader.values["search.storage"] = read_storage(storage, document.folder)

    study = None if reader.problems else _assemble(reader)
    results = _try_designs(reader, study) if study else None
    goals = Goals(reader, results and results[0])
    objectives, constraints = (
        goals.objectives(entries.get("objectives")),
        goals.constraints(entries.get("constraints")),
    )
    tolerances = goals.tolerances(entries.get("tolerances"))
    reader.finish()
    assert study and results
    study = replace(
        study,
        objectives=objectives,
        constraints=constraints,
        tolerances=tolerances,
        common=results[0],
        results=results[1],
        tables=tuple(reader.tables),
    )
    return replace(study, warnings=tuple(_warnings(reader, study, entries.get("search", {}))))


def _warnings(reader: Reader, study: Study, search: Mapping[str, Any]) -> Iterator[str]:
    yield from implausible(study)
    yield from doubts(reader.bare, study.display)
    yield from reader.warnings
    if reader.document.doubt:
        yield f"The study file {reader.document.doubt}."
    idle = [f"search.{key}" for key in ("trials", "sampler", "storage") if key in search]
    if idle and study.search.method != "optuna":
        yield f"Not used, because search.method is not optuna: {', '.join(idle)}."


def _assemble(reader: Reader) -> Study:
    values, document = reader.values, reader.document
    search = {key.name: values.pop(f"search.{key.name}", None) for key in keys.SEARCH}
    search |= {"seed": int(search["seed"]), "trials": int(search["trials"])}
    name = values.pop("name", None) or printable(Path(document.source).stem).strip() or "Study"
    return Study(
        name, values, reader.variables, reader.design_numbers(), Search(**search), Display(values.pop("units"))
    )


def _objection(design: Design) -> tuple[str, str] | None:
    stated = not MODELS[design["convection.model"]].from_air
    if stated and "finish.emissivity" in design and design.get("fins.tip") in ("infinite", HELD):
        return "finish", "radiation needs a fin with a free end. Remove finish, or change fins.tip"
    parts = (shape_of(design), load_type(design), MODELS[design["convection.model"]])
    return next((found for part in parts if (found := part.objection(design))), None)


def _try_designs(reader: Reader, study: Study) -> tuple[tuple[str, ...], tuple[str, ...]] | None:
    """The results that every design has, and those that any has. Records why there can be no design."""
    found: list[list[str]] = []
    misfits: list[tuple[str, str] | None] = []
    for design in study.probes():
        if objection := _objection(design):
            reader.fault(tuple(objection[0].split(".")), objection[1])
            return None
        rating = rate(design)
        found.append(list(rating.results))
        # A check that is not an array depends on no variable, so no search can mend it.
        fixed = (c for c in rating.checks if c.role == "fit" and (np.ndim(c.value) == 0 or not study.searches))
        misfits.append(next(((c.key, c.fault()) for c in fixed if c.fault and not c.holds().all()), None))
    if all(misfits) and misfits[0]:
        reader.fault(tuple(misfits[0][0].split(".")), misfits[0][1])
    names = dict.fromkeys(name for each in found for name in each)
    ordered = sorted(names, key=lambda name: list(RESULTS).index(stem(name)))
    return tuple(name for name in ordered if all(name in each for each in found)), tuple(ordered)
