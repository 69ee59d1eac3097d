"""Rows from the one sheet of an .xlsx workbook that is meant."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from finopt.study.tables.cells import has_failed, is_number
from finopt.study.tables.sheet import MAX_COLUMNS, MAX_ROWS, TOO_LONG, Row, Sheet
from finopt.study.text.characters import canonical
from finopt.study.text.hints import listed, quoted

MAX_UNPACKED = 20_000_000
MAX_SHEETS = 20


def _content(stored: Any, typed: Any) -> Any:
    """What a cell shows; or its formula, if no result was saved with it."""
    if stored.value is None:
        uncomputed = typed.data_type == "f" and stored.data_type == "n"
        return "=" + str(getattr(typed.value, "text", typed.value)).lstrip("=") if uncomputed else ""
    return stored.value if type(stored.value) in (int, float) else " ".join(str(stored.value).split())


def _rows(stored: Any, typed: Any) -> Iterator[Row]:
    for sheet in (stored, typed):
        sheet.reset_dimensions()
    pairs = zip(stored.iter_rows(max_col=MAX_COLUMNS), typed.iter_rows(max_col=MAX_COLUMNS), strict=True)
    for line, pair in enumerate(islice(pairs, 4 * MAX_ROWS), 1):
        row = Row(line, list(map(_content, *pair)))
        if row.filled:
            first = str(row.filled[0])
            # A lone # heads a column of row numbers, and `# of fins` one of counts.
            remark = first.startswith("#") and not has_failed(first) and (row.filled[1:] == [] or first != "#")
            yield row._replace(comment=remark)


def _sheets(data: bytes) -> tuple[list[Sheet], list[Sheet]]:
    """The visible sheets and the hidden ones."""
    import openpyxl

    visible: list[Sheet] = []
    hidden: list[Sheet] = []
    with warnings.catch_warnings(action="ignore"):
        stored, typed = (openpyxl.load_workbook(io.BytesIO(data), True, data_only=only) for only in (True, False))
        for sheet in stored.worksheets[:MAX_SHEETS]:
            rows = list(islice(_rows(sheet, typed[sheet.title]), MAX_ROWS + 1))
            (visible if sheet.sheet_state == "visible" else hidden).append(Sheet(sheet.title, rows))
    return visible, hidden


def _holds_table(sheet: Sheet, numbers: int) -> bool:
    """Whether two of its rows have this many numbers."""
    full = (row for row in sheet.rows if sum(is_number(cell) or has_failed(cell) for cell in row.filled) >= numbers)
    return len(list(islice(full, 2))) == 2


def _choose(visible: list[Sheet], hidden: list[Sheet], name: str | None) -> Sheet:
    if name is not None:
        for sheet in (*visible, *hidden):
            if canonical(sheet.name) == canonical(name):
                return sheet
        raise ValueError(f"has no sheet {quoted(name)}. Use one of {listed(s.name for s in (*visible, *hidden))}")
    for sheets, numbers in ((visible, 2), (visible, 1), (hidden, 2), (visible, 0)):
        tables = [sheet for sheet in sheets if _holds_table(sheet, numbers)]
        if len(tables) > 1:
            raise ValueError(f"has tables on several sheets: {listed(s.name for s in tables)}. Choose one with sheet")
        if tables:
            return tables[0]
    return Sheet("", [])


def workbook_sheet(data: bytes, name: str | None) -> Sheet:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(item.file_size for item in archive.infolist())
        visible, hidden = _sheets(data) if size <= MAX_UNPACKED else ([], [])
    except Exception:  # a damaged archive can fail in any of the zip, XML and workbook readers
        raise ValueError("is not a readable .xlsx workbook. Save it again, or as CSV") from None
    if size > MAX_UNPACKED:
        raise ValueError(f"unpacks to more than {MAX_UNPACKED / 1e6:g} MB. Save just the curve")
    sheet = _choose(visible, hidden, name)
    if len(sheet.rows) > MAX_ROWS:
        raise ValueError(TOO_LONG)
    width = 1 + max((index for row in sheet.rows for index, cell in enumerate(row.cells) if cell != ""), default=0)
    return sheet._replace(rows=[row._replace(cells=row.cells[:width]) for row in sheet.rows])
