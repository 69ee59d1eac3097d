"""The ways through a finned surface. To add one, subclass `Passage` and list it here."""

from finopt.model.convection.passages.base import Passage
from finopt.model.convection.passages.channels import Channels
from finopt.model.convection.passages.pins import PinField
from finopt.model.convection.passages.plain import NoFins
from finopt.model.convection.passages.tubes import TubeBank
from finopt.model.convection.predicted import SurfaceKind

PASSAGES: dict[SurfaceKind, type[Passage]] = {
    ("plate", "plate"): Channels,
    ("plate", "pin"): PinField,
    ("plate", "none"): NoFins,
    ("tube", "ring"): TubeBank,
    ("tube", "none"): TubeBank,
}
