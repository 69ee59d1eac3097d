"""Finding the two columns of a curve in a table, with their units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.study.tables.rows import Row, is_number
from finopt.study.text.hints import quoted
from finopt.study.text.numerals import decimal_mark, normalise
from finopt.study.text.quantities import KINDS, find_unit, number_and_unit, to_si


class Column(NamedTuple):
    name: str
    kind: str
    words: str  # a pattern that its heading matches
    unit: str | None = None  # as the study states it
    assumed: bool = False  # with no unit anywhere, SI is meant


def _unit_in(heading: str, kind: str) -> str | None:
    """The unit in `Flow (CFM)`, `flow, m3/h` or `flow_m3_min`: the longest run of words that is one."""
    heading = normalise(heading)[:100]
    if kind == "count" or re.search(
        r"[x*] ?10|10 ?\^|\d[eE][+-]?\d|(^|[ (\[])(0[.,]0*1|10+)\b", heading
    ):  # a multiplier is not read
        return None
    starts = [0, *(gap.end() for gap in re.finditer(r"[ _(\[,:/]", heading))]
    for start in starts:
        rest = heading[start:].strip()
        for text in (re.sub(r"(?i)[_ ](?:per[_ ])?", "/", rest), rest.replace("_", " "), re.split(r"[)\]]", rest)[0]):
            if text and find_unit(text, kind):
                return text
    return None


def _names(heading: str, column: Column) -> bool:
    words = re.sub(r"[\W_]+", " ", heading.lower())
    return bool(re.search(rf"\b(?:{column.words})\b", words))


def _headings(above: Sequence[Row], numeric: Sequence[int], columns: Sequence[Column]) -> dict[int, list[str]]:
    """The text over each column of numbers: from the nearest rows that look like a header."""
    headings: dict[int, list[str]] = {index: [] for index in numeric}
    for row in reversed(above[-10:]):
        cells = {index: str(row.cells[index]) for index in numeric if index < len(row.cells) and row.cells[index] != ""}
        known = any(_names(t, c) or _unit_in(t, c.kind) for t in cells.values() for c in columns)
        if known and len(cells) > 1 and not any(map(is_number, row.cells)):
            for index, text in cells.items():
                headings[index].append(text)
        elif any(headings.values()):
            break
    return headings


def _locate(headings: dict[int, list[str]], first: Row, columns: Sequence[Column]) -> list[int]:
    """Which column is which: by unit, else by name, else in the order that `columns` has them."""
    found: list[list[int]] = []
    for column in columns:
        own = {i: [*texts, number_and_unit(first.cells[i], ".")[1]] for i, texts in headings.items()}
        by_unit = [i for i, texts in own.items() if any(_unit_in(text, column.kind) for text in texts)]
        found.append(by_unit or [i for i, texts in own.items() if any(_names(text, column) for text in texts)])
    if len(headings) == 2:
        left, right = headings
        votes = (found[0] == [left]) + (found[1] == [right]), (found[0] == [right]) + (found[1] == [left])
        if not all(votes):
            return [right, left] if votes[1] else [left, right]
    elif all(found) and not set(found[0]) & set(found[1]):
        one_each = all(len(indices) == 1 for indices in found)
        units = [[_unit_in(" ".join(headings[i][:1]), c.kind) for i in f] for c, f in zip(columns, found, strict=True)]
        if one_each or all(len(set(each)) == len(each) for each in units):  # the same curve in other units
            return [indices[0] for indices in found]
    raise ValueError(
        f"line {first.line} has {len(headings)} numbers, and it is not clear which are the {columns[0].name} and "
        f"the {columns[1].name}. Name the columns in a header; with decimal commas, separate columns by semicolons"
    )


def _column_unit(column: Column, headings: Sequence[str]) -> str | None:
    own = next((unit for text in headings if (unit := _unit_in(text, column.kind))), None)
    if own and column.unit and not np.isclose(to_si(1, own, column.kind), to_si(1, column.unit, column.kind), 1e-3, 0):
        raise ValueError(f"its header gives the {column.name} in {own}, but the study says {column.unit}. Correct one")
    unread = any(re.search(r"[(\[]", text) or (len(re.split("[ _/]", text)) > 1 and "/" in text) for text in headings)
    return own or column.unit or ("" if column.kind == "count" or (column.assumed and not unread) else None)


def read_cell(cell: object, column: Column, unit: str | None, mark: str | None = None) -> float:
    number, own = number_and_unit(cell, mark)
    if not own and unit is None:
        example = " or ".join(KINDS[column.kind][2:4])
        raise ValueError(
            f"the unit of the {column.name} is not known. Put it in the header, or add {column.name}_unit to the "
            f"study, such as {example}"
        )
    return to_si(0.0 if abs(number) < 1e-9 else number, own or unit or "", column.kind)


def read_curve(rows: Sequence[Row], columns: Sequence[Column]) -> Array:
    """One row a point, in SI. Raises ValueError, with advice."""
    numbers = [[index for index, cell in enumerate(row.cells) if is_number(cell)] for row in rows]
    data = [place for place, indices in enumerate(numbers) if len(indices) > 1]
    if len(data) < 2:
        raise ValueError(f"needs two or more rows, each with two numbers: {columns[0].name} and {columns[1].name}")
    first, above = rows[data[0]], rows[: data[0]]
    headings = _headings(above, numbers[data[0]], columns)
    indices = _locate(headings, first, columns)
    units = [_column_unit(column, headings[index]) for column, index in zip(columns, indices, strict=True)]
    marks = {
        decimal_mark(cell) for place in data for cell in rows[place].cells if isinstance(cell, str) and is_number(cell)
    }
    mark = marks.pop() if len(marks := marks - {None}) == 1 else None
    points: list[list[float]] = []
    start = data[0]
    while start and len(rows[start - 1].cells) > 1 and set(numbers[start - 1]) & set(indices):
        start -= 1  # a damaged first point is not a title
    for row, found in zip(rows[start:], numbers[start:], strict=True):
        if not set(found) & set(indices):  # a note, or the header again
            if len(points) and any(
                _unit_in(str(c), k.kind) not in (None, u)
                for c in row.cells[1:]
                for k, u in zip(columns, units, strict=True)
            ):
                raise ValueError(f"line {row.line} starts a second table. Keep one curve in a file")
            continue
        if not set(indices) <= set(found) or (len(headings) == 2 and len(found) > 2):
            shown = quoted(" | ".join(str(cell) for cell in row.cells if cell != ""))
            raise ValueError(f"line {row.line}, {shown}, is not two numbers. Mend it, or start it with # to skip it")
        try:
            points.append(
                [read_cell(row.cells[i], c, u, mark) for i, c, u in zip(indices, columns, units, strict=True)]
            )
        except ValueError as error:
            raise ValueError(f"line {row.line}: {error}") from None
    return np.array(points)
