"""What stands for a model of h where the sink has no shape. Its h is the sink's conductance: see `bought.py`."""

from dataclasses import dataclass

import numpy as np

from finopt.model.bought import sink_kind
from finopt.model.convection.base import Convection, Cooling
from finopt.model.declare import Check, Design, Factors, Key
from finopt.model.surface import Surface
from finopt.physics import Array

RATING_ERROR = 0.2  # of the conductance. It is a judgement: makers test in their own ways, and seldom say how
PERFECT = 1e15  # W/K
SPEED = "convection.velocity"


@dataclass(frozen=True)
class RatedCooling(Cooling):
    model: "Rated"

    def bare_h(self, rise: Array) -> Array:
        return self.h

    def checks(self) -> list[Check]:
        return self.model.checks()

    def uncertainty(self) -> dict[str, Array | float]:
        return {"heat": RATING_ERROR}

    def notes(self) -> list[str]:
        design = self.model.design
        if "sink.points" in design or not np.any(design.get(SPEED, 0)):
            return []
        return ["The sink has one rating, so the air's speed changes nothing. For that, give its curve as sink.points."]


class Rated(Convection):
    """A bought sink: one resistance, one that was rated in still air at some rise, or a curve against air speed."""

    name = "rating"
    words = "the maker's rating"
    keys = (Key("velocity", "velocity", "approaching the sink", words="air speed", zero=True, typical=(1, 5)),)

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        super().__init__(design, surface, factors)
        self.depends_on_rise = "sink.rise" in design
        if "sink.points" in design:
            self.rated = design["sink.points"].conductance(design[SPEED])
            self.description = "The sink's conductance is read from its curve, straight in the root of the air speed."
        elif self.depends_on_rise:
            self.rated = 1 / design["sink.resistance"]
            self.description = "The sink's resistance is its still-air rating × (rated rise / rise)^¼."
        else:
            self.rated = 1 / design["sink.resistance"]
            self.description = "The sink's resistance is its rating, as given."

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        if "sink.points" in design and SPEED not in design:
            return SPEED, "is missing, and the sink's curve needs it. Add the air's speed, such as 2 m/s or 400 LFM"
        return None

    def solve(self, rise: Array, start: Cooling | None = None) -> Cooling:
        conductance = self.rated * self.factors.heat
        if self.depends_on_rise:
            conductance = conductance * (np.abs(rise) / self.design["sink.rise"]) ** 0.25
        return RatedCooling(np.asarray(conductance), self)

    def checks(self) -> list[Check]:
        if "sink.points" not in self.design:
            return []

        def fault() -> str:
            return "the sink's curve says nothing of still air. Give an air speed, or use its still-air rating"

        speed, speeds = self.design[SPEED], [speed for speed, _ in self.design["sink.points"].points]
        name = "air speed on the sink's curve"
        return [
            Check("range", name, speed, speeds[0], speeds[-1], "velocity", scale=speeds[-1] - speeds[0]),
            Check("fit", "sink's conductance", self.rated, low=1e-9, key=SPEED, fault=fault, scale=1),
        ]

    def mounting(self) -> list[str]:
        if "sink.points" in self.design:
            air = "all the air ducted through its fins, at sea level"
        elif self.depends_on_rise:
            air = "its fins upright in open, still air at sea level"
        else:
            air = "the air and the rise of the maker's test"
        return [f"the sink as its maker rated it, with {air}", "a part as large as the maker's heater"]


@dataclass(frozen=True)
class UnratedCooling(Cooling):
    design: Design

    def notes(self) -> list[str]:
        if not np.any(self.design.get(SPEED, 0)):
            return []
        return ["With no sink to rate, the air's speed changes nothing. A board_resistance must allow for it itself."]

    def bare_h(self, rise: Array) -> Array:
        return self.h


class Unrated(Convection):
    """A perfect sink, in place of one that is still to be chosen. With `sink: none`, no part is joined to it."""

    name = "none"
    words = "no sink"
    description = "No sink is rated."

    def solve(self, rise: Array, start: Cooling | None = None) -> Cooling:
        return UnratedCooling(np.full((), PERFECT), self.design)

    def mounting(self) -> list[str]:
        return ["no sink" if sink_kind(self.design) == "none" else "a sink whose mounting face is evenly warm"]
