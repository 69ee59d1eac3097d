"""A cell of a table of parts, cases or samples, as the value that a study would have."""

import re
from collections.abc import Sequence

from finopt.study.reading.row_offers import price_unit
from finopt.study.reading.vocabulary import Meaning, words_of
from finopt.study.tables.cells import has_failed, is_number, without_second_unit
from finopt.study.tables.columns import Column, Wanted, column_unit
from finopt.study.tables.headings import Quantity, units_in
from finopt.study.tables.sheet import Row
from finopt.study.text.hints import quoted
from finopt.study.text.numerals import split_number
from finopt.study.text.quantities import KINDS, without_signs

_ALL_SIZES = "dimensions?|sizes?|units?|all|values|maße"  # as in "All dimensions in mm"


def column_of(place: int, heading: str, meaning: Meaning, notes: Sequence[Row] = (), named: str = "") -> Column:
    """Its unit is in its heading, in what the study has `named` it, or in a note."""
    quantity = Quantity(meaning.name, meaning.kind, "|".join([_ALL_SIZES, *words_of(meaning.name) - {"base", "fin"}]))
    if meaning.kind == "cost":
        return Column(place, heading, quantity, price_unit(named) or price_unit(heading) or "")
    if meaning.kind not in KINDS:
        return Column(place, heading, quantity, "")
    unit = column_unit(heading, notes, Wanted(quantity, next(iter(units_in(named, meaning.kind)), None)))
    bracketed = re.search(r"[(\[]\s*(.*?)\s*[)\]]$", heading)
    if unit is None and bracketed and words_of(bracketed[1]):
        unit = bracketed[1]  # which the study's reader then names as unknown, or of another kind
    return Column(place, heading, quantity, unit)


def value_of(cell: object, column: Column, mark: str | None) -> object:
    """A cell as a study would have it: a bare number takes its column's unit and its table's decimal mark."""
    if has_failed(cell):
        raise ValueError(f"{quoted(cell)} is no value. Mend it")
    if column.quantity.kind not in KINDS:
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if column.quantity.kind == "cost" and isinstance(cell, str):
        cell = str(without_signs(cell, "cost")).strip()
    cell = without_second_unit(cell)
    if not is_number(cell):
        return cell
    number, own = split_number(str(cell), mark if isinstance(cell, str) else ".")
    if number and not (own or column.unit or KINDS[column.quantity.kind].bare):
        example = f"{column.heading} ({KINDS[column.quantity.kind].si})"
        raise ValueError(f"{number:g} needs a unit. Put it in the heading, as in {quoted(example)}")
    return f"{number:.15g} {own or column.unit or ''}".strip()
