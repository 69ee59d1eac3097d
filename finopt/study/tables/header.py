"""Finding the header of a block: the rows above it that name its columns."""

import re
from collections.abc import Sequence
from itertools import accumulate, permutations
from typing import NamedTuple

from finopt.study.tables.blocks import Block
from finopt.study.tables.cells import has_failed, is_broken, is_number, unit_of
from finopt.study.tables.headings import MAX_CHARACTERS, Quantity, certainty, is_unit, units_in
from finopt.study.tables.sheet import Row

REACH = 10  # rows above a block in which its header is sought
MAX_HEIGHT = 3
_CAPTION = re.compile(r"(?i)\b(vs|versus|against|over|curves?|characteristics?)\b")
_LEADING = re.compile(r"(?i)air|fan|heat|convective")
_PROSE = re.compile(r"(?i)the|from|for|by|with|\d.*")


class Header(NamedTuple):
    rows: list[Row]  # none, if the block has no header
    headings: dict[int, str]  # of each column of numbers
    groups: dict[int, str]  # what stands over those, as "12 V" may over one of several curves
    aligned: bool = True  # whether its cells stand over their columns

    def names(self, quantities: Sequence[Quantity]) -> bool:
        """Whether each quantity has a heading of its own."""
        pairs = permutations(self.headings.values(), len(quantities))
        return any(all(map(certainty, pair, quantities)) for pair in pairs)


def _only_units(row: Row) -> bool:
    return all(is_unit(str(cell)) for cell in row.filled)


def _could_head(row: Row, block: Block, quantities: Sequence[Quantity]) -> bool:
    cells = [str(row.cell(index)) for index in block.numeric]
    texts = [cell for cell in cells if cell]
    known = any(certainty(text, quantity) for text in texts for quantity in quantities)
    if any(unit_of(text) == "" for text in texts):  # only as in `Flow, 9000, 5400`
        return known and len(texts) > 2 and not is_number(cells[0])
    if not texts or any(map(has_failed, texts)) or all(map(is_broken, texts)) or (row.comment and not known):
        return False
    return len(texts) > 1 or (not cells[0] and (known or not is_number(texts[0]))) or _only_units(row)


def _spread(row: Row) -> Row:
    """A merged cell holds its text in the first of its columns only."""
    return row._replace(cells=list(accumulate(row.cells, lambda left, cell: left if cell == "" else cell)))


def stacked(rows: Sequence[Row], index: int) -> str:
    """A column's heading, from the rows of a header. What is merged over several of them counts once."""
    cells = (str(row.cell(index)) for row in (*map(_spread, rows[:-1]), *rows[-1:]))
    return " ".join(dict.fromkeys(cells)).strip()


def _joined(rows: list[Row], block: Block) -> Header:
    headings = {index: stacked(rows, index) for index in block.numeric}
    over = [row for row in block.above if rows and row.line == rows[0].line - 1 and len(row.filled) > 1]
    return Header(rows, headings, {index: str(_spread(row).cell(index)) for row in over for index in block.numeric})


def _starts_heading(text: str, quantity: Quantity) -> bool:
    """So that `Fins per inch h` is not parted after its first word."""
    first = text.split()[0]
    return bool(certainty(first, quantity) or _LEADING.fullmatch(first))


def _parted(row: Row, block: Block, quantities: Sequence[Quantity]) -> Header | None:
    """Two headings that are not separated as the numbers are, as in `Air flow Static pressure`."""
    text = " ".join(map(str, row.filled))
    if len(block.numeric) != 2 or len(text) > MAX_CHARACTERS or _CAPTION.search(text):
        return None
    for gap in re.finditer(r"[\s,;|]+(?![(\[\s])", text):
        parts = [text[: gap.start()], text[gap.end() :]]
        found = [[quantity for quantity in quantities if certainty(part, quantity)] for part in parts]
        if len(found[0]) == len(found[1]) == 1 and found[0] != found[1] and _starts_heading(parts[1], found[1][0]):
            with_units = all(units_in(part, own.kind) for part, (own,) in zip(parts, found, strict=True))
            if found[0][0] != quantities[0] and not with_units:  # it may be a title, whose order says nothing
                parts = [text, text]
            return Header([row], dict(zip(block.numeric, parts, strict=True)), {}, aligned=False)
    return None


def _is_title(row: Row, block: Block, quantities: Sequence[Quantity]) -> bool:
    """Whether a row is a title that the separator happens to cut, as in `Fan 4028, 12 V`."""
    cells = list(map(str, row.filled))
    if len(cells) > len(block.rows[0].cells) and any(_PROSE.fullmatch(c) or _CAPTION.fullmatch(c) for c in cells):
        return True
    known = any(certainty(cell, quantity) for cell in cells for quantity in quantities)
    return not known and any(re.search(r"(^| )\d{2}|^\d", cell) for cell in cells) and "(" not in row.text


def find_header(block: Block, quantities: Sequence[Quantity]) -> Header:
    """The fewest rows that name both quantities; else the nearest row with text over the columns, if any."""
    nearest = list(reversed(block.above[-REACH:]))
    stack: list[Row] = []  # from the bottom up
    for row in nearest:
        if _could_head(row, block, quantities):
            stack.append(row)
        elif stack:
            break
    for height in range(1, min(len(stack), MAX_HEIGHT) + 1):
        more = height < len(stack) and (_only_units(stack[height - 1]) or _only_units(stack[height]))
        if not more and (header := _joined(stack[height - 1 :: -1], block)).names(quantities):
            return header
    if nearest and (parted := _parted(nearest[0], block, quantities)):
        return parted
    if not stack or _is_title(stack[0], block, quantities):
        return _joined([], block)
    return _joined(stack[1::-1] if _only_units(stack[0]) else stack[:1], block)
