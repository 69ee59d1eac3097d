"""The ways through a finned surface: their resistance to a flow and their h at the bulk temperature."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar

import numpy as np

from finopt.caching import cached_property
from finopt.model.arrangements import PinGrid
from finopt.model.convection.faces import sink_of
from finopt.model.declare import Check, Design, at_most
from finopt.model.shapes.fin import TOUCHING
from finopt.model.surface import Surface
from finopt.physics import Array, banks, channels, square_pins
from finopt.physics.air import Air
from finopt.physics.sink import Pins, Plates

MAX_PITCH = 8  # diameters: by then each pin is nearly alone


class Passage(ABC):
    """`speed` is the mean through `open_area`, the narrowest section."""

    description: ClassVar[str]
    rugged: ClassVar[bool] = False
    recovery: Array = np.zeros(())
    face_area: Array
    open_area: Array
    open_top: Array  # the footprint, less the tips
    in_series: Array = np.ones(())  # surfaces that the same air crosses

    def __init__(self, design: Design, surface: Surface) -> None:
        self.surface, self.count = surface, surface.arrangement.count
        self.size = surface.fin.mean_size
        self.gap = np.maximum(surface.arrangement.gap + (surface.fin.size - self.size), TOUCHING)
        self.height, self.length = surface.fin.length, surface.base.along.length
        self.face_area = surface.base.across.length * self.height
        self.measure(design)

    @cached_property
    def sink(self) -> Plates | Pins:
        """Only on a plate."""
        return sink_of(self.surface)

    @abstractmethod
    def measure(self, design: Design) -> None: ...

    @abstractmethod
    def loss(self, speed: Array, air: Air, share: Array | float = 1.0) -> Array:
        """Pressure drop over ρ speed² / 2, if only `share` of the length resists."""

    @abstractmethod
    def conductance(self, speed: Array, air: Air) -> Array:
        """h A of one surface."""

    @abstractmethod
    def checks(self, speed: Array, air: Air, shrouded: bool) -> list[Check]: ...

    @abstractmethod
    def uncertainty(self, speed: Array, air: Air) -> tuple[Array | float, Array | float]:
        """Half-widths of the error in h and in the pressure drop."""

    def lone_conductance(self, speed: Array, air: Air) -> Array:
        """The same for air that comes from above, and has no length in which to develop."""
        return self.conductance(speed, air)

    def entry(self, speed: Array, air: Air) -> Array:
        """The part of h that falls as 1 / √x along the flow."""
        return np.zeros(())

    def bare_h(self, approach: Array, air: Air) -> Array:
        return channels.flat_plate_h(air, approach, self.length)


class Channels(Passage):
    """Plate fins in a close duct: the outer faces of the end fins and the tips touch its walls."""

    description = (
        "Ducted plate fins: developing laminar flow, with constants fitted to CFD, passing between "
        "Re 2300 and 4000 into Gnielinski's turbulent correlation."
    )

    rugged = True  # narrow laminar gaps and wide turbulent ones each have an optimum

    def measure(self, design: Design) -> None:
        count = self.count
        number = np.where(count < 2, count + 1, count - 1)
        gap = np.where(count == 1, self.gap / 2, self.gap)
        self.open_area = number * gap * self.height
        self.open_top = number * gap * self.length
        self.wetted = (2 * np.where(count < 2, count, number) * self.height + number * gap) * self.length
        self.channel = channels.Channel(gap, self.height, self.length, self.open_area / self.face_area)
        self.recovery = self.channel.recovery

    def _reynolds(self, speed: Array, air: Air) -> Array:
        return np.asarray(speed * self.channel.diameter / air.viscosity)

    def loss(self, speed: Array, air: Air, share: Array | float = 1.0) -> Array:
        return self.channel.loss(self._reynolds(speed, air), share)

    def conductance(self, speed: Array, air: Air) -> Array:
        nusselt = self.channel.nusselt(self._reynolds(speed, air), air.prandtl)
        return np.asarray(nusselt * air.conductivity / self.channel.diameter * self.wetted)

    def lone_conductance(self, speed: Array, air: Air) -> Array:
        return np.asarray(channels.flat_plate_h(air, speed, np.hypot(self.height, self.length / 2)) * self.wetted)

    def entry(self, speed: Array, air: Air) -> Array:
        return self.channel.entry_share(self._reynolds(speed, air), air.prandtl)

    def checks(self, speed: Array, air: Air, shrouded: bool) -> list[Check]:
        return [
            Check("range", "Reynolds number of the channel", self._reynolds(speed, air), 10 if shrouded else None, 1e5),
            Check("range", "air speed between the fins", speed, high=100, kind="velocity"),
        ]

    def uncertainty(self, speed: Array, air: Air) -> tuple[Array | float, Array | float]:
        """Beyond the CFD: the flow turns turbulent, or the gap is wider than the fins are long."""
        turbulence = np.interp(self._reynolds(speed, air), (0.9 * channels.LAMINAR, 1.2 * channels.LAMINAR), (0, 1))
        beyond = np.maximum(turbulence, np.interp(self.gap / self.height, (0.9, 1.2), (0, 1)))
        return 0.08 + 0.12 * beyond, 0.12 + 0.13 * beyond


class Bank(Passage):
    """Cylinders across the flow."""

    diameter: Array
    a: Array
    b: Array

    def _reynolds(self, speed: Array, air: Air) -> Array:
        return np.asarray(speed * self.diameter / air.viscosity)

    def uncertainty(self, speed: Array, air: Air) -> tuple[Array | float, Array | float]:
        return 0.20, 0.30


class PinField(Bank):
    description = (
        "Ducted pins: Zukauskas for h, a flat plate for the base, and Gaddis & Gnielinski with Khan's "
        "end losses for the pressure drop. Square pins in line and in slow air are fitted to laminar CFD."
    )

    def measure(self, design: Design) -> None:
        grid = self.surface.arrangement
        assert isinstance(grid, PinGrid)
        columns = np.maximum(grid.columns, 1)
        self.diameter, self.staggered, self.rows = self.size, grid.staggered, self.count / columns
        self.a = np.maximum(self.surface.base.across.length / (columns * self.size), 1 + 1e-9)
        self.b = np.maximum(
            self.length / (np.maximum(grid.rows, 1) * self.size), np.sqrt(np.maximum(1 - self.a**2 / 4, 0.25)) + 1e-9
        )
        free = np.where(self.count > 0, banks.narrowest(self.a, self.b, self.staggered) / self.a, 1)
        pins = self.sink
        assert isinstance(pins, Pins)
        self.open_area, self.pins = free * self.face_area, pins
        self.open_top = np.maximum(self.surface.base.area - pins.tips, TOUCHING**2)

    def _as_shaped(self, reynolds: Array, as_round: Array, lanes: Callable[[], Array]) -> Array:
        """Square pins in line have a model of their own, while their wakes are steady."""
        if self.pins.round or self.staggered:
            return as_round
        steady = lanes()
        return np.asarray(steady + square_pins.unsteady_share(reynolds) * np.maximum(as_round - steady, 0))

    def loss(self, speed: Array, air: Air, share: Array | float = 1.0) -> Array:
        reynolds, bluffness = self._reynolds(speed, air), 1 if self.pins.round else square_pins.UNSTEADY_LOSS
        rows = bluffness * share * self.rows * banks.pin_row_loss(reynolds, self.a, self.b, self.staggered)
        return self._as_shaped(
            reynolds, rows + banks.pin_end_loss(self.a), lambda: square_pins.loss(air, speed, self.pins, share)
        )

    def conductance(self, speed: Array, air: Air) -> Array:
        reynolds = self._reynolds(speed, air)
        nusselt = banks.pin_nusselt(reynolds, air.prandtl, self.a, self.b, self.rows, self.staggered)
        pins = nusselt * air.conductivity * self.count * np.pi * self.height
        floor = self.bare_h(speed * self.open_area / self.face_area, air) * self.surface.bare_area
        return self._as_shaped(reynolds, pins + floor, lambda: square_pins.conductance(air, speed, self.pins))

    def uncertainty(self, speed: Array, air: Air) -> tuple[Array | float, Array | float]:
        if self.pins.round or self.staggered:
            return (0.20, 0.30) if self.pins.round else (0.30, 0.40)
        unsteady = square_pins.unsteady_share(self._reynolds(speed, air))
        return 0.18 + 0.12 * unsteady, 0.28 + 0.12 * unsteady

    def checks(self, speed: Array, air: Air, shrouded: bool) -> list[Check]:
        return [
            Check("range", "Reynolds number of the pins", self._reynolds(speed, air), 1 if shrouded else None, 2e5),
            Check("range", "air speed between the fins", speed, high=100, kind="velocity"),
            Check("range", "pitch across the flow / diameter", self.a, 1.25, MAX_PITCH),
            Check("range", "pitch along the flow / diameter", self.b, 1.2, MAX_PITCH),
            Check("range", "number of pins", self.count, low=1, kind="count"),
        ]


class TubeBank(Bank):
    """One tube from each row of a staggered bank, in a lane one transverse pitch wide."""

    description = "Staggered bank of ring-finned tubes: ESDU 86022 for h and the pressure drop."

    def measure(self, design: Design) -> None:
        self.diameter, self.in_series = design["base.diameter"], design["convection.rows"]
        self.across = design["convection.transverse_pitch"]
        along = design.get("convection.longitudinal_pitch", self.across * np.sqrt(0.75))
        self.a, self.b = self.across / self.diameter, along / self.diameter
        diagonal = np.where(self.in_series > 1, np.hypot(self.across / 2, along), np.inf)
        self.nearest = np.minimum(np.minimum(self.across, diagonal), np.where(self.in_series > 2, 2 * along, np.inf))
        blocked = self.diameter + 2 * self.height * self.count * self.size / self.length
        free = np.minimum(self.across - blocked, 2 * (diagonal - blocked))
        self.face_area, self.open_area = self.across * self.length, np.maximum(free, TOUCHING) * self.length

    def loss(self, speed: Array, air: Air, share: Array | float = 1.0) -> Array:
        ratio, free = self.surface.area / self.surface.base.area, self.open_area / self.face_area
        return banks.finned_tube_loss(self._reynolds(speed, air), ratio, free, self.a, self.b, self.in_series)

    def _bare(self, speed: Array, air: Air) -> Array:
        nusselt = banks.pin_nusselt(self._reynolds(speed, air), air.prandtl, self.a, self.b, self.in_series, True)
        return np.asarray(nusselt * air.conductivity / self.diameter)

    def conductance(self, speed: Array, air: Air) -> Array:
        reynolds, openness = self._reynolds(speed, air), np.minimum(self.gap / self.height, 1.5)
        nusselt = banks.finned_tube_nusselt(reynolds, air.prandtl, openness, self.a, self.b, self.in_series)
        h = np.where(self.count > 0, nusselt * air.conductivity / self.diameter, self._bare(speed, air))
        return np.asarray(h * self.surface.area)

    def bare_h(self, approach: Array, air: Air) -> Array:
        return self._bare(approach * self.a / (self.a - 1), air)

    def checks(self, speed: Array, air: Air, shrouded: bool) -> list[Check]:
        outer = self.diameter + 2 * self.height * (self.count > 0)
        fault = "the tubes do not fit: their fins overlap. Widen the pitches or shorten the fins"
        return [
            at_most("ring diameter / tube spacing", outer, self.nearest, "convection.transverse_pitch", fault),
            Check("range", "Reynolds number of the tube", self._reynolds(speed, air), 5e3, 5e4),
            Check("range", "tube diameter", self.diameter, 9.5e-3, 51e-3, "length"),
            *(
                Check("range", name, np.where(self.count > 0, value, 1.1 * low), low, high, kind)
                for name, value, low, high, kind in (
                    ("fin pitch", self.gap + self.size, 2.3e-3, 6.35e-3, "length"),
                    ("fin length", self.height, 8.5e-3, 15.9e-3, "length"),
                    ("ring diameter / tube diameter", outer / self.diameter, 1.2, 2.4, "number"),
                    ("gap / fin thickness", self.gap / self.size, 1, None, "number"),
                )
            ),
        ]
