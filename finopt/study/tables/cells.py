"""What one cell of a table holds: a number, the remains of one, or words."""

import math
import re
from functools import lru_cache

from finopt.study.text.numerals import split_number
from finopt.study.text.quantities import find_unit, number_and_unit, to_si
from finopt.study.text.units import readings

ERROR = r"#(?:[¡¿]?[^\W\d_a-z][^\s,;|]*[!?]|\w/\w\b|NV\b)"
"""A spreadsheet's error value in any language, such as #REF!, #WERT! or #N/A."""

_FAILED = re.compile(rf"{ERROR}|#{{2,}}$|=[^=]|Err:\d")
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\w*\.?"
_DATE = rf"\d+(?:[-/.:]\d+){{2}}.*|\d+[-/.: ]+(?:\d+|{_MONTH}(?:[-/ ]+\d+)?)|{_MONTH}[-/ ]+\d+"
_PLACEHOLDER = r"n[/.]?[ad]\.?|nan|-?inf|null|none|tb[cd]|err(?:or)?|missing|not? \w+|true|false|[-–—?.*]+"
_EMPTY = re.compile(r"[-–—−]*|n[/.]?a\.?|nan|null", re.IGNORECASE)
_BROKEN = re.compile(rf"{_DATE}|{_PLACEHOLDER}", re.IGNORECASE)


@lru_cache(maxsize=65_536)
def _unit_after_number(text: str) -> str | None:
    try:
        unit = split_number(text, ".")[1]
    except ValueError:
        return None
    return unit if not unit or (re.match(r"[^\W\d]|[%°\"]", unit) and readings(unit)) else None


def unit_of(cell: object) -> str | None:
    """The unit after a cell's number: empty for a bare number, and None if the cell is no number."""
    if isinstance(cell, str):
        return _unit_after_number(cell)
    return "" if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def is_number(cell: object) -> bool:
    """Whether a cell holds a number, with or without a unit."""
    return unit_of(cell) is not None


def number_in(cell: object) -> float:
    """For comparing cells of one column: a lone comma or point is taken for the decimal mark."""
    return number_and_unit(cell, "," if "," in str(cell) else ".")[0]


def without_second_unit(cell: object) -> object:
    """A distributor gives each size twice.

    >>> without_second_unit('3.937" (100.00mm)'), without_second_unit("100 mm (max)")
    ('100.00mm', '100 mm (max)')
    """
    twice = re.fullmatch(r"(.+?) ?[(\[](.+)[)\]]", cell) if isinstance(cell, str) else None
    if not twice or not all(find_unit(unit_of(part) or "", "length") for part in twice.groups()):
        return cell
    first, second = (to_si(number_in(part), unit_of(part) or "", "length") for part in twice.groups())
    return twice[2 if "m" in twice[2] else 1] if math.isclose(first, second, rel_tol=0.02) else cell


def is_empty(cell: object) -> bool:
    """Whether a cell says that it has nothing to say: it is blank, or holds a dash or n/a."""
    return isinstance(cell, str) and bool(_EMPTY.fullmatch(cell))


def has_failed(cell: object) -> bool:
    """Whether a cell holds an error value, ####, or a formula that was never computed."""
    return bool(_FAILED.match(str(cell)))


def is_broken(cell: object) -> bool:
    """Whether a cell holds what takes the place of a lost number: an error, a date, or n/a and the like."""
    return not is_number(cell) and (has_failed(cell) or bool(_BROKEN.fullmatch(str(cell))))
