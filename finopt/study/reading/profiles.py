"""`fins.profile`: a fin's thickness along its length, from the study's own points or from a file."""

from collections.abc import Sequence

import numpy as np

from finopt.model.shapes.tabulated import Profile
from finopt.study.reading.curves import path_of
from finopt.study.reading.document import Where
from finopt.study.reading.reader import Reader
from finopt.study.tables.rows import is_number, read_rows
from finopt.study.text.quantities import read_quantity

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


def _from_file(reader: Reader, name: object) -> tuple[list[int], list[object]]:
    """The line and the cells of each row, from the first that is all numbers."""
    try:
        rows = [(row.line, [cell for cell in row.cells if cell != ""]) for row in read_rows(path_of(reader, name))]
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    numeric = [place for place, (_, cells) in enumerate(rows) if cells and all(map(is_number, cells))]
    block = [row for row in rows[numeric[0] : numeric[-1] + 1] if row[1]] if numeric else []
    return [line for line, _ in block], [cells for _, cells in block]


def read_profile(reader: Reader, where: Where, raw: object) -> None:
    file = reader.mapping(where, raw, ["file"]).get("file") if isinstance(raw, dict) else None
    lines, pairs = _from_file(reader, file) if file else ([], raw)
    if not isinstance(pairs, list) or not 2 <= len(pairs) <= MAX_POINTS:
        raise ValueError(f"needs from 2 to {MAX_POINTS:,} points, {EXAMPLE}, or {{file: profile.csv}}")
    found = _checked(pairs)
    if isinstance(found, list):
        reader.values[".".join(where)] = Profile(np.array(found))
    elif file:
        reader.fault((*where, "file"), f"{file}: line {lines[found[0]]} {found[1]}")
    else:
        reader.fault((*where, str(found[0])), found[1])
