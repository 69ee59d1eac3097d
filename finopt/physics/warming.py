"""Air that warms along a sink, in the cosine modes of `cosine_series.py`.

At a share x of the way along, the wall stands above the inlet air by what its own flux needs to cross the film,
and by all that the air has taken up so far:

    θ(x) ∝ (1 − e) q(x) + e ∫₀ˣ q(ξ) K(ξ / x) dξ / √x + NTU ∫₀ˣ q dξ

`e` is the part of h that comes from a growing boundary layer, which remembers the heat upstream through
Lighthill's K(u) ∝ (1 − u^¾)^−⅔ (second-hand). In the cosine basis this is a small matrix, whose inverse takes the
place of an even conductance. Only the longest modes feel it. studies/validation/parts.py checks the result against
metal and air solved together.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.batches import matrix_product
from finopt.physics.cosine_series import LONG_MODES

MODES_ACROSS, MODES_ALONG = 3, LONG_MODES
_DEGREES = (5, 2)  # of the polynomial that is fitted to the inverse, in the NTU and in the entry share
_MIDDLE_NTU = 3.0  # the polynomial is in (NTU − 3) / (NTU + 3), which stays between −1 and 1
_EVEN_FLUX = 0.664 / 0.453  # a plate's rise at its end under an even flux, over that of an evenly warm one
_MOST_EFFECTIVENESS = 0.9999
_CHANGES_SIGN = np.add.outer(np.arange(MODES_ALONG), np.arange(MODES_ALONG))[..., None] % 2 == 1  # if the air turns


class Stream(NamedTuple):
    """How the air passes an evenly warm surface."""

    share: Array  # of the convective heat that goes into air which runs along the base
    effectiveness: Array  # that air's rise at the outlet over the surface's
    entry: Array  # 1 where h falls as 1 / √x, 0 where it is even
    backwards: Array = np.zeros((), bool)  # the air runs from the far end


def _transfer_units(effectiveness: Array | float) -> Array:
    """NTU = −ln(1 − ε), for an evenly warm wall."""
    return np.asarray(-np.log1p(-np.minimum(np.maximum(effectiveness, 0), _MOST_EFFECTIVENESS)))


def _polynomial_terms(transfer_units: Array, entry: Array) -> Array:
    """(term, design)."""
    first, second = (transfer_units - _MIDDLE_NTU) / (transfer_units + _MIDDLE_NTU), 2 * entry - 1
    terms = np.ones((_DEGREES[0] + 1, _DEGREES[1] + 1, max(np.size(first), np.size(second))))
    for power in range(_DEGREES[1]):
        terms[0, power + 1] = terms[0, power] * second
    for power in range(_DEGREES[0]):
        terms[power + 1] = terms[power] * first
    return terms.reshape(-1, terms.shape[-1])


def _impedances() -> tuple[Array, Array]:
    """The two integrals of the module's equation as matrices, from the flux's modes to the wall's."""
    x = (np.arange(96) + 0.5) / 96
    waves = np.pi * np.arange(3 * MODES_ALONG)
    to_modes = np.where(waves > 0, 2, 1)[:, None] * np.cos(np.outer(waves, x)) / len(x)
    upstream = (1 - x**3) ** (4 / 3)  # the nodes of a quadrature in u, in which K du is smooth
    weights = np.cbrt(1 - x**3) / np.cbrt(1 - x**3).sum()
    remembered = np.einsum("u,xuw->xw", weights, np.cos(np.outer(x, upstream)[..., None] * waves))
    boundary_layer = to_modes @ (_EVEN_FLUX * np.sqrt(x)[:, None] * remembered)
    uptake = to_modes @ (x[:, None] * np.sinc(np.outer(x, waves) / np.pi))
    return boundary_layer, uptake


@cache
def _polynomial() -> Array:
    """Coefficients of the admittance matrix, scaled so that an even wall sheds just what the air model says."""
    boundary_layer, uptake = _impedances()
    even = np.eye(len(uptake))
    spaced, entry = (each.ravel() for each in np.meshgrid(np.linspace(0, 0.76, 20), np.linspace(0, 1, 7)))
    units = _MIDDLE_NTU * spaced / (1 - spaced)  # up to that of the greatest effectiveness
    impedance = even + entry[:, None, None] * (boundary_layer - even) + units[:, None, None] * uptake
    admittance = np.linalg.inv(impedance)[:, :MODES_ALONG, :MODES_ALONG]
    change = admittance / admittance[:, :1, :1] - np.eye(MODES_ALONG)
    return np.linalg.lstsq(_polynomial_terms(units, entry).T, change.reshape(len(units), -1))[0].T


def unevenness(stream: Stream) -> Array:
    """The air's admittance over an even one, less the identity: (mode of the flux, mode of the wall, design).

    It is the inverse of the module's equation, as a polynomial that holds for an effectiveness up to 0.9999.

    >>> matrix = unevenness(Stream(np.array(1.0), np.array(0.5), np.array(0.0)))
    >>> round(matrix[1, 0].item(), 2)  # an even wall sheds most at the inlet: 2 N² (2 − ε) / (ε (N² + π²))
    0.28
    """
    terms = _polynomial_terms(_transfer_units(stream.effectiveness), stream.entry)
    matrix = matrix_product(_polynomial(), terms).reshape(MODES_ALONG, MODES_ALONG, -1)
    return np.where(_CHANGES_SIGN & stream.backwards, -matrix, matrix) if np.any(stream.backwards) else matrix


def air_along(wall: Array, effectiveness: float, entry: float) -> Array:
    """The air's rise, in K, at the edges of equal steps along the flow.

        dθ_air / dNTU = θ_wall − θ_air,      dNTU / dx ∝ 1 / (1 − e + 2e √x)

    Args:
        wall: The wall's rise in the middle of each step, K.
        effectiveness: The air's rise at the outlet over that of an evenly warm wall, from 0 to 1.
        entry: e, as in `Stream`.

    >>> air_along(np.full(2, 10.0), 0.75, 0).round(9).tolist()
    [0.0, 5.0, 7.5]
    """
    x = (np.arange(len(wall)) + 0.5) / len(wall)
    local = 1 / (1 - entry + 2 * entry * np.sqrt(x))
    units = np.r_[0, np.cumsum(local)] / local.sum() * _transfer_units(effectiveness)
    return np.asarray(np.r_[0, np.cumsum(wall * np.diff(np.exp(units)))] * np.exp(-units))


def coupling_shift(diagonal: Array, coupling: Array, flux: Array) -> Array:
    """How far the air's coupling of the modes moves the rise at the fin roots, in K.

        Δθ = (D + C)⁻¹ q − D⁻¹ q

    Gaussian elimination is written out, which suits a long batch of tiny systems. It needs no pivots as long as the
    diagonal dominates, which it does.

    Args:
        diagonal: D, each mode's conductance under an even h, W/m²K: (mode, ...).
        coupling: C, W/m²K: (mode, mode, ...).
        flux: q, W/m²: (mode, ...).

    >>> coupling_shift(np.full(2, 2.0), np.array([[0.0, 0.0], [1.0, 0.0]]), np.array([4.0, 0.0])).tolist()
    [0.0, -1.0]
    """
    size, shape = len(diagonal), np.broadcast_shapes(diagonal.shape, flux.shape, coupling.shape[1:])
    system = np.empty((size, size + 1, *shape[1:]))  # the last column is the right-hand side
    system[:, :size], system[:, size] = coupling, flux
    for row in range(size):
        system[row, row] += diagonal[row]
    for row in range(size):
        system[row, row + 1 :] /= system[row, row]
        if row + 1 < size:
            system[row + 1 :, row + 1 :] -= system[row + 1 :, row, None] * system[row, row + 1 :]
    rise = system[:, size]
    for row in range(size - 1, 0, -1):
        rise[:row] -= system[:row, row] * rise[row]
    return np.asarray(rise - flux / diagonal)
