"""Air that warms along a sink, in the cosine modes of `spreading`.

At a share x of the way along, the wall stands above the inlet air by what its own flux needs to cross the film,
and by all that the air has taken up so far:

    θ(x) ∝ (1 − e) q(x) + e ∫₀ˣ q(ξ) K(ξ / x) dξ / √x + NTU ∫₀ˣ q dξ

`e` is the part of h that comes from a growing boundary layer, which remembers the heat upstream through
Lighthill's K(u) ∝ (1 − u^¾)^−⅔. In the cosine basis this is a small matrix, whose
inverse takes the place of an even conductance. Only the longest modes feel it.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from finopt.physics import Array
from finopt.physics.spreading import LOW_MODES

MODES_ACROSS, MODES_ALONG = 3, LOW_MODES
_DEGREES = (5, 2)  # of the polynomial that stands in for the inverse, in the NTU and in the entry share
_EVEN_FLUX = 0.664 / 0.453  # a plate's rise at its end under an even flux, over that of an evenly warm one
_MOST = 0.9999  # of the air's effectiveness


class Stream(NamedTuple):
    """How the air passes an evenly warm surface."""

    share: Array  # of the convective heat that goes into air which runs along the base
    effectiveness: Array  # that air's rise at the outlet over the surface's
    entry: Array  # 1 where h falls as 1 / √x, 0 where it is even
    backwards: Array = np.zeros((), bool)  # the air runs from the far end


def _terms(transfer_units: Array, entry: Array) -> Array:
    return chebyshev.chebvander2d((transfer_units - 3) / (transfer_units + 3), 2 * entry - 1, _DEGREES)


@cache
def _polynomial() -> Array:
    """Coefficients of the admittance matrix, scaled so that an even wall sheds just what the air model says."""
    x = (np.arange(96) + 0.5) / 96
    waves = np.pi * np.arange(3 * MODES_ALONG)
    cosines = np.cos(np.outer(x, waves))
    project = np.where(waves > 0, 2, 1)[:, None] * cosines.T / len(x)
    upstream = (1 - x**3) ** (4 / 3)  # the nodes of a quadrature in u, in which K du is smooth
    weights = np.cbrt(1 - x**3) / np.cbrt(1 - x**3).sum()
    remembered = np.einsum("u,xuw->xw", weights, np.cos(np.outer(x, upstream)[..., None] * waves))
    film = project @ (_EVEN_FLUX * np.sqrt(x)[:, None] * remembered)
    uptake = project @ (x[:, None] * np.sinc(np.outer(x, waves) / np.pi))
    share, entry = (each.ravel() for each in np.meshgrid(np.linspace(0, 0.76, 20), np.linspace(0, 1, 7)))
    units = 3 * share / (1 - share)
    impedance = np.eye(len(waves)) + entry[:, None, None] * (film - np.eye(len(waves))) + units[:, None, None] * uptake
    admittance = np.linalg.inv(impedance)[:, :MODES_ALONG, :MODES_ALONG]
    change = admittance / admittance[:, :1, :1] - np.eye(MODES_ALONG)
    return np.linalg.lstsq(_terms(units, entry), change.reshape(len(units), -1))[0].T


def unevenness(stream: Stream) -> Array:
    """The air's admittance over an even one, less the identity: (mode of the flux, mode of the wall, design)."""
    units, entry = np.broadcast_arrays(
        *np.atleast_1d(-np.log1p(-np.clip(stream.effectiveness, 0, _MOST)), stream.entry)
    )
    matrix = np.asarray(_polynomial() @ _terms(units, entry).T).reshape(MODES_ALONG, MODES_ALONG, -1)
    odd = np.add.outer(*[np.arange(MODES_ALONG)] * 2)[..., None] % 2 == 1
    return np.where(odd & stream.backwards, -matrix, matrix) if np.any(stream.backwards) else matrix


def air_along(wall: Array, effectiveness: float, entry: float) -> Array:
    """The air's rise at the edges of equal steps along the flow, from the wall's in the middle of each."""
    x = (np.arange(len(wall)) + 0.5) / len(wall)
    local = 1 / (1 - entry + 2 * entry * np.sqrt(x))
    units = np.r_[0, np.cumsum(local)] / local.sum() * -np.log1p(-min(effectiveness, _MOST))
    return np.asarray(np.r_[0, np.cumsum(wall * np.diff(np.exp(units)))] * np.exp(-units))


def shift(diagonal: Array, coupling: Array, flux: Array) -> Array:
    """How far `coupling` moves the solution of diagonal × θ = flux. The mode along is the first axis.

    Elimination by hand, which suits a long batch of tiny systems; the diagonal dominates, so it needs no pivots.
    """
    size, shape = len(diagonal), np.broadcast_shapes(diagonal.shape, flux.shape, coupling.shape[1:])
    matrix, right = np.broadcast_to(coupling, (size, *shape)).copy(), np.broadcast_to(flux, shape).copy()
    matrix[np.arange(size), np.arange(size)] += diagonal
    for row in range(size - 1):
        factors = matrix[row + 1 :, row] / matrix[row, row]
        matrix[row + 1 :, row + 1 :] -= factors[:, None] * matrix[row, row + 1 :]
        right[row + 1 :] -= factors * right[row]
    for row in reversed(range(size)):
        right[row] /= matrix[row, row]
        right[:row] -= matrix[:row, row] * right[row]
    return np.asarray(right - flux / diagonal)
