"""Plate fins in a still fluid."""

from collections.abc import Callable

from finopt.caching import cached_property
from finopt.model.convection.faces import plates_of
from finopt.model.convection.plumes.base import FromPlate, SinkModel
from finopt.model.declare import Check
from finopt.physics import still_plates
from finopt.physics.natural import Buoyancy
from finopt.physics.sink import Plates

MODELS: dict[str, Callable[[Plates], SinkModel]] = {
    "vertical": still_plates.Upright,
    "fins_up": still_plates.FinsUp,
    "fins_down": still_plates.FinsDown,
    "sideways": still_plates.Sideways,
}
ERRORS = {"vertical": 0.10, "fins_up": 0.15, "fins_down": 0.12, "sideways": 0.12}


class PlatePlume(FromPlate):
    @cached_property
    def sink(self) -> Plates:
        return plates_of(self.surface)

    def new_model(self, orientation: str) -> SinkModel:
        return MODELS[orientation](self.sink)

    @property
    def description(self) -> str:
        return (
            f"Plate fins in still air, {self.words}: the narrow-gap and lone-fin limits, blended with constants "
            "fitted to laminar CFD."
        )

    @property
    def error(self) -> float:
        return ERRORS[self.orientation]

    def ranges(self, buoyancy: Buoyancy) -> list[Check]:
        rayleigh = buoyancy.rayleigh(self.sink.gap)
        if self.orientation == "vertical":
            gap = self.between_fins("Elenbaas number of the gap", rayleigh * self.sink.gap / self.sink.length, 0.1)
        else:
            gap = self.between_fins("Rayleigh number of the gap", rayleigh, 5)
        return [*super().ranges(buoyancy), gap]
