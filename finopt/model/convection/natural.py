"""Still air."""

from dataclasses import dataclass

import numpy as np

from finopt.model.convection.base import AirModel, Cooling, Direction
from finopt.model.convection.plumes import OnPlate, OnTube, orientation_key
from finopt.model.declare import Check, Design, Factors, Key
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.physics.air import Air
from finopt.physics.natural import Shed
from finopt.physics.roots import TOLERANCE
from finopt.physics.warming import Stream


@dataclass(frozen=True)
class StillAir(Cooling):
    model: "Natural"
    film: Air
    rise: Array
    shed: Shed

    def bare_h(self, rise: Array) -> Array:
        return np.asarray(self.model.factors.heat * self.model.plume.bare_h(self.model.air_at(rise), rise))

    def back_h(self, rise: Array) -> Array:
        return np.asarray(self.model.factors.heat * self.model.plume.back_h(self.model.air_at(rise), rise))

    def stream(self) -> Stream | None:
        return self.shed.stream and self.shed.stream._replace(backwards=self.rise < 0)  # cooled air falls

    def checks(self) -> list[Check]:
        return [*self.model.air_checks(self.film), *self.model.plume.ranges(self.film, self.rise)]

    def uncertainty(self) -> dict[str, Array | float]:
        return {"heat": self.model.plume.error}


class Natural(AirModel):
    name = "natural"
    words = "still air"
    keys = (orientation_key("vertical", "which way up a plate is; a tube is level"),)

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        super().__init__(design, surface, factors)
        self.plume = (OnTube if design["base.shape"] == "tube" else OnPlate)(surface)
        self.description = self.plume.description

    @classmethod
    def keys_for(cls, base: str) -> tuple[Key, ...]:
        return () if base == "tube" else cls.keys

    def direction(self) -> Direction:
        orientation = self.design.get("convection.orientation", "fins_up")
        ways = {"vertical": "against", "fins_up": "onto", "fins_down": "away", "sideways": "across"}
        return Direction("gravity", ways[orientation])  # type: ignore[arg-type]

    def mounting(self) -> list[str]:
        return ["still air with room all round", self.plume.words]

    def solve(self, rise: Array, start: Cooling | None = None, tolerance: float = TOLERANCE) -> Cooling:
        film = self.air_at(rise)
        shed = self.plume.shed(film, rise)
        return StillAir(self.factors.heat * shed.conductance / self.surface.area, self, film, rise, shed)
