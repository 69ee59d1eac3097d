"""Tables from spreadsheets and plot digitisers, as rows of cells."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from finopt.study.text.characters import decode, read_bytes
from finopt.study.text.numerals import split_number
from finopt.study.text.units import readings

MAX_BYTES = 5_000_000
MAX_UNPACKED = 20_000_000
MAX_ROWS = 20_000
MAX_COLUMNS = 50
_SEPARATORS = ("\t", ";", "|", ",", " ")
_SAMPLE = 200
_TOO_LONG = f"has more than {MAX_ROWS} rows. Thin it out: a few dozen points describe a curve"


class Row(NamedTuple):
    line: int
    cells: list[Any]  # text, or numbers from a workbook


def is_number(cell: object) -> bool:
    """Whether a cell holds a number, with or without a unit."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float) and not isinstance(cell, bool)
    try:
        unit = split_number(cell, ".")[1]
    except ValueError:
        return False
    return not unit or bool(re.match(r"[^\W\d]", unit) and readings(unit))


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":  # a unit, bare or in brackets, stays with what it follows
        numeric = re.match(r"\s*[-+−.,\d]", line)
        line = re.sub(r"\s+(?=[^\W\d])" if numeric else r"\s+(?=[(\[])", "\u00a0", line.strip())
        line = re.sub(r"\s{2,}|\t", "\t", line) if not numeric and "  " in line else re.sub("[ \t]+", "\t", line)
        separator = "\t"
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip().lstrip("'").strip("“”") for cell in cells[:MAX_COLUMNS]]


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    """Rows that are all numbers, then rows that have two."""
    rows = [[is_number(cell) for cell in _split(line, separator) if cell] for line in lines]
    return sum(len(row) > 1 and all(row) for row in rows), sum(sum(row) > 1 for row in rows)


def _text_rows(text: str) -> list[Row]:
    lines = [(number, line) for number, line in enumerate(text.split("\n", 4 * MAX_ROWS), 1) if line.strip()]
    if len(lines) > MAX_ROWS or text.count("\n") >= 4 * MAX_ROWS:
        raise ValueError(_TOO_LONG)
    if any(len(line) > 5000 for _, line in lines):
        raise ValueError("has a line of more than 5000 characters. Give one point a line")
    comments = {
        n: mark.end() for n, line in lines if (mark := re.match(r'\s*"?(#+(?![A-Z/]+0?[!?]|N/A|NV)|//|%)', line))
    }
    bare = {n: line[comments[n] :] if n in comments else re.sub(r"\s(#|//).*", "", line) for n, line in lines}
    sample = [line for number, line in bare.items() if number not in comments][:_SAMPLE]
    separator = max(_SEPARATORS, key=lambda separator: _score(sample, separator))
    rows: list[Row] = []
    begun = False
    for number, line in bare.items():
        cells = _split(line, separator)
        if number not in comments:
            begun = begun or sum(map(is_number, cells)) > 1
            rows.append(Row(number, cells))
        elif not begun and not any(map(is_number, cells)):  # a header may be written as a comment
            rows.append(Row(number, cells))
    return rows


def _workbook_rows(data: bytes) -> list[Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            packed = sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED
        with warnings.catch_warnings(action="ignore"):
            book = None if packed else openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in book.worksheets[:20] if book else ():
                sheet.reset_dimensions()
                cells = itertools.islice(sheet.iter_rows(max_col=MAX_COLUMNS, values_only=True), 4 * MAX_ROWS)
                filled = ((n, row) for n, row in enumerate(cells, 1) if any(cell is not None for cell in row))
                sheets.append(
                    [Row(n, ["" if c is None else c for c in row]) for n, row in itertools.islice(filled, MAX_ROWS + 1)]
                )
    except Exception:  # a damaged archive can fail in any of the zip, XML and workbook readers
        raise ValueError("is not a readable .xlsx workbook. Save it again, or as CSV") from None
    if packed:
        raise ValueError(f"unpacks to more than {MAX_UNPACKED / 1e6:g} MB. Save just the curve")
    if any(len(rows) > MAX_ROWS for rows in sheets):
        raise ValueError(_TOO_LONG)
    tables = [rows for rows in sheets if sum(sum(map(is_number, row.cells)) > 1 for row in rows[:_SAMPLE]) > 1]
    if len(tables) > 1:
        raise ValueError("has tables on several sheets. Save the one you mean in a file of its own")
    return tables[0] if tables else []


def read_rows(path: Path) -> list[Row]:
    """Raises ValueError, with advice."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("is an old .xls workbook. Save it as .xlsx or CSV")
    return _workbook_rows(data) if data.startswith(b"PK\x03\x04") else _text_rows(decode(data))
