"""Whether the parts of a design can work together. A pairing that is not modelled is refused here, in words."""

from collections.abc import Iterator

import numpy as np

from finopt.model import walls
from finopt.model.around import air_type
from finopt.model.around.preheat import Preheat
from finopt.model.bought import sink_kind
from finopt.model.convection import convection_type
from finopt.model.declare import Design
from finopt.model.loads import load_type
from finopt.model.shapes import shape_of
from finopt.model.shapes.fin import HELD

Objection = tuple[str, str]
"""The key at fault, and why."""


def _of_the_weather(design: Design) -> Iterator[Objection]:
    """Sun and sky act on the box if the sink is inside one, and otherwise on the sink."""
    in_a_box = design.get("enclosure.sink") == "inside"
    finish = "enclosure.finish" if in_a_box else "finish"
    for key in (key for key in ("ambient.sun", "ambient.sky") if key in design):
        if "enclosure.resistance" in design:
            yield key, "needs the box's sizes and finish. Give those in place of enclosure.resistance"
        if not in_a_box and sink_kind(design) != "finned":
            yield key, "needs a surface to act on: a base, or an enclosure with sizes. Give one, or remove this"
        if not in_a_box and "convection.clearance" in design:
            yield key, "is not modelled with convection.clearance: that wall would stand in its way. Remove one"
        if f"{finish}.emissivity" not in design:
            yield finish, f"is missing, and {key} needs it. Add it, such as black anodized or white paint"
    if "ambient.sun" in design:
        if not in_a_box and "base.shape" not in design:
            yield "ambient.sun", "is not modelled on a fin with no base. Add a base, or remove this"
        if f"{finish}.absorptance" not in design:
            yield f"{finish}.absorptance", "is missing, and the sun needs it. White paint has 0.25, and black 0.95"


def _of_the_sink(design: Design) -> Iterator[Objection | None]:
    if sink_kind(design) == "finned":
        radiates = "finish.emissivity" in design and not convection_type(design).predicts_h
        if radiates and design.get("fins.tip") in ("infinite", HELD):
            yield "finish", "radiation needs a fin with a free end. Remove finish, or change fins.tip"
        yield shape_of(design).objection(design)
    elif sink_kind(design) != "needed":
        for key in (key for key in ("ambient.altitude", "ambient.pressure") if key in design):
            yield key, "cannot correct a resistance that is given. Remove it, and give the resistance for that air"
    if "price_per_length" in design and "base.length" not in design:
        yield "price", "per length needs a base, whose length it goes by. Give the price of a piece"


def _of_the_air(design: Design) -> Iterator[Objection | None]:
    if design.get("enclosure.sink") == "inside" and Preheat.applies_to(design):
        yield "ambient.preheat", "is not modelled inside a sealed box. Count that heat in enclosure.power"
    if walls.is_a_wall(design):
        yield walls.objection(design)
    if cause := air_type(design):
        yield cause.objection(design)


def _of_idle_parts(design: Design) -> Iterator[Objection]:
    powers = [name for name in design if name.startswith("load.") and name.endswith(".power")]
    other_heat = ("ambient.sun", "ambient.sky", "ambient.preheat", "enclosure.power")
    if powers and not any(np.any(design[name]) for name in powers) and not any(key in design for key in other_heat):
        yield powers[0], "must not be zero, since nothing else brings any heat. Check the value"


def objection(design: Design) -> Objection | None:
    """The first. Each later one may take it that there was none before."""

    def each() -> Iterator[Objection | None]:
        yield from _of_the_sink(design)
        yield load_type(design).objection(design)
        yield convection_type(design).objection(design)
        yield from _of_the_air(design)
        yield from _of_the_weather(design)
        yield from _of_idle_parts(design)

    return next(filter(None, each()), None)
