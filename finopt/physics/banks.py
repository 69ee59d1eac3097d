"""Forced flow across banks of pins and of ring-finned tubes.

`a` and `b` are the pitches across and along the flow, in diameters. Reynolds numbers use the diameter
and the speed in the narrowest section. Nusselt numbers refer to the bulk temperature of the air.
Loss coefficients multiply ρ U_max² / 2.
"""

import numpy as np

from finopt.physics import Array

_ROWS = [1, 2, 3, 4, 5, 7, 10, 20]
_INLINE = [0.677, 0.809, 0.869, 0.905, 0.930, 0.957, 0.977, 1]
_STAGGERED_SLOW = [0.830, 0.879, 0.915, 0.940, 0.957, 0.975, 0.982, 1]
_STAGGERED_FAST = [0.627, 0.769, 0.847, 0.894, 0.925, 0.957, 0.977, 1]


def _join(reynolds: Array, at: float, below: Array, above: Array) -> Array:
    """Pass from one branch to the next over a factor of about four in Re, without a jump."""
    return np.asarray(above + (below - above) / (1 + (reynolds / at) ** 3))


def narrowest(a: Array, b: Array, staggered: bool) -> Array:
    """The least free width per pitch, in diameters: between neighbours or on the diagonals."""
    return np.asarray(np.minimum(a - 1, 2 * (np.hypot(a / 2, b) - 1)) if staggered else a - 1)


def pin_nusselt(reynolds: Array, prandtl: Array, a: Array, b: Array, rows: Array, staggered: bool) -> Array:
    """Zukauskas (Adv. Heat Transfer 8, 1972) with its branches joined; Re from 1 to 2e5.

    >>> n = np.array
    >>> round(float(pin_nusselt(n(1e4), n(0.7), n(2.0), n(2.0), n(20.0), False)), 1)
    78.6
    """
    low, middle = reynolds**0.4, np.sqrt(reynolds)
    if staggered:
        slow = _join(reynolds, 500, 1.04 * low, 0.71 * middle) * np.interp(rows, _ROWS, _STAGGERED_SLOW)
        fast = 0.35 * np.minimum(a / b, 2) ** 0.2 * reynolds**0.6 * np.interp(rows, _ROWS, _STAGGERED_FAST)
        nusselt = _join(reynolds, 1000, slow, fast)
    else:
        slow = _join(reynolds, 100, 0.9 * low, 0.52 * middle)
        nusselt = _join(reynolds, 1000, slow, 0.27 * reynolds**0.63) * np.interp(rows, _ROWS, _INLINE)
    return np.asarray(nusselt * prandtl**0.36)


def pin_row_loss(reynolds: Array, a: Array, b: Array, staggered: bool) -> Array:
    """Loss per row, Gaddis & Gnielinski (VDI Heat Atlas): Re 1 to 3e5, pitches 1.25 to 3.

    The turbulent fits run wild outside those pitches, so there they are held at their edges. Further apart across
    the flow, each pin keeps its own drag.
    """
    throat = 1 + narrowest(a, b, staggered)
    laminar = 280 * np.pi * ((np.sqrt(b) - 0.6) ** 2 + 0.75) / (throat**1.6 * (4 * a * b - np.pi) * reynolds)
    apart = np.minimum(3 / a, 1)
    a, b = np.clip(a, 1, 3), np.clip(b, 0.6 if staggered else 1, 3)
    if staggered:
        form = 2.5 + 1.2 / (a - 0.85) ** 1.08 + 0.4 * (b / a - 1) ** 3 - 0.01 * (a / b - 1) ** 3
        return np.asarray(laminar - apart * form * reynolds**-0.25 * np.expm1(-(reynolds + 200) / 1000))
    form = (0.22 + 1.2 * (1 - 0.94 / b) ** 0.6 / (a - 0.85) ** 1.3) * 10 ** (0.47 * (b / a - 1.5))
    form = form + 0.03 * (a - 1) * (b - 1)
    return np.asarray(laminar - apart * form * reynolds ** (-0.1 * b / a) * np.expm1(-(reynolds + 1000) / 2000))


def pin_end_loss(a: Array) -> Array:
    """Entrance and exit losses of a pin sink (Khan, Culham & Yovanovich), with no credit for recovery."""
    free = (a - 1) / a
    entrance = 1.0676 - 0.3722 * free - 0.0311 * free**2
    return np.asarray(entrance + np.maximum(0.973 - 2.5746 * free + 0.9301 * free**2, 0))


def finned_tube_nusselt(
    reynolds: Array, prandtl: Array, gap_over_height: Array, a: Array, b: Array, rows: Array
) -> Array:
    """ESDU 86022, staggered high-fin tubes, on the whole area and without fin efficiency."""
    row_factor = np.minimum(0.68 + 0.08 * rows, 1)
    shape = gap_over_height**0.297 * (a / b) ** -0.091
    return np.asarray(0.242 * reynolds**0.658 * shape * np.cbrt(prandtl) * row_factor)


def finned_tube_loss(reynolds: Array, area_ratio: Array, free: Array, a: Array, b: Array, rows: Array) -> Array:
    """ESDU 86022, whole bank. `area_ratio` is finned over bare area, `free` narrowest over frontal."""
    per_row = 4.567 * reynolds**-0.242 * area_ratio**0.504 * a**-0.376 * b**-0.546
    return np.asarray(1 + free**2 + rows * per_row)
