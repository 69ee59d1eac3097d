"""Values that a program passes to `evaluate`, checked as those in a study file are."""

import math
from collections.abc import Iterable, Mapping, Sized
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from finopt.model.declare import Key
from finopt.model.results import RESULTS, declared
from finopt.physics import Array
from finopt.study import memory
from finopt.study.catalogue import CATALOGUES, find
from finopt.study.errors import refusal
from finopt.study.loading import read
from finopt.study.names import own_name, spellings
from finopt.study.reading.design import mixes_stopped_and_running
from finopt.study.reading.reader import as_distance, check_bounds
from finopt.study.study import FAN_SPEED, Case, Study, Variable
from finopt.study.text.characters import canonical
from finopt.study.text.hints import quoted, suggestion
from finopt.study.text.quantities import LARGEST, read_quantity
from finopt.study.writing import as_mapping

_NAMED = (
    *("material", "base.material", "finish", "fins.shape", "fins.layout", "base.back"),
    *("convection.orientation", "convection.direction"),
)
_MARKS = ("knee", "blocked_by")  # columns of a result that are neither variables nor declared results


def _in_si(key: Key, given: Any) -> Array:
    """Numbers are in SI already, and text has its unit. None becomes NaN."""

    @cache
    def from_text(text: str) -> float:
        try:
            return float(text)
        except ValueError:
            return read_quantity(as_distance(text) if key.name == "pitch" else text, key.kind)

    advice = "must be numbers in SI, such as 0.02, or text with a unit, such as '20 mm'"
    try:
        values = np.asarray(given)
    except ValueError:  # lists of unequal length
        raise ValueError(advice) from None
    if values.dtype.kind in "iuf":
        return values
    if values.dtype.kind not in "UO":
        raise ValueError(advice)
    items = [from_text(item) if isinstance(item, str) else item for item in values.ravel().tolist()]
    try:
        return np.array(items, float).reshape(values.shape)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(advice) from None


def _numbers(key: Key, given: Any, may_lack: bool) -> Array:
    """`may_lack` lets NaN through, for a size that only some of the study's shapes have."""
    values = _in_si(key, given)
    whole = values.dtype.kind in "iu"
    if not (whole and key.kind == "count" and values.ndim and not may_lack):  # counts would only be turned back
        values = values.astype(float, copy=False)
    present = values[~np.isnan(values)] if may_lack else values
    if present.size:
        ends = np.array([present.min(), present.max()], float)
        if not np.abs(ends).max() <= LARGEST:
            raise ValueError("must be finite. Remove the NaN, infinite or huge values")
        check_bounds(key, ends)
    if key.kind == "count" and not whole and (present != np.rint(present)).any():
        raise ValueError("must be whole numbers. Round them first")
    return values


def _option(variable: Variable, label: str) -> int | None:
    wanted = canonical(label)
    wanted = find(CATALOGUES.get(variable.name.rpartition(".")[2], {}), wanted) or wanted
    labels = [option.label for option in variable.options]
    if label in labels:
        return labels.index(label)
    return next((index for index, own in enumerate(labels) if wanted in spellings(canonical(own))), None)


def _offering(study: Study, name: str, labels: list[str]) -> Study:
    """The study with these names as its choices, unless it has them all already."""
    variable = study.variables.get(name)
    if variable and all(_option(variable, label) is not None for label in labels):
        return study
    if name not in _NAMED or not labels:
        offered = [option.label for option in variable.options] if variable else []
        raise ValueError(f"is not one of the study's choices. {suggestion('', offered)}")
    place = mapping = as_mapping(study)
    *sections, key = name.split(".")
    for section in sections:
        place = place.setdefault(section, {})
    place[key] = labels
    wider = read(mapping)
    cases = (
        Case(name, replace(own, calibration=old.calibration))
        for (name, own), (_, old) in zip(wider.cases, study.cases, strict=True)
    )
    return replace(wider, calibration=study.calibration, cases=tuple(cases))


def _lacking(study: Study, name: str) -> list[int]:
    """The study's shapes that do not have this key, by their place in its list."""
    shapes = study.variables["fins.shape"].options if "fins.shape" in study.variables else ()
    return [index for index, shape in enumerate(shapes) if name in shape.unused]


def _free_numbers(study: Study) -> list[str]:
    """Those that no choice of material, finish or fan decides."""
    decided = {name for variable in study.named() for option in variable.options for name in option.values}
    return [name for name in study.keys if name not in decided]


def _read(study: Study, given: Mapping[str, Any]) -> tuple[Study, dict[str, Array]]:
    point: dict[str, Array] = {}
    whole_rows = "feasible" in given  # as finopt returns them, with the results beside the variables
    for typed, value in given.items():
        if (name := own_name(canonical(str(typed)))) in point:
            raise refusal(name, "is given twice. Keep one")
        try:
            if name in _free_numbers(study):
                point[name] = _numbers(study.keys[name], value, name in study.variables and bool(_lacking(study, name)))
            elif name in _NAMED or name in study.variables:
                labels, which = np.unique(np.asarray(value, str), return_inverse=True)
                study = _offering(study, name, labels.tolist())
                indices = np.array([_option(study.variables[name], label) for label in labels.tolist()], float)
                point[name] = indices[which].reshape(np.shape(value))
            elif not (declared(name) or name in _MARKS or (whole_rows and name in study.keys)):
                known = [*study.variables, *_free_numbers(study)]
                raise ValueError(f"is not a variable or a fixed number of this study. {suggestion(name, known)}")
            elif not whole_rows:
                raise ValueError("is a result of this study, so it cannot be set. Leave it out, or pass whole rows")
        except ValueError as error:
            raise refusal(quoted(typed).strip("'"), str(error)) from None
    return study, point


def _filled(study: Study, point: Mapping[str, Array], name: str) -> Array:
    """With a stand-in where the design's shape has no such size."""
    if name not in study.variables or not (shapes := _lacking(study, name)):
        return point[name]
    if (np.isnan(point[name]) & ~np.isin(point["fins.shape"], shapes)).any():
        raise refusal(name, "is missing for a shape that has it. Give it a value")
    return np.nan_to_num(point[name], nan=study.variables[name].low)


def result_names(study: Study, typed: object) -> list[str]:
    """The results that a program asks for, by their own names."""
    if not isinstance(typed, Iterable):
        raise refusal("results", "must be a list of names, such as ['heat_rate']")
    known = [*study.results, "feasible", "in_range", *(name for name, result in RESULTS.items() if result.always)]
    by_spelling = {canonical(name): name for name in (*known, *study.variables)}
    names = []
    for name in [typed] if isinstance(typed, str) else typed:
        spelling = canonical(str(name))
        if not (own := by_spelling.get(spelling) or by_spelling.get(own_name(spelling))):
            raise refusal("results", f"{quoted(name)} is not a result of this study. {suggestion(str(name), known)}")
        names.append(own)
    return list(dict.fromkeys(names))


def point_from(
    study: Study, given: Mapping[str, Any], wanted: Sized | None = None
) -> tuple[Study, dict[str, Array], int]:
    """The study, with any further choices that `given` names; the values as flat arrays; and their length."""
    study, point = _read(study, dict(given))
    if mixes_stopped_and_running(point.get(FAN_SPEED, 1)):
        raise refusal(FAN_SPEED, "0 is a stopped fan, which has other results. Rate it in a call of its own")
    if missing := [name for name, variable in study.variables.items() if name not in point and variable.size != 1]:
        raise refusal(", ".join(missing), "varies in this study, so it needs a value. Add it")
    point = study.only_point | point
    try:
        shape = np.broadcast_shapes(*(values.shape for values in point.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {values.shape}" for name, values in point.items())
        raise refusal("", f"the arrays do not broadcast together: {shapes}. Give them one length") from None
    memory.check_room(math.prod(shape), len(point), wanted)
    point = {name: _filled(study, point, name) for name in point}
    flat = {name: np.broadcast_to(values, shape).ravel() if values.ndim else values for name, values in point.items()}
    return study, flat, math.prod(shape)
