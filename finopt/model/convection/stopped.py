"""A fan that has stopped."""

from dataclasses import dataclass

import numpy as np

from finopt.model.convection.base import Cooling
from finopt.model.convection.natural import Natural, StillAir
from finopt.model.declare import Design
from finopt.model.fans import box_round
from finopt.physics import Array
from finopt.physics.roots import TOLERANCE


@dataclass(frozen=True)
class StoppedAir(StillAir):
    def results(self, heat: Array, convected: Array) -> dict[str, Array]:
        results = {name: np.zeros(()) for name in ("flow_rate", "pressure_drop", "pumping_power")}
        if "convection.rows" in self.model.design:
            results["bank_heat_rate"] = heat * self.model.design["convection.rows"]
        return results

    def notes(self) -> list[str]:
        design = self.model.design
        if "convection.rows" in design:
            hindrance = "the fan, its casing and the other tubes of the bank"
        elif design["convection.direction"] == "down":
            hindrance = "the fan on its tips"
        else:
            hindrance = "the fan and its duct" if "convection.duct.width" in design else "the fan and its shroud"
        return [
            f"With the fan stopped, the fins are rated in open, still air. In fact {hindrance} will hinder the "
            "rising air and the radiation, so they will shed less than this. Measure a sample if the case matters."
        ]


class StoppedFan(Natural):
    """Still air, with the surface the same way up as when the fan runs. The fan still takes up room."""

    @staticmethod
    def applies_to(design: Design) -> bool:
        return "convection.fan.speed" in design and not np.any(design["convection.fan.speed"])

    def envelope(self, of_surface: Array) -> Array:
        return box_round(self.design, self.surface, of_surface)

    def mounting(self) -> list[str]:
        return ["the fan has stopped", *super().mounting()]

    def solve(self, rise: Array, start: Cooling | None = None, tolerance: float = TOLERANCE) -> Cooling:
        return StoppedAir(**vars(super().solve(rise, start)))
