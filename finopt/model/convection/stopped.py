"""A fan that has stopped."""

from dataclasses import dataclass

import numpy as np

from finopt.model.convection.natural import Natural, NaturalCooling
from finopt.model.convection.routes import route_type
from finopt.model.declare import Design
from finopt.model.results import Lazy
from finopt.physics import Array


@dataclass(frozen=True)
class StoppedCooling(NaturalCooling):
    def results(self, heat: Array, convected: Array) -> dict[str, Lazy]:
        design = self.model.design
        no_flow: dict[str, Lazy] = dict.fromkeys(("flow_rate", "pressure_drop", "pumping_power"), np.zeros(()))
        return no_flow | route_type(design).totals(design, heat)

    def notes(self) -> list[str]:
        return [
            "With the fan stopped, the fins are rated in open, still air. In fact "
            f"{route_type(self.model.design).obstacles} will hinder the rising air and the radiation, so they will "
            "shed less than this. Measure a sample if the case matters."
        ]


class StoppedFan(Natural):
    """Still air, with the surface the same way up as when the fan runs. The fan still takes up room."""

    cooling_type = StoppedCooling

    @staticmethod
    def applies_to(design: Design) -> bool:
        return "convection.fan.speed" in design and not np.count_nonzero(design["convection.fan.speed"])

    def envelope(self, of_surface: Array) -> Array:
        return route_type(self.design).envelope(self.surface, of_surface)

    def mounting(self) -> list[str]:
        return ["the fan has stopped", *super().mounting()]
