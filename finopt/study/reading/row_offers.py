"""The columns of a supplier's table that are not sizes: a price, and the rating of a sink that is bought by it."""

import re
from collections.abc import Mapping, Sequence

from finopt.study.reading.vocabulary import Meaning, Vocabulary
from finopt.study.tables.cells import is_number, unit_of
from finopt.study.tables.headings import units_in
from finopt.study.text.quantities import find_unit, without_signs

RATING = "sink.resistance"
OF_A_BOUGHT_SINK = {"thermal_resistance": RATING, "mass": "sink.mass", "temperature_rise": "sink.rise"}
"""Each is a result for a sink with a shape, and a key for one without."""

_PRICE = re.compile(r"(?:(?:unit|net|list|piece) |stück)?(?:price|cost|preis)(?: each| ea| per (?:piece|unit|pc))?(.*)")
_SPACINGS = ("fins.count", "fins.gap", "fins.pitch", "fins.columns")


def price_unit(heading: str) -> str | None:
    """Empty over the price of a piece, or a unit such as `/m`; None if the heading is of neither.

    >>> price_unit("Unit price (USD)"), price_unit("Price (€/m)"), price_unit("Price per kg"), price_unit("Price 100+")
    ('', '/m', None, None)
    """
    words = " ".join(re.sub(r"[()\[\]_,]", " ", str(without_signs(heading, "cost"))).lower().split())
    if not (found := _PRICE.fullmatch(words)):
        return None
    unit = found[1].strip()
    return unit if not unit or find_unit(unit, "price_per_length") else None


def is_a_price(cell: object) -> bool:
    cell = without_signs(cell, "cost")
    cell = cell.strip() if isinstance(cell, str) else cell
    return is_number(cell) and (not unit_of(cell) or bool(find_unit(unit_of(cell), "price_per_length")))


def ratings(
    vocabulary: Vocabulary, headings: Mapping[int, str], cells: Mapping[int, Sequence[object]], is_named: bool
) -> dict[int, Meaning] | None:
    """The columns that describe bought sinks, by their places; None if the table is of sinks with a shape.

    `is_named` says that the study has named the column of the rating itself.
    """
    if vocabulary.has_a_shape:
        return None
    found, spaced = {}, False
    for place, heading in headings.items():
        unit = next(filter(None, map(unit_of, cells[place])), "")
        meanings = vocabulary.meanings(heading, unit)
        spaced |= any(each.name in _SPACINGS for each in meanings)
        own = [each._replace(name=OF_A_BOUGHT_SINK.get(each.name, each.name)) for each in meanings]
        own = [each for each in own if each.name.startswith("sink.") or heading.startswith(each.name)]
        if not own and units_in(f"{heading} ({unit})", "resistance"):
            own = [Meaning(RATING, "resistance")]
        if own and not (is_named and own[0].name == RATING):
            found[place] = own[0]
    is_rated = is_named or any(each.name.startswith((RATING, "sink.file")) for each in found.values())
    return found if is_rated and not (spaced and vocabulary.has_a_model) else None
