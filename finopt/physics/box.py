"""A closed box: the still air on its faces, and walls that carry heat from a rim. Sizes are in m."""

import numpy as np

from finopt.physics import Array
from finopt.physics.natural import Buoyancy, level_plate_h, underside_h, vertical_plate_h

LID_MODES = (1, 3, 5)  # of the series in `lid_efficiency`; the rest add under 1 % while m × the short side is under 12


def area(width: Array, length: Array, height: Array) -> Array:
    """Of all six faces, m²."""
    return np.asarray(2 * (width * length + (width + length) * height))


def still_air_h(buoyancy: Buoyancy, width: Array, length: Array, height: Array) -> Array:
    """The mean h over the six faces, each taken as a plate on its own, in W/m²K.

    It serves inside and outside, warm or cold: of the top and the bottom, one always sheds its air and one traps it.

    Args:
        height: The side that is upright.
    """
    level, rim = width * length, 2 * (width + length)
    top_and_bottom = (level_plate_h(buoyancy, level / rim) + underside_h(buoyancy, level / rim)) * level
    return np.asarray((top_and_bottom + vertical_plate_h(buoyancy, height) * rim * height) / (2 * level + rim * height))


def _tanh_over(x: Array) -> Array:
    return np.asarray(np.tanh(x) / x)


def lid_efficiency(m: Array, width: Array, length: Array) -> Array:
    """The mean excess temperature of a cooled rectangular sheet, over that at which its edges are held.

    By separation of variables, with a the short side, b the long one and λ² = m² + (nπ / a)² for odd n:

        η = tanh(m a / 2) / (m a / 2) + Σ 8 m² / (n π λ)² × tanh(λ b / 2) / (λ b / 2)

    Args:
        m: √(h / k t), in 1/m, above zero.

    >>> print(f"{lid_efficiency(np.array(20.0), np.array(0.1), np.array(1e3)):.4f}")  # a strip: tanh(1)
    0.7616
    """
    short, long = np.minimum(width, length), np.maximum(width, length)
    efficiency = _tanh_over(m * short / 2)
    for mode in LID_MODES:
        squared = m * m + (mode * np.pi / short) ** 2
        efficiency = efficiency + 8 / (mode * np.pi) ** 2 * m * m / squared * _tanh_over(np.sqrt(squared) * long / 2)
    return efficiency


def walls_efficiency(m: Array, width: Array, length: Array, depth: Array) -> Array:
    """The same for five walls that are cooled outside, and held at their open rim.

    The four sides are one straight fin of perimeter P and length D, and the lid, of area A, is the load on its tip:

        η = P / m × (tanh mD + B) / (1 + B tanh mD) / (P D + A),      B = η_lid m A / P
    """
    rim, lid = 2 * (width + length), width * length
    tip, sides = lid_efficiency(m, width, length) * m * lid / rim, np.tanh(m * depth)
    return np.asarray(rim / m * (sides + tip) / (1 + tip * sides) / (rim * depth + lid))


def rim_resistance(width: Array, length: Array, sheet: Array) -> Array:
    """From the mean temperature of an evenly heated plate to that of its rim, where the heat leaves evenly, in K/W.

        R = W L / (6 k t (W + L)²)

    Args:
        sheet: k t, W/K.
    """
    return np.asarray(width * length / (6 * sheet * (width + length) ** 2))
