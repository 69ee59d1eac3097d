"""The most K/W that a sink may have: the network, solved backwards from the limits on its temperatures."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from finopt.model.boards import split_of
from finopt.model.loads.powers import Power
from finopt.model.results import stem
from finopt.physics import Array
from finopt.physics.batches import squeezed

ALLOWED = "allowed_resistance"
LIMITS = "temperature_limits"
"""The key under which a design holds its `Limit`s, if it has any."""

LIMITED = ("junction_temperature", "source_temperature", "base_temperature", "temperature_rise")


class Limit(NamedTuple):
    result: str  # one of `LIMITED`, or a source's own
    at_least: bool
    value: float


def allowed_resistance(load: Power, limits: Sequence[Limit], room: Array) -> Array:
    """From an evenly warm mounting face to the air round the sink, in K/W.

    A node that lies ρ from the face has the rise θ + ρ q, where q is its part's heat into the sink. So each limit
    gives the face's rise θ at which it is reached, and the first of those gives R = θ / Σ q.

    It is infinite where the boards alone will do, and below zero where no sink can. Under a load that draws heat out,
    the lower limits decide. It is NaN where no limit is on the side that matters.
    """
    to_junction = load.junction_resistances + load.given_interface_resistances
    split = split_of(load, to_junction)
    sense = np.where(load.dissipated.sum(0) < 0, -1.0, 1.0)
    farthest = np.full(1, np.nan)  # that the face may be from the air's temperature
    for result, at_least, value in limits:
        node = stem(result)
        rise, decides = value - load.ambient, at_least == (sense < 0)
        if node == "temperature_rise":
            rise = room + value - load.ambient
            if value >= 0:  # such a limit is on the magnitude
                rise, decides = room + sense * value - load.ambient, not at_least
        from_face = {"junction_temperature": to_junction, "base_temperature": np.zeros((1, 1))}.get(
            node, load.given_interface_resistances
        )
        faces = (rise - from_face * split.at_ambient) / (1 - from_face * split.conductance)
        name = result.removeprefix(node).removeprefix(".")
        if name and name not in load.names:
            continue
        face = faces[load.names.index(name)] if name else faces.min(0)
        farthest = np.fmin(farthest, np.where(decides, sense * face, np.nan))
    heat = sense * split.into_sink(sense * farthest).sum(0)
    return squeezed(np.where(heat <= 0, np.copysign(np.inf, farthest), farthest / heat))
