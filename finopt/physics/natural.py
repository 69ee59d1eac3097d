"""Natural convection in laminar flow. Every h refers to the ambient temperature; `rise` is the surface's."""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.air import Air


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


class FinFit(NamedTuple):
    """Constants of a plate-fin channel, fitted to CFD by studies/validation/fit.py."""

    blend: float  # exponent between the narrow-gap and lone-plate limits
    edge: float  # gain of a lone fin from air drawn in over its free edges
    crowding: float  # loss where boundary layers meet
    narrow: tuple[float, float]  # shape of the narrow-gap limit


VERTICAL = FinFit(blend=1.569, edge=1.193, crowding=1.522, narrow=(0.448, 0.428))
UPRIGHT = FinFit(blend=1.266, edge=1.237, crowding=0.547, narrow=(0.625, 0.066))


class FinWalls(NamedTuple):
    inner: Array  # h on the walls of a channel
    outer: Array  # h on a fin's face in the open
    floor: Array  # h on the floor of a channel, as a share of a bare base's


def _blend(narrow: Array, wide: Array, exponent: float) -> Array:
    return np.asarray((narrow**-exponent + wide**-exponent) ** (-1 / exponent))


def vertical_fins(air: Air, rise: Array, gap: Array, height: Array, length: Array, fit: FinFit = VERTICAL) -> FinWalls:
    """Plate fins on an upright base, open in front.

    A narrow channel carries the developed flow of Elenbaas, Nu = Ra_S S / (24 L), slowed by its floor
    and helped, on a short base, by the plume above. A wide one has two lone plates, short of about a
    conduction thickness k / h at the corners. The front sheds as a bare plate, so a sink whose gaps
    close, or whose fins vanish, tends to just that.
    """
    plate = vertical_plate_h(air, rise, length)
    developed = air.conductivity * air.rayleigh(rise, gap) / (24 * length)
    narrow = developed * (1 + fit.narrow[1] * height / (height + length)) / (1 + fit.narrow[0] * gap / height)
    wide = fit.edge * plate / (1 + fit.crowding * air.conductivity / (plate * height))
    return FinWalls(_blend(narrow, wide, fit.blend), plate, np.ones(()))


def upright_fins(air: Air, rise: Array, gap: Array, height: Array, length: Array, fit: FinFit = UPRIGHT) -> FinWalls:
    """Plate fins standing on a level base. Air enters at the ends and leaves upward in one plume.

    A narrow channel draws with a head that grows with the fin height, against friction along its
    length. In a wide one the fins are lone plates, fed by air that has warmed on its way in.
    """
    plate = vertical_plate_h(air, rise, height)
    path = fit.narrow[0] * height + fit.narrow[1] * length**2 / height
    narrow = air.conductivity * air.rayleigh(rise, gap) / (24 * path * (1 + 0.63 * gap / height))  # floor drag
    wide = fit.edge * plate / (1 + fit.crowding * length / height * air.conductivity / (plate * gap))
    return FinWalls(_blend(narrow, wide, fit.blend), plate, (gap / (2 * height + gap)) ** 2)
