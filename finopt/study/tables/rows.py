"""A table file, of either kind, as rows of cells. Raises ValueError, with advice."""

from pathlib import Path

from finopt.study.tables.delimited import text_rows
from finopt.study.tables.sheet import Sheet
from finopt.study.tables.workbook import workbook_sheet
from finopt.study.text.characters import decode, encoding_doubt, read_bytes

MAX_BYTES = 5_000_000


def read_sheet(path: Path, sheet: str | None = None) -> Sheet:
    """Every row that is not blank, comments included."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("is an old .xls workbook. Save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        return workbook_sheet(data, sheet)
    if sheet is not None:
        raise ValueError("is a text file, which has no sheets. Remove sheet")
    return Sheet("", text_rows(decode(data)), encoding_doubt(data))
