"""Forced air that took up heat on its way to the sink."""

import numpy as np

from finopt.model.around.base import AirAround, Warming
from finopt.model.convection import convection_type
from finopt.model.convection.forced import Forced
from finopt.model.convection.routes import route_type
from finopt.model.declare import Design
from finopt.model.state import Balance
from finopt.model.surroundings import INTAKE, surroundings_of
from finopt.physics import Array
from finopt.physics.batches import ratio

KEY = "ambient.preheat"


class Preheat(AirAround):
    """θ = Q / (ṁ c_p), mixed over the whole flow. A flow or a speed that is given is that of the air before."""

    @staticmethod
    def applies_to(design: Design) -> bool:
        return KEY in design and bool(np.any(design[KEY]))

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        on_a_plate = design.get("base.shape") == "plate"
        if on_a_plate and convection_type(design) is Forced and route_type(design).has_flow_rate:
            return None
        return KEY, (
            "needs a known flow of air: a running fan, a flow_rate or a ducted velocity, through fins on a plate. "
            "Otherwise set it to 0, and give the warmed air as ambient.temperature"
        )

    def local(self, rise: Array) -> Design:
        return {**self.design, "ambient.temperature": self.room + rise, INTAKE: self.room}

    def warming(self, balance: Balance) -> Warming:
        room, heat = surroundings_of(self.design), self.design[KEY]
        flow_rate = balance.cooling.results(heat, heat).get("flow_rate", np.zeros(()))
        mass_flow = room.density * (flow_rate() if callable(flow_rate) else flow_rate)
        capacity = mass_flow * room.fluid_at(self.room).heat_capacity
        rise = ratio(heat, capacity, limit=lambda: np.where(heat > 0, np.inf, 0.0))
        return Warming({"warmed upstream": rise}, {"warmed upstream": heat})

    def assumptions(self) -> list[str]:
        return ["the heat from upstream mixed evenly into all the air"]
