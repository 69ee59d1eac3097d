"""`fins.profile`: a fin's thickness along its length, from the study's own points or from a file."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from finopt.model.shapes.tabulated import Profile
from finopt.physics import Array
from finopt.study import keys
from finopt.study.reading import files
from finopt.study.reading.document import Where
from finopt.study.reading.reader import Reader
from finopt.study.tables.cells import unit_of
from finopt.study.tables.columns import Wanted, read_cell
from finopt.study.tables.headings import POSITION, THICKNESS
from finopt.study.text.quantities import digits, find_unit, number_and_unit

MAX_POINTS = 10_000
MAX_BULGE = 10
SAME_SIZE = 0.005  # the share by which a size in a table may be rounded
EXAMPLE = "as in [[0, 1], [0.5, 0.7], [1, 0.4]]"


def _fault(points: Sequence[Sequence[float]], row: int) -> str | None:
    (place, size), last = points[row], row == len(points) - 1
    if row == 0 and (place, size) != (0, 1):
        return f"must start at the root with [0, 1]: bare numbers are shares, {EXAMPLE}. Lengths need a unit"
    if row and place <= points[row - 1][0]:
        return f"is out of order: {place:g} comes after {points[row - 1][0]:g}. List the points from root to tip"
    if place > 1 or (last and place != 1):
        return f"does not span the fin: it {'ends at' if last else 'reaches'} {place:g} of the length. End it at 1"
    if size < 0 or (size == 0 and not last):
        return f"has a {'negative' if size else 'zero'} thickness. Keep it above zero up to the tip"
    if size > MAX_BULGE:
        return f"is {size:g} times as thick as the root. Check it against the first size"
    return None


def _is_length(cell: object, column_unit: str | None = None) -> bool:
    return bool(find_unit(unit_of(cell) or column_unit or "", "length"))


def _as_shares(reader: Reader, points: Array, in_lengths: Sequence[bool]) -> Array:
    """Lengths and percentages become shares. The study's own sizes hold, and a warning says if the profile's differ."""
    (start, root), end = points[0], points[-1, 0]
    if in_lengths[0]:
        start = start if "annular" in str(reader.values.get("fins.shape")) else 0  # a ring's places may be radii
        places, sizes = (points[:, 0] - start) / ((end - start) or 1), {"fins.length": end - start}
    else:
        places, sizes = points[:, 0] / (100 if end == 100 else 1), {}
    if in_lengths[1] and root > 0:
        sizes |= {"fins.thickness": root, "fins.diameter": root}
    for name, size in sizes.items():
        if name in reader.variables or not np.isclose(reader.values.get(name, size), size, rtol=SAME_SIZE, atol=0):
            reader.warnings.append(
                f"fins.profile gives only the shape: its {name} of {digits(size * 1e3)} mm is scaled to the study's."
            )
    return np.column_stack([places, points[:, 1] / (root if root > 0 and (in_lengths[1] or root == 100) else 1)])


def _first_fault(shares: Array) -> tuple[int, str] | None:
    points = shares.tolist()
    return next(((row, fault) for row in range(len(points)) if (fault := _fault(points, row))), None)


def _check_size(pairs: object) -> list[Any]:
    if not isinstance(pairs, list) or not 2 <= len(pairs) <= MAX_POINTS:
        raise ValueError(f"needs from 2 to {MAX_POINTS:,} points, {EXAMPLE}, or {{file: profile.csv}}")
    return pairs


def _in_lengths(pairs: Sequence[Sequence[object]], units: Sequence[str | None] = (None, None)) -> list[bool]:
    """Whether each of the two columns holds lengths, as against shares. Zero is either."""
    found = []
    for cells, unit in zip(zip(*pairs, strict=True), units, strict=True):
        kinds = {_is_length(cell, unit) for cell in cells if number_and_unit(cell, ".")[0]}
        if len(kinds) > 1:
            raise ValueError("has lengths and shares in one column. Give every value of it a unit, or none")
        found.append(True in kinds)
    return found


def _from_file(reader: Reader, entries: Mapping[str, Any]) -> Array:
    with files.opened(reader, entries) as sheet:
        curve = files.curve_in(sheet, entries, [Wanted(POSITION), Wanted(THICKNESS)])
        tip_first = bool((np.diff(curve.points[:, 0]) < 0).all())
        rows, points = (curve.rows[::-1], curve.points[::-1]) if tip_first else (curve.rows, curve.points)
        cells = _check_size([[row.cell(column.place) for column in curve.columns] for row in rows])
        shares = _as_shares(reader, points, _in_lengths(cells, [column.unit for column in curve.columns]))
        if fault := _first_fault(shares):
            raise ValueError(f"line {rows[fault[0]].line} {fault[1]}")
    place, size = (column.place + 1 for column in curve.columns)
    account = (
        f"{len(shares)} points, the place from column {place} and the size from column {size}. "
        f"As shares of the size at the root, they run from 1 to {digits(shares[-1, 1])} at the tip"
    )
    files.record(reader, entries["file"], sheet, curve.rows, account, curve.warnings)
    return shares


def _from_pairs(reader: Reader, where: Where, pairs: Sequence[Any]) -> Array | None:
    points = []
    for row, pair in enumerate(pairs):
        with reader.at((*where, str(row))):
            if not (isinstance(pair, list) and len(pair) == 2):
                raise ValueError(f"is not a pair of a place and a size, {EXAMPLE}")
            points.append([read_cell(pair[0], POSITION, ""), read_cell(pair[1], THICKNESS, "")])
        if len(points) <= row:
            return None
    shares = _as_shares(reader, np.array(points), _in_lengths(pairs))
    if fault := _first_fault(shares):
        reader.fault((*where, str(fault[0])), fault[1])
    return None if fault else shares


def read_profile(reader: Reader, where: Where, raw: object) -> None:
    raw = {"file": raw} if isinstance(raw, str) and re.search(r"\.[A-Za-z]+$", raw) else raw
    entries = reader.mapping(where, raw, [key.name for key in keys.TABLE_FILE]) if isinstance(raw, dict) else {}
    if "file" in entries:
        with reader.at((*where, "file")):
            reader.values[".".join(where)] = Profile(_from_file(reader, entries))
    elif (shares := _from_pairs(reader, where, _check_size(raw))) is not None:
        reader.values[".".join(where)] = Profile(shares)
