"""A study as a mapping that `load` reads back: defaults filled in, and files written out as points."""

import io
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq

from finopt.model.expression import Expression
from finopt.study.dotted import as_tree
from finopt.study.keys import FORMAT, TOP
from finopt.study.study import STOCK, Case, Study, Variable
from finopt.study.text.quantities import change_in

_SEARCH_KEYS = ("method", "seed", "extrapolate")
_OPTUNA_KEYS = ("trials", "sampler")  # never `storage`: it may hold a password


def fixed(study: Study, point: Mapping[str, Any]) -> Study:
    """The study of one design."""
    design = study.values_at({name: np.float64(value) for name, value in point.items()})
    labels = {f"{v.name}.name": v.options[int(point[v.name])].label for v in study.named() if v.name not in design}
    part = labels.pop(f"{STOCK}.name", study.part)
    labels = {name: label for name, label in labels.items() if not name.startswith("fins.")}
    present = {*design, *study.results}
    return replace(
        study,
        values={**design, **labels},
        variables={},
        objectives=tuple(objective for objective in study.objectives if objective.name in study.results),
        constraints=tuple(constraint for constraint in study.constraints if constraint.name in present),
        tolerances={name: each for name, each in study.tolerances.items() if name in present},
        search=study.search._replace(method="scipy"),
        cases=tuple(Case(name, fixed(case, study.case_point(case, point))) for name, case in study.cases),
        part=part,
    )


def _typed(study: Study, values: Mapping[str, Any]) -> dict[str, Any]:
    """Each value as a study file holds it."""

    def pairs(points: Any, *kinds: str) -> list[list[Any]]:
        return [[study.display.typed(float(v), kind) for v, kind in zip(p, kinds, strict=True)] for p in points]

    flat = dict(values)
    if curve := flat.get("convection.fan.points"):
        flat["convection.fan.points"] = pairs(curve.points, "flow", "pressure")
    if profile := flat.get("fins.profile"):
        flat["fins.profile"] = pairs(profile.points, "number", "number")
    if "convection.points" in flat:
        axis = "length" if (study.values | flat)["convection.against"] == "gap" else "count"
        flat["convection.points"] = pairs(flat["convection.points"], axis, "h")
    if "fins.tip.temperature" in study.keys:
        flat.pop("fins.tip", None)
    for name, value in flat.items():
        if isinstance(value, float):
            flat[name] = study.display.typed(float(value), study.kind(name))
        elif isinstance(value, Expression):
            flat[name] = value.text
    return flat


def _nested(study: Study, values: Mapping[str, Any]) -> dict[str, Any]:
    tree = as_tree(_typed(study, values))
    if "sources" in tree.get("load", {}):
        sources = tree["load"]["sources"]
        tree["load"]["sources"] = [sources[index] for index in sorted(sources, key=int)]
    return tree


def _variable(study: Study, variable: Variable) -> Any:
    kind = study.kind(variable.name)
    if variable.levels:
        return [study.display.typed(level, kind) for level in variable.levels]
    if not variable.options:
        ends = {"min": study.display.typed(variable.low, kind), "max": study.display.typed(variable.high, kind)}
        step = variable.step and study.display.typed(variable.step, change_in(kind))
        return ends | ({"step": step} if step and (kind, step) != ("count", 1) else {})
    choices = []
    for option in variable.options:
        choice: Any = _nested(study, option.values)
        for part in variable.name.split("."):
            choice = choice[part]
        choices.append({"name": option.label, **choice} if isinstance(choice, dict) else choice)
    return choices


def _design(study: Study) -> dict[str, Any]:
    variables = {name: _variable(study, variable) for name, variable in study.variables.items() if name != STOCK}
    return _nested(study, study.values | variables)


def _overrides(start: Mapping[str, Any], end: Mapping[str, Any], path: str = "") -> dict[str, Any]:
    """The dotted keys that turn one design into another."""
    found: dict[str, Any] = {path + key: None for key in start if key not in end}
    for key, value in end.items():
        before = start.get(key)
        if isinstance(before, dict) and isinstance(value, dict) and set(before) <= set(value):
            found |= _overrides(before, value, f"{path}{key}.")
        elif before != value:
            found[path + key] = value
    return found


def _rows(study: Study, design: Mapping[str, Any]) -> dict[str, Any]:
    parts = study.variables[STOCK].options if STOCK in study.variables else ()
    rows = {
        STOCK: [{"name": study.part}] if study.part else [{"name": o.label, **_typed(study, o.values)} for o in parts],
        "cases": [{"name": name, **_overrides(design, _design(case))} for name, case in study.cases],
        "measured": [
            {"name": name, **_overrides(design, _design(sample)), **_typed(sample, measured)}
            for name, sample, measured, _ in study.samples
        ],
    }
    return {key: each for key, each in rows.items() if each}


def as_mapping(study: Study) -> dict[str, Any]:
    """Leaves out `search.storage`, which may hold a password and belongs to one machine."""
    design = _design(study)
    tree = {"format": FORMAT, "name": study.name, **design, **_rows(study, design)}
    if study.confidence:
        tree["confidence"] = f"{study.confidence * 100:.12g} %"
    tree["objectives"] = [{"maximize" if goal.maximize else "minimize": goal.name} for goal in study.objectives]
    for constraint in study.constraints:
        limit = study.display.typed(constraint.limit, study.kind(constraint.name))
        if constraint.process:
            tree.setdefault("process", {})[constraint.process.removeprefix("process.")] = limit
        else:
            tree.setdefault("constraints", []).append(f"{constraint.name} {constraint.relation} {limit}")
    written = _SEARCH_KEYS + (_OPTUNA_KEYS if study.search.method == "optuna" else ())
    tree["search"] = {key: getattr(study.search, key) for key in written}
    for name, (amount, relative) in study.tolerances.items():
        kind = change_in(study.kind(name))
        tree.setdefault("tolerances", {})[name] = (
            f"{amount * 100:.12g} %" if relative else study.display.typed(amount, kind)
        )
    tree["units"] = study.display.system
    return {key.name: tree[key.name] for key in TOP if key.name in tree}


def as_yaml(study: Study) -> str:
    def styled(value: Any, depth: int) -> Any:
        """Ranges and pairs on one line each."""
        node: CommentedMap | CommentedSeq
        if isinstance(value, dict):
            node = CommentedMap({key: styled(item, depth + 1) for key, item in value.items()})
            short = "min" in value
        elif isinstance(value, list):
            node = CommentedSeq([styled(item, depth + 1) for item in value])
            short = depth > 1 and not isinstance(value[0], dict)
        else:
            return value
        if short:
            node.fa.set_flow_style()
        return node

    yaml, text = YAML(), io.StringIO()
    yaml.width = 100
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.dump(styled(as_mapping(study), 0), text)
    return text.getvalue()
