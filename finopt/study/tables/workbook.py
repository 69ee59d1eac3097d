"""The one sheet of an .xlsx workbook that is meant."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from zipfile import ZipFile

from finopt.study.tables.cells import has_failed, is_number
from finopt.study.tables.sheet import MAX_ROWS, TOO_LONG, Sheet
from finopt.study.text.characters import canonical
from finopt.study.text.hints import listed, quoted

MAX_UNPACKED = 20_000_000


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except Exception:  # a damaged archive can fail in any of the zip and XML readers
        raise ValueError("is not a readable .xlsx workbook. Save it again as .xlsx, or as CSV") from None


def _holds_table(numbers: int, sheet: Sheet) -> bool:
    """Whether two of its rows have this many numbers."""
    full = (row for row in sheet.rows if sum(is_number(cell) or has_failed(cell) for cell in row.filled) >= numbers)
    return len(list(islice(full, 2))) == 2


def _choose(visible: list[Sheet], hidden: list[Sheet], signs: Sequence[Callable[[Sheet], bool]]) -> Sheet:
    two, one, any_rows = (partial(_holds_table, numbers) for numbers in (2, 1, 0))
    tests: list[tuple[list[Sheet], Callable[[Sheet], bool]]] = [(visible, sign) for sign in signs]
    tests += [(visible, two), (visible, one), (hidden, two), (visible, any_rows)]
    for sheets, test in tests:
        tables = [sheet for sheet in sheets if test(sheet)]
        if len(tables) > 1:
            raise ValueError(f"has tables on several sheets: {listed(s.name for s in tables)}. Choose one with sheet")
        if tables:
            return tables[0]
    return max(visible, key=lambda sheet: len(sheet.rows), default=Sheet("", []))


def workbook_sheet(data: bytes, name: str | None, signs: Sequence[Callable[[Sheet], bool]]) -> Sheet:
    from finopt.study.tables.xlsx import Book  # which imports openpyxl, and that is slow

    with _readable():
        archive = ZipFile(io.BytesIO(data))
    if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED:
        raise ValueError(f"unpacks to more than {MAX_UNPACKED / 1e6:g} MB. Save just the table")
    with _readable():
        book = Book(archive)
        tabs = [tab for tab in book.tabs if name is None or canonical(tab.name) == canonical(name)]
        visible, hidden = ([book.sheet(tab) for tab in tabs if tab.visible == shown] for shown in (True, False))
    if name is not None and not tabs:
        raise ValueError(f"has no sheet {quoted(name)}. Use one of {listed(tab.name for tab in book.tabs)}")
    sheet = _choose(visible, hidden, signs) if name is None else (visible + hidden)[0]
    if len(sheet.rows) > MAX_ROWS:
        raise ValueError(TOO_LONG)
    return sheet
