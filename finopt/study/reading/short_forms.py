"""A section given as its one obvious value, and a range given on one line."""

from collections.abc import Mapping
from typing import Any

from finopt.model.convection import MODELS
from finopt.study import keys
from finopt.study.text.hints import quoted
from finopt.study.text.numerals import split_number
from finopt.study.text.quantities import find_unit, read_quantity
from finopt.study.text.ranges import split_range
from finopt.study.unmodelled import UNLIKE_FINS, unmodelled

BY_UNIT = {"load": ("power", "temperature"), "ambient": ("temperature",), "convection": ("h", "velocity", "flow_rate")}
"""The keys that a lone quantity may stand for; its unit says which."""

BY_WORD = {"convection": "model", "material": "name", "finish": "name", "process": "name", "fan": "file"}
"""The key that any other text stands for."""

_EXAMPLES = {"load": "20 W or 95 degC", "ambient": "25 degC", "convection": "natural, 3 m/s or 25 W/m2K"}


def _is_quantity(text: str, kind: str) -> bool:
    try:
        read_quantity(text, kind)
    except ValueError:
        return False
    return True


def as_range(raw: Any, *kinds: str) -> Any:
    """`10-40 mm` as {min, max}. Anything else stays as it is, and so does `1-1/2 in`, which is one length."""
    if not isinstance(raw, str) or any(_is_quantity(raw, kind) for kind in kinds):
        return raw
    return split_range(raw) or raw


def last_unit(raw: Any) -> str:
    """The unit of a value, of the top of a range, or of the last of a list. Empty if there is none."""
    while isinstance(raw, dict | list) and raw:
        raw = raw.get("max") if isinstance(raw, dict) else raw[-1]
    try:
        return split_number(raw, ".")[1] if isinstance(raw, str) else ""
    except ValueError:
        return ""


def _key_by_unit(section: str, raw: Any) -> str | None:
    declared = (key for part in keys.SECTIONS[section].values() for key in part if key.name in BY_UNIT[section])
    for key in (key for key in declared if key.kind != "expression"):
        if (unit := last_unit(as_range(raw, key.kind))) and find_unit(unit, key.kind):
            return key.name
    return None


def spelled_out(section: str, raw: Any) -> Any:
    """`load: 20 W` as `load: {power: 20 W}`. What is no short form stays as it is."""
    if section in BY_UNIT and (name := _key_by_unit(section, raw)):
        return {name: raw}
    return {BY_WORD[section]: raw} if section in BY_WORD and isinstance(raw, str) else raw


def section_of(section: str, raw: Any) -> Any:
    """`spelled_out`, but raises ValueError for what looks like a short form and is none."""
    if section == "fins" and isinstance(raw, list):
        raise ValueError(f"cannot be a list. {UNLIKE_FINS}; or, to choose among sizes, list them under one key")
    full = spelled_out(section, raw)
    a_number = str(raw)[:1].isdigit() and full == {"model": raw}
    if section in BY_UNIT and (a_number or not isinstance(full, dict)):
        fix = unmodelled(raw) or f"Write it like {_EXAMPLES[section]}, or as keys with a space after each colon"
        raise ValueError(f"{quoted(raw)} does not say what it is. {fix}")
    return full


def fan_of(raw: Any) -> Any:
    """A fan as a mapping. Raises ValueError for a lone rating, which says too little."""
    if isinstance(raw, str) and _is_quantity(raw, "flow") and last_unit(raw):
        raise ValueError(
            f"{quoted(raw)} is a flow, and a fan gives less than its rating through fins. From its datasheet, write "
            f"fan: {{max_flow: {raw}, max_pressure: ...}}; or, if that much really passes, flow_rate: {raw}"
        )
    return raw if isinstance(raw, dict) else {"file": raw}


def implied_model(entries: Mapping[str, Any]) -> str | None:
    """The first model of h that these keys drive, as `h` does the constant one, if it takes them all."""
    for name, model in MODELS.items():
        driving = model.one_of or [key.name for key in model.keys if key.required]
        if set(driving) & set(entries) and set(entries) <= {key.name for key in model.keys}:
            return name
    return None
