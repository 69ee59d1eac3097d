"""Loads given as a temperature: of the base, or of a fluid in a tube."""

import numpy as np

from finopt.model.bases import Tube
from finopt.model.convection.base import Cooling
from finopt.model.declare import Design, Key
from finopt.model.loads.base import Load
from finopt.model.surface import Shedding, Surface
from finopt.physics import Array


class Temperature(Load):
    name = "temperature"
    keys = (
        Key(
            "temperature",
            "temperature",
            "T_b, at the fin roots",
            words="base temperature",
            required=True,
            typical=(330, 370),
        ),
    )

    def __init__(self, design: Design, surface: Surface) -> None:
        super().__init__(design, surface)
        self.first_guess = design["load.temperature"] - self.ambient

    def base_rise(self, shedding: Shedding) -> Array:
        return self.first_guess


class TubeFluid(Load):
    name = "fluid_temperature"
    keys = (
        Key("fluid_temperature", "temperature", "of the fluid inside the tube", required=True, typical=(330, 400)),
        Key("h", "h", "between the fluid and the bore", words="h of the fluid", required=True, typical=(500, 5000)),
    )

    def __init__(self, design: Design, surface: Surface) -> None:
        super().__init__(design, surface)
        tube = surface.base
        assert isinstance(tube, Tube)
        self.first_guess = design["load.fluid_temperature"] - self.ambient
        self.film = 1 / (design["load.h"] * np.pi * tube.inner * tube.along.length)
        self.wall = tube.wall_resistance()

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        if design.get("base.shape") != "tube":
            return ("load.fluid_temperature", "needs a tube for the fluid. On other bases give load.temperature")
        if not np.all(design.get("base.inner_diameter", 0) > 0):
            return ("base.inner_diameter", "a fluid inside the tube needs a bore, such as inner_diameter: 25 mm")
        return None

    def base_rise(self, shedding: Shedding) -> Array:
        inside = self.film + self.wall
        return np.asarray((self.first_guess + inside * shedding.offset) / (1 + inside * shedding.conductance))

    def overall(self, conductance: Array) -> Array:
        return np.asarray(1 / (1 / conductance + self.film + self.wall))

    def drops(self, rise: Array, shedding: Shedding, cooling: Cooling) -> dict[str, Array]:
        heat = shedding.conductance * rise - shedding.offset
        return {"fluid to bore": heat * self.film, "tube wall": heat * self.wall}
