"""Fan curves and h tables, from a study's own points or from a file."""

from collections.abc import Mapping, Sequence
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np

from finopt.model.fans import FanCurve
from finopt.physics import Array
from finopt.study import keys
from finopt.study.reading.document import Where
from finopt.study.reading.reader import Reader, read_choice, read_text
from finopt.study.tables.columns import Column, read_cell, read_curve
from finopt.study.tables.rows import read_rows
from finopt.study.text.characters import printable
from finopt.study.text.hints import quoted
from finopt.study.text.quantities import KINDS, to_si

FLOW = Column("flow", "flow", r"\w*flow\w*|q|v|volum\w*|cfm")
PRESSURE = Column("pressure", "pressure", r"\w*press\w*|d?p|δp|ps|sp|static|head")
COUNT = Column("count", "count", r"n|count|fins|number")
GAP = Column("gap", "length", r"gap|s|spacing")
H = Column("h", "h", r"h|htc|alpha|α|coefficient", assumed=True)


def path_of(reader: Reader, raw: object) -> Path:
    if not isinstance(raw, str):
        raise ValueError(f"must be the name of a file, not {quoted(raw)}")
    path = reader.document.folder / raw
    return path if "\\" not in raw else reader.document.folder / PureWindowsPath(raw).as_posix()


def _points(reader: Reader, where: Where, entries: Mapping[str, Any], columns: Sequence[Column]) -> Array | None:
    """The curve under `file` or `points`; None after a fault."""
    faults, columns = len(reader.problems), list(columns)
    for place, column in enumerate(columns):
        if (key := f"{column.name}_unit") in entries:
            with reader.at((*where, key)):
                to_si(1, unit := read_text(entries[key]), column.kind)
                columns[place] = column._replace(unit=unit)
    if len(reader.problems) > faults:
        return None
    if "file" in entries:
        with reader.at((*where, "file")):
            path = path_of(reader, entries["file"])
            try:
                return read_curve(read_rows(path), columns)
            except ValueError as error:
                raise ValueError(f"{entries['file']}: {error}") from None
        return None
    with reader.at((*where, "points")):
        pairs = entries["points"]
        if not isinstance(pairs, list) or len(pairs) < 2 or not all(isinstance(p, list) and len(p) == 2 for p in pairs):
            shape = f"[[{columns[0].name}, {columns[1].name}], ...]"
            raise ValueError(f"needs two or more pairs, {shape}. A decimal comma splits a value in two: use a point")
        return np.array([[read_cell(cell, c, c.unit or "") for cell, c in zip(p, columns, strict=True)] for p in pairs])
    return None


def read_fans(reader: Reader, where: Where, raw: object) -> None:
    def read_fan(own: Reader, inner: Where, item: object) -> None:
        entries = own.mapping(inner, item if isinstance(item, dict) else {"file": item}, [k.name for k in keys.FAN])
        given = own.one_of(inner, entries, ("file", "points", "max_flow"))
        straight = given == "max_flow"
        for name in ("flow_unit", "pressure_unit") if straight else ("max_pressure",):
            if given and name in entries:
                own.fault((*inner, name), f"is not used by a fan given as {given}. Remove it")
        if straight and "max_pressure" not in entries:
            own.fault((*inner, "max_pressure"), "is missing. Add the fan's static pressure at no flow")
        if isinstance(entries.get("file"), str):
            entries.setdefault("name", printable(PureWindowsPath(entries["file"]).stem)[:100].strip() or "fan")
        own.section(inner, entries, [key for key in keys.FAN if key.name == "name" or key.kind in KINDS])
        if given and not straight and (points := _points(own, inner, entries, (FLOW, PRESSURE))) is not None:
            own.values[".".join((*inner, "points"))] = FanCurve(points)

    reader.alternatives(where, raw, read_fan)


def read_h_table(reader: Reader, entries: Mapping[str, Any]) -> dict[str, Any]:
    """Read the table; returns the entries that remain to be read."""
    where = ("convection",)
    try:
        axis = GAP if read_choice(("count", "gap"), entries.get("against", "count")) == "gap" else COUNT
    except ValueError:
        axis = None  # reported with the remaining entries
    if axis is COUNT and "gap_unit" in entries:
        reader.fault((*where, "gap_unit"), "is not used by a table against count. Add against: gap, or remove it")
    given = next((name for name in ("file", "points") if name in entries), None)
    if axis and given and (points := _points(reader, where, entries, (axis, H))) is not None:
        points = np.unique(points, axis=0)
        if len(points) < 2 or (np.diff(points[:, 0]) == 0).any():
            reader.fault(
                (*where, given), f"needs two or more values of the {axis.name}, each with one h. Remove repeats"
            )
        elif (points < 0).any():
            reader.fault((*where, given), f"has a negative {axis.name} or h. Check the signs")
        reader.values["convection.points"] = points
    return {name: value for name, value in entries.items() if name not in ("file", "points", "h_unit", "gap_unit")}
