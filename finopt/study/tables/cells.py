"""What one cell of a table holds: a number, the remains of one, or words."""

import re
from collections.abc import Iterable
from functools import lru_cache

from finopt.study.text.numerals import decimal_mark, split_number
from finopt.study.text.units import readings

ERROR = r"#(?:[¡¿]?[^\W\d_a-z][^\s,;|]*[!?]|\w/\w\b|NV\b)"
"""A spreadsheet's error value in any language, such as #REF!, #WERT! or #N/A."""

_FAILED = re.compile(rf"{ERROR}|#{{2,}}$|=[^=]|Err:\d")
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\w*\.?"
_DATE = rf"\d+(?:[-/.:]\d+){{2}}.*|\d+[-/.: ]+(?:\d+|{_MONTH}(?:[-/ ]+\d+)?)|{_MONTH}[-/ ]+\d+"
_PLACEHOLDER = r"n[/.]?[ad]\.?|nan|-?inf|null|none|tb[cd]|err(?:or)?|missing|not? \w+|true|false|[-–—?.*]+"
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


def shared_mark(cells: Iterable[object]) -> str | None:
    """The decimal mark of these cells' numbers, if those that show one agree."""
    marks = {decimal_mark(cell) for cell in cells if isinstance(cell, str) and is_number(cell)} - {None}
    return marks.pop() if len(marks) == 1 else None


def has_failed(cell: object) -> bool:
    """Whether a cell holds an error value, ####, or a formula that was never computed."""
    return bool(_FAILED.match(str(cell)))


def is_broken(cell: object) -> bool:
    """Whether a cell holds what takes the place of a lost number: an error, a date, or n/a and the like."""
    return not is_number(cell) and (has_failed(cell) or bool(_BROKEN.fullmatch(str(cell))))
