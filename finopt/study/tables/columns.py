"""Which column holds which quantity, and in what unit. Where that is not clear, the user is asked."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from finopt.study.tables.blocks import Block
from finopt.study.tables.cells import is_number, number_in, unit_of
from finopt.study.tables.header import Header
from finopt.study.tables.headings import Quantity, certainty, contradicts, has_multiplier, mentions, units_in
from finopt.study.tables.sheet import Row
from finopt.study.text.characters import canonical
from finopt.study.text.hints import listed, quoted
from finopt.study.text.numerals import normalise
from finopt.study.text.quantities import KINDS, find_unit, number_and_unit, to_si

ROUNDING = 0.03  # columns this close, as a share of their largest value, are one curve in two units
_UNREAD = re.compile(r"(?i)[(\[/]|btu|cal\b|\bk?w\b")
_NOT_SI = re.compile(r"(?i)btu|kcal|imperial|(english|us|customary|ip) units|[km]w ?/|w ?/ ?\(?(cm|mm|in|ft)")


class Wanted(NamedTuple):
    """A quantity, with what the study says of its column."""

    quantity: Quantity
    unit: str | None = None
    column: str | None = None  # a heading, or a number counted from 1


class Column(NamedTuple):
    """A column that is read."""

    place: int  # counted from 0
    heading: str
    quantity: Quantity
    unit: str | None  # empty if none is needed, and None if it is not known


def plain(text: str) -> str:
    """The spelling by which a study's name for a column is compared with its heading."""
    return " ".join(re.findall(r"[^\W_]+|[%#]", canonical(normalise(text))))


def label(header: Header, index: int) -> str:
    """A column's heading, made unlike the others where the header allows."""
    heading = header.headings[index]
    repeated = list(header.headings.values()).count(heading) > 1
    return f"{header.groups.get(index, '')} {heading}".strip() if repeated else heading


def _offer(header: Header, indices: Sequence[int]) -> str:
    return ", ".join(f"{i + 1} {quoted(label(header, i))}" if label(header, i) else str(i + 1) for i in indices)


def _how_to_choose(quantity: Quantity) -> str:
    return f"columns: {{COLUMN: {quantity.name}}}" if quantity.relative else f"{quantity.name}_column"


def chosen(header: Header, wanted: Wanted) -> list[int]:
    """The columns that the study's choice fits: by their whole heading, by number, or by some of their words."""
    name = plain(wanted.column or "")
    whole = [i for i, heading in header.headings.items() if name in (plain(heading), plain(label(header, i)))]
    numbered = [i for i in header.headings if name == str(i + 1)]
    partly = [i for i in header.headings if f" {name} " in f" {plain(label(header, i))} "]
    found = whole or numbered or partly
    return [i for i in found if certainty(header.headings[i], wanted.quantity)] or found


def _candidates(block: Block, header: Header, wanted: Wanted) -> list[int]:
    if wanted.column is not None:
        if found := chosen(header, wanted):
            return found
        raise ValueError(
            f"has no column {quoted(wanted.column)} for the {wanted.quantity.name}. Give the number or the heading of "
            f"one of these: {_offer(header, block.numeric)}"
        )
    scores = {}
    for index, heading in header.headings.items():
        in_cells = units_in(unit_of(block.rows[0].cell(index)) or "", wanted.quantity.kind)
        scores[index] = certainty(f"{heading} ({in_cells[0]})" if in_cells else heading, wanted.quantity)
    return [index for index, score in scores.items() if score and score == max(scores.values())]


def same_values(rows: Sequence[Row], headings: Mapping[int, str], kind: str) -> bool:
    """Whether the columns with these headings hold the same values, each in a unit of its own."""
    units = {index: found[0] for index, text in headings.items() if kind in KINDS and (found := units_in(text, kind))}
    rows = [row for row in rows if any(is_number(row.cell(index)) for index in headings)]
    if len(set(units.values())) < len(headings):
        return False
    try:
        values = np.array([[to_si(number_in(row.cell(i)), unit, kind) for i, unit in units.items()] for row in rows])
    except ValueError:
        return False
    return bool(rows) and bool(np.ptp(values, axis=1).max() <= ROUNDING * np.abs(values).max())


def _same_curve(block: Block, header: Header, indices: Sequence[int], kind: str) -> bool:
    return same_values(block.rows, {index: header.headings[index] for index in indices}, kind)


def _by_place(block: Block, header: Header, found: list[list[int]], wanted: Sequence[Wanted]) -> list[list[int]]:
    """Of two columns, one whose heading contradicts nothing is whichever the other is not; or they are in order."""
    if len(block.numeric) != 2:
        return found
    for place, each in enumerate(wanted):  # as in `V1, V2`, where V is no symbol
        if len(found[place]) == 2 and all(certainty(text, each.quantity) == 1 for text in header.headings.values()):
            found[place] = []
    order = block.numeric[::-1] if found[0] == block.numeric[1:] or found[1] == block.numeric[:1] else block.numeric
    return [
        own if own or contradicts(header.headings[index], each.quantity) else [index]
        for own, index, each in zip(found, order, wanted, strict=True)
    ]


def _check_width(block: Block, header: Header) -> None:
    """A number just beyond the last heading means that the columns have slipped."""
    width = max(len(row.cells) for row in header.rows) if header.rows and header.aligned else None
    for row in block.rows:
        if width and is_number(row.cell(width)):
            raise ValueError(
                f"{row} has more numbers than the header has headings. Give every column a heading; "
                "with decimal commas, separate columns by semicolons"
            )


def locate(block: Block, header: Header, wanted: Sequence[Wanted]) -> tuple[list[int], list[int]]:
    """The two columns of the curve; and the columns of other curves beside it."""
    if not all(each.column and each.column.isdigit() for each in wanted):
        _check_width(block, header)
    found = [_candidates(block, header, each) for each in wanted]
    for own, other in ((0, 1), (1, 0)):
        if len(found[other]) == 1 and wanted[own].column is None:
            found[own] = [index for index in found[own] if index not in found[other]]
    across, up = _by_place(block, header, found, wanted)
    if not (across and up) or set(across) & set(up):
        unclear = [each.quantity for each, own in zip(wanted, (across, up), strict=True) if not own or across == up]
        unclear = unclear or [each.quantity for each in wanted]
        commas = "" if header.rows else "; with decimal commas, separate columns by semicolons"
        raise ValueError(
            f"line {(header.rows or block.rows)[0].line}: it is not clear which column holds the "
            f"{' and which the '.join(each.name for each in unclear)}: {_offer(header, block.numeric)}. Name it in "
            f"the header, or choose with {' and '.join(map(_how_to_choose, unclear))}{commas}"
        )
    up = _only(block, header, up, wanted[1])
    rivals = [index for index in _candidates(block, header, wanted[1]._replace(column=None)) if index not in up]
    if len(across) == len(rivals) + 1 and not _same_curve(block, header, across, wanted[0].quantity.kind):
        across = [across[sorted([*up, *rivals]).index(up[0])]]  # curves side by side, each with both columns
    return [*_only(block, header, across, wanted[0]), *up], rivals


def _only(block: Block, header: Header, indices: list[int], wanted: Wanted) -> list[int]:
    if len(indices) > 1 and not _same_curve(block, header, indices, wanted.quantity.kind):
        name = wanted.quantity.name
        raise ValueError(
            f"holds several curves, and it is not clear which {name} is meant: {_offer(header, indices)}. "
            f"Choose one with {_how_to_choose(wanted.quantity)}, by its number or its heading"
        )
    return indices[:1]


def _agree(units: Sequence[str], kind: str) -> bool:
    return all(math.isclose(to_si(1, unit, kind), to_si(1, units[0], kind), rel_tol=1e-3) for unit in units)


def _units_of(text: str, quantity: Quantity) -> list[str]:
    in_percent = quantity.relative and re.search("%|percent", text)
    return units_in(text, quantity.kind) or (["%"] if in_percent else [])


def column_unit(heading: str, notes: Sequence[Row], wanted: Wanted) -> str | None:
    """From the heading, the study, or a title or note. Empty if none is needed, and None if it is not known."""
    quantity, name, kind = wanted.quantity, wanted.quantity.name, wanted.quantity.kind
    remarks = [row.text for row in notes if not any(unit_of(cell) == "" for cell in row.cells)]
    needs_none = quantity.assumed or quantity.relative
    remarks = [text for text in remarks if mentions(text, quantity) or (needs_none and units_in(text, kind))]
    own = _units_of(heading, quantity)
    for text in (heading, *(remarks if not own and kind != "count" else ())):
        if has_multiplier(text, kind) and not quantity.relative:
            raise ValueError(
                f"{quoted(text)} has a multiplier, which could mean that the {name} is to be multiplied or that it has "
                "been. Write the values out in full, under a plain unit"
            )
    stated = own or [unit for text in remarks for unit in units_in(text, kind)]
    if len(stated) > 1 and not _agree(stated, kind):
        if wanted.unit and any(_agree([unit, wanted.unit], kind) for unit in stated):
            return wanted.unit
        raise ValueError(f"gives the {name} in {listed(stated)}. Keep one, or give the unit in the study")
    if stated and wanted.unit and not _agree([stated[0], wanted.unit], kind):
        where = "header" if own else "title or note"
        raise ValueError(f"its {where} gives the {name} in {stated[0]}, but the study says {wanted.unit}. Correct one")
    if stated or wanted.unit:
        return stated[0] if stated else wanted.unit
    doubtful = _UNREAD.search(heading) or any(_NOT_SI.search(row.text) for row in notes)
    return "" if kind == "count" or quantity.relative or (quantity.assumed and not doubtful) else None


def read_cell(cell: object, quantity: Quantity, unit: str | None, mark: str | None = None) -> float:
    """In SI. `unit` is that of the column, and `mark` the table's decimal mark."""
    number, own = number_and_unit(cell, mark)
    if not own and unit is None:
        example = " or ".join(KINDS[quantity.kind][2:4])
        raise ValueError(
            f"the unit of the {quantity.name} is not known. Put it in the header, or add {quantity.name}_unit to the "
            f"study, such as {example}"
        )
    unit = own or unit or ""
    is_share = quantity.relative and not find_unit(unit, quantity.kind)
    return to_si(0.0 if abs(number) < 1e-9 else number, unit, "number" if is_share else quantity.kind)
