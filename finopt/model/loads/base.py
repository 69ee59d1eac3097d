"""What every load provides."""

from abc import ABC, abstractmethod
from typing import ClassVar

from finopt.model.convection.base import Cooling
from finopt.model.declare import Check, Design, Part
from finopt.model.results import Lazy
from finopt.model.surface import Shedding, Surface
from finopt.physics import Array


class Load(Part, ABC):
    """A study selects a load by giving its first key. Temperatures here are rises over ambient."""

    sets_temperature: ClassVar[bool] = True  # so that fins change the heat, not the temperature
    first_guess: Array  # of the surface's rise, with the right sign

    def __init__(self, design: Design, surface: Surface) -> None:
        self.design, self.surface, self.ambient = design, surface, design["ambient.temperature"]

    @abstractmethod
    def base_rise(self, shedding: Shedding) -> Array: ...

    def overall(self, conductance: Array) -> Array:
        """UA, from the conductance between the fin roots and ambient."""
        return conductance

    def felt_rise(self, rise: Array, shedding: Shedding) -> Array:
        """The base's rise as h feels it: under pulses, less than the peak."""
        return rise

    def tip_rise(self, steady: Array, rise: Array, shedding: Shedding) -> Array:
        """Of the fins' tips, from what it would be with the base held at `rise`."""
        return steady

    def results(self, rise: Array, shedding: Shedding, cooling: Cooling) -> dict[str, Lazy]:
        """Results of the load's own, and those that it knows better than the surface does."""
        return {}

    def drops(self, rise: Array, shedding: Shedding, cooling: Cooling) -> dict[str, Array]:
        """The temperature drops on the way to the fin roots, for a batch of one."""
        return {}

    def checks(self) -> list[Check]:
        return []
