"""A JSON Schema of the study file, for completion in editors. `load` is the judge of what is valid."""

from collections.abc import Iterable
from typing import Any

from finopt.model.declare import Key
from finopt.study import keys
from finopt.study.catalogue import CATALOGUES
from finopt.study.text.quantities import KINDS

Schema = dict[str, Any]
_VALUE: Schema = {"type": ["number", "string"]}
_RANGE: Schema = {
    "type": "object",
    "properties": {"min": _VALUE, "max": _VALUE, "step": _VALUE, "points": {"type": "integer"}},
    "required": ["min", "max"],
    "additionalProperties": False,
}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _or_list(item: Schema) -> Schema:
    return {"anyOf": [item, _list(item)]}


def _object(declared: Iterable[Key], path: str) -> Schema:
    properties: Schema = {}
    for key in declared:
        unit = f" ({KINDS[key.kind].si})" if key.kind in KINDS and KINDS[key.kind].si else ""
        entry = {"description": key.meaning + unit, **_value(key, f"{path}.{key.name}".lstrip("."))}
        if key.default is not None:
            entry["default"] = key.default
        properties.setdefault(key.name, entry)
    if path == "fins":
        properties["height"] = properties["length"]
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _section(path: str) -> Schema:
    return _object((key for part in keys.SECTIONS[path].values() for key in part), path)


def _value(key: Key, path: str) -> Schema:
    if key.kind in KINDS or key.kind in ("interface", "pitch"):
        return {"$ref": "#/$defs/variable"} if key.varies else _VALUE
    if key.kind in CATALOGUES:
        named = {"anyOf": [{"enum": list(CATALOGUES[key.kind])}, _VALUE, _section(key.kind)]}
        return named if key.kind == "process" else _or_list(named)
    if key.kind in ("section", "group"):
        return {"anyOf": [_or_list({"enum": list(key.choices)}), _section(path)]} if key.choices else _section(path)
    if key.kind == "sources":
        return _list(_section(path))
    if key.kind == "fan":
        return _or_list({"anyOf": [{"type": "string"}, _section(path)]})
    choice = {"enum": list(key.choices)}
    senses = {"maximize": {"type": "string"}, "minimize": {"type": "string"}}
    fixed: dict[str, Schema] = {
        "choice": _or_list(choice) if key.varies else choice,
        "tip": {"anyOf": [choice, _object(keys.HELD_TIP, path)]} if key.kind == "tip" else {},
        "profile": {"anyOf": [_list(_list(_VALUE)), _object([Key("file", "path", "a CSV or .xlsx file")], path)]}
        if key.kind == "profile"
        else {},
        "flag": {"type": "boolean"},
        "objectives": _list({"type": "object", "properties": senses, "additionalProperties": False}),
        "constraints": _list({"type": "string"}),
        "tolerances": {"type": "object", "additionalProperties": _VALUE},
    }
    return _list(_list(_VALUE)) if key.name == "points" else fixed.get(key.kind, _VALUE)


def json_schema() -> Schema:
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "finopt study",
        **_object(keys.TOP, ""),
        "required": [key.name for key in keys.TOP if key.required],
        "$defs": {"variable": {"anyOf": [_VALUE, _RANGE, _list(_VALUE)]}},
    }
