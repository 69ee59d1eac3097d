"""Natural convection in laminar flow. Every h refers to the ambient temperature; `rise` is the surface's."""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.air import Air
from finopt.physics.warming import Stream


def vertical_plate_h(air: Air, rise: Array, height: Array) -> Array:
    """Churchill & Chu (Int. J. Heat Mass Transfer 18, 1975), laminar form, Ra up to 1e9."""
    prandtl = (1 + (0.492 / air.prandtl) ** (9 / 16)) ** (4 / 9)
    return np.asarray((0.68 + 0.670 * air.rayleigh(rise, height) ** 0.25 / prandtl) * air.conductivity / height)


def cylinder_h(air: Air, rise: Array, diameter: Array) -> Array:
    """A level cylinder, Churchill & Chu, Ra up to 1e12."""
    prandtl = (1 + (0.559 / air.prandtl) ** (9 / 16)) ** (8 / 27)
    nusselt = (0.60 + 0.387 * air.rayleigh(rise, diameter) ** (1 / 6) / prandtl) ** 2
    return np.asarray(nusselt * air.conductivity / diameter)


def level_plate_h(air: Air, rise: Array, width: Array, length: Array) -> Array:
    """A warm plate facing up, on area over perimeter: the greater of 0.54 Ra^¼ and 0.15 Ra^⅓
    (Lloyd & Moran, J. Heat Transfer 96, 1974)."""
    size = width * length / (2 * (width + length))
    rayleigh = air.rayleigh(rise, size)
    return np.asarray(np.maximum(0.54 * rayleigh**0.25, 0.15 * np.cbrt(rayleigh)) * air.conductivity / size)


def ring_h(air: Air, rise: Array, gap: Array, tube: Array, outer: Array) -> Array:
    """Between rings on a level tube, Tsubouchi & Masuda (1970); outer / tube over 1.67.

    It tends to the exact Ra* / 6π in a narrow gap and to Elenbaas's 0.6 Ra*^¼ in a wide one.

    >>> from finopt.physics.air import air_at
    >>> n = np.array
    >>> round(float(ring_h(air_at(n(318.15), n(101325.0)), n(50.0), n(0.006), n(0.025), n(0.06))), 1)
    5.2
    """
    ratio, elenbaas = tube / outer, air.rayleigh(rise, gap) * gap / outer
    b = 0.17 * ratio + np.exp(-4.8 * ratio)
    z = (23.7 - 1.1 * np.sqrt(1 + 152 * ratio**2)) / (1 + b) * elenbaas**-0.75
    return np.asarray(-elenbaas / (12 * np.pi) * (np.expm1(-z) + np.expm1(-b * z)) * air.conductivity / gap)


def underside_h(air: Air, rise: Array, width: Array, length: Array) -> Array:
    """A warm plate facing down, on area over perimeter: 0.52 Ra^⅕, as textbooks give it for Ra from 1e4 to 1e9."""
    size = width * length / (2 * (width + length))
    return np.asarray(0.52 * air.rayleigh(rise, size) ** 0.2 * air.conductivity / size)


def blend(first: Array, second: Array, exponent: float) -> Array:
    """Passes smoothly from one limit to the other, staying below both."""
    return np.asarray((first**-exponent + second**-exponent) ** (-1 / exponent))


class Shed(NamedTuple):
    conductance: Array  # h A of the finned side, if it is all at one temperature
    stream: Stream | None = None
