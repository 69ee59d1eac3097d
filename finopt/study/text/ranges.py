"""Ranges typed on one line: `10-40 mm`, `4 to 12`, `50..300 mm`."""

import re

from finopt.study.text.numerals import MAX_CHARACTERS, normalise, split_number
from finopt.study.text.units import readings

_STEP = re.compile(r"(?i),? (?:in )?steps? (?:of )?")
_BETWEEN = re.compile(r"(?i)\.{2,3}|(?<![a-z])to(?![a-z])|~|(?<!\de)-")


def _alike(first: str, second: str) -> bool:
    return first == second or bool({u.dimension for u in readings(first)} & {u.dimension for u in readings(second)})


def split_range(text: str) -> dict[str, str] | None:
    """The two ends, if the text is a range. A unit after the second serves both.

    >>> split_range("-10 to 40 °C"), split_range("50 W m-2")
    ({'min': '-10 °C', 'max': '40 °C'}, None)
    """
    text = re.sub(r"(?i)^between (.*) and ", r"\1 to ", normalise(text[:MAX_CHARACTERS])).removeprefix("from ")
    text, *steps = _STEP.split(text, maxsplit=1)
    step = {"step": steps[0]} if steps else {}
    for between in _BETWEEN.finditer(text, 1):
        low, high = text[: between.start()].strip(), text[between.end() :].strip()
        try:
            low_unit, high_unit = split_number(low, ".")[1], split_number(high, ".")[1]
        except ValueError:
            continue
        if not low_unit or (high_unit and _alike(low_unit, high_unit)):
            return {"min": low if low_unit else f"{low} {high_unit}".strip(), "max": high, **step}
    return None
