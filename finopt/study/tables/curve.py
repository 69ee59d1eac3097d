"""The one curve that a table holds, or that the study chooses from it. Start here: `read_curve`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.study.tables import strands
from finopt.study.tables.blocks import Block, check_edges, find_blocks, not_a_point
from finopt.study.tables.cells import has_failed, is_number, number_in, unit_of
from finopt.study.tables.columns import Column, Wanted, chosen, column_unit, label, locate, read_cell
from finopt.study.tables.header import Header, find_header
from finopt.study.tables.headings import certainty, first_named, units_in
from finopt.study.tables.sheet import Row, Sheet
from finopt.study.text.characters import canonical
from finopt.study.text.hints import listed, quoted

MAX_BLOCKS = 200
_A_WORD = re.compile(r"(?i)(?!col|var|field|series)[^\W\d_]{4,}\D*")  # as against a symbol or a placeholder
_NEUTRAL = re.compile("(?i)[xy]?")  # headings that only repeat the order


class Curve(NamedTuple):
    name: str  # what the table calls it, if anything
    columns: list[Column]
    rows: list[Row]
    points: Array  # one for each row, in SI
    warnings: list[str]

    def part(self, name: str, places: Array) -> "Curve":
        return self._replace(name=name, rows=[self.rows[place] for place in places], points=self.points[places])


class _Table(NamedTuple):
    """A header, and the blocks from there to the next one."""

    header: Header
    blocks: list[Block]


def _tables(blocks: Sequence[Block], wanted: Sequence[Wanted]) -> list[_Table]:
    """Numbers above the first header that names the quantities belong to the title."""
    quantities = [each.quantity for each in wanted]
    headers = [find_header(block, quantities) for block in blocks]

    def is_chosen(header: Header) -> bool:
        return all(chosen(header, each) for each in wanted if each.column)

    starts = [place for place, header in enumerate(headers) if header.names(quantities)]
    if not starts:
        picked = [place for place, header in enumerate(headers) if header.rows and is_chosen(header)]
        starts = [place for place in picked if len(blocks[place].rows) > 1] or [0]
    for place in range(starts[0]):
        if (
            len(blocks[place].rows) > 2
            and blocks[place].numeric == blocks[starts[0]].numeric
            and not headers[place].rows
        ):
            raise ValueError(f"line {blocks[place].rows[0].line} starts a table with no header. Give it one")
    ends = [*starts[1:], len(blocks)]
    tables = [_Table(headers[start], list(blocks[start:end])) for start, end in zip(starts, ends, strict=True)]
    return [table for table in tables if is_chosen(table.header)] or tables


def _points(rows: Sequence[Row], columns: Sequence[Column], sheet: Sheet) -> Array:
    mark = sheet.decimal_mark(cell for row in rows for cell in row.cells)
    points = []
    for row in rows:
        if not all(is_number(row.cell(column.place)) for column in columns):
            raise not_a_point(row)
        try:
            points.append([read_cell(row.cell(each.place), each.quantity, each.unit, mark) for each in columns])
        except ValueError as error:
            raise ValueError(f"line {row.line}: {error}") from None
    return np.array(points).reshape(-1, 2)


def _own_rows(block: Block, used: Sequence[int], rivals: Sequence[int]) -> list[Row]:
    """A curve may have fewer points than those beside it."""

    def is_rivals(row: Row) -> bool:
        return row.cell(used[1]) == "" and any(is_number(row.cell(index)) for index in rivals)

    return [row for row in block.rows if not is_rivals(row)]


def _title(block: Block, header: Header) -> str:
    return next((row.text for row in reversed(block.above) if row not in header.rows), "")


def _is_other_table(block: Block, before: Curve, wanted: Sequence[Wanted]) -> bool:
    """Whether a block below the curve is about something else: set apart, with headings of its own."""
    header, rows = find_header(block, [each.quantity for each in wanted]), before.rows
    apart = block.above[0].line > rows[-1].line + 1
    if not apart or any(has_failed(cell) for row in block.above for cell in row.cells):
        return False
    lone_pair = len(block.rows[0].filled) == 2 == len(rows[-1].filled)
    labelled = not is_number(block.rows[0].filled[0]) and is_number(rows[-1].filled[0])
    return labelled or (bool(header.rows) and (len(block.rows) == 1 or not lone_pair))


def _doubts_of_order(block: Block, columns: Sequence[Column], notes: Sequence[Row]) -> list[str]:
    """Warnings, if columns were taken by their places. Refuses them if a title gives cause to think them swapped."""
    quantities, (across, up) = [column.quantity for column in columns], columns
    named = [
        certainty(f"{each.heading} ({unit_of(block.rows[0].cell(each.place))})", each.quantity) for each in columns
    ]
    doubts = [
        f"the heading {quoted(column.heading)} was not understood, so its column was taken for the "
        f"{column.quantity.name} by its place"
        for column, known in zip(columns, named, strict=True)
        if not (known or _NEUTRAL.fullmatch(column.heading))
    ]
    if any(named) or across.quantity.relative:
        return doubts
    first, last = (number_in(block.rows[end].cell(across.place)) for end in (0, -1))
    title = next((row for row in notes if first_named(row.text, quantities) == up.quantity), None)
    choose = f"choose with {across.quantity.name}_column and {up.quantity.name}_column"
    if first > last and all(_A_WORD.fullmatch(column.heading) for column in columns):
        raise ValueError(
            f"the headings {listed(column.heading for column in columns)} are not understood, and the first column "
            f"falls as the {up.quantity.name} would. Rename them, or {choose}"
        )
    if title and (first > last or all(units_in(title.text, each.kind) for each in quantities)):
        raise ValueError(f"{title} puts the {up.quantity.name} first, and no header says. Add one, or {choose}")
    swapped = f"{title} puts the {up.quantity.name} first, but the first column was read as the {across.quantity.name}"
    return [*doubts, swapped] if title else doubts


def _curves(sheet: Sheet, table: _Table, notes: Sequence[Row], wanted: Sequence[Wanted]) -> Iterator[Curve]:
    header, (first, *later) = table
    if not header.rows and (wide := next((row for row in first.rows if _count(row) > _count(first.rows[0])), None)):
        raise not_a_point(wide)
    used, rivals = locate(first, header, wanted)
    spare = [row._replace(cells=row.cells[first.numeric[-1] + 1 :]) for row in header.rows]
    units = [column_unit(header.headings[i], [*notes, *spare], each) for i, each in zip(used, wanted, strict=True)]
    columns = [
        Column(index, label(header, index), each.quantity, unit)
        for index, each, unit in zip(used, wanted, units, strict=True)
    ]
    doubts = [] if any(each.column for each in wanted) else _doubts_of_order(first, columns, notes)

    def read(block: Block) -> Curve:
        rows = _own_rows(block, used, rivals)
        warnings = check_edges(block, used, header.rows if block is first else ())
        return Curve(_title(block, header), columns, rows, _points(rows, columns, sheet), doubts + warnings)

    last = read(first)
    if not last.rows:
        raise ValueError(f"has no numbers under {quoted(columns[1].heading)}. Choose another column")
    for block in later:
        if _is_other_table(block, last, wanted):
            skipped = f"the numbers from line {block.rows[0].line} on were taken for a note, not for points"
            last = last._replace(warnings=[*last.warnings, skipped])
            continue
        curve = read(block) if min(len(block.rows), len(last.rows)) > 1 else None
        if not (curve and curve.rows and strands.overlap(last.points, curve.points)):
            raise not_a_point(next(row for row in block.above if not row.comment))
        yield last
        last = curve
    yield last


def _count(row: Row) -> int:
    return sum(unit_of(cell) is not None for cell in row.cells)


def _joined(curves: Sequence[Curve]) -> list[Curve]:
    """A header that is repeated, as on a new page, does not start another curve if the points carry on."""
    joined = list(curves[:1])
    for curve in curves[1:]:
        last = joined[-1]
        if curve.columns == last.columns and not strands.overlap(last.points, curve.points):
            points = np.vstack([last.points, curve.points])
            joined[-1] = Curve(last.name, last.columns, last.rows + curve.rows, points, last.warnings + curve.warnings)
        else:
            joined.append(curve)
    return joined


def _unravelled(curve: Curve, rows: Sequence[Row]) -> list[Curve]:
    """The curves that one block holds."""
    used = [column.place for column in curve.columns]
    for index in (index for index in range(max(len(row.cells) for row in curve.rows)) if index not in used):
        if parts := strands.by_setting(curve.points, [str(row.cell(index)) for row in curve.rows]):
            return [curve.part(name, places) for name, places in parts.items()]
    comments = {row.line + 1: row.text for row in rows if row.comment}
    pieces = [curve.part(comments.get(curve.rows[p[0]].line, ""), p) for p in strands.by_restart(curve.points)]
    return pieces or [curve]


def _choose(curves: Sequence[Curve], name: str | None) -> Curve:
    if name is None and len(curves) == 1:
        return curves[0]._replace(name="")
    words = canonical(name or "")
    found = (
        [curve for curve in curves if canonical(curve.name) == words]
        or [curve for number, curve in enumerate(curves, 1) if str(number) == words]
        or [curve for curve in curves if f"_{words}_" in f"_{canonical(curve.name.replace(',', ' '))}_"]
    )
    if name is not None and len(found) == 1:
        return found[0]
    offer = ", ".join(
        f"{number} {quoted(curve.name) if curve.name else 'unnamed'} (from line {curve.rows[0].line})"
        for number, curve in enumerate(curves, 1)
    )
    problem = "holds several curves" if name is None else f"has no one curve called {quoted(name)}. It has"
    raise ValueError(f"{problem}: {offer}. Choose one with curve, by its number or its name")


def read_curve(sheet: Sheet, wanted: Sequence[Wanted], name: str | None = None) -> Curve:
    """`name` chooses among curves that lie one below another. Raises ValueError, with advice."""
    rows, in_shares = sheet.rows, wanted[0].quantity.relative
    blocks = find_blocks(rows, [*(each.quantity.kind for each in wanted), *(["number"] if in_shares else [])])
    if len(blocks) > MAX_BLOCKS:
        raise not_a_point(next(row for row in blocks[1].above if not row.comment))
    if sum(len(block.rows) for block in blocks) < 2:
        if failed := next((row for row in rows if any(map(has_failed, row.cells))), None):
            raise not_a_point(failed)
        names = " and ".join(each.quantity.name for each in wanted)
        raise ValueError(f"needs two or more rows, each with two numbers: {names}. Give one point a row")
    tables = _tables(blocks, wanted)
    taken = {row.line for block in blocks for row in block.rows}
    taken |= {row.line for table in tables for row in table.header.rows}
    notes = [row for row in rows if row.line not in taken]
    curves = _joined([curve for table in tables for curve in _curves(sheet, table, notes, wanted)])
    curve = _choose([part for curve in curves for part in _unravelled(curve, rows)], name)
    if not in_shares and (place := strands.stray(curve.points)) is not None:
        raise ValueError(
            f"{curve.rows[place]} is out of order and off the curve of the other points. Start the row with # to "
            "skip it, or put it in order if it is a point"
        )
    return curve
