"""The rows of `cases`, `stock` or `measured`, from a file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from finopt.study import keys
from finopt.study.catalogue import MATERIALS, find
from finopt.study.reading import files
from finopt.study.reading.reader import Reader, read_text
from finopt.study.reading.row import Overrides
from finopt.study.reading.row_columns import LIMITS, Columns, Plan
from finopt.study.reading.vocabulary import Meaning, Vocabulary, words_of
from finopt.study.reading.warm_up import check_steady
from finopt.study.study import STOCK
from finopt.study.tables.cells import has_failed, is_empty, is_number, unit_of, without_second_unit
from finopt.study.tables.columns import Column, Wanted, column_unit
from finopt.study.tables.headings import Quantity, units_in
from finopt.study.tables.records import Sorted, Table, find_table, sort_rows, titles
from finopt.study.tables.sheet import Row, Sheet
from finopt.study.text.characters import canonical
from finopt.study.text.hints import listed, quoted, some_of
from finopt.study.text.numerals import split_number
from finopt.study.text.quantities import KINDS, find_unit

_EXAMPLES = {
    "cases": "Case, Ambient (°C), Power (W)",
    "stock": "Part, Fins, Fin height (mm)",
    "measured": "Sample, Power (W), Base temperature (°C)",
}
_ALL_SIZES = "dimensions?|sizes?|units?|all|values|maße"  # as in "All dimensions in mm"
_QUANTITY = re.compile(r"(?<![\w.-])\d[\d.,]* ?(?:°|deg ?)?[^\s\d,;()][^\s,;()]*")


def _column(place: int, heading: str, meaning: Meaning, notes: Sequence[Row], named: str) -> Column:
    """Its unit is in its heading, in what `columns` calls it, or in a note."""
    quantity = Quantity(meaning.name, meaning.kind, "|".join([_ALL_SIZES, *words_of(meaning.name) - {"base", "fin"}]))
    if meaning.kind not in KINDS:
        return Column(place, heading, quantity, "")
    unit = column_unit(heading, notes, Wanted(quantity, next(iter(units_in(named, meaning.kind)), None)))
    bracketed = re.search(r"[(\[]\s*(.*?)\s*[)\]]$", heading)
    if unit is None and bracketed and not is_empty(bracketed[1]):
        unit = bracketed[1]  # which the study's reader then names as unknown, or of another kind
    return Column(place, heading, quantity, unit)


def _value(cell: object, column: Column, mark: str | None) -> object:
    """A cell as a study would have it: a bare number takes its column's unit and its table's decimal mark."""
    if has_failed(cell):
        raise ValueError(f"{quoted(cell)} is no value. Mend it")
    if column.quantity.kind not in KINDS:
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    cell = without_second_unit(cell)
    if not is_number(cell):
        return cell
    number, own = split_number(str(cell), mark if isinstance(cell, str) else ".")
    if number and not (own or column.unit or KINDS[column.quantity.kind].bare):
        example = f"{column.heading} ({KINDS[column.quantity.kind].si})"
        raise ValueError(f"{number:g} needs a unit. Put it in the heading, as in {quoted(example)}")
    return f"{number:.15g} {own or column.unit or ''}".strip()


def _suits(value: object, kind: str) -> bool:
    unit = unit_of(value)
    return unit is not None and (not unit or bool(find_unit(unit, kind)))


def _pairs(row: Row) -> Iterator[tuple[str, object]]:
    """Each label with the value after it: `Power (W) | 60`, `Power | 60 | W`, `Power: 60 W` or `Power 60 W`."""
    cells = row.filled
    for place, (label, value) in enumerate(pairwise(cells)):
        unit = str(cells[place + 2]) if unit_of(value) == "" and cells[place + 2 :] else ""
        yield str(label), f"{value} {unit}" if unit and is_number(f"1 {unit}") else value
    for text in (part for cell in cells for part in re.split(r"; |, ", str(cell))):
        if found := re.fullmatch(r"(.+?)\s*[:=]\s*(.+)", text) or re.fullmatch(r"(\D+) (-?\d.*)", text):
            yield found[1], found[2]


class _TableReader:
    def __init__(self, reader: Reader, key: str, entries: Mapping[str, Any]) -> None:
        self.reader, self.key, self.file = reader, key, entries["file"]
        self.vocabulary = Vocabulary(key, reader.document.tree)
        self.columns = Columns(self.vocabulary, files.named_columns(entries), STOCK in reader.document.tree)
        self.warnings: list[str] = []

    def is_named_for_it(self, sheet: Sheet) -> bool:
        return canonical(sheet.name) in (self.key, {"stock": "parts", "measured": "samples"}.get(self.key))

    def has_its_columns(self, sheet: Sheet) -> bool:
        table = find_table(sheet, self.columns.grasp)
        meanings = (each for heading in (table.headings if table else ()) for each in self.vocabulary.meanings(heading))
        return any(self.vocabulary.is_own(meaning.name) for meaning in meanings)

    def _settings_in(self, row: Row, mark: str | None) -> dict[str, object]:
        """The keys to which a title or a note gives a value."""
        settings = {}
        for label, value in _pairs(row):
            found = [] if is_number(label) else self.vocabulary.meanings(label, unit_of(value) or "")
            found = [each for each in found if keys.declared_key(each.name) and self.vocabulary.is_own(each.name)]
            found = [each for each in found if (each.kind in KINDS) == is_number(value) or each.name == "material"]
            found = [each for each in found if each.kind not in KINDS or _suits(value, each.kind)]
            if len(found) == 1 and not is_empty(value):
                try:
                    settings[found[0].name] = _value(value, _column(0, label, found[0], (), ""), mark)
                except ValueError as error:
                    raise ValueError(f"{row.place}: {found[0].name}: {error}") from None
        return settings

    def _may_matter(self, row: Row, columns: Sequence[Column]) -> bool:
        """Whether a title or a note has a value, or names a metal, of a kind that no column gives."""
        kinds = {column.quantity.kind for column in columns if keys.declared_key(column.quantity.name)}
        wanted = {"length"} if self.key == STOCK else {"power", "temperature", "velocity", "flow"}
        units = [unit_of(text) for text in _QUANTITY.findall(" ".join(map(str, row.filled)))]
        if any(unit and find_unit(unit, kind) for unit in units for kind in wanted - kinds):
            return True
        metal_is_open = self.key != "cases" and all(column.quantity.name != "material" for column in columns)
        return metal_is_open and any(find(MATERIALS, word) for word in re.findall(r"[^\W_]{4,}", canonical(row.text)))

    def _settings(
        self, table: Table, rows: Sorted, columns: Sequence[Column], mark: str | None
    ) -> dict[str, tuple[object, Row]]:
        """What titles and footers say of every row. A sub-heading may say nothing, since its reach is not clear."""
        for row in rows.subheadings:
            if self._settings_in(row, mark) or self._may_matter(row, columns):
                raise ValueError(f"{row} seems to hold for the rows below it. Give that a column, or remove the row")
        settings: dict[str, tuple[object, Row]] = {}
        for row in (*titles(table), *rows.footers):
            for name, value in (found := self._settings_in(row, mark)).items():
                if settings.setdefault(name, (value, row))[0] != value:
                    raise ValueError(f"{row} gives {name} another value than {settings[name][1].place}. Keep one")
            if not found and self._may_matter(row, columns):
                self.warnings.append(f"{row} was taken for a note. If what it says matters, give that a column")
            elif not found and row in rows.footers and not row.comment:
                self.warnings.append(f"{row} was taken for a note")
        if rows.subheadings:
            more = f", as was {some_of('line', [r.line for r in rows.subheadings[1:]])}" if rows.subheadings[1:] else ""
            self.warnings.append(f"{rows.subheadings[0]} has no values and was taken for a sub-heading{more}")
        return settings

    def _overrides(self, row: Row, plan: Plan, columns: Sequence[Column], mark: str | None) -> Overrides:
        place, values = f"{self.file}:{row.place.removeprefix('line ')}", dict[str, Any]()
        for column in (column for column in columns if not is_empty(row.cell(column.place))):
            meaning = plan.meanings[column.place]
            try:
                value = _value(row.cell(column.place), column, mark)
            except ValueError as error:
                self.reader.fault_at(place, meaning.name, str(error))
                continue
            if meaning.relation:
                values.setdefault(LIMITS, []).append(f"{meaning.name} {meaning.relation} {value}")
            elif meaning.name == LIMITS:
                values.setdefault(LIMITS, []).extend(re.split(r"\s*(?:;|, | and )\s*", str(value).strip("[]")))
            else:
                values[meaning.name] = value
        for spacing in ("fins.pitch", "fins.gap"):  # a catalogue gives these beside the count, from which they follow
            if "fins.count" in values and values.pop(spacing, None):
                self.warnings.append(f"{spacing} was passed over in the rows that give fins.count")
        name = "" if plan.name is None or is_empty(row.cell(plan.name)) else read_text(row.cell(plan.name))
        return Overrides(name, place, values)

    def _how_to_head(self) -> str:
        return f"Head it like: {_EXAMPLES[self.key]}; or add columns: {{Heading: key}} beside file"

    def read(self, sheet: Sheet) -> list[Overrides]:
        if not (table := find_table(sheet, self.columns.grasp)):
            raise ValueError(f"has no header that is understood, or no rows. {self._how_to_head()}")
        plan = self.columns.plan(table)
        for place, question in sorted(plan.questions.items()):
            heading = quoted(table.headings[place]) if table.headings[place] else f"column {place + 1}"
            self.reader.fault_at(f"{self.file}:{table.header[0].line}", heading, question)
        if plan.questions:
            return []
        notes = [*table.above, *(row for row in table.below if len(row.filled) == 1 or row.comment)]
        columns = [
            _column(place, table.headings[place], meaning, notes, self.columns.called(table.headings[place], place))
            for place, meaning in sorted(plan.meanings.items())
        ]
        if not columns and plan.passed_over:
            headings = listed(filter(None, table.headings))
            raise ValueError(f"has no column that sets anything: {headings}. {self._how_to_head()}")
        rows = sort_rows(table, columns, plan.name, are_cases=self.key == "cases")
        mark = sheet.decimal_mark(row.cell(column.place) for row in rows.records for column in columns)
        settings = self._settings(table, rows, columns, mark)
        shared = {name: value for name, (value, _) in settings.items()}
        places = {name: f"{self.file}:{row.line}" for name, (_, row) in settings.items()}
        found = []
        for row in rows.records:
            own = self._overrides(row, plan, columns, mark)
            from_settings = {name: place for name, place in places.items() if name not in own.values}
            found.append(own._replace(values=shared | own.values, places=from_settings))
        if self.key == "measured":
            check_steady(found)
        if found:
            account = _account(table, plan, columns, rows.records, shared)
            files.record(
                self.reader, self.file, sheet, rows.records, account, [*plan.warnings, *rows.warnings, *self.warnings]
            )
        return found


def _account(
    table: Table, plan: Plan, columns: Sequence[Column], rows: Sequence[Row], shared: Mapping[str, object]
) -> str:
    """Which column gave which key, and which gave nothing."""

    def told(column: Column) -> str:
        name, meaning = column.quantity.name, plan.meanings[column.place]
        remarks = [quoted(column.heading)] if not column.heading.startswith(name) else []
        remarks += ["hidden"] if column.place in table.sheet.hidden_columns else []
        empty = sum(is_empty(row.cell(column.place)) for row in rows)
        remarks += [f"as in the study for {empty} of them"] if empty and name not in shared else []
        unit = f" [{column.unit}]" if column.unit else ""
        bracket = f" ({', '.join(remarks)})" if remarks else ""
        return f"{'a limit on ' if meaning.relation else ''}{name}{unit}{bracket}"

    sentences = [f"{len(rows)} {'row' if len(rows) == 1 else 'rows'} of {', '.join(map(told, columns)) or 'names'}"]
    if shared:
        sentences.append(f"For all of them: {', '.join(f'{name} {value}' for name, value in shared.items())}")
    if plan.passed_over:
        headings = (quoted(table.headings[at]) if table.headings[at] else f"column {at + 1}" for at in plan.passed_over)
        sentences.append(f"Passed over: {', '.join(headings)}")
    return ". ".join(sentences)


def rows_from_file(reader: Reader, key: str, entries: Mapping[str, Any]) -> list[Overrides]:
    """`key` is the kind of table, and `entries` hold its `file`, `sheet` and `columns`."""
    table = _TableReader(reader, key, entries)
    with files.opened(reader, entries, [table.is_named_for_it, table.has_its_columns]) as sheet:
        return table.read(sheet)
