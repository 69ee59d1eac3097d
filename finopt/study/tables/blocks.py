"""Finding the blocks of numbers in a table, and telling a damaged point from a title or a note."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from finopt.study.tables.cells import has_failed, is_broken, is_number, unit_of
from finopt.study.tables.sheet import Row
from finopt.study.tables.summaries import is_summary_label
from finopt.study.text.quantities import find_unit, number_and_unit

TREND = 3  # points from which the way of a column is told, and steps by which the next may be off
_WORD = r"[^\W\d_]{2,}"
_PHRASE = re.compile(rf"{_WORD}\W+(\w+\W+)*{_WORD}")
_REMARK = re.compile(r"(?i)[:©]|^(page|note|rev|fig|table|test|source|date|rated|nominal|voltage|speed|measured)")
_GLUED = re.compile(r"[\d.,]+[\s;,|]+[\d.,]+")  # a point typed with another separator


class Block(NamedTuple):
    """Rows of numbers that follow one another, with the rows of text on either side."""

    above: list[Row]
    rows: list[Row]
    below: list[Row]
    numeric: list[int]  # the columns that hold numbers


def _is_point(row: Row, kinds: Sequence[str]) -> bool:
    """Whether a row has two numbers that are bare, or in units of these kinds."""
    units = [unit for cell in row.filled if (unit := unit_of(cell)) is not None]
    values = sum(not unit or any(find_unit(unit, kind) for kind in kinds) for unit in units)
    return values > 1 and not is_summary_label(row.filled[0])


def _numeric(rows: Sequence[Row]) -> list[int]:
    """The columns in which at least half of what is filled in is numbers."""
    columns = ([row.cell(i) for row in rows if row.cell(i) != ""] for i in range(max(len(row.cells) for row in rows)))
    return [index for index, cells in enumerate(columns) if cells and 2 * sum(map(is_number, cells)) >= len(cells)]


def _trimmed(run: list[Row]) -> list[Row]:
    """Without the rows at either end that start with text where the others have a number."""
    first = min(_numeric(run), default=0)
    inner = [place for place, row in enumerate(run) if row.cell(first) == "" or is_number(row.cell(first))]
    return run[inner[0] : inner[-1] + 1] if inner else run


def find_blocks(rows: Sequence[Row], kinds: Sequence[str]) -> list[Block]:
    """Neither a comment nor a blank row ends a block."""
    grouped = groupby((row for row in rows if not row.comment), lambda row: _is_point(row, kinds))
    runs = [_trimmed(list(run)) for points, run in grouped if points]
    place = {row.line: index for index, row in enumerate(rows)}
    edges = [-1, *(place[row.line] for run in runs for row in (run[0], run[-1])), len(rows)]
    gaps = [list(rows[after + 1 : before]) for after, before in list(pairwise(edges))[::2]]
    return [Block(above, run, below, _numeric(run)) for run, (above, below) in zip(runs, pairwise(gaps), strict=False)]


def not_a_point(row: Row) -> ValueError:
    formula = any(str(cell).startswith("=") for cell in row.cells)
    mend = "Open the file in a spreadsheet and save it, so that formulas have values" if formula else "Mend it"
    return ValueError(f"{row} is not two numbers. {mend}, or start the row with # to skip it")


def _like(cell: object, neighbour: object) -> bool:
    """Whether a cell is a number written as its neighbour is, with or without a unit."""
    return is_number(cell) and bool(unit_of(cell)) == bool(unit_of(neighbour))


def _is_remark(label: str) -> bool:
    """Whether these words could stand for no point, whatever number follows them."""
    return bool(_REMARK.search(label) or is_summary_label(label))


def _is_label(row: Row, apart: bool) -> bool:
    """Whether a row starts with words. One word alone may be a slip, unless a blank row sets it apart."""
    first = str(row.filled[0])
    if is_broken(first) or not re.match(rf"\W*{_WORD}|©", first):
        return False
    return apart or bool(_PHRASE.search(first)) or _is_remark(first)


def _carries_on(row: Row, inward: Sequence[Row], index: int) -> bool:
    """Whether a row's number could be the next of a column that rises or falls, as in `free air, 0`."""
    cells = [each.cell(index) for each in (row, *inward[:TREND])]
    if len(cells) < 3 or not all(map(is_number, cells)):
        return False
    step, *others = (a - b for a, b in pairwise(number_and_unit(cell, ".")[0] for cell in cells))
    return all(step * other > 0 for other in others) and abs(step) <= TREND * max(map(abs, others))


def _check_edge(row: Row, inward: Sequence[Row], used: Sequence[int]) -> list[str]:
    """Refuses a row next to a block's first or last point, if it is what is left of another point.

    `inward` is the block, from that point on. Returns a warning if the row is taken for a note although it has a
    number in one of the `used` columns.
    """
    neighbour = inward[0]
    cells = [row.cell(index) for index in used]
    alike = [index for index in used if _like(row.cell(index), neighbour.cell(index))]
    apart = abs(row.line - neighbour.line) > 1
    if _is_label(row, apart):
        if not (apart or _is_remark(str(row.filled[0]))) and any(_carries_on(row, inward, i) for i in alike):
            raise not_a_point(row)
        return [f"{row} was taken for a note, not a point"] if alike and not apart else []
    if any(map(has_failed, cells)):
        raise not_a_point(row)
    if len(row.filled) == 1 and _GLUED.fullmatch(str(row.filled[0])):
        raise not_a_point(row)
    lone_title = len(row.cells) == 1 and row.line < neighbour.line  # such as a fan's part number
    lone_note = len(row.filled) == 1 and apart and cells[0] != ""
    mistyped = all(is_broken(cell) or re.fullmatch(r"[~<>≈]?[\d.,Ool]+\*?", str(cell)) for cell in cells)
    if (alike and not lone_title and not lone_note) or mistyped:
        raise not_a_point(row)
    return []


def check_edges(block: Block, used: Sequence[int], header: Sequence[Row] = ()) -> list[str]:
    """`_check_edge` for the row below a block, and for those between it and its header."""
    above = [row for row in block.above if not row.comment and set(row.filled) != {"-"}]  # dashes say "no unit"
    between = [row for row in above if row.line > header[-1].line] if header else above[-1:]
    below = [row for row in block.below if not row.comment][:1]
    if header and (lost := next((row for row in between if is_number(row.cell(used[0]))), None)):
        raise not_a_point(lost)
    edges = [*((row, block.rows) for row in between), *((row, block.rows[::-1]) for row in below)]
    return [warning for row, inward in edges for warning in _check_edge(row, inward, used)]
