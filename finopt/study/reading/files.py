"""A table file that a study names: opening it, and the account of what was read."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import Any

from finopt.study.reading.reader import Reader, read_text
from finopt.study.reading.storage import beside
from finopt.study.study import TableRead
from finopt.study.tables.rows import read_sheet
from finopt.study.tables.sheet import Row, Sheet
from finopt.study.text.characters import printable
from finopt.study.text.hints import quoted


def path_of(reader: Reader, raw: object) -> Path:
    if not isinstance(raw, str):
        raise ValueError(f"must be the name of a file, not {quoted(raw)}")
    return beside(reader.document.folder, raw if "\\" not in raw else PureWindowsPath(raw).as_posix())


@contextmanager
def opened(reader: Reader, entries: Mapping[str, Any]) -> Iterator[Sheet]:
    """The table that `file` and `sheet` name. A ValueError inside the block gains the file's name."""
    path, doubt = path_of(reader, entries["file"]), None
    try:
        sheet = read_sheet(path, read_text(entries["sheet"]) if "sheet" in entries else None)
        doubt = sheet.doubt
        yield sheet
    except ValueError as error:
        raise ValueError(f"{entries['file']}: {error}" + (f". The file {doubt}" if doubt else "")) from None


def record(reader: Reader, file: str, sheet: Sheet, rows: Sequence[Row], found: str, warnings: Sequence[str]) -> None:
    """Keep what was `found` in these rows, for the terminal and the report."""
    path = path_of(reader, file)
    place = ", ".join([path.name, *([f"sheet {quoted(sheet.name)}"] if sheet.name else [])])
    account = f"Read {place}, lines {rows[0].line} to {rows[-1].line}: {found}."
    reader.tables.append(TableRead(path, printable(account)))
    reader.warnings += [printable(f"In {place}, {warning}.") for warning in warnings]
