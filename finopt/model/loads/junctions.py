"""What a study says of the ways out of a part's junction, and which sinks they can go with."""

from finopt.model import pads, transient
from finopt.model.bought import sink_kind
from finopt.model.declare import Design, Key
from finopt.physics import Array

JUNCTION = Key(
    "junction_resistance", "resistance", "junction to case, for junction_temperature", zero=True, typical=(0.1, 1)
)
BOARD = Key(
    "board_resistance",
    "resistance",
    "from the junction to the air by every way but the sink; under load, that of each source",
    typical=(15, 60),
)


def own_or_shared(design: Design, paths: list[str], key: Key) -> list[Array | None]:
    """Each source's value: its own, or else the load's."""
    shared = design.get(f"load.{key.name}")
    return [design.get(f"{path}.{key.name}", shared) for path in paths]


def objection_without_a_shape(design: Design, paths: list[str]) -> tuple[str, str] | None:
    """A part then has a size only for the sake of its pad."""
    for path, board in zip(paths, own_or_shared(design, paths, BOARD), strict=True):
        if board is None and sink_kind(design) == "none":
            return f"{path}.{BOARD.name}", (
                "is missing, and with no sink it is the heat's only way out. Add the datasheet's resistance from "
                "junction to ambient, such as 60 K/W"
            )
        for key in (f"{path}.{side}" for side in ("width", "length")):
            if pads.goes_by_area(design, path) and key not in design:
                return key, "is missing, and the interface goes by the part's area. Add it, or give the joint in K/W"
        for key in (f"{path}.{axis}" for axis in "xy" if f"{path}.{axis}" in design):
            return key, "a source has a place only on a plate under base. Remove it"
    if transient.pulse_of(design):
        return "load.pulse", (
            "needs the sink's heat capacity, and so its base, fins and material. Give those; or remove this, and rate "
            "the power as steady, which errs on the hot side"
        )
    return None
