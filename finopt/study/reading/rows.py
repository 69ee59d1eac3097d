"""Rows of overrides, written in the study or kept in a table: what `cases`, `stock` and `measured` are made of."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from finopt.model.results import declared
from finopt.study import keys
from finopt.study.names import own_name
from finopt.study.reading import files
from finopt.study.reading.document import key_name
from finopt.study.reading.reader import Reader, read_text
from finopt.study.reading.row import Overrides
from finopt.study.tables import cells
from finopt.study.tables.sheet import Row, Sheet
from finopt.study.text.hints import quoted
from finopt.study.text.numerals import split_number
from finopt.study.text.quantities import KINDS

MAX_ROWS = {"cases": 20, "stock": 2000, "measured": 20}
_HEADING = re.compile(r"\s*(.*?)\s*(?:[(\[]\s*(.*?)\s*[)\]])?\s*", re.DOTALL)
_NAMES = ("name", "part")
_REMARKS = re.compile("(note|remark|comment|description)s?")
_SUMMARIES = re.compile("total|sum|average|mean", re.IGNORECASE)


def _listed(reader: Reader, key: str, items: list[Any]) -> Iterator[Overrides]:
    for index, item in enumerate(items):
        where = (key, str(index))
        with reader.at(where):
            if not isinstance(item, dict):
                raise ValueError(
                    "must be a mapping of dotted keys, as in {name: hot day, ambient.temperature: 45 degC}"
                )
            values = {own_name(name): value for name, value in item.items() if name != "name"}
            if len(values) + ("name" in item) < len(item):
                raise ValueError("gives one key twice, by two names. Keep one")
            fallback = reader.document.place(where) or f"{key}.{index}"
            places = {own_name(name): reader.document.place((*where, name)) or fallback for name in item}
            yield Overrides(read_text(item["name"]) if item.get("name") is not None else "", fallback, values, places)


def _column(cell: object) -> tuple[str, str]:
    """The key and the unit in a heading such as `fins.length (mm)`."""
    found = _HEADING.fullmatch(unicodedata.normalize("NFKC", str(cell)))
    assert found
    name = key_name(found[1])
    return "name" if name in _NAMES else own_name(name), found[2] or ""


def _is_header(row: Row) -> bool:
    def is_key(name: str) -> bool:
        return name == "name" or bool(declared(name)) or name.partition(".")[0] in keys.SECTIONS

    known = [is_key(_column(cell)[0]) for cell in row.filled]
    return sum(known) > 1 or all(known)


def _is_units(row: Row, columns: dict[int, tuple[str, str]]) -> bool:
    """Whether the row holds only units, each under a key that has a number."""
    declared_keys = (keys.declared_key(name) for at, (name, _) in columns.items() if row.cell(at) != "")
    numeric = all(key and key.kind in KINDS for key in declared_keys)
    return numeric and not any(cells.is_number(cell) or cells.has_failed(cell) for cell in row.filled)


def _value(cell: object, unit: str, mark: str | None) -> object:
    """A cell as a study would have it: a bare number takes its column's unit and its table's decimal mark."""
    if cells.has_failed(cell):
        raise ValueError(f"{quoted(cell)} is no value. Mend it")
    if isinstance(cell, str) and cells.is_number(cell):
        number, own = split_number(cell, mark)
        return f"{number!r} {own or unit}".strip()
    return f"{cell!r} {unit}" if unit and cells.is_number(cell) else cell


def _tabled(reader: Reader, file: str, sheet: Sheet) -> list[Overrides]:
    rows = [row for row in sheet.rows if not row.comment]
    start = next((place for place, row in enumerate(rows) if _is_header(row)), None)
    if start is None:
        raise ValueError("has no header of dotted keys. Start it like: name, fins.count, fins.length (mm)")
    columns, body = {at: _column(cell) for at, cell in enumerate(rows[start].cells) if cell != ""}, rows[start + 1 :]
    if len({name for name, _ in columns.values()}) < len(columns):
        raise ValueError(f"{rows[start]} has one key twice. Keep one column of each")
    if body and _is_units(body[0], columns):
        columns = {at: (name, unit or str(body[0].cell(at)).strip("()[]")) for at, (name, unit) in columns.items()}
        body = body[1:]
    notes = []
    while body and len(columns) > 1 and len(body[-1].filled) == 1 and not cells.is_number(body[-1].filled[0]):
        notes.append(f"{body.pop()} was taken for a note")
    numeric = (row.cell(at) for row in body for at, (name, _) in columns.items() if name != "name")
    mark, found = cells.shared_mark(numeric), []
    for row in body:
        if any(cell != "" and at not in columns for at, cell in enumerate(row.cells)):
            raise ValueError(f"{row} has a cell under no heading. With decimal commas, separate columns by semicolons")
        values: dict[str, Any] = {}
        for at, (name, unit) in columns.items():
            try:
                if row.cell(at) != "" and not _REMARKS.fullmatch(name):
                    values[name] = read_text(row.cell(at)) if name == "name" else _value(row.cell(at), unit, mark)
            except ValueError as error:
                raise ValueError(f"line {row.line}: {name}: {error}") from None
        if _SUMMARIES.fullmatch(values.get("name", "")):
            raise ValueError(f"{row} looks like a summary of the other rows. Remove it, or rename it")
        found.append(Overrides(values.pop("name", ""), f"{file}:{row.line}", values))
    if body:
        headings = ", ".join(f"{name} in {unit}" if unit else name for name, unit in columns.values())
        files.record(reader, file, sheet, body, f"{len(body)} rows of {headings}", notes)
    return found


def read_rows(reader: Reader, key: str, raw: object) -> list[Overrides]:
    """Each with a name of its own. Faults go to the reader."""
    rows: list[Overrides] = []
    if raw is None:
        return rows
    with reader.at((key,)):
        faults = len(reader.problems)
        if isinstance(raw, list):
            rows = list(_listed(reader, key, raw[: MAX_ROWS[key] + 1]))
        elif isinstance(raw, str) or (isinstance(raw, dict) and "file" in raw):
            entries = {"file": raw} if isinstance(raw, str) else reader.mapping((key,), raw, ("file", "sheet"))
            with files.opened(reader, {"file": None} | entries) as sheet:
                rows = _tabled(reader, entries["file"], sheet)
        else:
            raise ValueError("must be a list of rows, each starting with a dash; or {file: NAME.csv}")
        if len(reader.problems) == faults and not 0 < len(rows) <= MAX_ROWS[key]:
            rows = []
            raise ValueError(f"needs from 1 to {MAX_ROWS[key]} rows. Split the study if there are more")
    noun, named = {"cases": "case", "stock": "part", "measured": "sample"}[key], {}
    for number, row in enumerate(rows, 1):
        row = row._replace(name=row.name or f"{noun} {number}")
        if row.name in named:
            reader.fault_at(row.place, key, f"{quoted(row.name)} is the name of an earlier row. Give each its own")
        named[row.name] = row
    return list(named.values())
