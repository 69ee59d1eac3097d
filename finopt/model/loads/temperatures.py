"""Loads given as a temperature: of the base, or of a fluid in a tube."""

import numpy as np

from finopt.model.bases import base_type
from finopt.model.bought import sink_kind
from finopt.model.declare import Design, Key
from finopt.model.loads.base import Load
from finopt.model.state import Balance
from finopt.model.surface import Shedding, Surface
from finopt.physics import Array


class Temperature(Load):
    """The fin roots are held at a temperature."""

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

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        if sink_kind(design) in ("none", "needed"):
            return "load.temperature", "is that of a sink's base. Give a sink; or give the part's heat as load.power"
        return None

    def base_rise(self, shedding: Shedding) -> Array:
        return self.first_guess


class TubeFluid(Load):
    """A fluid of one temperature runs in the tube. Its film and the wall lie in series with the fins."""

    name = "fluid_temperature"
    keys = (
        Key("fluid_temperature", "temperature", "of the fluid inside the tube", required=True, typical=(330, 400)),
        Key("h", "h", "between the fluid and the bore", words="h of the fluid", required=True, typical=(500, 5000)),
    )

    def __init__(self, design: Design, surface: Surface) -> None:
        super().__init__(design, surface)
        tube = surface.base
        self.first_guess = design["load.fluid_temperature"] - self.ambient
        self.film = 1 / (design["load.h"] * 2 * np.pi * tube.bore_radius * tube.along.length)
        self.wall = tube.wall_resistance()

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        if base_type(design).flat:
            return ("load.fluid_temperature", "needs a tube for the fluid. On other bases give load.temperature")
        if not np.all(design.get("base.inner_diameter", 0) > 0):
            return ("base.inner_diameter", "a fluid inside the tube needs a bore, such as inner_diameter: 25 mm")
        return None

    def base_rise(self, shedding: Shedding) -> Array:
        inside = self.film + self.wall
        driving = self.first_guess if shedding.offset is None else self.first_guess + inside * shedding.offset
        return np.asarray(driving / (1 + inside * shedding.conductance))

    def overall(self, conductance: Array) -> Array:
        return np.asarray(conductance / (1 + conductance * (self.film + self.wall)))

    def drops(self, balance: Balance) -> dict[str, Array]:
        heat = balance.shedding.heat_rate(balance.rise)
        return {"fluid to bore": heat * self.film, "tube wall": heat * self.wall}
