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
NEARLY_TIGHT = 0.005  # share of a duct that is clear, at which the step of the base counts by half


class Outside(NamedTuple):
    """What is the same for plates and pins."""

    slot: float  # friction in a narrow clearance
    sides: float  # h over that of a flat plate
    front: float  # the same for the front of the base
    top: float  # exponent between the heat through the fins and that from the top as a plate


class Fit(NamedTuple):
    leak: float  # how soon the air gets out between the tips, in reciprocal fin heights
    roof: float  # clearance over the tips, in fin heights, that lets out half as much as none at all
    head: float
    step: float  # air that the base throws over the fins
    stir: float  # and the gain in h from the air that it throws into them
    shallow: float  # lanes that are wider than they are deep lose their air sooner
    beside: float  # air that side walls would hold in spills round
    gust: float  # gain in h from the air that enters and then leaks out
    outer: float  # share of the sink's two sides that sheds as a wall
    drag: float  # pressure drop: weight of the full length
    fin_drag: float
    step_drag: float
    base_drag: float
    mixing: float


OUTSIDE = Outside(slot=4.848, sides=1.624, front=1.047, top=2.71)
PLATES = Fit(
    leak=2.289,
    roof=0.07741,
    head=0.9902,
    step=43.07,
    stir=0.02474,
    shallow=0.00237,
    beside=1.271,
    gust=0.0,
    outer=0.6826,
    drag=0.6747,
    fin_drag=0.678,
    step_drag=1.438,
    base_drag=0.8486,
    mixing=0.1769,
)
PINS = Fit(
    leak=10.0,
    roof=0.01,
    head=1.691,
    step=6.746,
    stir=0.2132,
    shallow=3.999,
    beside=0.0005202,
    gust=0.09583,
    outer=0.8234,
    drag=0.9563,
    fin_drag=0.8286,
    step_drag=1.729,
    base_drag=1.119,
    mixing=3.081e-05,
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
        self.wetted = self.clear / (self.clear + NEARLY_TIGHT)
        step, lanes = sink.base / (sink.height + sink.base / 4), np.sqrt(sink.gap / (sink.gap + sink.height))
        self.stirring = 1 + self.wetted * fit.stir * step + fit.gust * (1 - self.resisting)
        self._deflection = 1 + fit.step * step * lanes * self.above / height
        self._head = fit.head * (1 + fit.shallow * lanes**2)
        self._spill = 1 + fit.beside * self.beside / (self.beside + sink.width)

    def _slot(self, air: Air, clearance: Array) -> Array:
        return np.asarray(OUTSIDE.slot * air.viscosity * self.sink.length / clearance**2)

    def speeds(self, air: Air, face: Array, loss: Array) -> tuple[Array, Array]:
        """Over and beside the sink, where the fins lose `loss` = 2 Δp / ρ."""
        head = self._head * (self._deflection * face * face + self._spill * loss)
        over, beside = (self._slot(air, clearance) for clearance in (self.above, self.beside))
        return 2 * head / (np.sqrt(over**2 + 4 * head) + over), 2 * head / (np.sqrt(beside**2 + 4 * head) + beside)

    def drop(self, air: Air, approach: Array, speeds: tuple[Array, Array], loss: Array, full_loss: Array) -> Array:
        """Static, to where the flow has evened out: the forces on the sink over the duct's area."""
        fit, sink, (over, beside) = self.fit, self.sink, speeds
        mean = (over * self.above_area + beside * self.beside_area) / (self.clear * self.area)
        step = np.sqrt(loss * full_loss) * (1 + self.wetted * (fit.step_drag - 1)) * sink.base
        fins = loss * (full_loss / loss) ** fit.drag * (1 + self.clear * (fit.fin_drag - 1)) * sink.height
        base = self.wetted * fit.base_drag * mean**2 * sink.base
        slots = (
            self._slot(air, self.above) * over * self.above_area
            + self._slot(air, self.beside) * beside * self.beside_area
        )
        mixing = self.wetted * fit.mixing * np.maximum(mean - approach, 0) * mean
        return np.asarray(air.density / 2 * (((fins + step + base) * sink.width + slots) / self.area + mixing))

    def conductance(self, air: Air, approach: Array, speeds: tuple[Array, Array], through: Array) -> Array:
        """Of the whole finned side, from that of the air `through` the fins, which blankets the top as it leaks out."""
        sink, exponent = self.sink, OUTSIDE.top
        top = flat_plate_h(air, speeds[0], sink.length) * sink.footprint
        walls = 2 * (sink.base + self.fit.outer * sink.height * sink.side_share) * sink.length
        sides = OUTSIDE.sides * flat_plate_h(air, speeds[1], sink.length) * walls
        front = OUTSIDE.front * flat_plate_h(air, approach, sink.base + SEALED) * sink.width * sink.base
        return np.asarray((through**exponent + top**exponent) ** (1 / exponent) + sides + self.wetted * front)
