"""The general fin equation, d/dx(k A dθ/dx) = h dA_s/dx θ, for a section that varies in any way.

The fin is cut into slices, each solved exactly as a uniform fin with the slice's own resistance and surface. The
error falls as the square of the slices' size, and is under 0.1 % for mL up to 100.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array

SLICES = 96
MAX_CORNERS = 64  # of a table that get a cut of their own; a longer table is smooth enough without
_SAMPLES = np.linspace(0, 1, 8001) ** 2
_THINNEST = 0.01  # share of the root below which further thinning earns no more slices


class Slices(NamedTuple):
    """A tabulated profile, cut finely at the root and where it thins fast. All are shares of L and of the root."""

    cuts: Array
    mean: Array  # of the thickness t, in each slice
    mean_square: Array
    inverse: Array  # mean of 1 / t, for plates and rings
    inverse_square: Array  # mean of 1 / t², for pins
    change: Array  # of t across the slice, up and down both counted


def sliced(points: Array) -> Slices:
    """From rows of (share of the length, share of the root's size)."""
    x = np.union1d(_SAMPLES, points[:, 0])
    t = np.interp(x, *points.T)
    thinning = np.r_[0, np.cumsum(np.abs(np.diff(np.log(t + _THINNEST))))]
    effort = x + x**0.25 + thinning / max(thinning[-1], 3)
    cuts = x[np.searchsorted(effort, np.linspace(0, effort[-1], SLICES + 1)[:-1])]
    cuts = np.union1d(cuts, points[:, 0] if len(points) <= MAX_CORNERS else [1.0])
    starts, middle = np.searchsorted(x, cuts[:-1]), (t[1:] + t[:-1]) / 2
    means = (np.add.reduceat(middle**power * np.diff(x), starts) / np.diff(cuts) for power in (1, 2, -1, -2))
    return Slices(cuts, next(means), next(means), next(means), next(means), np.add.reduceat(np.abs(np.diff(t)), starts))


def ladder(resistance: Array, loss: Array) -> tuple[Array, Array]:
    """Conductance at the first cut, and θ at every later cut over θ at the one before, with the far end insulated.

    The first axis is the slice: `resistance` is along each, and `loss` is its h A_s.

    >>> quarter = np.full(4, 0.25)  # a uniform fin with mL = 1
    >>> conductance, falls = ladder(quarter, quarter)
    >>> round(float(conductance), 5), round(float(falls.prod()), 5)  # tanh 1 and 1 / cosh 1
    (0.76159, 0.64805)
    """
    falls = np.empty(np.broadcast_shapes(resistance.shape, loss.shape))
    beyond = np.zeros(())
    for place in reversed(range(len(falls))):
        ml = np.sqrt(resistance[place] * loss[place])
        tanh = np.tanh(ml)
        efficiency = tanh / ml
        loaded = 1 + efficiency * resistance[place] * beyond
        beyond, falls[place] = (beyond + efficiency * loss[place]) / loaded, np.sqrt(1 - tanh * tanh) / loaded
    return beyond, falls
