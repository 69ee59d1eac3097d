"""What a finned surface stands in."""

from typing import Any, NamedTuple

import numpy as np

from finopt.model.coolants import COOLANTS, Coolant
from finopt.model.declare import Check, Design
from finopt.physics import Array, air
from finopt.physics.fluid import Fluid


class Surroundings(NamedTuple):
    temperature: Array
    """Of the fluid far away, or at the inlet, K. Every rise θ is counted from it."""
    radiant_temperature: Array
    """Of the walls that the surface radiates to, K."""
    pressure: Array
    """Absolute, Pa."""
    coolant: Coolant

    @property
    def density(self) -> Array:
        """Of the fluid far away, or at the inlet, kg/m³."""
        return self.coolant.density(self.temperature, self.pressure)

    def fluid_at(self, temperature: Array) -> Fluid:
        return self.coolant.at(temperature, self.pressure)

    def film(self, rise: Array) -> Fluid:
        """The fluid halfway between its own temperature and that of a surface at this rise."""
        return self.fluid_at(self.temperature + rise / 2)

    def checks(self, film: Fluid) -> list[Check]:
        return self.coolant.checks(film, self.pressure)


def surroundings_of(design: Design) -> Surroundings:
    temperature = design["ambient.temperature"]
    pressure: Any = design.get("ambient.pressure", np.float64(air.SEA_LEVEL))
    if "ambient.altitude" in design and "ambient.pressure" not in design:
        pressure = air.pressure_at(design["ambient.altitude"])
    return Surroundings(temperature, radiant_temperature=temperature, pressure=pressure, coolant=COOLANTS["air"])
