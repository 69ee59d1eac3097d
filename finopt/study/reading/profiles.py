"""`fins.profile`: a fin's thickness along its length, from the study's own points or from a file."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from finopt.model.shapes.tabulated import Profile
from finopt.study import keys
from finopt.study.reading import files
from finopt.study.reading.document import Where
from finopt.study.reading.reader import Reader
from finopt.study.tables.blocks import only_block
from finopt.study.text.quantities import digits, read_quantity

MAX_POINTS = 10_000
MAX_BULGE = 10
EXAMPLE = "as in [[0, 1], [0.5, 0.7], [1, 0.4]]"


def _fault(points: Sequence[Sequence[float]], row: int) -> str | None:
    (place, size), last = points[row], row == len(points) - 1
    if row == 0 and (place, size) != (0, 1):
        return f"must start at the root with [0, 1]: both numbers are shares, {EXAMPLE}"
    if row and place <= points[row - 1][0]:
        return f"is out of order: {place:g} comes after {points[row - 1][0]:g}. List the points from root to tip"
    if place > 1 or (last and place != 1):
        return f"does not span the fin: it {'ends at' if last else 'reaches'} {place:g} of the length. End it at 1"
    if size < 0 or (size == 0 and not last):
        return f"has a {'negative' if size else 'zero'} thickness. Keep it above zero up to the tip"
    if size > MAX_BULGE:
        return f"is {size:g} times as thick as the root. Give shares, not percent, {EXAMPLE}"
    return None


def _checked(pairs: Sequence[object]) -> list[list[float]] | tuple[int, str]:
    """The points, or the first row at fault and why."""
    points = []
    for row, pair in enumerate(pairs):
        if not (isinstance(pair, list) and len(pair) == 2):
            return row, f"is not a pair of shares, {EXAMPLE}"
        try:
            points.append([read_quantity(cell, "number") for cell in pair])
        except ValueError as error:
            return row, str(error)
    return next(((row, fault) for row in range(len(points)) if (fault := _fault(points, row))), points)


def _check_size(pairs: object) -> list[Any]:
    if not isinstance(pairs, list) or not 2 <= len(pairs) <= MAX_POINTS:
        raise ValueError(f"needs from 2 to {MAX_POINTS:,} points, {EXAMPLE}, or {{file: profile.csv}}")
    return pairs


def _from_file(reader: Reader, entries: Mapping[str, Any]) -> list[list[float]]:
    with files.opened(reader, entries) as sheet:
        rows, warnings = only_block(sheet.rows, ["number"])
        found = _checked(_check_size([row.filled for row in rows]))
        if not isinstance(found, list):
            raise ValueError(f"line {rows[found[0]].line} {found[1]}")
    account = (
        f"{len(found)} points, as shares of the length and of the size at the root. "
        f"They run from 1 at the root to {digits(found[-1][1])} at the tip"
    )
    files.record(reader, entries["file"], sheet, rows, account, warnings)
    return found


def read_profile(reader: Reader, where: Where, raw: object) -> None:
    entries = reader.mapping(where, raw, [key.name for key in keys.TABLE_FILE]) if isinstance(raw, dict) else {}
    if "file" in entries:
        with reader.at((*where, "file")):
            reader.values[".".join(where)] = Profile(np.array(_from_file(reader, entries)))
    elif isinstance(found := _checked(_check_size(raw)), list):
        reader.values[".".join(where)] = Profile(np.array(found))
    else:
        reader.fault((*where, str(found[0])), found[1])
