"""Rows from text that is separated by tabs, semicolons, bars, commas or spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from finopt.study.tables.cells import ERROR, is_number
from finopt.study.tables.sheet import MAX_COLUMNS, MAX_ROWS, TOO_LONG, Row

MAX_LINE = 5000
MAX_LINES_IN_A_ROW = 12
SAMPLE = 200  # rows from which the separator is told
_SEPARATORS = ("\t", ";", "|", ",", " ")  # of two that do equally well, the earlier is taken
_OVERFLOW = r'#{2,}"?(?:\s*[,;|\t]\s*"?[-#\d.]| +[-#\d.,]+\s*$)'  # #### as the first of several cells
_COMMENT = re.compile(rf'\s*"?(?!{ERROR}|{_OVERFLOW})(#+|//|%)')
_REMARK = re.compile(rf"\s(?!{ERROR}|##)(#|//).*")
_NUMERIC = re.compile(r"\s*[-+−.,\d]")
_RULE = re.compile(r"[\s|,;]*[-=_:+]{3}[-=_:+\s|,;]*")  # a line drawn under a header


def _tidy(cells: list[str]) -> list[str]:
    return [" ".join(cell.split()).lstrip("'").strip("“”") for cell in cells[:MAX_COLUMNS]]


def _split(line: str, separator: str) -> list[str]:
    numeric = _NUMERIC.match(line)
    line = _REMARK.sub("", line) if numeric else line
    if separator == " ":  # a unit, bare or in brackets, stays with what it follows
        line = re.sub(r"\s+(?=[^\W\d]|%)" if numeric else r"\s+(?=[(\[])", "\u00a0", line.strip())
        line = re.sub(r"\s{2,}|\t", "\t", line) if not numeric and "  " in line else re.sub("[ \t]+", "\t", line)
        separator = "\t"
    return _tidy(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))


def _record(lines: list[str], separator: str) -> tuple[list[str], int]:
    """The cells of the first row, and how many lines it takes: a quoted cell may hold line breaks."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader) if '"' in lines[0] else []
    except csv.Error:
        cells = []
    taken = lines[1 : reader.line_num]
    # A stray quote, such as a ditto mark, must not swallow the points that follow it.
    if cells and taken and not any(sum(map(is_number, line.split(separator))) > 1 for line in taken):
        return _tidy(cells), reader.line_num
    return _split(lines[0], separator), 1


def _rows(lines: list[str], separator: str) -> Iterator[Row]:
    place = 0
    while place < len(lines):
        line, taken = lines[place], 1
        if comment := _COMMENT.match(line):
            yield Row(place + 1, _split(line[comment.end() :], separator), comment=True)
        elif line.strip() and not _RULE.fullmatch(line):
            cells, taken = _record(lines[place : place + MAX_LINES_IN_A_ROW], separator)
            yield Row(place + 1, cells)
        place += taken


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    """The rows that are all numbers; then, for a table with text in it, the rows of its usual width."""
    rows = list(islice((row for row in _rows(lines, separator) if not row.comment and len(row.filled) > 1), SAMPLE))
    numeric = sum(all(map(is_number, row.filled)) for row in rows)
    if separator == "\t" and numeric > 1:
        return numeric, SAMPLE  # splitting at spaces splits at tabs too, and would cut the headings up
    widths = Counter(len(row.cells) for row in rows if any(map(is_number, row.cells)))
    usual = max(widths, key=widths.__getitem__, default=0)
    return numeric if numeric > 1 else 0, sum(len(row.cells) == usual for row in rows)


def text_rows(text: str) -> list[Row]:
    lines = text.split("\n", 4 * MAX_ROWS)
    if len(lines) > 4 * MAX_ROWS or sum(bool(line.strip()) for line in lines) > MAX_ROWS:
        raise ValueError(TOO_LONG)
    if any(len(line) > MAX_LINE for line in lines):
        raise ValueError(f"has a line of more than {MAX_LINE} characters. Give one point a line")
    separator = max(_SEPARATORS, key=lambda separator: _score(lines, separator))
    return [row for row in _rows(lines, separator) if row.filled]
