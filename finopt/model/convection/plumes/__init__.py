"""The flow that each kind of surface raises in a still fluid. To add one, subclass `Plume` and list it here."""

from finopt.model.convection.plumes.base import ORIENTATIONS, Plume
from finopt.model.convection.plumes.faced import CLEARANCE, Faced
from finopt.model.convection.plumes.pins import PinPlume
from finopt.model.convection.plumes.plain import PlainPlume
from finopt.model.convection.plumes.plates import PlatePlume
from finopt.model.convection.plumes.tube import TubePlume
from finopt.model.convection.predicted import SurfaceKind, kind_of
from finopt.model.surface import Surface

__all__ = ["CLEARANCE", "ORIENTATIONS", "PLUMES", "Faced", "plume_of"]

PLUMES: dict[SurfaceKind, type[Plume]] = {
    ("plate", "plate"): PlatePlume,
    ("plate", "pin"): PinPlume,
    ("plate", "none"): PlainPlume,
    ("tube", "ring"): TubePlume,
    ("tube", "none"): TubePlume,
}


def plume_of(surface: Surface) -> Plume:
    return PLUMES[kind_of(surface.design)](surface)
