"""What the titles, footers and sub-headings of a table of parts, cases or samples say of its rows."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from finopt.study import keys
from finopt.study.catalogue import CATALOGUES, MATERIALS, find
from finopt.study.reading.row_cells import column_of, value_of
from finopt.study.reading.vocabulary import Meaning, Vocabulary, words_of
from finopt.study.study import STOCK
from finopt.study.tables.cells import is_empty, is_number, unit_of
from finopt.study.tables.columns import Column
from finopt.study.tables.headings import units_in
from finopt.study.tables.records import Sorted
from finopt.study.tables.sheet import Row
from finopt.study.text.characters import canonical
from finopt.study.text.hints import some_of
from finopt.study.text.quantities import KINDS, find_unit

_QUANTITY = re.compile(r"(?<![\w.-])\d[\d.,]* ?(?:°|deg ?)?[^\s\d,;()][^\s,;()]*")  # a number and what follows it


class Setting(NamedTuple):
    """A value that holds for every row."""

    value: object
    row: Row


def _pairs(row: Row) -> Iterator[tuple[str, object]]:
    """Each label with the value after it: `Power (W) | 60`, `Power | 60 | W`, `Power: 60 W` or `Power 60 W`."""
    cells = row.filled
    for place, (label, value) in enumerate(pairwise(cells)):
        unit = str(cells[place + 2]) if unit_of(value) == "" and cells[place + 2 :] else ""
        yield str(label), f"{value} {unit}" if unit and is_number(f"1 {unit}") else value
    for text in (part for cell in cells for part in re.split(r"; |, ", str(cell))):
        if marked := re.fullmatch(r"(.+?)\s*[:=]\s*(.+)", text):
            yield marked[1], marked[2]
        elif (spaced := re.fullmatch(r"(\D+) (-?\d.*)", text)) and unit_of(spaced[2]):
            yield spaced[1], spaced[2]


def _is_sure(label: str, value: object, meaning: Meaning) -> bool:
    """`Power, 60 W` is surely a setting. `Fan, 4028`, `Fan: Acme` and `Max power: 90 W` are not."""
    if label.startswith(meaning.name) and "." in meaning.name:
        return True
    if words_of(label) & {"max", "min"}:
        return False
    if meaning.kind not in KINDS:
        key = keys.declared_key(meaning.name)
        return meaning.name in CATALOGUES or bool(key and canonical(str(value)) in key.choices)
    if unit := unit_of(value):
        return bool(find_unit(unit, meaning.kind))
    if meaning.kind == "count":  # `Count` alone is that of the rows
        return is_number(value) and words_of(label) != {"count"}
    return is_number(value) and bool(units_in(label, meaning.kind))


class Notes:
    """`columns` are those that are read, and `mark` is the table's decimal mark."""

    def __init__(self, vocabulary: Vocabulary, columns: Sequence[Column], mark: str | None) -> None:
        self.vocabulary, self.columns, self.mark = vocabulary, columns, mark
        self.warnings: list[str] = []

    def _labelled(self, row: Row) -> Iterator[tuple[str, object, list[Meaning]]]:
        """Each value whose label may name one of this table's keys."""
        for label, value in _pairs(row):
            found = [] if is_number(label) or is_empty(value) else self.vocabulary.meanings(label, unit_of(value) or "")
            if found := [each for each in found if keys.declared_key(each.name) and self.vocabulary.is_own(each.name)]:
                yield label, value, found

    def _set_by(self, row: Row) -> dict[str, object]:
        values = {}
        for label, value, found in self._labelled(row):
            if len(sure := [each for each in found if _is_sure(label, value, each)]) == 1:
                try:
                    values[sure[0].name] = value_of(value, column_of(0, label, sure[0]), self.mark)
                except ValueError as error:
                    raise ValueError(f"{row.place}: {sure[0].name}: {error}") from None
        return values

    def _may_matter(self, row: Row) -> bool:
        """Whether a row has a value, or names a metal, of a kind that no column gives."""
        table = self.vocabulary.table
        kinds = {column.quantity.kind for column in self.columns if keys.declared_key(column.quantity.name)}
        wanted = {"length"} if table == STOCK else {"power", "temperature", "velocity", "flow"}
        units = [unit_of(text) for text in _QUANTITY.findall(" ".join(map(str, row.filled)))]
        if any(unit and find_unit(unit, kind) for unit in units for kind in wanted - kinds):
            return True
        metal_is_open = table != "cases" and all(column.quantity.name != "material" for column in self.columns)
        return metal_is_open and any(find(MATERIALS, word) for word in re.findall(r"[^\W_]{4,}", canonical(row.text)))

    def settings(self, titles: Sequence[Row], rows: Sorted) -> dict[str, Setting]:
        """By key. A sub-heading may set nothing, since it is not clear how far it reaches."""
        for row in rows.subheadings:
            if self._set_by(row) or self._may_matter(row):
                raise ValueError(f"{row} seems to hold for the rows below it. Give that a column, or remove the row")
        if rows.subheadings:
            first, *others = rows.subheadings
            more = f", like {some_of('line', [row.line for row in others])}" if others else ""
            self.warnings.append(f"{first} has no values and was taken for a sub-heading{more}")
        settings: dict[str, Setting] = {}
        for row in (*titles, *rows.footers):
            for name, value in (values := self._set_by(row)).items():
                if settings.setdefault(name, Setting(value, row)).value != value:
                    raise ValueError(f"{row} gives {name} another value than {settings[name].row.place}. Keep one")
            labels = {label for label, _, _ in self._labelled(row)}
            if len(labels) > len(values) or (not values and self._may_matter(row)):
                self.warnings.append(f"{row} has what was taken for a note. If it matters, give it a column")
            elif not values and row in rows.footers and not row.comment:
                self.warnings.append(f"{row} was taken for a note")
        return settings
