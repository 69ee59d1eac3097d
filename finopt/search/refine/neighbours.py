"""The designs a few steps from a given one."""

import itertools

import numpy as np

from finopt.physics import Array
from finopt.search.space import Space

STRIDES = (3, 8, 20)  # steps at once along one axis, which can cross a valley


def moves(space: Space, reach: int, with_strides: bool) -> Array:
    """Offsets of one step up or down, on up to `reach` stepped axes at once."""
    found = [
        dict(zip(axes, signs, strict=True))
        for count in range(1, reach + 1)
        for axes in itertools.combinations(space.stepped, count)
        for signs in itertools.product((-1, 1), repeat=count)
    ]
    if with_strides:
        found += [{axis: sign * stride} for axis in space.stepped for stride in STRIDES for sign in (-1, 1)]
    return np.array([[move.get(axis, 0) for axis in range(space.width)] for move in found], float)


def box(space: Space, budget: int) -> Array:
    """Offsets to the grid points round a design: as wide a box as has about `budget` of them."""
    axes = sorted(space.ordered, key=lambda axis: space.sizes[axis])  # a short axis leaves its share to the others
    spans, left = [], float(budget)
    for place, axis in enumerate(axes):
        side = left ** (1 / (len(axes) - place))
        half = min(int((side - 1) / 2 + 0.3), int(space.sizes[axis]) - 1)
        spans.append(np.arange(-half, half + 1))
        left = max(left / len(spans[-1]), 1)
    offsets = np.zeros((int(np.prod([len(span) for span in spans])), space.width))
    offsets[:, axes] = np.stack(np.meshgrid(*spans), -1).reshape(len(offsets), -1)
    return offsets


def shifted(space: Space, x: Array, offsets: Array) -> tuple[Array, Array]:
    """Every row moved by every offset that stays in the space, and the row that each came from."""
    moved, origin = (x[:, None] + offsets).reshape(-1, space.width), np.repeat(np.arange(len(x)), len(offsets))
    inside = ((moved >= 0) & (moved <= space.top)).all(1)
    if held := list(space.held.values()):  # a derived count follows the other variables, unless it is what moves
        moved[np.tile(~offsets[:, held].any(1), len(x)), held[0] :] = np.nan
    return moved[inside], origin[inside]


def across_coarse_steps(space: Space, x: Array, coarse: float) -> tuple[Array, Array, Array]:
    """The rows one step from these, where that step is longer than `coarse` in smooth coordinates.

    With each come the row that it is from, and the axis that moved.
    """
    offsets = moves(space, 1, with_strides=False)
    origin, move = np.divmod(np.arange(len(x) * len(offsets)), len(offsets))
    moved = np.clip(x[origin] + offsets[move], 0, space.top)
    is_coarse = np.abs(space.to_smooth(moved) - space.to_smooth(x[origin])).max(1) > coarse
    return moved[is_coarse], origin[is_coarse], np.abs(offsets).argmax(1)[move[is_coarse]]
