"""A table as it is stored: rows of cells, before anything is known of their meaning."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from finopt.study.tables.cells import ERROR, is_number
from finopt.study.text.hints import quoted
from finopt.study.text.numerals import IN_DOUBT, decimal_mark

MAX_ROWS = 20_000
MAX_COLUMNS = 256
TOO_LONG = f"has more than {MAX_ROWS} rows. Keep those that matter: a few dozen points describe a curve"
TOO_WIDE = f"only the first {MAX_COLUMNS} columns were read, which is the limit"
_COMMENT = re.compile(rf"(?!{ERROR}|##+$)(#+|//|%(?=.)) ?")


class Row(NamedTuple):
    line: int
    cells: list[Any]  # text, or numbers from a workbook; an empty cell is ""
    comment: str = ""  # the sign, such as #, that stood before its first text
    comment_at: int = 0  # the cell that it stood in
    upright: bool = False  # it is a column of the file, and `line` counts columns

    def cell(self, index: int) -> Any:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def text(self) -> str:
        return ", ".join(map(str, self.filled))

    @property
    def place(self) -> str:
        return f"{'column' if self.upright else 'line'} {self.line}"

    def as_typed(self) -> "Row":
        """With the sign of a comment put back, for where it starts a name such as #2."""
        if not self.comment:
            return self
        cells = [f"{self.comment}{c}".strip() if at == self.comment_at else c for at, c in enumerate(self.cells)]
        return self._replace(cells=cells, comment="")

    def __str__(self) -> str:
        return f"{self.place}, {quoted(' | '.join(map(str, self.filled)))},"


def row_of(line: int, cells: list[Any]) -> Row:
    """A row, marked as a comment if it starts like one."""
    at, first = next(((at, cell) for at, cell in enumerate(cells) if cell != ""), (0, ""))
    if isinstance(first, str) and (sign := _COMMENT.match(first)):
        return Row(line, [*cells[:at], first[sign.end() :], *cells[at + 1 :]], sign[0], at)
    return Row(line, cells)


class Sheet(NamedTuple):
    name: str  # empty for a text file
    rows: list[Row]  # none of them blank or hidden
    warnings: Sequence[str] = ()  # of what was left out
    doubt: str | None = None  # about its encoding
    separator: str = ""
    hidden_columns: frozenset[int] = frozenset()

    def decimal_mark(self, cells: Iterable[object]) -> str | None:
        """The mark that these cells' numbers agree on.

        Semicolons part the columns where the comma is the decimal mark. So there, if no number shows its mark, a
        3.000 among whole numbers may well be three thousand.
        """
        numbers = [cell for cell in cells if isinstance(cell, str) and is_number(cell)]
        marks = {decimal_mark(number) for number in numbers} - {None}
        if len(marks) == 1:
            return marks.pop()
        some_whole = any("." not in number for number in numbers)
        return IN_DOUBT if self.separator == ";" and some_whole else None

    def turned(self) -> "Sheet":
        """With each column as a row."""
        rows = [row for row in self.rows if not row.comment]
        width = max((len(row.cells) for row in rows), default=0)
        columns = (Row(index + 1, [row.cell(index) for row in rows], upright=True) for index in range(width))
        return self._replace(rows=[column for column in columns if column.filled], hidden_columns=frozenset())
