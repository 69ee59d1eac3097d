"""Rows from text that is separated by tabs, semicolons, bars, commas or spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from finopt.study.tables.cells import ERROR, is_number
from finopt.study.tables.sheet import MAX_COLUMNS, MAX_ROWS, TOO_LONG, TOO_WIDE, Row, Sheet, row_of

MAX_LINE = 10_000
MAX_LINES_IN_A_ROW = 12
SAMPLE = 200  # rows from which the separator is told
_SEPARATORS = ("\t", ";", "|", ",", " ")  # of two that do equally well, the earlier is taken
_SIGN_APART = re.compile(r"\s*(#+|//|%)\s+(?![-#\d.,]+\s*$)")  # of a comment, but not #### and a number
_REMARK = re.compile(rf"\s(?!{ERROR}|##)(#|//).*")
_NUMERIC = re.compile(r"\s*[-+−.,\d]")
_RULE = re.compile(r"[\s|,;]*[-=_:+]{3}[-=_:+\s|,;]*")  # a line drawn under a header
_KEPT_AS_TEXT = re.compile(r'^="(.*)"$')  # how an export keeps the zeros of a part number


def _tidy(cells: list[str]) -> list[str]:
    return [_KEPT_AS_TEXT.sub(r"\1", " ".join(cell.split())).lstrip("'").strip("“”") for cell in cells]


def _at_spaces(line: str) -> str:
    """With tabs between the cells. A unit, bare or in brackets, stays with what it follows."""
    numeric = _NUMERIC.match(line)
    line = re.sub(r"\s+(?=[^\W\d]|%)" if numeric else r"\s+(?=[(\[])", "\u00a0", line.strip())
    return re.sub(r"\s{2,}|\t", "\t", line) if not numeric and "  " in line else re.sub("[ \t]+", "\t", line)


def _without_remark(line: str, separator: str) -> str:
    """A # after a point starts a remark. In `1,Sample #2,40` it is part of a name."""
    remark = _REMARK.search(line) if _NUMERIC.match(line) else None
    before = line[: remark.start()] if remark else line
    cells = [cell for cell in before.split(separator) if cell.strip()]
    return before if remark and len(cells) > 1 and is_number(cells[-1]) else line


def _split(line: str, separator: str) -> list[str]:
    if separator == " " and (sign := _SIGN_APART.match(line)):
        first, *others = _split(line[sign.end() :].lstrip("#%/ "), separator) or [""]
        return [f"{sign[1]} {first}", *others]
    line = _without_remark(line, separator)
    if separator == " ":
        line, separator = _at_spaces(line), "\t"
    return _tidy(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))


def _record(lines: list[str], separator: str) -> tuple[list[str], int]:
    """The cells of the first row, and how many lines it takes: a quoted cell may hold line breaks."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader) if '"' in lines[0] else []
    except csv.Error:
        cells = []
    # A stray quote, such as a ditto mark, must not swallow the rows that follow it.
    swallowed = (line for cell in cells for line in cell.split("\n")[1:])
    if cells and reader.line_num > 1 and not any(sum(map(is_number, s.split(separator))) > 1 for s in swallowed):
        return _tidy(cells), reader.line_num
    return _split(lines[0], separator), 1


def _rows(lines: list[str], separator: str) -> Iterator[Row]:
    place = 0
    while place < len(lines):
        line, taken = lines[place], 1
        if line.strip() and not _RULE.fullmatch(line):
            cells, taken = _record(lines[place : place + MAX_LINES_IN_A_ROW], separator)
            yield row_of(place + 1, cells)
        place += taken


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    """The rows that are all numbers; then, for a table with text in it, the rows of its usual width."""
    rows = [row for row in islice(_rows(lines, separator), SAMPLE) if len(row.filled) > 1]
    numeric = sum(all(map(is_number, row.filled)) for row in rows if not row.comment)
    if separator == "\t" and numeric > 1:
        return numeric, SAMPLE  # splitting at spaces splits at tabs too, and would cut the headings up
    if separator == " ":  # names and titles have spaces too
        rows = [row for row in rows if not re.search(r"[;|]|\D,|,\D", lines[row.line - 1])]
    with_numbers = [row for row in rows if any(map(is_number, row.cells))]
    widths = Counter(len(row.cells) for row in with_numbers or (rows if separator != " " else ()))
    usual = max(widths, key=widths.__getitem__, default=0)
    return numeric if numeric > 1 else 0, sum(len(row.cells) == usual for row in rows)


def text_sheet(text: str) -> Sheet:
    lines = text.split("\n", 4 * MAX_ROWS)
    if len(lines) > 4 * MAX_ROWS or sum(bool(line.strip()) for line in lines) > MAX_ROWS:
        raise ValueError(TOO_LONG)
    if any(len(line) > MAX_LINE for line in lines):
        raise ValueError(f"has a line of more than {MAX_LINE} characters. Give each row a line of its own")
    separator = max(_SEPARATORS, key=lambda separator: _score(lines, separator))
    rows = [row for row in _rows(lines, separator) if row.filled]
    warnings = [TOO_WIDE] if any(any(row.cells[MAX_COLUMNS:]) for row in rows) else []
    return Sheet("", [row._replace(cells=row.cells[:MAX_COLUMNS]) for row in rows], warnings, separator=separator)
