"""Telling a logger's record of a warm-up from samples at steady state, which are all that a fit can use."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from finopt.study.reading.row import Overrides
from finopt.study.reading.vocabulary import is_result, kinds_of
from finopt.study.text.quantities import read_quantity

ROOM_DRIFT = 3.0  # K, within which a given temperature counts as the same
SUPPLY_DRIFT = 0.05  # the share within which any other given number does
FEW = 6  # readings, which may differ by more before they show a trend
DRIFT_OF_FEW, DRIFT_OF_MANY, SWING = 3.0, 1.0, 10.0  # K
TREND = 0.7  # correlation of the readings with their order


def _in_si(row: Overrides, name: str) -> float:
    """NaN for a word, or for a fault that will be found later."""
    with suppress(ValueError):
        if (kind := kinds_of(name)[0]) != "text":
            return read_quantity(row.values.get(name), kind)
    return np.nan


def _same_conditions(first: Overrides, second: Overrides) -> bool:
    def same(name: str) -> bool:
        one, other = _in_si(first, name), _in_si(second, name)
        slack = ROOM_DRIFT if kinds_of(name) == ("temperature",) else SUPPLY_DRIFT * abs(one)
        return first.values.get(name) == second.values.get(name) or abs(one - other) <= slack

    return all(same(name) for name in {*first.values, *second.values} if not is_result(name))


def _runs(rows: Sequence[Overrides]) -> Iterator[Sequence[Overrides]]:
    """Rows that follow one another under the same conditions."""
    start = 0
    for end in range(1, len(rows) + 1):
        if end == len(rows) or not _same_conditions(rows[start], rows[end]):
            yield rows[start:end]
            start = end


def _drifts(readings: Sequence[float]) -> bool:
    spread, many = np.ptp(readings), len(readings) >= FEW
    if len(readings) < 3 or not spread > (DRIFT_OF_MANY if many else DRIFT_OF_FEW):
        return False
    return bool(abs(np.corrcoef(readings, range(len(readings)))[0, 1]) > TREND or (many and spread > SWING))


def check_steady(rows: Sequence[Overrides]) -> None:
    """Raises ValueError if a temperature drifts from row to row while nothing else changes."""
    for run in _runs(rows):
        for name in filter(is_result, run[0].values):
            if kinds_of(name)[0] in ("temperature", "difference") and _drifts([_in_si(row, name) for row in run]):
                first, last = (row.place.rpartition(":")[2] for row in (run[0], run[-1]))
                raise ValueError(
                    f"lines {first} to {last} look like a log of a warm-up: {name} goes from {run[0].values[name]} to "
                    f"{run[-1].values[name]} under the same conditions. A sample must be steady, so keep one row from "
                    "where it has settled. If the rows differ in some other way, give that a column"
                )
