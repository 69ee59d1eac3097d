"""The base of a sink in a still fluid, any way up: bare, under fins, and from behind.

An orientation is `vertical` (the base upright, its length running up), `sideways` (upright, its width running up),
`fins_up` or `fins_down`. The constants are fitted to laminar CFD of air by studies/validation/fit.py, on sinks 12 to
300 mm in size. Every h is in W/m²K, referred to the fluid far away.
"""

from typing import NamedTuple, Protocol

import numpy as np

from finopt.physics import Array
from finopt.physics.natural import Buoyancy, level_plate_h, underside_h, vertical_plate_h
from finopt.physics.sink import Sink

TURNED_OVER = {"fins_up": "fins_down", "fins_down": "fins_up"}
SHELTERING = 0.25  # fin height, in boundary layers of the base, at which it is half sheltered: a judgement


class RimFit(NamedTuple):
    """Conduction from the free edges of a warm face, in k for each 2 m of edge. Fitted on level sinks."""

    lifting: float
    """Of a face that looks up, off which the warm fluid lifts."""
    clinging: float
    """Of a face that looks down or stands upright, along which it runs."""


class BackFit(NamedTuple):
    back_factor: float
    """What an exposed back adds, over what it would shed as a lone face: its plume warms the other side."""
    edge_factor: float
    """h on the base's four edges, over that of a lone upright plate."""
    back_rim: float = 0.0
    """What the back of an upright base adds to the `RimFit`, as fluid reaches it round the edges."""


RIMS = RimFit(lifting=0.4616, clinging=1.247)
BACKS = {
    "vertical": BackFit(back_factor=0.9412, edge_factor=0.5676, back_rim=1.379),
    "fins_up": BackFit(back_factor=0.5104, edge_factor=0.6512),
    "fins_down": BackFit(back_factor=0.4354, edge_factor=0.6855),
    "sideways": BackFit(back_factor=0.8732, edge_factor=0.3988, back_rim=0.9969),
}


def _rim_of(facing: str) -> float:
    """For a face that looks as the finned side does in this orientation."""
    return RIMS.lifting if facing == "fins_up" else RIMS.clinging


class BareBase:
    """A plate with no fins.

        h = h_face + rim k E / (W L)

    h_face is a published correlation for that way up. It leaves out conduction from the free edges, of length 2 E:
    the two sides of an upright plate, or all four of a level one. That matters on a narrow plate.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> plate = Sink(width=0.08, length=0.1, base=0.005, height=0.0, size=0.0, count=0, gap=0.08)
    >>> print(f"{BareBase(plate, 'vertical').h(Buoyancy(air_at(318.15, SEA_LEVEL), 50.0)):.1f}")
    6.8
    """

    def __init__(self, sink: Sink, orientation: str) -> None:
        self.sink, self.orientation = sink, orientation
        if orientation in TURNED_OVER:
            free_edges = sink.width + sink.length
            self._size, self._edge_height = sink.footprint / (2 * free_edges), np.sqrt(sink.footprint)
        else:
            self._size = self._edge_height = free_edges = sink.length if orientation == "vertical" else sink.width
        self._edges_per_area = free_edges / sink.footprint
        self._rim = _rim_of(orientation) * self._edges_per_area

    def _face_h(self, buoyancy: Buoyancy, facing: str) -> Array:
        correlation = {"fins_up": level_plate_h, "fins_down": underside_h}.get(facing, vertical_plate_h)
        return correlation(buoyancy, self._size)

    def face_h(self, buoyancy: Buoyancy) -> Array:
        """By the published correlation alone."""
        return self._face_h(buoyancy, self.orientation)

    def h(self, buoyancy: Buoyancy, face_h: Array | None = None) -> Array:
        """With the back insulated. `face_h` may be given, where it is already known."""
        return np.asarray((self.face_h(buoyancy) if face_h is None else face_h) + self._rim * buoyancy.conductivity)

    def back_h(self, buoyancy: Buoyancy) -> Array:
        """What exposing the back and the edges adds to the heat, over their area and the rise.

        h_back = back_factor (h_face + (rim + back_rim) k E / (W L)),      h_edges = edge_factor h_plate
        """
        fit, sink, facing = BACKS[self.orientation], self.sink, TURNED_OVER.get(self.orientation, self.orientation)
        rim = (_rim_of(facing) + fit.back_rim) * self._edges_per_area
        back = fit.back_factor * (self._face_h(buoyancy, facing) + rim * buoyancy.conductivity)
        edges = fit.edge_factor * vertical_plate_h(buoyancy, self._edge_height)
        return np.asarray((back * sink.footprint + edges * sink.edges) / (sink.footprint + sink.edges))


class LayerFit(Protocol):
    """The two constants with which each kind of fin meets the base's boundary layer."""

    @property
    def buried_height(self) -> float:
        """The height of a fin that sheds half of what it would clear of the base, in boundary layers."""

    @property
    def sheltered_base(self) -> float:
        """h on the base between tall fins, over that of the bare base."""


class BaseLayer(NamedTuple):
    front_h: Array
    """On what is seen from above the tips."""
    exposure: Array
    """The share of a fin that stands clear of the base's boundary layer, from 0 to 1."""


class FinnedBase(BareBase):
    """A base whose boundary layer, δ = k / h_bare thick, buries short fins, and which tall fins shelter in turn.

        exposure = H / (H + buried_height δ)
        h_front = h_bare (sheltered_base + (1 − sheltered_base) / (1 + (H / (SHELTERING δ))²))

    That both tend to the bare plate as the fins vanish is physics. The forms between the limits are chosen.
    """

    def __init__(self, sink: Sink, orientation: str, fins: LayerFit) -> None:
        super().__init__(sink, orientation)
        self._fins, self._sheltering = fins, sink.has_fins / SHELTERING**2

    def layer(self, buoyancy: Buoyancy, face_h: Array | None = None) -> BaseLayer:
        bare, sheltered = self.h(buoyancy, face_h), self._fins.sheltered_base
        layers = self.sink.height * bare / buoyancy.conductivity  # H / δ
        front = bare * (sheltered + (1 - sheltered) / (1 + self._sheltering * layers * layers))
        return BaseLayer(front, layers / (layers + self._fins.buried_height))
