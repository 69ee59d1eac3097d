"""The flow that each kind of surface raises in still air."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from finopt.model.convection.faces import sink_of
from finopt.model.declare import Check, Key
from finopt.model.shapes.fin import TOUCHING
from finopt.model.surface import Surface
from finopt.physics import Array, natural, still_pins, still_plates
from finopt.physics.air import Air
from finopt.physics.natural import Shed
from finopt.physics.sink import Pins


class Orientation(NamedTuple):
    words: str
    plates: Callable[[Air, Array, Any], Shed]
    pins: Callable[[Air, Array, Any], Shed]
    error: tuple[float, float]  # half-widths, for plates and for square pins
    level: bool  # so that a cold sink behaves as a warm one turned over


ORIENTATIONS = {
    "vertical": Orientation("upright", still_plates.vertical, still_pins.vertical, (0.10, 0.12), False),
    "fins_up": Orientation("level, fins up", still_plates.fins_up, still_pins.fins_up, (0.15, 0.15), True),
    "fins_down": Orientation("level, fins down", still_plates.fins_down, still_pins.fins_down, (0.12, 0.15), True),
    "sideways": Orientation("on its side, fins level", still_plates.sideways, still_pins.sideways, (0.12, 0.12), False),
}
OPPOSITE = {"fins_up": "fins_down", "fins_down": "fins_up"}
UNCOVERED_PINS = 0.08  # added for round or staggered pins, which the CFD does not cover
MAX_RAYLEIGH = 1e9  # beyond it the flow is turbulent


def orientation_key(default: str, meaning: str) -> Key:
    return Key("orientation", "choice", meaning, default=default, choices=tuple(ORIENTATIONS))


class Plume(ABC):
    description: str
    error: float
    words: str

    def __init__(self, surface: Surface) -> None:
        self.surface, self.count = surface, surface.arrangement.count

    @abstractmethod
    def shed(self, air: Air, rise: Array) -> Shed:
        """From the finned side, if it were all at this rise."""

    @abstractmethod
    def bare_h(self, air: Air, rise: Array) -> Array: ...

    def back_h(self, air: Air, rise: Array) -> Array:
        return np.zeros(())

    @abstractmethod
    def ranges(self, air: Air, rise: Array) -> list[Check]: ...

    def between_fins(self, name: str, value: Array, low: float | None, high: float | None) -> Check:
        """A range that binds only designs with two fins or more."""
        inside = np.sqrt((low or 1e-3) * (high or 1e9))
        return Check("range", name, np.where(self.count > 1, value, inside), low, high)


class OnPlate(Plume):
    def __init__(self, surface: Surface) -> None:
        super().__init__(surface)
        self.sink, self.name = sink_of(surface), surface.design["convection.orientation"]
        self.pins, orientation = isinstance(self.sink, Pins), ORIENTATIONS[self.name]
        self.words, self.error = orientation.words, orientation.error[self.pins]
        self.description = (
            f"{'Pins' if self.pins else 'Plate fins'} in still air, {self.words}: the narrow-gap and lone-fin limits, "
            "blended with constants fitted to laminar CFD."
        )
        if isinstance(self.sink, Pins) and (self.sink.round or self.sink.staggered):
            self.error += UNCOVERED_PINS
            self.description += " The CFD is of square pins in line; others count by their surface and their gaps."

    def _either_way(self, rise: Array, find: Callable[[str], Array]) -> Array:
        """A cold level sink sheds as a warm one turned over."""
        if ORIENTATIONS[self.name].level and np.any(rise < 0):
            return np.where(rise < 0, find(OPPOSITE[self.name]), find(self.name))
        return find(self.name)

    def shed(self, air: Air, rise: Array) -> Shed:
        def find(name: str) -> Shed:
            return (ORIENTATIONS[name].pins if self.pins else ORIENTATIONS[name].plates)(air, rise, self.sink)

        if ORIENTATIONS[self.name].level:
            return Shed(self._either_way(rise, lambda name: find(name).conductance))
        return find(self.name)

    def bare_h(self, air: Air, rise: Array) -> Array:
        return self._either_way(rise, lambda name: still_plates.bare_h(name, air, rise, self.sink))

    def back_h(self, air: Air, rise: Array) -> Array:
        return self._either_way(rise, lambda name: still_plates.back_h(name, air, rise, self.sink))

    def ranges(self, air: Air, rise: Array) -> list[Check]:
        sink = self.sink
        run = sink.width if self.name == "sideways" else sink.length
        checks = [
            Check("range", "Rayleigh number on the base", air.rayleigh(rise, run), high=MAX_RAYLEIGH),
            self.between_fins("fin length / base length", sink.height / sink.length, 0.01, 4.0),
        ]
        if isinstance(sink, Pins):
            return [
                *checks,
                self.between_fins("gap / pin size", np.minimum(sink.gap, sink.gap_along) / sink.size, 0.5, None),
            ]
        if self.name == "vertical":
            elenbaas = air.rayleigh(rise, sink.gap) * sink.gap / sink.length
            return [*checks, self.between_fins("Elenbaas number of the gap", elenbaas, 0.1, None)]
        return [*checks, self.between_fins("Rayleigh number of the gap", air.rayleigh(rise, sink.gap), 5, None)]


class OnTube(Plume):
    description = (
        "Rings on a level tube in still air: Tsubouchi & Masuda between the rings (constants not confirmed "
        "against the paper); Churchill & Chu on the rims and the bare tube."
    )
    error = 0.25
    words = "the tube level"

    def __init__(self, surface: Surface) -> None:
        super().__init__(surface)
        fin = surface.fin
        self.gap = np.maximum(surface.arrangement.gap + fin.size - fin.mean_size, TOUCHING)
        self.tube = surface.base.across.length / np.pi
        self.outer = self.tube + 2 * fin.length

    def shed(self, air: Air, rise: Array) -> Shed:
        fin, spaces = self.surface.fin, np.maximum(self.count - 1, 0)
        faces, tube = 2 * fin.face_area, self.surface.bare_area
        between = natural.ring_h(air, rise, self.gap, self.tube, self.outer)
        ends = natural.ring_h(air, rise, self.outer, self.tube, self.outer)  # as in a very wide gap
        rims = natural.cylinder_h(air, rise, self.outer) * self.count * (fin.area - faces)
        # Far from any ring the tube sheds as a bare one.
        open_tube = spaces / np.maximum(self.count, 1) / (1 + (self.gap / self.outer) ** 2)
        tube_h = open_tube * between + (1 - open_tube) * self.bare_h(air, rise)
        return Shed(faces * (spaces * between + (self.count > 0) * ends) + tube_h * tube + rims)

    def bare_h(self, air: Air, rise: Array) -> Array:
        return natural.cylinder_h(air, rise, self.tube)

    def ranges(self, air: Air, rise: Array) -> list[Check]:
        elenbaas = air.rayleigh(rise, self.gap) * self.gap / self.outer
        return [
            Check("range", "Rayleigh number on the ring diameter", air.rayleigh(rise, self.outer), high=MAX_RAYLEIGH),
            self.between_fins("ring diameter / tube diameter", self.outer / self.tube, 1.67, None),
            self.between_fins("Elenbaas number of the gap", elenbaas, 1, None),
        ]
