"""A still fluid, which only buoyancy moves."""

from dataclasses import dataclass

import numpy as np

from finopt.model.convection.base import Cooling, Direction
from finopt.model.convection.plumes import PLUMES, plume_of
from finopt.model.convection.predicted import Predicted, keys_of
from finopt.model.declare import Check, Design, Factors, Key
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.physics.fluid import Fluid
from finopt.physics.natural import Buoyancy, NaturalFlow
from finopt.physics.warming import Stream

RISING_LAYER = 0.5  # `Stream.entry` where h falls as x^−¼


@dataclass(frozen=True)
class NaturalCooling(Cooling):
    model: "Natural"
    film: Fluid
    rise: Array
    flow: NaturalFlow

    def bare_h(self, rise: Array) -> Array:
        return self.model.factors.heat * self.model.plume.bare_h(self.model.surroundings.film(rise), rise)

    def back_h(self, rise: Array) -> Array:
        return self.model.factors.heat * self.model.plume.back_h(self.model.surroundings.film(rise), rise)

    def stream(self) -> Stream | None:
        flow = self.flow
        if flow.between_fins is None or flow.effectiveness is None:
            return None
        return Stream(
            share=np.ones(()),
            effectiveness=flow.effectiveness * flow.between_fins / flow.conductance,
            entry=np.full((), RISING_LAYER),
            backwards=self.rise < 0,  # a cooled fluid falls
        )

    def checks(self) -> list[Check]:
        return [*self.model.surroundings.checks(self.film), *self.model.plume.ranges(Buoyancy(self.film, self.rise))]

    def uncertainty(self) -> dict[str, Array | float]:
        return {"heat": self.model.plume.error}


class Natural(Predicted):
    name = "natural"
    words = "still air"
    keys = keys_of(PLUMES)
    covers = PLUMES
    cooling_type = NaturalCooling

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        super().__init__(design, surface, factors)
        self.plume = plume_of(surface)
        self.description = self.plume.description
        self._per_area = factors.heat / surface.area

    @classmethod
    def keys_for(cls, base: str) -> tuple[Key, ...]:
        return keys_of(PLUMES, base)

    def direction(self) -> Direction:
        return self.plume.gravity

    def mounting(self) -> list[str]:
        return ["still air with room all round", self.plume.words]

    def solve(self, rise: Array, start: Cooling | None = None) -> Cooling:
        film = self.surroundings.film(rise)
        flow = self.plume.flow(film, rise)
        return self.cooling_type(flow.conductance * self._per_area, self, film, rise, flow)
