"""The fluids that can cool a surface. To add one, subclass `Coolant` and list it in `COOLANTS`."""

from abc import ABC, abstractmethod

from finopt.model.declare import Check
from finopt.physics import Array, air
from finopt.physics.fluid import Fluid


class Coolant(ABC):
    """A substance, whose properties follow from a temperature in K and an absolute pressure in Pa."""

    name: str

    @abstractmethod
    def at(self, temperature: Array, pressure: Array) -> Fluid: ...

    def density(self, temperature: Array, pressure: Array) -> Array:
        return self.at(temperature, pressure).density

    @abstractmethod
    def checks(self, film: Fluid, pressure: Array) -> list[Check]:
        """The ranges in which its properties hold."""


class Air(Coolant):
    name = "air"

    def at(self, temperature: Array, pressure: Array) -> Fluid:
        return air.air_at(temperature, pressure)

    def density(self, temperature: Array, pressure: Array) -> Array:
        return air.air_density(temperature, pressure)

    def checks(self, film: Fluid, pressure: Array) -> list[Check]:
        return [
            Check("range", "film temperature", film.temperature, *air.TEMPERATURE_RANGE, "temperature"),
            Check("range", "air pressure", pressure, *air.PRESSURE_RANGE, "pressure"),
        ]


COOLANTS: dict[str, Coolant] = {coolant.name: coolant for coolant in (Air(),)}
