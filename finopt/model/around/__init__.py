"""What warms the air round a sink. To add a cause, subclass `AirAround` and list it here."""

from finopt.model.around.base import AirAround
from finopt.model.around.preheat import Preheat
from finopt.model.around.sealed import KnownBox, SealedBox
from finopt.model.declare import Design

CAUSES: tuple[type[AirAround], ...] = (KnownBox, SealedBox, Preheat)


def air_type(design: Design) -> type[AirAround] | None:
    """None where the sink stands in the room's own air."""
    return next((cause for cause in CAUSES if cause.applies_to(design)), None)
