"""A table of named rows, such as parts or cases: where its header is, and which of the rows below are records.

A curve is found by its numbers. A record may be all words, so here the header is found first, by its meaning.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from finopt.study.tables.cells import has_failed, is_broken, is_empty, is_number
from finopt.study.tables.columns import Column
from finopt.study.tables.header import stacked
from finopt.study.tables.headings import is_unit
from finopt.study.tables.sheet import Row, Sheet
from finopt.study.tables.summaries import is_mean_label, is_summary_label, sums_up
from finopt.study.text.hints import quoted, some_of
from finopt.study.text.quantities import KINDS
from finopt.study.text.units import readings

REACH = 60  # rows in which the header is sought
GLIMPSE = 6  # rows below it, which show what its columns hold
MAX_IN_A_NOTE = 4  # cells
INTO_THE_RECORDS = 10  # rows of numbers below a header, after which no better one is sought
_FOOTER = re.compile(
    r"(?i):$|©|^(rev(ision)?|source|date|notes?)\.?(:|$)|^(page|prices?|measured at|exported|printed|valid|updated)\b"
)
_PROSE = re.compile(r"(?i)[^\W\d]: |^\*|^notes?\b|^\S+ \S+ \S")  # a label, a footnote, or three words
_AS_WRITTEN = re.compile(r"(?i)(nominal|base(line)?|default|reference|typical|normal|standard|design)( \w+)?")
_DITTO = ('"', "〃", "ditto")


class Grasp(IntEnum):
    """How well a heading is understood."""

    NONE = 0
    PARTLY = 1
    FULLY = 2


Grasping: TypeAlias = Callable[[str], Grasp]


class Table(NamedTuple):
    sheet: Sheet
    above: list[Row]
    header: list[Row]
    headings: list[str]  # of every column, each with its unit
    below: list[Row]
    grasp: Grasping

    def title(self, place: int) -> str:
        """What messages call a column."""
        return quoted(self.headings[place]) if self.headings[place] else f"column {place + 1}"


class Sorted(NamedTuple):
    """The rows below a header, by what they are."""

    records: list[Row]
    subheadings: list[Row]
    footers: list[Row]
    warnings: list[str]


def _could_head(row: Row) -> bool:
    return not any(is_number(cell) or has_failed(cell) for cell in row.filled)


def _is_units(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row has no numbers, but a unit over a column of them."""

    def is_one(text: str) -> bool:
        return is_unit(text) or bool(readings(text))

    over_numbers = (cell for index, cell in enumerate(row.cells) if any(is_number(b.cell(index)) for b in below))
    return _could_head(row) and any(is_one(cell) for cell in map(str, over_numbers) if not is_empty(cell))


def _headings(header: Sequence[Row], below: Sequence[Row], grasp: Grasping) -> list[str]:
    """Of one row, or of two where the upper has groups, as `Fins` over `Height` and `Thickness`."""
    headings = []
    for index in range(max(len(row.cells) for row in header)):
        upper, own, both = str(header[0].cell(index)), str(header[-1].cell(index)), stacked(header, index)
        if upper:
            in_group = grasp(both) >= grasp(own)
        else:  # it may belong to the group on its left, as a size does and a material does not
            in_group = grasp(both) == Grasp.FULLY and any(is_number(row.cell(index)) for row in below)
        headings.append(both if own and in_group else own or upper)
    return headings


def _with_unit(heading: str, cell: object) -> str:
    """A cell of a row of units may instead hold a dash, the row's label, or a heading that is merged into it."""
    unit = re.sub(r"^[(\[](.*)[)\]]$", r"\1", str(cell))
    return heading if is_empty(unit) or re.fullmatch("(?i)units?:?", unit) or unit == heading else f"{heading} ({unit})"


def _uncommented(row: Row) -> Row:
    """`# Flow` is a heading written as a comment, but `#` and `#fins` are headings as they stand."""
    return row._replace(comment="") if row.comment.endswith(" ") else row.as_typed()


def _header_at(sheet: Sheet, start: int, height: int, grasp: Grasping) -> Table | None:
    """The table whose header is these rows, and any row of units below them."""
    end = start + height
    header, below = list(map(_uncommented, sheet.rows[start:end])), sheet.rows[end : end + GLIMPSE]
    is_title = height > 1 and header[0].filled == header[0].cells[:1]
    if not below or is_title or not all(map(_could_head, header)):
        return None
    headings = _headings(header, below, grasp)
    if _is_units(units := _uncommented(below[0]), below[1:]):
        headings = [_with_unit(heading, units.cell(index)) for index, heading in enumerate(headings)]
        header, end = [*header, units], end + 1
    return Table(sheet, sheet.rows[:start], header, headings, sheet.rows[end:], grasp)


def _best_header(sheet: Sheet, grasp: Grasping) -> tuple[Table | None, int]:
    """The first of the headers that are understood best, and how many of its headings are."""
    best, most = None, 0
    for start in range(min(len(sheet.rows) - 1, REACH)):
        if best and sum(not _could_head(row) for row in sheet.rows[len(best.above) : start]) > INTO_THE_RECORDS:
            break
        for table in filter(None, (_header_at(sheet, start, height, grasp) for height in (1, 2))):
            score = sum(map(grasp, table.headings))
            lone_title = best and len(best.header[0].filled) == 1 < len(table.header[0].filled)
            if score > most or (score == most and lone_title):
                best, most = table, score
    return best, sum(bool(grasp(heading)) for heading in best.headings) if best else 0


def find_table(sheet: Sheet, grasp: Grasping) -> Table | None:
    """With its records in rows; or in columns, if the headings run down the first."""
    table, understood = _best_header(sheet, grasp)
    if understood < 2 and len(sheet.rows) <= REACH:
        turned, down = _best_header(sheet.turned(), grasp)
        if down > max(understood, 1):
            return turned
    return table


def is_header(row: Row, grasp: Grasping) -> bool:
    """Whether a row has no numbers, and most of its cells are headings."""
    if len(row.filled) < 2 or any(map(is_number, row.filled)):
        return False
    return sum(grasp(str(cell)) == Grasp.FULLY for cell in row.filled) > max(1, len(row.filled) / 2)


def _second_table(row: Row) -> ValueError:
    return ValueError(f"{row} starts another table. Keep one table in a sheet or a file")


def titles(table: Table) -> list[Row]:
    """The rows above the header. Labels with their values below them are put side by side."""
    rows: list[Row] = []
    for row in table.above:
        if rows and is_header(rows[-1], table.grasp) and any(map(is_number, row.cells)):
            if row is not table.above[-1] and any(map(is_number, table.above[table.above.index(row) + 1].cells)):
                raise _second_table(table.header[0])
            pairs = zip(rows.pop().cells, row.cells, strict=False)
            row = row._replace(cells=[cell for label, value in pairs if value != "" for cell in (label, value)])
        rows.append(row)
    return rows


def _texts(row: Row) -> list[str]:
    return [str(cell).casefold() for cell in row.as_typed().filled]


def _as_record(row: Row, columns: Sequence[Column]) -> Row | None:
    """None for a comment. `#2` and `#A-80` are names, if values follow them; `# A-80` is switched off."""
    if not row.comment:
        return row
    in_name = row.comment.startswith("#") and all(column.place != row.comment_at for column in columns)
    switched_off = row.comment != "#" and not str(row.cell(row.comment_at)).isdecimal()
    has_values = any(is_number(row.cell(column.place)) for column in columns) or len(row.filled) > len(columns)
    return row.as_typed() if in_name and has_values and not switched_off else None


class _Sorter:
    """Tells the records among `rows` from what only looks like them."""

    def __init__(self, table: Table, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        self.grasp = table.grasp
        self.used = [column.place for column in columns]
        self.numeric = [column.place for column in columns if column.quantity.kind in KINDS]
        plain = [row for row in rows if row.filled[1:] and not _FOOTER.search(str(row.filled[0]))]
        self.usual = [i for i in range(len(table.headings)) if 2 * sum(row.cell(i) != "" for row in plain) > len(plain)]

    def has_values(self, row: Row) -> bool:
        return not all(is_empty(row.cell(index)) for index in self.used)

    def has_words_for_numbers(self, row: Row) -> bool:
        cells = [row.cell(index) for index in self.numeric]
        return any(not (is_number(cell) or is_broken(cell) or is_empty(cell)) for cell in cells)

    def is_note(self, row: Row, apart: bool) -> bool:
        """Whether a row is a sentence or a label, which the separator or a value has carried into the columns.

        `apart` says that it does not directly follow a record.
        """
        first, start = str(row.filled[0]), row.cells.index(row.filled[0])
        if any(map(has_failed, row.cells)) or is_number(first) or is_broken(first) or len(row.filled) > MAX_IN_A_NOTE:
            return False
        if len(row.filled) == 1:
            return start in self.numeric or (start == 0 and len(self.usual) > 1)
        if row.cell(start + 1) == "":  # a gap keeps a value under its heading, so it is meant to be there
            return False
        incomplete = any(row.cell(index) == "" for index in self.usual)
        odd = incomplete or self.has_words_for_numbers(row) or first.endswith((")", "]", ":"))
        if _FOOTER.search(first):
            return apart or odd
        if any(is_number(row.cell(index)) for index in self.numeric):  # as in the setting `Power (W), 60`
            return apart and odd and any(self.grasp(str(cell)) == Grasp.FULLY for cell in row.filled[:2])
        return self.has_words_for_numbers(row) and bool(apart or _PROSE.search(first))

    def _label(self, row: Row) -> str | None:
        """The word, such as Total, with which a row may sum up the others."""
        cells = (cell for index, cell in enumerate(row.cells) if index not in self.used or index in self.numeric)
        return next((cell for cell in cells if isinstance(cell, str) and is_summary_label(cell)), None)

    def summaries(self, rows: Sequence[Row], name: int | None, are_cases: bool) -> Iterator[Row]:
        """Only a case is called "average" in earnest."""
        labelled = {row.line: label for row in rows if (label := self._label(row))}
        plain = [row for row in rows if row.line not in labelled]
        for row in (row for row in rows if row.line in labelled and plain):
            label = labelled[row.line]
            for_a_number = any(row.cell(index) == label for index in self.numeric)
            if for_a_number or (is_mean_label(label) and not are_cases) or sums_up(row, label, plain, self.numeric):
                yield row
        nameless = [row for row in plain if name is not None and row.cell(name) == ""]
        if nameless and nameless == plain[-1:] and sums_up(plain[-1], "", plain[:-1], self.numeric):
            yield plain[-1]


def _with_dittos(rows: Sequence[Row]) -> list[Row]:
    filled = list(rows[:1])
    for row in rows[1:]:
        cells = [filled[-1].cell(index) if cell in _DITTO else cell for index, cell in enumerate(row.cells)]
        filled.append(row._replace(cells=cells))
    return filled


def _check_width(table: Table, records: Sequence[Row]) -> None:
    """A cell beyond the header means that the columns have slipped."""
    for row in records:
        if any(cell != "" for cell in row.cells[len(table.headings) :]):
            raise ValueError(
                f"{row} has a cell under no heading. Give every column one, and put text with a comma in quotes; with "
                "decimal commas, separate columns by semicolons"
            )


def _changes_nothing(row: Row) -> bool:
    """Whether a row with no values is the study as it is written, and not a sub-heading or a note."""
    return any(map(is_empty, row.filled)) or bool(_AS_WRITTEN.fullmatch(str(row.filled[0])))


def _passed_over(summaries: Sequence[Row], switched_off: Sequence[Row]) -> Iterator[str]:
    if summaries:
        more = f", like {some_of('line', [row.line for row in summaries[1:]])}" if summaries[1:] else ""
        yield f"{summaries[0]} was taken for a summary of the other rows and passed over{more}"
    if switched_off:
        yield f"what starts like a comment was passed over: {some_of('line', [row.line for row in switched_off])}"


def sort_rows(table: Table, columns: Sequence[Column], name: int | None, are_cases: bool) -> Sorted:
    """`columns` hold the values, and the column `name` the names. Among cases, one may change nothing."""
    header = [_texts(row) for row in table.header]
    below = [_as_record(row, columns) or row for row in table.below if _texts(row) not in header]
    rows = [row for row in below if not row.comment and not all(map(is_empty, row.cells))]
    sorter, last_line = _Sorter(table, columns, rows), table.header[-1].line
    records: list[Row] = []
    notes: list[Row] = []
    for row in rows:
        if is_header(row, table.grasp):
            raise _second_table(row)
        if sorter.has_values(row):
            is_record = not sorter.is_note(row, apart=row.line > last_line + 1)
        else:
            is_record = not columns or (are_cases and _changes_nothing(row))
        (records if is_record else notes).append(row)
        last_line = row.line if is_record else last_line
    _check_width(table, records)
    summaries = list(sorter.summaries(records, name, are_cases))
    records = [row for row in records if row not in summaries]

    end = records[-1].line if records else 0
    subheadings = [row for row in notes if row.line < end]
    for row in subheadings:
        if row.filled[1:] and sorter.has_words_for_numbers(row) and not _FOOTER.search(str(row.filled[0])):
            raise _second_table(row)
    comments = [row for row in below if row.comment]
    switched_off = [row for row in comments if any(is_number(row.cell(index)) for index in sorter.used)]
    footers = [*(row for row in notes if row.line > end), *(row for row in comments if row not in switched_off)]
    return Sorted(_with_dittos(records), subheadings, footers, list(_passed_over(summaries, switched_off)))
