"""Grey, diffuse radiation from a finned surface to black surroundings.

An `opening` is area times view factor, A F, in m²: the black area that would radiate as the cavity does. The view
factors are built from the textbook's (Incropera & DeWitt, table 13.2; second-hand), and hold for any proportions.
"""

import numpy as np

from finopt.physics import Array
from finopt.physics.batches import ratio

STEFAN_BOLTZMANN = 5.670374e-8  # W/m²K⁴
SIDES_RETURN = (
    0.2  # what a facing wall sends back for the sides of a box, over what it does for the top: by ray tracing
)


def black_coefficient(surface: Array, walls: Array) -> Array:
    """The radiative h of a black surface, in W/m²K. It is exact for any two temperatures.

        h_r = σ (T⁴ − T_w⁴) / (T − T_w) = σ (T² + T_w²) (T + T_w)

    Args:
        surface: T, K.
        walls: T_w, of what it radiates to, K.

    >>> round(float(black_coefficient(np.array(300.0), np.array(300.0))), 3)  # 4 σ T³
    6.124
    """
    return np.asarray(STEFAN_BOLTZMANN * (surface**2 + walls**2) * (surface + walls))


def black_area(emissivity: Array, area: Array, opening: Array) -> Array:
    """The black area that radiates as a grey cavity does, in m².

        1 / ((1 − ε) / (ε A) + 1 / (A F))

    It takes the cavity as one surface of even radiosity, which reads high in a deep one of low emissivity.

    Args:
        emissivity: ε, from 0 to 1.
        area: A, of the cavity's walls, m².
        opening: A F, m².

    >>> float(black_area(np.array(0.5), np.array(4.0), np.array(1.0)))
    0.8
    """
    return ratio(emissivity * area * opening, (1 - emissivity) * opening + emissivity * area, limit=lambda: 0.0)


def _facing_rectangles(x: Array, y: Array) -> Array:
    """F between two equal rectangles that face each other, from their sides over the distance between them."""
    root_x, root_y = np.sqrt(1 + x * x), np.sqrt(1 + y * y)
    terms = (
        np.log1p((x * y) ** 2 / (1 + x * x + y * y)) / 2
        + x * (root_y * np.arctan(x / root_y) - np.arctan(x))
        + y * (root_x * np.arctan(y / root_x) - np.arctan(y))
    )
    return np.asarray(2 / (np.pi * x * y) * terms)


def _adjoining_rectangles(u: Array, v: Array) -> Array:
    """F from one rectangle to another at a right angle, from their widths over the length of their common edge."""
    uu, vv = u * u, v * v
    both = uu + vv
    logs = np.log1p(uu * vv / (1 + both)) + uu * (np.log1p(1 / both) - np.log1p(1 / uu))
    logs = logs + vv * (np.log1p(1 / both) - np.log1p(1 / vv))
    angles = u * np.arctan(1 / u) + v * np.arctan(1 / v) - np.sqrt(both) * np.arctan(1 / np.sqrt(both))
    return np.asarray((angles + logs / 4) / (np.pi * u))


def channel_opening(gap: Array, height: Array, length: Array) -> Array:
    """The exact A F of a U-shaped channel that is open at the top and at both ends.

        A F = S L + 2 S H (1 − F_end→end − 2 F_end→top)

    That is the three openings, less what they see of each other.

    Args:
        gap: S, m.
        height: H, of the fins, m.
        length: L, m.

    >>> s, h, l = np.array([7.0, 24.0, 180.0])
    >>> round(float(channel_opening(s, h, l) / ((s + 2 * h) * l)), 4)
    0.1526
    """
    end_to_end = _facing_rectangles(gap / length, height / length)
    end_to_top = _adjoining_rectangles(height / gap, length / gap)
    return np.asarray(gap * length + 2 * gap * height * (1 - end_to_end - 2 * end_to_top))


def ring_opening(tube: Array, outer: Array, gap: Array) -> Array:
    """The exact A F of the space between two rings.

        A F = π D S (1 − F₂₂)

    F₂₂ is what the outer of two coaxial cylinders, here the mouth of the space, sees of itself.

    Args:
        tube: The tube's diameter, m.
        outer: D, the rings' diameter, m.
        gap: S, m.

    >>> d, D, s = np.array([25.0, 60.0, 6.0])
    >>> round(float(1 - ring_opening(d, D, s) / (np.pi * D * s)), 4)
    0.0677
    """
    r, x = outer / tube, 2 * gap / tube  # both over the tube's radius
    diagonal = np.sqrt(4 * r * r + x * x) / x
    sine, chord_squared = 1 - 2 / r**2, 4 * (r * r - 1)
    arcs = diagonal * np.arcsin((chord_squared + x * x * sine) / (x * x + chord_squared)) - np.arcsin(sine)
    arcs = arcs + np.pi / 2 * (diagonal - 1)
    onto_itself = 1 - 1 / r + 2 / (np.pi * r) * np.arctan(np.sqrt(chord_squared) / x) - x / (2 * np.pi * r) * arcs
    return np.asarray(np.pi * outer * gap * (1 - onto_itself))


def pin_opening(base_area: Array, top_area: Array, side_area: Array, pin_area: Array) -> Array:
    """A F of a field of pins.

        A F = A_base + (A_sides + A_top − A_base) (1 − exp(−A_pins / (A_sides + A_top + A_base)))

    The base sees out in full; the rest of the envelope counts for the rays that hit a pin. The form is this project's
    own. Against ray tracing of six in-line arrays on plates it is −3 to +9 % at ε = 0.85, and 0 to +18 % at ε = 0.1.

    Args:
        base_area: Of the base with no pins, m².
        top_area: Of the envelope over the tips, m².
        side_area: Of the envelope's sides, m².
        pin_area: What the pins add to the surface, m².

    >>> one = np.array(1.0)  # so many pins that they radiate as the block round them
    >>> float(pin_opening(one, one, 2 * one, 1000 * one))
    3.0
    """
    rest = side_area + top_area - base_area
    return np.asarray(base_area - rest * np.expm1(-pin_area / (side_area + top_area + base_area)))


def past_a_wall(black: Array, width: Array, length: Array, height: Array, clearance: Array) -> Array:
    """The share of a sink's radiation that is left when a large insulated wall faces its top.

    Such a wall gives off again all that it takes, whatever its emissivity, and some of that comes back. What comes
    back to a rectangle at a distance c is ∫ F² dA / A over the wall. That tends to the F between two such rectangles
    √3 c apart as c grows, and is within 0.02 of it at any c.

    The top and the sides of the box round the sink each count as one grey surface, of the emissivity e that gives the
    sink's black area. Of its radiation, a surface that gets back a share R keeps

        (1 − R) / (1 − R (1 − e)),      R_top = F(√3 c),      R_sides = SIDES_RETURN R_top

    Against ray tracing of plates, pins and a plain plate the share is within 0.14, and nearer where ε is high.

    Args:
        black: The black area that radiates as the sink does with no wall, m².
        width: Of the box, m; and so are `length` and `height`.
        clearance: c, from the top of the box to the wall, m.

    >>> side, flat, c = np.array([0.1, 0.0, 0.01])  # a black plate, a tenth of its side from the wall
    >>> round(float(past_a_wall(side * side, side, side, flat, c)), 2)
    0.28
    """
    top, sides = width * length, 2 * (width + length) * height
    emissivity = np.minimum(black / (top + sides), 1)
    to_image = np.sqrt(3) * clearance
    returned = _facing_rectangles(width / to_image, length / to_image)

    def kept(share: Array) -> Array:
        return np.asarray((1 - share) / (1 - share * (1 - emissivity)))

    return np.asarray((top * kept(returned) + sides * kept(SIDES_RETURN * returned)) / (top + sides))
