"""Values that a program passes to `evaluate`, checked as those in a study file are."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from finopt.model.declare import Key
from finopt.physics import Array
from finopt.study.catalogue import CATALOGUES, find
from finopt.study.errors import refusal
from finopt.study.loading import load
from finopt.study.reading.reader import check_bounds
from finopt.study.study import Study, Variable
from finopt.study.text.characters import canonical
from finopt.study.text.hints import quoted, suggestion
from finopt.study.text.quantities import LARGEST
from finopt.study.writing import as_mapping

_NAMED = ("material", "base.material", "finish", "fins.shape", "fins.layout", "convection.orientation")


def _numbers(key: Key, given: Any) -> Array:
    try:
        values = np.asarray(given)
        if values.dtype.kind not in "iufO":
            raise TypeError
        whole, values = values.dtype.kind in "iu", values.astype(float, copy=False)
    except (TypeError, ValueError):
        raise ValueError("must be numbers in SI, such as 0.02 for 20 mm") from None
    if values.size:
        ends = np.array([values.min(), values.max()])
        if not np.abs(ends).max() <= LARGEST:
            raise ValueError("must be finite. Remove the NaN, infinite or huge values")
        check_bounds(key, ends)
    if key.kind == "count" and not whole and (values != np.rint(values)).any():
        raise ValueError("must be whole numbers. Round them first")
    return values


def _option(variable: Variable, label: str) -> int | None:
    wanted = canonical(label)
    wanted = find(CATALOGUES.get(variable.name.rpartition(".")[2], {}), wanted) or wanted
    labels = [option.label for option in variable.options]
    if label in labels:
        return labels.index(label)
    return next((index for index, own in enumerate(labels) if canonical(own) == wanted), None)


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
    return load(mapping)


def point_from(study: Study, given: Mapping[str, Any]) -> tuple[Study, dict[str, Array], int]:
    """The study, with any further choices that `given` names; the values as flat arrays; and their length."""
    point: dict[str, Array] = {}
    for typed, value in dict(given).items():
        name = {"fins.height": "fins.length"}.get(canonical(str(typed)), canonical(str(typed)))
        if name in point:
            raise refusal(name, "is given twice. Keep one")
        try:
            if name in study.keys and not any(name in option.values for v in study.named() for option in v.options):
                point[name] = _numbers(study.keys[name], value)
            elif name in _NAMED or name in study.variables:
                labels, which = np.unique(np.asarray(value, str), return_inverse=True)
                study = _offering(study, name, labels.tolist())
                indices = np.array([_option(study.variables[name], label) for label in labels.tolist()], float)
                point[name] = indices[which].reshape(np.shape(value))
            else:
                known = [*study.variables, *study.keys]
                raise ValueError(f"is not a variable or a fixed number of this study. {suggestion(name, known)}")
        except ValueError as error:
            raise refusal(quoted(typed).strip("'"), str(error)) from None
    if missing := [name for name, variable in study.variables.items() if name not in point and variable.size != 1]:
        raise refusal(", ".join(missing), "varies in this study, so it needs a value. Add it")
    point = {name: point[name] if name in point else v.at(np.zeros(())) for name, v in study.variables.items()} | point
    try:
        shape = np.broadcast_shapes(*(values.shape for values in point.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {values.shape}" for name, values in point.items())
        raise refusal("", f"the arrays do not broadcast together: {shapes}. Give them one length") from None
    flat = {name: np.broadcast_to(values, shape).ravel() if values.ndim else values for name, values in point.items()}
    return study, flat, int(np.prod(shape))
