"""Telling from the points themselves that one block holds more than one curve.

Rows may come in any order, so disorder alone proves nothing: the points must also contradict each other.
"""

from collections.abc import Sequence
from itertools import accumulate, combinations

import numpy as np

from finopt.physics import Array

SCATTER = 0.03  # of the largest value: what a shaky hand or a second reading may differ by
RESTART = 0.25  # a step back by this share of the whole span starts another curve
OFF_CURVE = 0.15  # of the largest value
FAR = 3  # spans beyond the end of the curve
MAX_CURVES = 50


def _sorted(points: Array) -> Array:
    return points[np.argsort(points[:, 0], kind="stable")]


def _is_steady(points: Array) -> bool:
    """Whether one rising or falling line passes through them all."""
    across, up = np.diff(_sorted(points), axis=0).T
    slack = SCATTER * np.abs(points[:, 1]).max()
    return not (np.abs(up[across == 0]) > slack).any() and bool((up <= slack).all() or (up >= -slack).all())


def overlap(first: Array, second: Array) -> bool:
    return bool(max(first[:, 0].min(), second[:, 0].min()) < min(first[:, 0].max(), second[:, 0].max()))


def _contradict(first: Array, second: Array) -> bool:
    both = np.vstack([first, second])
    if not overlap(first, second) or _is_steady(both):
        return False
    first, second = _sorted(first), _sorted(second)
    shared = np.clip(both[:, 0], max(first[0, 0], second[0, 0]), min(first[-1, 0], second[-1, 0]))
    apart = np.interp(shared, *first.T) - np.interp(shared, *second.T)
    return bool(np.abs(apart).max() > SCATTER * np.abs(both[:, 1]).max())


def _are_curves(points: Array, parts: Sequence[Array]) -> bool:
    return len(parts) <= MAX_CURVES and any(_contradict(points[a], points[b]) for a, b in combinations(parts, 2))


def _or_above(above: str, cell: str) -> str:
    return cell or above


def by_setting(points: Array, settings: Sequence[str]) -> dict[str, Array]:
    """The rows of each curve, if a column such as one of speeds parts them. A blank repeats the cell above."""
    filled = np.array([*accumulate(settings, _or_above)])
    names = list(dict.fromkeys(filled.tolist()))
    parts = {name: np.flatnonzero(filled == name) for name in names[: MAX_CURVES + 1]}
    return parts if all(len(rows) > 1 for rows in parts.values()) and _are_curves(points, list(parts.values())) else {}


def by_restart(points: Array) -> list[Array]:
    """The rows of each curve, if they follow one another with nothing between."""
    steps = np.diff(points[:, 0])
    backward = -steps if np.sign(steps).sum() >= 0 else steps
    parts = np.split(np.arange(len(points)), 1 + np.flatnonzero(backward > RESTART * np.ptp(points[:, 0])))
    shortest = 2 if len({points[rows[0], 0] for rows in parts}) == 1 else 3
    return parts if min(map(len, parts)) >= shortest and _are_curves(points, parts) else []


def stray(points: Array) -> int | None:
    """The first or last row, if the others are in order and it is neither in order nor on their curve."""

    def ordered(values: Array) -> bool:
        return bool((np.diff(values) > 0).all() or (np.diff(values) < 0).all())

    if len(points) < 4 or ordered(points[:, 0]):
        return None
    for end, others in ((0, points[1:]), (len(points) - 1, points[:-1])):
        if ordered(others[:, 0]):
            (x, y), (across, up) = points[end], _sorted(others).T
            off = abs(y - np.interp(x, across, up)) > OFF_CURVE * np.abs(up).max()
            if (off or x > across[-1] + FAR * np.ptp(across)) and _is_steady(others) and not _is_steady(points):
                return end
    return None
