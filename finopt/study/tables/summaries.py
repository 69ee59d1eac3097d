"""Rows that sum up the others: a total, an average, a maximum."""

import re
from collections.abc import Callable, Sequence
from statistics import fmean, median

from finopt.study.tables.cells import is_number, number_in
from finopt.study.tables.sheet import Row

_MEAN = r"average|avg|ave|mean|mittel(wert)?|durchschnitt|moyenne|ø"
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    _MEAN: fmean,
    "median": median,
    "max(imum)?": max,
    "min(imum)?": min,
}
"""Labels that could also be the name of a case or a sample."""

_NEVER_A_NAME = r"(grand |sub-?)?totals?|sum(me)?|gesamt|count|st\w*\.? ?dev\w*|std|sd|(operating|working|duty) point"


def _says(pattern: str, label: object) -> bool:
    return bool(re.fullmatch(rf"({pattern})s?( of .*| values?| \(.*\))?[.:]?", str(label), re.IGNORECASE))


def is_summary_label(label: object) -> bool:
    return _says("|".join([_NEVER_A_NAME, *_STATISTICS]), label)


def is_mean_label(label: object) -> bool:
    return _says(_MEAN, label)


def _is_worked_out(row: Row, others: Sequence[Row], used: Sequence[int], how: Callable[[list[float]], float]) -> bool:
    """Whether each number of the row follows so from those of the others, to its last digit."""
    agrees = []
    for index in (index for index in used if is_number(row.cell(index))):
        values = [number_in(other.cell(index)) for other in others if is_number(other.cell(index))]
        shown = number_in(row.cell(index))
        last_digit = 10.0 ** -len(f"{shown:.6g}".partition(".")[2])
        agrees.append(bool(values) and abs(how(values) - shown) <= 0.501 * last_digit)
    return len(others) > 1 and bool(agrees) and all(agrees)


def sums_up(row: Row, label: object, others: Sequence[Row], used: Sequence[int]) -> bool:
    """Whether a row with this label is a summary of the `others`, going by the numbers in the `used` columns.

    A case may be called "average" and a sample "max", so such a label is not enough.
    """
    if label == "":
        return any(_is_worked_out(row, others, used, how) for how in (fmean, sum))
    statistics = (how for pattern, how in _STATISTICS.items() if _says(pattern, label))
    return _says(_NEVER_A_NAME, label) or any(_is_worked_out(row, others, used, how) for how in statistics)
