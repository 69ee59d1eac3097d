"""Grey, diffuse radiation from a finned surface to black surroundings.

An `opening` is area times view factor, A F: the black area that would radiate as the cavity does.
"""

import numpy as np

from finopt.physics import Array

STEFAN_BOLTZMANN = 5.670374e-8


def black_coefficient(surface: Array, ambient: Array) -> Array:
    """σ (Ts⁴ − Ta⁴) / (Ts − Ta)."""
    return np.asarray(STEFAN_BOLTZMANN * (surface**2 + ambient**2) * (surface + ambient))


def black_area(emissivity: Array, area: Array, opening: Array) -> Array:
    """The black area equal to a grey cavity: 1 / ((1 − ε) / (ε A) + 1 / (A F))."""
    return np.asarray(emissivity * area * opening / ((1 - emissivity) * opening + emissivity * area + 1e-300))


def channel_opening(gap: Array, height: Array, length: Array) -> Array:
    """Exact A F of a U-shaped channel open at the top and both ends.

    >>> s, h, l = np.array([7.0, 24.0, 180.0])
    >>> round(float(channel_opening(s, h, l) / ((s + 2 * h) * l)), 4)
    0.1526
    """
    x, y = gap / length, height / length
    rx, ry = np.sqrt(1 + x * x), np.sqrt(1 + y * y)
    end_to_end = (2 / (np.pi * x * y)) * (
        np.log1p((x * y) ** 2 / (1 + x * x + y * y)) / 2
        + x * (ry * np.arctan(x / ry) - np.arctan(x))
        + y * (rx * np.arctan(y / rx) - np.arctan(y))
    )
    u, v = height / gap, length / gap
    uu, vv = u * u, v * v
    s = uu + vv
    logs = np.log1p(uu * vv / (1 + s)) + uu * (np.log1p(1 / s) - np.log1p(1 / uu))
    logs = logs + vv * (np.log1p(1 / s) - np.log1p(1 / vv))
    angles = u * np.arctan(1 / u) + v * np.arctan(1 / v) - np.sqrt(s) * np.arctan(1 / np.sqrt(s))
    end_to_top = (angles + logs / 4) / (np.pi * u)
    return np.asarray(gap * length + 2 * gap * height * (1 - end_to_end - 2 * end_to_top))


def ring_opening(tube: Array, outer: Array, gap: Array) -> Array:
    """Exact A F of the space between two rings, from the diameters of tube and ring.

    >>> d, D, s = np.array([25.0, 60.0, 6.0])
    >>> round(float(1 - ring_opening(d, D, s) / (np.pi * D * s)), 4)
    0.0677
    """
    r, x = outer / tube, 2 * gap / tube
    q = np.sqrt(4 * r * r + x * x) / x
    lean, span = 1 - 2 / r**2, 4 * (r * r - 1)
    arcs = q * np.arcsin((span + x * x * lean) / (x * x + span)) - np.arcsin(lean) + np.pi / 2 * (q - 1)
    onto_itself = 1 - 1 / r + 2 / (np.pi * r) * np.arctan(np.sqrt(span) / x) - x / (2 * np.pi * r) * arcs
    return np.asarray(np.pi * outer * gap * (1 - onto_itself))


def pin_opening(base_area: Array, top_area: Array, side_area: Array, pin_area: Array) -> Array:
    """A F of a field of pins inside an envelope with the given top and sides.

    The base sees out in full; the rest of the envelope counts for the rays that hit a pin. A fit
    to ray tracing of six in-line arrays on plates: −3 to +9 % at ε = 0.85, 0 to +18 % at ε = 0.1.
    """
    rest = side_area + top_area - base_area
    return np.asarray(base_area - rest * np.expm1(-pin_area / (side_area + top_area + base_area)))
