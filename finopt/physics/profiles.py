"""The general fin equation, d/dx(k A dθ/dx) = h dA_s/dx θ, for a section that varies in any way.

The fin is cut into slices, each solved exactly as a uniform fin with the slice's own resistance and surface. The
error falls as the square of the slices' size. It is under 0.1 % for mL up to 100, against the finite volumes of
studies/validation/solutions.py. Arrays over slices have the slice as their first axis, from the root.
"""

from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.physics import Array
from finopt.physics.batches import blocks, matrix_product

SLICES = 96
MAX_CORNERS = 64  # of a table that get a cut of their own; a longer table is smooth enough without
_SAMPLES = np.linspace(0, 1, 8001) ** 2
_THINNEST = 0.01  # share of the root below which further thinning earns no more slices
_FEW = 400  # values of h, below which the calls of a loop over the slices cost more than its arithmetic
_PIECE, _MOST_PIECES = 3.0, 9  # of an efficiency curve: the width of each in u, and enough of them for mL = 10⁶
_KNOTS = np.cos(np.linspace(0, np.pi, 15))  # Chebyshev's, with the ends, so that the pieces meet
_TO_POWERS = np.linalg.inv(np.vander(_KNOTS))  # from the values at the knots to a polynomial, highest power first


class Slices(NamedTuple):
    """A tabulated profile, cut finely at the root and where it thins fast. All are shares of L and of the root."""

    cuts: Array
    mean: Array  # of the thickness t, in each slice
    mean_square: Array
    inverse: Array  # mean of 1 / t, for plates and rings
    inverse_square: Array  # mean of 1 / t², for pins
    change: Array  # of t across the slice, up and down both counted


def sliced(points: Array) -> Slices:
    """Cut a profile at equal steps of x + x^¼ + its thinning so far, and at its corners.

    Args:
        points: Rows of (share of the length, share of the root's size), from (0, 1) to the tip.

    >>> slices = sliced(np.array([[0.0, 1.0], [1.0, 0.5]]))
    >>> round(float(slices.mean @ np.diff(slices.cuts)), 6)
    0.75
    """
    x = np.union1d(_SAMPLES, points[:, 0])
    t = np.interp(x, *points.T)
    thinning = np.r_[0, np.cumsum(np.abs(np.diff(np.log(t + _THINNEST))))]
    effort = x + x**0.25 + thinning / max(thinning[-1], 3)
    cuts = x[np.searchsorted(effort, np.linspace(0, effort[-1], SLICES + 1)[:-1])]
    cuts = np.union1d(cuts, points[:, 0] if len(points) <= MAX_CORNERS else [1.0])
    starts, middle = np.searchsorted(x, cuts[:-1]), (t[1:] + t[:-1]) / 2

    def mean_of(power: int) -> Array:
        return np.asarray(np.add.reduceat(middle**power * np.diff(x), starts) / np.diff(cuts))

    change = np.add.reduceat(np.abs(np.diff(t)), starts)
    return Slices(cuts, mean_of(1), mean_of(2), mean_of(-1), mean_of(-2), change)


def ladder(resistance: Array, loss: Array, tip_loss: Array | float = 0.0) -> tuple[Array, Array]:
    """The conductance at the root, in W/K, and θ at the end of every slice over θ at its start.

        G ← (G + η Y) / (1 + η R G),      η = tanh(mL) / mL,      mL = √(R Y)        (from the tip to the root)

    Args:
        resistance: R, along each slice, K/W.
        loss: Y = h A_s of each slice, W/K; above zero.
        tip_loss: h A of the tip face, W/K.

    >>> quarter = np.full(4, 0.25)  # a uniform fin with mL = 1
    >>> conductance, falls = ladder(quarter, quarter)
    >>> round(float(conductance), 5), round(float(falls.prod()), 5)  # tanh 1 and 1 / cosh 1
    (0.76159, 0.64805)
    """
    falls = np.empty(np.broadcast_shapes(resistance.shape, loss.shape))
    beyond = np.asarray(tip_loss)
    for block in reversed(list(blocks(len(falls), falls[0].size))):
        ml = np.sqrt(resistance[block] * loss[block])
        tanh = np.tanh(ml)
        efficiency, fall = tanh / ml, falls[block]
        in_series, in_parallel = efficiency * resistance[block], efficiency * loss[block]
        for place in reversed(range(len(ml))):
            fall[place] = loaded = 1 + in_series[place] * beyond
            beyond = (beyond + in_parallel[place]) / loaded
        falls[block] = np.sqrt(1 - tanh * tanh) / fall
    return beyond, falls


class SlicedFin:
    """The conductance of a sliced fin with a free end, for any h: the first result of `ladder`, made quick.

    A design's efficiency is a smooth curve in h, and a balance, ribs and pulses ask for it hundreds of times. So
    ln η + u / 2 is interpolated, within 1e-9, by a polynomial in each piece of

        u = ln(1 + (h / k) Σ A_s R),      R = k × the resistance from the root to each surface A_s

    The sum is such that no pole of η lies nearer to real u than π. A piece is worked out when it is first needed.

    Args:
        slenderness: Each slice's length over its section, 1/m: (slice,) or (slice, design).
        faces: Each slice's wetted surface, m².
        tip_area: Of the tip face if it loses heat, and else zero, m².

    >>> quarter = np.full(4, 0.25)  # a uniform fin with mL = 1
    >>> round(float(SlicedFin(quarter, quarter, np.zeros(())).conductance(np.array(1.0), np.array(1.0))), 8)
    0.76159416
    """

    def __init__(self, slenderness: Array, faces: Array, tip_area: Array) -> None:
        self.slenderness, self.faces, self.tip_area = slenderness, faces, tip_area
        self.designs = faces[0].size
        self._polynomials = np.empty((len(_KNOTS), 0, self.designs))  # (power, piece, design)

    def conductance(self, h: Array, conductivity: Array) -> Array:
        """Heat into the root per kelvin there, W/K, for h above zero in W/m²K and k in W/mK."""
        if np.ndim(h) <= 1 and self.designs >= _FEW:  # one h for each design does not pay for its curve
            return np.asarray(conductivity * self.slice_by_slice(h / conductivity))
        u = np.log1p(h / conductivity * self._scale)
        place = np.fmin(u / _PIECE, np.nextafter(_MOST_PIECES, 0))
        piece = place.astype(np.intp)
        polynomials = self._pieces_up_to(int(piece[np.isfinite(u)].max(initial=0)))
        index = piece * self.designs + np.arange(self.designs) if self.designs > 1 else piece
        within, value = 2 * (place - piece) - 1, polynomials[0].take(index, mode="clip")
        for coefficients in polynomials[1:]:
            value *= within
            value += coefficients.take(index, mode="clip")
        return np.asarray(h * self._area * np.exp(value - u / 2))

    @cached_property
    def _area(self) -> Array:
        return np.asarray(self.faces.sum(0) + self.tip_area)

    @cached_property
    def _scale(self) -> Array:
        """Σ A_s R, m."""
        to_end = self.slenderness.cumsum(0)
        return np.asarray((self.faces * (to_end - self.slenderness / 2)).sum(0) + self.tip_area * to_end[-1])

    def _pieces_up_to(self, last: int) -> Array:
        known = self._polynomials
        if last >= known.shape[1]:
            pieces = [self._polynomial(piece)[:, None] for piece in range(known.shape[1], last + 1)]
            known = self._polynomials = np.concatenate([known, *pieces], 1)
        return known

    def _polynomial(self, piece: int) -> Array:
        u = np.maximum(_PIECE * (piece + (_KNOTS[:, None] + 1) / 2), np.finfo(float).eps)  # at u = 0, η is 0 / 0
        h_over_k = np.expm1(u) / self._scale
        return matrix_product(_TO_POWERS, np.log(self.slice_by_slice(h_over_k) / (h_over_k * self._area)) + u / 2)

    @cached_property
    def _slices(self) -> tuple[Array, Array, Array]:
        """At h = k: each slice's mL; its k A m over that of the slice before; and the last one's k A m."""
        endless = np.sqrt(self.faces / self.slenderness)
        steps = endless.copy()
        steps[1:] /= endless[:-1]
        return endless * self.slenderness, steps, endless[-1]

    def slice_by_slice(self, h_over_k: Array) -> Array:
        """The conductance over k, in m. Each slice turns the load g beyond it, over its own k A m, into
        (g + tanh mL) / (1 + g tanh mL)."""
        (ml, steps, last), scale = self._slices, np.sqrt(h_over_k)
        load = np.array(scale * (self.tip_area / last), ndmin=1)
        ml, steps = (each.reshape(len(each), *[1] * (load.ndim - 1), -1) for each in (ml, steps))
        if load.size < _FEW:
            return np.asarray(_joined_in_pairs(np.tanh(ml * scale), steps, load) * scale)
        divisor = np.empty_like(load)
        for block in reversed(list(blocks(len(ml), load.size))):
            for tanh, step in zip(np.tanh(ml[block] * scale)[::-1], steps[block][::-1], strict=True):
                np.multiply(load, tanh, out=divisor)
                divisor += 1
                load += tanh
                load /= divisor
                load *= step
        return np.asarray(load * scale)


def _joined_in_pairs(tanh: Array, steps: Array, load: Array) -> Array:
    """The same as the loop of `slice_by_slice`, in more arithmetic and far fewer calls.

    A slice's g → (a g + b) / (c g + d) is the matrix [[a, b], [c, d]], and slices in a row are their product.
    """
    slices = np.empty((2, 2, *tanh.shape))
    slices[0, 0], slices[0, 1], slices[1, 0], slices[1, 1] = steps, steps * tanh, tanh, 1
    while count := slices.shape[2]:
        if count % 2:  # the one left over, nearest the tip, acts on the load at once
            (a, b), (c, d) = slices[:, :, -1]
            load = (a * load + b) / (c * load + d)
        inner, outer = slices[:, :, 0 : count - 1 : 2], slices[:, :, 1:count:2]
        slices = inner[:, :1] * outer[0] + inner[:, 1:] * outer[1]
    return load
