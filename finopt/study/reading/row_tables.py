"""The rows of `cases`, `stock` or `measured`, from a file. Start at `_TableReader.read`.

`tables/records.py` finds the header and the records. `row_columns.py` says what each column is for, by the words of
`vocabulary.py`; `row_cells.py` makes values of the cells; and `row_notes.py` reads the text round the table.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from finopt.study import keys
from finopt.study.reading import files
from finopt.study.reading.reader import Reader, read_text
from finopt.study.reading.row import Overrides
from finopt.study.reading.row_cells import column_of, value_of
from finopt.study.reading.row_columns import LIMITS, Columns, Plan
from finopt.study.reading.row_notes import Notes, Setting
from finopt.study.reading.vocabulary import Vocabulary
from finopt.study.reading.warm_up import check_steady
from finopt.study.study import STOCK
from finopt.study.tables.cells import is_empty
from finopt.study.tables.columns import Column
from finopt.study.tables.records import Table, find_table, sort_rows, titles
from finopt.study.tables.sheet import Row, Sheet
from finopt.study.text.characters import canonical
from finopt.study.text.hints import listed, quoted, some_of

_EXAMPLES = {
    "cases": "Case, Ambient (°C), Power (W)",
    "stock": "Part, Fins, Fin height (mm)",
    "measured": "Sample, Power (W), Base temperature (°C)",
}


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

    def _overrides(self, row: Row, plan: Plan, columns: Sequence[Column], mark: str | None) -> Overrides:
        place, values = f"{self.file}:{row.place.removeprefix('line ')}", dict[str, Any]()
        for column in (column for column in columns if not is_empty(row.cell(column.place))):
            meaning = plan.meanings[column.place]
            try:
                value = value_of(row.cell(column.place), column, mark)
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

    def _ask(self, table: Table, plan: Plan) -> None:
        for place, question in sorted(plan.questions.items()):
            self.reader.fault_at(f"{self.file}:{table.header[0].line}", table.title(place), question)
        if table.sheet.doubt:
            self.reader.fault_at(self.file, "", table.sheet.doubt)

    def _columns(self, table: Table, plan: Plan) -> list[Column]:
        if plan.passed_over and not plan.meanings:
            headings = listed(filter(None, table.headings))
            raise ValueError(f"has no column that sets anything: {headings}. {self._how_to_head()}")
        notes = [*table.above, *(row for row in table.below if len(row.filled) == 1 or row.comment)]
        return [
            column_of(place, table.headings[place], meaning, notes, self.columns.called(table.headings[place], place))
            for place, meaning in sorted(plan.meanings.items())
        ]

    def _with_settings(self, row: Overrides, settings: Mapping[str, Setting]) -> Overrides:
        """A row's own value comes first."""
        lacking = {name: setting for name, setting in settings.items() if name not in row.values}
        return row._replace(
            values={name: setting.value for name, setting in lacking.items()} | row.values,
            places={name: f"{self.file}:{setting.row.line}" for name, setting in lacking.items()},
        )

    def read(self, sheet: Sheet) -> list[Overrides]:
        if not (table := find_table(sheet, self.columns.grasp)):
            raise ValueError(f"has no header that is understood, or no rows. {self._how_to_head()}")
        plan = self.columns.plan(table)
        if plan.questions:
            self._ask(table, plan)
            return []
        columns = self._columns(table, plan)
        rows = sort_rows(table, columns, plan.name, are_cases=self.key == "cases")
        mark = sheet.decimal_mark(row.cell(column.place) for row in rows.records for column in columns)
        notes = Notes(self.vocabulary, columns, mark)
        settings = notes.settings(titles(table), rows)
        found = [self._with_settings(self._overrides(row, plan, columns, mark), settings) for row in rows.records]
        if self.key == "measured":
            check_steady(found)
        if self.key == STOCK:
            self.warnings += _missing_sizes(found, columns)
        if found:
            account = _account(table, plan, columns, rows.records, settings)
            warnings = [*plan.warnings, *rows.warnings, *notes.warnings, *self.warnings]
            files.record(self.reader, self.file, sheet, rows.records, account, warnings)
        return found


def _missing_sizes(parts: Sequence[Overrides], columns: Sequence[Column]) -> Iterator[str]:
    """A gap in a catalogue is more often a size that is not known than one that is the study's."""
    for name in (column.quantity.name for column in columns if column.quantity.kind in ("length", "count")):
        key = keys.declared_key(name)
        lines = [part.place.rpartition(":")[2] for part in parts if name not in part.values]
        if lines and key and key.required:
            yield f"{name} is empty, and so the study's own, at {some_of('line', lines)}"


def _account(
    table: Table, plan: Plan, columns: Sequence[Column], rows: Sequence[Row], shared: Mapping[str, Setting]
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
        sentences.append(f"For all of them: {', '.join(f'{name} {each.value}' for name, each in shared.items())}")
    if plan.passed_over:
        sentences.append(f"Passed over: {', '.join(map(table.title, plan.passed_over))}")
    return ". ".join(sentences)


def rows_from_file(reader: Reader, key: str, entries: Mapping[str, Any]) -> list[Overrides]:
    """`key` is the kind of table, and `entries` hold its `file`, `sheet` and `columns`."""
    table = _TableReader(reader, key, entries)
    with files.opened(reader, entries, [table.is_named_for_it, table.has_its_columns]) as sheet:
        return table.read(sheet)
