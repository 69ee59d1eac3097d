"""A bare number is in SI. Where its surroundings suggest another unit, both readings are given."""

from collections.abc import Iterable
from typing import NamedTuple

from finopt.study.text.quantities import KINDS, Display, find_unit, number_and_unit, without_signs


class Bare(NamedTuple):
    name: str  # the dotted key
    kind: str
    number: float
    suggested: str = ""  # the unit of a value beside it, if that is not SI


def _is_not_si(unit: str, kind: str) -> bool:
    found = find_unit(unit, kind) if unit else None
    return found is not None and found.factor != 1


def bare_among(name: str, kind: str, values: Iterable[object]) -> list[Bare]:
    """The first of these values that needs a unit to be beyond doubt, if any. They must all have been read."""
    if not KINDS[kind].base:
        return []
    parsed = [number_and_unit(without_signs(value, kind), ".") for value in values]
    suggested = next((unit for _, unit in parsed if _is_not_si(unit, kind)), "")
    return [Bare(name, kind, number, suggested) for number, unit in parsed if number and not unit][:1]


def doubts(numbers: Iterable[Bare], display: Display) -> list[str]:
    found = []
    for name, kind, number, suggested in numbers:
        if _is_not_si(other := suggested or display.unit(kind), kind):
            found.append(
                f"In {name}, {number:g} has no unit, so it was read as {number:g} {KINDS[kind].base} and not as "
                f"{number:g} {other}. Write the unit that you mean."
            )
    return found
