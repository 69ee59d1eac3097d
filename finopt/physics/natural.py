"""Published correlations for natural convection, all cited second-hand.

Each gives the mean h in W/m²K, referred to the temperature of the fluid far away. Sizes are in m.
"""

from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.physics import Array
from finopt.physics.fluid import Fluid

GRAVITY = 9.80665  # m/s²


class Buoyancy:
    """A fluid beside a wall that is warmer or colder than it: all that a correlation needs but the sizes.

    Args:
        fluid: At the film temperature.
        rise: Wall temperature over that of the fluid far away, K. Its sign is ignored, and it may be zero.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> print(f"{Buoyancy(air_at(318.15, SEA_LEVEL), 50.0).rayleigh(0.012):.0f}")
    6137
    """

    def __init__(self, fluid: Fluid, rise: Array) -> None:
        self.conductivity, self.prandtl = fluid.conductivity, fluid.prandtl
        self.per_volume: Array = GRAVITY * np.abs(fluid.expansion * rise) * fluid.prandtl / fluid.viscosity**2

    def rayleigh(self, length: Array) -> Array:
        """Ra = g β ΔT length³ / (ν α)."""
        return np.asarray(self.per_volume * (length * length * length))

    @cached_property
    def upright_layer(self) -> Array:
        """The boundary layer's term in `vertical_plate_h`, for a plate 1 m high."""
        prandtl_function = (1 + (0.492 / self.prandtl) ** (9 / 16)) ** (4 / 9)
        return np.asarray(0.670 * self.per_volume**0.25 / prandtl_function)


class NaturalFlow(NamedTuple):
    """What the finned side of a surface sheds, if it is all at one temperature."""

    conductance: Array
    """h A, W/K."""
    between_fins: Array | None = None
    """The part of that which goes into fluid that rises along the base's length; None if none does."""
    effectiveness: Array | None = None
    """That fluid's rise where it leaves, over the surface's."""


def vertical_plate_h(buoyancy: Buoyancy, height: Array) -> Array:
    """An upright plate of this height L (Churchill & Chu, Int. J. Heat Mass Transfer 18, 1975), for Ra up to 1e9.

        Nu_L = 0.68 + 0.670 Ra_L^¼ / (1 + (0.492 / Pr)^(9/16))^(4/9)

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> print(f"{vertical_plate_h(Buoyancy(air_at(328.15, SEA_LEVEL), 50.0), 0.18):.2f}")
    5.39
    """
    return np.asarray(buoyancy.conductivity * (0.68 / height + buoyancy.upright_layer / np.sqrt(np.sqrt(height))))


def cylinder_h(buoyancy: Buoyancy, diameter: Array) -> Array:
    """A long, level cylinder of this diameter D (Churchill & Chu, as above), for Ra from 1e-5 to 1e12.

        Nu_D = (0.60 + 0.387 Ra_D^⅙ / (1 + (0.559 / Pr)^(9/16))^(8/27))²

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> print(f"{cylinder_h(Buoyancy(air_at(318.15, SEA_LEVEL), 50.0), 0.025):.2f}")
    7.40
    """
    prandtl_function = (1 + (0.559 / buoyancy.prandtl) ** (9 / 16)) ** (8 / 27)
    nusselt = (0.60 + 0.387 * buoyancy.per_volume ** (1 / 6) / prandtl_function * np.sqrt(diameter)) ** 2
    return np.asarray(nusselt * buoyancy.conductivity / diameter)


def level_plate_h(buoyancy: Buoyancy, size: Array) -> Array:
    """A warm plate that faces up (Lloyd & Moran, J. Heat Transfer 96, 1974), for Ra from 1e4 to 1e11.

        Nu = max(0.54 Ra^¼, 0.15 Ra^⅓)

    Args:
        size: The plate's area over its perimeter, on which Nu and Ra are based.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> print(f"{level_plate_h(Buoyancy(air_at(318.15, SEA_LEVEL), 50.0), 0.025):.2f}")
    9.19
    """
    rayleigh = buoyancy.rayleigh(size)
    return np.asarray(np.maximum(0.54 * rayleigh**0.25, 0.15 * np.cbrt(rayleigh)) * buoyancy.conductivity / size)


def underside_h(buoyancy: Buoyancy, size: Array) -> Array:
    """A warm plate that faces down, as textbooks give it for Ra from 1e4 to 1e9.

        Nu = 0.52 Ra^⅕

    Args:
        size: The plate's area over its perimeter, on which Nu and Ra are based.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> print(f"{underside_h(Buoyancy(air_at(318.15, SEA_LEVEL), 50.0), 0.025):.2f}")
    5.13
    """
    return buoyancy.rayleigh(size) ** 0.2 * buoyancy.conductivity * (0.52 / size)


class RingGap:
    """The gap between two rings on a level tube (Tsubouchi & Masuda, 1970), for D / d over 1.67.

        Nu_S = El / 12π (2 − e^−z − e^−bz),      El = Ra_S S / D,      ξ = d / D
        b = 0.17 ξ + e^(−4.8 ξ),      z = (23.7 − 1.1 √(1 + 152 ξ²)) / ((1 + b) El^¾)

    No source that was opened confirms the constants. It does tend to the exact El / 6π in a narrow gap, and to
    Elenbaas's 0.6 El^¼ in a wide one.

    Args:
        gap: Clear distance S between the rings.
        tube: Its diameter d.
        outer: The rings' diameter D.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> print(f"{RingGap(0.006, 0.025, 0.06).h(Buoyancy(air_at(318.15, SEA_LEVEL), 50.0)):.2f}")
    5.15
    """

    def __init__(self, gap: Array, tube: Array, outer: Array) -> None:
        ratio = tube / outer
        self._b = 0.17 * ratio + np.exp(-4.8 * ratio)
        self._z_at_unit_elenbaas = (23.7 - 1.1 * np.sqrt(1 + 152 * ratio**2)) / (1 + self._b)
        self._volume, self._scale = gap**4 / outer, 1 / (12 * np.pi * gap)

    def elenbaas(self, buoyancy: Buoyancy) -> Array:
        return np.asarray(buoyancy.per_volume * self._volume)

    @np.errstate(divide="ignore")  # at no rise z is infinite, and h zero
    def h(self, buoyancy: Buoyancy) -> Array:
        elenbaas = self.elenbaas(buoyancy)
        minus_z = -self._z_at_unit_elenbaas / elenbaas**0.75
        bracket = -(np.expm1(minus_z) + np.expm1(self._b * minus_z))
        return np.asarray(elenbaas * bracket * buoyancy.conductivity * self._scale)
