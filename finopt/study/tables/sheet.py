"""A table as it is stored: rows of cells, before anything is known of their meaning."""

from typing import Any, NamedTuple

from finopt.study.text.hints import quoted

MAX_ROWS = 20_000
MAX_COLUMNS = 50
TOO_LONG = f"has more than {MAX_ROWS} rows. Thin it out: a few dozen points describe a curve"


class Row(NamedTuple):
    line: int
    cells: list[Any]  # text, or numbers from a workbook; an empty cell is ""
    comment: bool = False

    def cell(self, index: int) -> Any:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def text(self) -> str:
        return ", ".join(map(str, self.filled))

    def __str__(self) -> str:
        return f"line {self.line}, {quoted(' | '.join(map(str, self.filled)))},"


class Sheet(NamedTuple):
    name: str  # empty for a text file
    rows: list[Row]  # none of them blank
    doubt: str | None = None  # about its encoding
