"""Square pins in line, in slow forced flow. Constants are fitted to laminar CFD by studies/validation/fit.py.

The air runs down the lanes between the columns, and lies nearly still between one pin and the next. So a column acts
as a plate fin with gaps in it, at which its boundary layer partly starts afresh.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.air import Air
from finopt.physics.channels import flat_plate_h
from finopt.physics.sink import Pins
from finopt.physics.still_plates import FLOOR_DRAG

STEADY = (450, 1500)  # Reynolds numbers of the pin between which its wake turns unsteady, and the CFD stops holding
UNSTEADY_LOSS = 1.5  # of a square pin over a round one: a judgement from the drag of lone bars


class Fit(NamedTuple):
    heat: float  # over flat plates
    restart: float
    creeping: float  # conduction from a pin, which counts in slow air
    floor: float
    friction: float
    walls: float  # friction on the floor and the roof
    form: float


LANES = Fit(heat=1.022, restart=1.27, creeping=0.8339, floor=1.071, friction=4.996, walls=11.56, form=0.0466)


def unsteady_share(reynolds: Array) -> Array:
    return np.asarray(np.interp(np.log(reynolds), np.log(STEADY), (0, 1)))


def conductance(air: Air, speed: Array, pins: Pins) -> Array:
    """On the bulk temperature. The outer faces of the outer columns touch the duct."""
    fit, size, open_share = LANES, pins.size, pins.gap_along / (pins.gap_along + pins.size)
    healing = (pins.gap_along * air.viscosity / (speed * size * size)) ** 0.25
    run = size * pins.rows / (1 + fit.restart * (pins.rows - 1) * open_share * healing)
    faces = 2 * size * pins.height * pins.count * (1 - 1 / np.maximum(pins.columns, 2))
    h = fit.heat * flat_plate_h(air, speed, run) + fit.creeping * air.conductivity / size
    walls = h * faces * (1 + 1 / pins.rows)
    return np.asarray(walls + fit.floor * flat_plate_h(air, speed, pins.length) * pins.footprint)


def loss(air: Air, speed: Array, pins: Pins, share: Array | float) -> Array:
    """Over ρ speed² / 2, if `share` of the length resists."""
    fit, run = LANES, share * pins.length * air.viscosity / (speed * pins.gap**2)
    developed = 24 * run * (1 + FLOOR_DRAG * pins.gap / pins.height) * pins.size / (pins.size + pins.gap_along)
    friction = np.sqrt((fit.friction + fit.walls * pins.gap / pins.height) ** 2 * run + developed**2)
    form = fit.form * share * pins.rows * pins.size / pins.gap
    return np.asarray(friction + form)
