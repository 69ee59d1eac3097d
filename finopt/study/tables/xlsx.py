"""The cells of an .xlsx file, as a spreadsheet shows them. The file is a zip archive of XML (ECMA-376).

openpyxl's streaming reader gives neither merged cells nor hidden rows, and it warns of every feature that it could not
write back. So only its knowledge of addresses, formats and dates is used.
"""

import posixpath
import re
from contextlib import suppress
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import from_excel

from finopt.study.tables.cells import is_number, unit_of
from finopt.study.tables.sheet import MAX_COLUMNS, MAX_ROWS, TOO_WIDE, Row, Sheet, row_of
from finopt.study.text.hints import some_of

_TRUE = ("1", "true")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')  # text that a number format shows as it is
_CONTROL = re.compile(r"_x00[01][0-9A-F]_")  # how a line break or a tab is stored


class Tab(NamedTuple):
    """A sheet that has not been read yet."""

    name: str
    visible: bool
    part: str  # its file in the archive


class _Style(NamedTuple):
    number_format: str = "General"
    struck_out: bool = False


def _text(holder: Element) -> str:
    runs = (*holder.findall("{*}t"), *holder.findall("{*}r/{*}t"))
    return "".join(run.text or "" for run in runs)


def _shown(number: float, number_format: str) -> Any:
    """A number as it reads under its format: as a date, in percent, with a unit, or bare."""
    first = number_format.split(";")[0]
    if is_date_format(first):
        with suppress(OverflowError, ValueError):
            return str(from_excel(number))
        return "####"
    if "%" in _LITERAL.sub("", first):
        return f"{100 * number:.15g} %"
    literal = "".join(text or sign for text, sign in _LITERAL.findall(first)).strip()
    with_unit = f"{number:#.15g} {literal}"
    return with_unit if re.search(r"[^\W\d]|%", literal) and unit_of(with_unit) else number


def _fill_merged(cells: dict[int, dict[int, Any]], area: str) -> None:
    """A merged cell holds for every row that it spans. A number holds for every column too, but a title does not."""
    left, top, right, bottom = (edge or 1 for edge in range_boundaries(area))
    value = cells.get(top, {}).get(left - 1, "")
    columns = range(left - 1, min(right, MAX_COLUMNS) if is_number(value) else left)
    for line in range(top, min(bottom, top + MAX_ROWS) + 1) if value != "" else ():
        if line in cells:
            cells[line] |= dict.fromkeys(columns, value)


class Book:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        main = next(part for kind, part in self._links("").values() if kind == "officeDocument")
        links = self._links(main)
        parts = dict(links.values())
        self.tabs = []
        for sheet in self._xml(main).iterfind("{*}sheets/{*}sheet"):
            link = next((value for name, value in sheet.items() if name.endswith("}id")), "")
            kind, part = links.get(link, ("", ""))
            if kind == "worksheet":
                self.tabs.append(Tab(sheet.get("name", ""), sheet.get("state", "visible") == "visible", part))
        self._strings = [_text(each) for each in self._xml(parts["sharedStrings"])] if "sharedStrings" in parts else []
        self._styles = self._read_styles(self._xml(parts["styles"])) if "styles" in parts else {}

    def _xml(self, part: str) -> Element:
        return fromstring(self._archive.read(part)) if part in self._archive.namelist() else Element("missing")

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each file to which this one refers, by the id that it uses."""
        folder, name = posixpath.split(part)
        links = {}
        for link in self._xml(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            links[link.attrib["Id"]] = (link.attrib["Type"].rpartition("/")[2], target)
        return links

    @staticmethod
    def _read_styles(styles: Element) -> dict[str, _Style]:
        own = styles.iterfind("{*}numFmts/{*}numFmt")
        formats = {**BUILTIN_FORMATS, **{int(each.attrib["numFmtId"]): each.get("formatCode", "") for each in own}}
        strikes = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font"))
        struck = {str(n) for n, strike in enumerate(strikes) if strike is not None and strike.get("val", "1") in _TRUE}
        return {
            str(number): _Style(formats.get(int(style.get("numFmtId", 0)), "General"), style.get("fontId") in struck)
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }

    def _content(self, cell: Element, style: _Style) -> Any:
        """What a cell shows; or its formula, if no result was saved with it."""
        parts = {part.tag.rpartition("}")[2]: part for part in cell}
        kind, stored = cell.get("t", "n"), parts["v"].text if "v" in parts else None
        if "is" in parts:
            stored = _text(parts["is"])
        elif not stored:
            return f"={parts['f'].text or 'formula'}" if "f" in parts and kind == "n" else ""
        elif kind == "n":
            number = int(stored) if re.fullmatch(r"-?\d{1,15}", stored) else float(stored)
            return number if style.number_format == "General" else _shown(number, style.number_format)
        elif kind == "s":
            stored = self._strings[int(stored)]
        elif kind == "b":
            stored = str(stored in _TRUE)
        return " ".join(_CONTROL.sub(" ", stored).split())

    def sheet(self, tab: Tab) -> Sheet:
        xml = self._xml(tab.part)
        cells: dict[int, dict[int, Any]] = {}  # by line, and by column from 0
        hidden, line = [], 0
        for row in xml.iterfind("{*}sheetData/{*}row"):
            line, column, struck_out = int(row.get("r", line + 1)), 0, []
            for cell in row:
                column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                style = self._styles.get(cell.get("s", "0"), _Style())
                if (content := self._content(cell, style)) != "":
                    cells.setdefault(line, {})[column - 1] = content
                    struck_out.append(style.struck_out)
            if struck_out and (row.get("hidden") in _TRUE or struck_out[0]):
                hidden.append(line)
        for merged in xml.iterfind("{*}mergeCells/{*}mergeCell"):
            _fill_merged(cells, merged.attrib["ref"])
        for line in hidden:
            del cells[line]
        width = 1 + max((max(row) for row in cells.values()), default=0)
        warnings = [TOO_WIDE] if width > MAX_COLUMNS else []
        if hidden:
            warnings.append(f"what is hidden or struck out was passed over: {some_of('line', hidden)}")
        columns = range(min(width, MAX_COLUMNS))
        kept = list(cells)[: MAX_ROWS + 1]
        rows: list[Row] = [row_of(line, [cells[line].get(index, "") for index in columns]) for line in kept]
        spans = (each for each in xml.iterfind("{*}cols/{*}col") if each.get("hidden") in _TRUE)
        unseen = {i for span in spans for i in columns[int(span.attrib["min"]) - 1 : int(span.attrib["max"])]}
        return Sheet(tab.name, [row for row in rows if row.filled], warnings, hidden_columns=frozenset(unseen))
