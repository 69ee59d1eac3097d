"""A sink on the floor of a larger duct, or in the open: air goes over and beside it as well as through.

One pressure difference drives all three ways. With room above, air also leaks out between the tips, so only the
first part of the fins resists it; and the step of the base throws air up and over. Constants are fitted to laminar
CFD by studies/validation/fit.py. As the clearances close, every term passes into that of a shrouded sink.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.air import Air
from finopt.physics.channels import flat_plate_h
from finopt.physics.sink import Sink

SEALED = 1e-12  # m: stands in for no clearance
NEARLY_TIGHT = 0.01  # share of a duct that is clear, at which the front of the base counts by half


class Fit(NamedTuple):
    leak: float  # how soon the air gets out between the tips, in reciprocal fin heights
    roof: float  # clearance over the tips, in fin heights, that lets out half as much as none at all
    slot: float  # friction in a narrow clearance
    head: float
    step: float
    beside: float  # air that would be held in by side walls spills round
    top: float  # exponent between the heat through the fins and that from the top as a plate
    sides: float
    front: float
    inner: float
    drag: float  # pressure drop: weight of the full length
    base_drag: float
    mixing: float


PLATES = Fit(
    leak=3.29,
    roof=0.5165,
    slot=4.455,
    head=0.9535,
    step=24.83,
    beside=1.401,
    top=2.206,
    sides=1.306,
    front=0.9956,
    inner=0.01,
    drag=0.7128,
    base_drag=1.472,
    mixing=0.168,
)
PINS = Fit(
    leak=715.4,
    roof=0.05326,
    slot=0.4936,
    head=1.614,
    step=43.07,
    beside=0.01065,
    top=1.337,
    sides=1.034,
    front=0.005916,
    inner=0.01,
    drag=0.7408,
    base_drag=1.809,
    mixing=0.001995,
)


class Clearances:
    """Speeds are at the film temperature. `face` is the mean speed over the fins' whole frontal area."""

    def __init__(self, sink: Sink, width: Array, height: Array, fit: Fit) -> None:
        self.sink, self.fit, self.area = sink, fit, width * height
        self.tall = sink.base + sink.height
        self.above, self.beside = np.maximum(height - self.tall, SEALED), np.maximum(width - sink.width, SEALED) / 2
        self.above_area, self.beside_area = self.above * sink.width, 2 * self.beside * height
        self.clear = (self.above_area + self.beside_area) / self.area
        self.roofless = self.above / (self.above + fit.roof * sink.height)
        self.resisting = 1 / (1 + fit.leak * self.roofless * sink.length / sink.height)  # share of the length
        self._deflection = 1 + fit.step * sink.base / sink.height * self.above / height
        self._spill = 1 + fit.beside * self.beside / (self.beside + sink.width)

    def _slot(self, air: Air, clearance: Array) -> Array:
        return np.asarray(self.fit.slot * air.viscosity * self.sink.length / clearance**2)

    def speeds(self, air: Air, face: Array, loss: Array) -> tuple[Array, Array]:
        """Over and beside the sink, where the fins lose `loss` = 2 Δp / ρ."""
        head = self.fit.head * (self._deflection * face * face + self._spill * loss)
        over, beside = (self._slot(air, clearance) for clearance in (self.above, self.beside))
        return 2 * head / (np.sqrt(over**2 + 4 * head) + over), 2 * head / (np.sqrt(beside**2 + 4 * head) + beside)

    def drop(self, air: Air, approach: Array, speeds: tuple[Array, Array], loss: Array, full_loss: Array) -> Array:
        """Static, to where the flow has evened out: the forces on the sink over the duct's area."""
        fit, sink, (over, beside) = self.fit, self.sink, speeds
        mean = (over * self.above_area + beside * self.beside_area) / (self.clear * self.area)
        fins = loss * (full_loss / loss) ** fit.drag * (sink.height + (1 - self.clear) ** 8 * sink.base) * sink.width
        slots = (
            self._slot(air, self.above) * over * self.above_area
            + self._slot(air, self.beside) * beside * self.beside_area
        )
        wetted = self.clear / (self.clear + NEARLY_TIGHT)
        rest = slots + wetted * fit.base_drag * mean**2 * sink.width * sink.base
        mixing = wetted * fit.mixing * np.maximum(mean - approach, 0) ** 2
        return np.asarray(air.density / 2 * ((fins + rest) / self.area + mixing))

    def conductance(self, air: Air, approach: Array, speeds: tuple[Array, Array], through: Array) -> Array:
        """Of the whole finned side, from that of the air `through` the fins, which blankets the top as it leaks out."""
        fit, sink = self.fit, self.sink
        top = flat_plate_h(air, speeds[0], sink.length) * sink.footprint
        sides = fit.sides * flat_plate_h(air, speeds[1], sink.length) * 2 * self.tall * sink.length
        front = fit.front * flat_plate_h(air, approach, sink.base + SEALED) * sink.width * sink.base
        inner = (through**fit.top + top**fit.top) ** (1 / fit.top)
        return np.asarray(inner + sides + front * self.clear / (self.clear + NEARLY_TIGHT))
