"""A plate with no fins in a still fluid."""

from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.model.convection.faces import plain_plate_of
from finopt.model.convection.plumes.base import FromPlate, SinkModel
from finopt.model.convection.plumes.plates import ERRORS
from finopt.model.declare import Check
from finopt.physics.natural import Buoyancy, NaturalFlow
from finopt.physics.sink import Sink
from finopt.physics.still_base import BareBase


class _Plain(NamedTuple):
    base: BareBase

    def flow(self, buoyancy: Buoyancy) -> NaturalFlow:
        conductance = self.base.h(buoyancy) * self.base.sink.footprint
        if self.base.orientation == "vertical":  # a boundary layer grows along it, but no channel holds the fluid
            return NaturalFlow(conductance, between_fins=np.zeros(()), effectiveness=np.zeros(()))
        return NaturalFlow(conductance)


class PlainPlume(FromPlate):
    @cached_property
    def sink(self) -> Sink:
        return plain_plate_of(self.surface)

    def new_model(self, orientation: str) -> SinkModel:
        return _Plain(BareBase(self.sink, orientation))

    @property
    def description(self) -> str:
        return (
            f"A plain plate in still air, {self.words}: a published correlation for its face, and conduction from "
            "its edges as fitted to laminar CFD."
        )

    @property
    def error(self) -> float:
        """That of plate fins, with which its constants are fitted."""
        return ERRORS[self.orientation]

    def ranges(self, buoyancy: Buoyancy) -> list[Check]:
        return [self.laminar(buoyancy)]
