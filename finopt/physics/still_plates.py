"""A whole sink of plate fins in still air, any way up. Constants are fitted by studies/validation/fit.py.

The walls of a channel lie between two limits. In a narrow gap the air leaves as warm as the walls, and buoyancy
against friction sets its flow. In a wide one the walls are lone plates, less what lies in the boundary layer of
the base, about k / h thick. The outside sheds as a block would, so a sink whose gaps close, or whose fins vanish,
tends to just that. Free edges add a conduction of order k for each metre.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.air import Air
from finopt.physics.natural import Shed, blend, level_plate_h, underside_h, vertical_plate_h
from finopt.physics.sink import Plates, Sink
from finopt.physics.warming import Stream

FLOOR_DRAG = 0.63  # of a rectangular duct, for each gap / height
SHELTERING = 0.25  # fin height, in boundary layers, from which the base is no longer a bare plate
RISING_LAYER = 0.5  # `Stream.entry` where h falls as x^−¼


class Fit(NamedTuple):
    blend: float  # exponent between the two limits
    narrow: float
    narrow_shape: float
    wide: float
    wide_shape: float
    layer: float  # of the base, in which a short fin is lost
    outer: float  # outer faces over lone plates
    left: float  # what is left of the bare base's h, once the fins have warmed the air that reaches it


class Bare(NamedTuple):
    """A plate with no fins."""

    rim: float  # conduction from the free edges of the finned side
    back: float  # what an exposed back adds, over a lone face: its plume warms the other side
    back_rim: float
    edges: float  # the base's edges, over lone upright plates


VERTICAL = Fit(
    blend=1.555, narrow=0.4649, narrow_shape=0.4254, wide=1.177, wide_shape=0.0, layer=1.467, outer=1.058, left=1.053
)
FINS_UP = Fit(
    blend=1.352,
    narrow=0.6365,
    narrow_shape=0.08965,
    wide=1.098,
    wide_shape=0.3696,
    layer=1.149,
    outer=0.9983,
    left=0.5566,
)
FINS_DOWN = Fit(
    blend=1.071, narrow=0.7769, narrow_shape=0.1936, wide=1.691, wide_shape=3.175, layer=1.292, outer=0.9, left=0.8523
)
SIDEWAYS = Fit(
    blend=1.469,
    narrow=0.00707,
    narrow_shape=0.7195,
    wide=0.5028,
    wide_shape=0.0282,
    layer=1.515,
    outer=0.3815,
    left=1.1,
)
BARE = {
    "vertical": Bare(rim=1.5, back=0.9627, back_rim=2.152, edges=0.588),
    "fins_up": Bare(rim=0.4316, back=0.4898, back_rim=0.8234, edges=0.6401),
    "fins_down": Bare(rim=1.21, back=0.4447, back_rim=0.01002, edges=0.7073),
    "sideways": Bare(rim=1.5, back=0.8522, back_rim=1.939, edges=0.437),
}


def _face_h(facing: str, air: Air, rise: Array, sink: Sink) -> Array:
    if facing in ("vertical", "sideways"):
        return vertical_plate_h(air, rise, sink.length if facing == "vertical" else sink.width)
    return (level_plate_h if facing == "fins_up" else underside_h)(air, rise, sink.width, sink.length)


def _free_edges(orientation: str, air: Air, sink: Sink) -> Array:
    """k times half the length of the edges that the correlation for the face leaves out, over its area."""
    edges = {"vertical": sink.length, "sideways": sink.width}.get(orientation)
    return np.asarray(air.conductivity * (sink.width + sink.length if edges is None else edges) / sink.footprint)


def bare_h(orientation: str, air: Air, rise: Array, sink: Sink) -> Array:
    """The base with no fins, insulated behind."""
    return np.asarray(
        _face_h(orientation, air, rise, sink) + BARE[orientation].rim * _free_edges(orientation, air, sink)
    )


def back_h(orientation: str, air: Air, rise: Array, sink: Sink) -> Array:
    """What exposing the back and the edges adds, over their area."""
    fit, facing = BARE[orientation], {"fins_up": "fins_down", "fins_down": "fins_up"}.get(orientation, orientation)
    back = fit.back * _face_h(facing, air, rise, sink) + fit.back_rim * _free_edges(orientation, air, sink)
    upright = {"vertical": sink.length, "sideways": sink.width}.get(orientation, np.sqrt(sink.footprint))
    edges = fit.edges * vertical_plate_h(air, rise, upright)
    return np.asarray((back * sink.footprint + edges * sink.edges) / (sink.footprint + sink.edges))


def front_and_exposure(
    orientation: str, air: Air, rise: Array, sink: Sink, layer: float, left: float
) -> tuple[Array, Array]:
    """h on what is seen from above the tips, and how much of a fin stands clear of the base's boundary layer."""
    bare = bare_h(orientation, air, rise, sink)
    depth = np.minimum(sink.count, 1) * sink.height * bare / air.conductivity
    return bare * (left + (1 - left) / (1 + (depth / SHELTERING) ** 2)), depth / (depth + layer) + 1e-30


def _total(sink: Plates, front: Array, inner: Array, outer: Array) -> Array:
    return np.asarray(front * sink.front + inner * sink.walls + outer * (sink.outer_faces + sink.ends))


def vertical(air: Air, rise: Array, sink: Plates) -> Shed:
    """The narrow limit is Elenbaas's Nu = Ra_S S / (24 L), slowed by the floor and helped by the plume above."""
    fit, gap, height, length = VERTICAL, sink.gap, sink.height, sink.length
    front, exposure = front_and_exposure("vertical", air, rise, sink, fit.layer, fit.left)
    plate = vertical_plate_h(air, rise, length) * exposure
    developed = air.conductivity * air.rayleigh(rise, gap) / (24 * length)
    narrow = developed * (1 + fit.narrow_shape * height / (height + length)) / (1 + fit.narrow * gap / height)
    inner = blend(narrow, fit.wide * plate, fit.blend)
    total = _total(sink, front, inner, fit.outer * plate)
    between = inner * sink.walls / total
    return Shed(total, Stream(np.ones(()), between * inner / narrow, np.full((), RISING_LAYER)))


def _level(orientation: str, fit: Fit, air: Air, rise: Array, sink: Plates) -> Shed:
    """Air runs along the channels, driven by a head that grows with the fins' height."""
    gap, height, length = sink.gap, sink.height, sink.length
    front, exposure = front_and_exposure(orientation, air, rise, sink, fit.layer, fit.left)
    plate = vertical_plate_h(air, rise, height)
    path = fit.narrow * height + fit.narrow_shape * length**2 / height
    narrow = air.conductivity * air.rayleigh(rise, gap) / (24 * path * (1 + FLOOR_DRAG * gap / height))
    if orientation == "fins_up":  # lone plates, fed by air that has warmed on its way in
        wide = plate / (1 + fit.wide_shape * length / height * air.conductivity / (plate * gap))
    else:  # the warm air can leave only at the ends
        wide = plate / (1 + fit.wide_shape * length / height) ** 0.4
    return Shed(_total(sink, front, blend(narrow, fit.wide * wide * exposure, fit.blend), fit.outer * plate * exposure))


def fins_up(air: Air, rise: Array, sink: Plates) -> Shed:
    return _level("fins_up", FINS_UP, air, rise, sink)


def fins_down(air: Air, rise: Array, sink: Plates) -> Shed:
    return _level("fins_down", FINS_DOWN, air, rise, sink)


def sideways(air: Air, rise: Array, sink: Plates) -> Shed:
    """The channels are level shelves. Their only head is their own gap, and the air passing outside."""
    fit, gap = SIDEWAYS, sink.gap
    front, exposure = front_and_exposure("sideways", air, rise, sink, fit.layer, fit.left)
    depth = sink.height * sink.length / (2 * sink.height + sink.length)
    shelf = air.rayleigh(rise, depth) ** 0.2 * air.conductivity / depth * exposure
    narrow = fit.narrow * shelf * gap / depth
    # The air that rises outside sweeps a narrow mouth as it does the metal beside it.
    swept = 1 / (1 + fit.wide_shape * exposure * gap * front / air.conductivity)
    ends = sink.ends + 2 * sink.channels * gap * sink.height * swept
    outside = front * (sink.front - (1 - swept) * sink.floors + fit.narrow_shape * exposure * ends)
    return Shed(
        outside + blend(narrow, fit.wide * shelf, fit.blend) * sink.walls + fit.outer * shelf * sink.outer_faces
    )
