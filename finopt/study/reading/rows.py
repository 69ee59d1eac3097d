"""Rows of overrides, written in the study or kept in a table: what `cases`, `stock` and `measured` are made of."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from finopt.model.results import declared
from finopt.study import keys
from finopt.study.names import own_name
from finopt.study.reading.reader import Reader, read_text
from finopt.study.reading.row import Overrides
from finopt.study.reading.row_offers import OF_A_BOUGHT_SINK, RATING
from finopt.study.reading.row_tables import rows_from_file
from finopt.study.reading.short_forms import last_unit
from finopt.study.reading.vocabulary import Vocabulary
from finopt.study.text.hints import quoted

MAX_ROWS = {"cases": 20, "stock": 2000, "measured": 20}
_NOUNS = {"cases": "case", "stock": "part", "measured": "sample"}
_IF_TOO_MANY = {"measured": "Keep one steady reading of each sample"}
_OF_A_PART = {**OF_A_BOUGHT_SINK, "resistance": RATING, "rise": "sink.rise", "points": "sink.points", "cost": "price"}


def _key(table: str, vocabulary: Callable[[], Vocabulary], typed: str, value: Any) -> str:
    """A row may name a key as a table's heading would, as in `power: 60 W`."""
    name = own_name(typed)
    if table == "stock" and (meant := _OF_A_PART.get(name)) and (meant == "price" or not vocabulary().has_a_shape):
        return meant
    if "." in name or any(name == key.name for key in keys.TOP) or (name == typed and declared(name)):
        return name
    found = [each for each in vocabulary().meanings(typed, last_unit(value)) if not each.relation]
    found = [each for each in found if vocabulary().is_own(each.name)]
    return found[0].name if len(found) == 1 else name


def _listed(reader: Reader, key: str, items: list[Any]) -> Iterator[Overrides]:
    vocabulary = cache(lambda: Vocabulary(key, reader.document.tree))  # which few studies need
    for index, item in enumerate(items):
        where = (key, str(index))
        with reader.at(where):
            if not isinstance(item, dict):
                raise ValueError(
                    "must be a mapping of dotted keys, as in {name: hot day, ambient.temperature: 45 degC}"
                )
            own = {typed: _key(key, vocabulary, typed, value) for typed, value in item.items()}
            values = {own[typed]: value for typed, value in item.items() if typed != "name"}
            if len(values) + ("name" in item) < len(item):
                raise ValueError("gives one key twice, by two names. Keep one")
            fallback = reader.document.place(where) or f"{key}.{index}"
            places = {own[typed]: reader.document.place((*where, typed)) or fallback for typed in item}
            yield Overrides(read_text(item["name"]) if item.get("name") is not None else "", fallback, values, places)


def _named(reader: Reader, key: str, rows: Sequence[Overrides]) -> list[Overrides]:
    """Each with a name of its own. A part may be listed twice over, and one sample measured in several ways."""
    named: dict[str, Overrides] = {}
    for number, row in enumerate(rows, 1):
        name = row.name or f"{_NOUNS[key]} {number}"
        if name in named and key == "measured":
            name = f"{name} ({number})"
        elif name in named and named[name].values != row.values:
            reader.fault_at(row.place, key, f"{quoted(name)} is the name of an earlier row. Give each its own")
        named.setdefault(name, row._replace(name=name))
    return list(named.values())


def read_rows(reader: Reader, key: str, raw: object) -> list[Overrides]:
    """Faults go to the reader, and a table that has any gives no rows."""
    if raw is None:
        return []
    faults = len(reader.problems)
    with reader.at((key,)):
        if isinstance(raw, list):
            rows = list(_listed(reader, key, raw[: MAX_ROWS[key] + 1]))
        elif isinstance(raw, str) or (isinstance(raw, dict) and "file" in raw):
            known = [each.name for each in keys.TABLE_FILE]
            entries = {"file": raw} if isinstance(raw, str) else reader.mapping((key,), raw, known)
            rows = rows_from_file(reader, key, {"file": None} | entries)
            if len(reader.problems) > faults:
                return []
        else:
            raise ValueError("must be a list of rows, each starting with a dash; or {file: NAME.csv}")
        if len(reader.problems) == faults and not 0 < len(rows) <= MAX_ROWS[key]:
            advice = _IF_TOO_MANY.get(key, "Split the study if there are more") if rows else "Add one"
            raise ValueError(f"needs from 1 to {MAX_ROWS[key]} rows. {advice}")
        return _named(reader, key, rows)
    return []
