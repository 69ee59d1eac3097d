"""A whole sink of pins in still air, any way up. Constants are fitted by studies/validation/fit.py, to square pins.

As for plates, h lies between two limits: a dense array is a porous block whose air leaves as warm as the pins, and
a sparse one is lone pins. Pins that stand close in one direction merge into a plate.
Round pins count by their own surface and gaps, which no reference confirms.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.air import Air
from finopt.physics.natural import Shed, blend, cylinder_h, vertical_plate_h
from finopt.physics.sink import Pins
from finopt.physics.still_plates import RISING_LAYER, front_and_exposure
from finopt.physics.warming import Stream


class Fit(NamedTuple):
    blend: float
    narrow: float
    narrow_shape: float
    wide: float
    wide_shape: float
    layer: float
    outer: float  # the sides of the array, over those of a solid block
    left: float
    merged: float  # a line of close pins, over the plate that it becomes
    merging: float  # exponent between that and lone pins


VERTICAL = Fit(
    blend=1.092,
    narrow=2.623,
    narrow_shape=0.2049,
    wide=0.9574,
    wide_shape=0.05202,
    layer=1.332,
    outer=0.5883,
    left=0.8881,
    merged=1.059,
    merging=4.21,
)
FINS_UP = Fit(
    blend=1.37,
    narrow=0.2622,
    narrow_shape=0.02933,
    wide=1.063,
    wide_shape=0.1129,
    layer=3.095,
    outer=0.2237,
    left=0.7341,
    merged=1.163,
    merging=8.0,
)
FINS_DOWN = Fit(
    blend=1.487,
    narrow=0.01711,
    narrow_shape=0.09362,
    wide=1.252,
    wide_shape=0.004764,
    layer=6.066,
    outer=1.326,
    left=0.944,
    merged=1.057,
    merging=8.0,
)


def _solid_sides(pins: Pins) -> Array:
    """What the outermost pins show to the room."""
    return np.asarray(2 * np.minimum(pins.columns + pins.rows, 2 * pins.count) * pins.size * pins.height)


def _unmerged(fit: Fit, lone: Array, plate: Array, gap: Array, pins: Pins) -> Array:
    """h on pins that are `gap` apart in a line: no more heat than the line's two faces would shed as a plate."""
    faces = 2 * (gap + pins.size) / ((np.pi if pins.round else 4) * pins.size)
    return blend(lone, fit.merged * plate * faces, fit.merging)


def _upright(orientation: str, air: Air, rise: Array, pins: Pins) -> Shed:
    fit, sides = VERTICAL, pins.sides + 1e-300
    front, exposure = front_and_exposure(orientation, air, rise, pins, fit.layer, fit.left)
    across, along, run, columns = (
        (pins.gap, pins.gap_along, pins.length, pins.columns)
        if orientation == "vertical"
        else (pins.gap_along, pins.gap, pins.width, pins.rows)
    )
    # The air rises in the lanes between the columns, which the gaps between the rows make easier.
    lanes = np.maximum(columns - 1, 0.5) * pins.height * (fit.narrow + fit.narrow_shape * along / (along + pins.size))
    narrow = air.conductivity * air.rayleigh(rise, across) / 12 * lanes / sides
    wakes = 1 + fit.wide_shape * run / (pins.height + run) * pins.size / (along + pins.size)
    plate = vertical_plate_h(air, rise, run)
    wide = _unmerged(fit, fit.wide * cylinder_h(air, rise, pins.size) / wakes, plate, along, pins)
    inner, outer = blend(narrow, wide * exposure, fit.blend), fit.outer * plate * exposure
    total = front * pins.footprint + inner * pins.sides + outer * _solid_sides(pins)
    if orientation == "sideways":
        return Shed(total)
    return Shed(total, Stream(np.ones(()), inner * pins.sides / total * inner / narrow, np.full((), RISING_LAYER)))


def vertical(air: Air, rise: Array, pins: Pins) -> Shed:
    return _upright("vertical", air, rise, pins)


def sideways(air: Air, rise: Array, pins: Pins) -> Shed:
    return _upright("sideways", air, rise, pins)


def _level(orientation: str, fit: Fit, air: Air, rise: Array, pins: Pins) -> Shed:
    """Air comes in from the sides, and has further to go in a broad, low array."""
    front, exposure = front_and_exposure(orientation, air, rise, pins, fit.layer, fit.left)
    draught = sum(  # along the lanes between the columns, and along those between the rows
        air.rayleigh(rise, gap) / (24 * (gap + pins.size) * (fit.narrow + fit.narrow_shape * (run / pins.height) ** 2))
        for gap, run in ((pins.gap, pins.length), (pins.gap_along, pins.width))
    )
    narrow = air.conductivity * draught * pins.footprint / (pins.sides + 1e-300)
    plate = vertical_plate_h(air, rise, pins.height)
    lone = plate + 0.5 * air.conductivity / pins.size  # a thin pin is less than its boundary layer
    reach, pitch = (
        pins.footprint / (pins.width + pins.length) / pins.height,
        (pins.gap + pins.gap_along) / 2 + pins.size,
    )
    wide = _unmerged(fit, fit.wide * lone, plate, np.minimum(pins.gap, pins.gap_along), pins)
    inner = blend(narrow, wide * exposure / (1 + fit.wide_shape * reach * pins.size / pitch), fit.blend)
    return Shed(front * pins.footprint + inner * pins.sides + fit.outer * plate * exposure * _solid_sides(pins))


def fins_up(air: Air, rise: Array, pins: Pins) -> Shed:
    return _level("fins_up", FINS_UP, air, rise, pins)


def fins_down(air: Air, rise: Array, pins: Pins) -> Shed:
    return _level("fins_down", FINS_DOWN, air, rise, pins)
