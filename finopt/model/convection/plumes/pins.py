"""Pins in a still fluid."""

import numpy as np

from finopt.caching import cached_property
from finopt.model.convection.faces import pins_of
from finopt.model.convection.plumes.base import FromPlate, SinkModel
from finopt.model.declare import Check
from finopt.physics import still_pins
from finopt.physics.natural import Buoyancy
from finopt.physics.sink import Pins
from finopt.physics.still_base import TURNED_OVER
from finopt.physics.still_walls import Lanes

ERRORS = {"vertical": 0.12, "fins_up": 0.15, "fins_down": 0.15, "sideways": 0.12}
UNCOVERED_ERROR = 0.08  # added for round or staggered pins, which the CFD does not cover


class PinPlume(FromPlate):
    @cached_property
    def sink(self) -> Pins:
        return pins_of(self.surface)

    def new_model(self, orientation: str) -> SinkModel:
        if orientation in TURNED_OVER:
            return still_pins.Level(self.sink, orientation)
        return still_pins.Upright(self.sink, orientation)

    def lanes(self) -> Lanes:
        """Those that run up an upright base, or the mean of both ways across a level one."""
        pins = self.sink
        upright = {"vertical": pins.gap, "sideways": pins.gap_along}
        return Lanes(upright.get(self.orientation, (pins.gap + pins.gap_along) / 2), both_ways=True)

    @property
    def description(self) -> str:
        model = (
            f"Pins in still air, {self.words}: the narrow-gap and lone-fin limits, blended with constants fitted to "
            "laminar CFD."
        )
        if self.sink.square_in_line:
            return model
        return f"{model} The CFD is of square pins in line; others count by their surface and their gaps."

    @property
    def error(self) -> float:
        return ERRORS[self.orientation] + (0 if self.sink.square_in_line else UNCOVERED_ERROR)

    def ranges(self, buoyancy: Buoyancy) -> list[Check]:
        gap = np.minimum(self.sink.gap, self.sink.gap_along)
        return [*super().ranges(buoyancy), self.between_fins("gap / pin size", gap / self.sink.size, 0.5)]
