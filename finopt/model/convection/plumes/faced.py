"""A plate whose tips face a wall, a lid or a floor in a still fluid."""

from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.model.convection.plumes.base import FromPlate, Plume
from finopt.model.declare import Check, Key
from finopt.physics import Array, radiation
from finopt.physics.fluid import Fluid
from finopt.physics.natural import Buoyancy, NaturalFlow
from finopt.physics.still_base import TURNED_OVER
from finopt.physics.still_walls import Hindrance, Space, hindrance_of

CLEARANCE = Key(
    "clearance",
    "length",
    "in still air, from the tips to a large wall, lid or floor that faces them; by default there is none",
    words="clearance",
    typical=(0.004, 0.04),
)
LEAST_CLEARANCE = 1e-3  # m
LEAST_RAYLEIGH = 1000  # on the distance from the base to the wall
LEAST_RAYLEIGH_ON_A_BOARD = 6000  # under a lid. Below it the air hardly moves, and much of the CFD does not settle
PLAIN_UNDER_LID_ERROR = 0.35  # a judgement: few cases settle, and one that nearly does is a third below the model


class Wall(NamedTuple):
    words: str
    error: float
    """The half-width of the error in h that it brings, as a share."""


WALLS = {
    "vertical": Wall("a large wall facing", 0.10),
    "fins_up": Wall("a large lid over", 0.12),
    "fins_down": Wall("a large floor under", 0.10),
    "sideways": Wall("a large wall facing", 0.10),
}


class _FacingWall:
    """What the wall leaves of a sink's heat. A level sink that is colder than the fluid is a warm one turned over."""

    def __init__(self, space: Space, orientation: str) -> None:
        self.space, self.orientation = space, orientation
        self.warm = hindrance_of(space, orientation)

    @cached_property
    def cold(self) -> Hindrance:
        return hindrance_of(self.space, TURNED_OVER[self.orientation])

    def convected(self, film: Fluid, rise: Array, in_the_open: Array) -> Array:
        """The share that is left of this conductance, in W/K."""
        buoyancy = Buoyancy(film, rise)
        share = self.warm.share(buoyancy, in_the_open)
        if self.orientation in TURNED_OVER and np.count_nonzero(rise < 0):
            return np.where(rise < 0, self.cold.share(buoyancy, in_the_open), share)
        return share

    def radiated(self, in_the_open: Array) -> Array:
        """The share that is left of this black area, in m²."""
        space = self.space
        return radiation.past_a_wall(in_the_open, space.width, space.length, space.height, space.clearance)


class Faced(Plume):
    """The plume of a plate in the open, as a large insulated wall changes it. The wall is parallel to the base."""

    def __init__(self, in_the_open: Plume, clearance: Array) -> None:
        assert isinstance(in_the_open, FromPlate)
        super().__init__(in_the_open.surface)
        self.open, self.wall = in_the_open, WALLS[in_the_open.orientation]
        self.words, self.gravity = in_the_open.words, in_the_open.gravity
        sink, hangs_free = in_the_open.sink, self.surface.base.back_area is not None
        height, lanes = self.surface.height, in_the_open.lanes()
        self.space = Space(sink.width, sink.length, sink.base, height, clearance, lanes, hangs_free)
        self._on_a_board = in_the_open.orientation == "fins_up" and not hangs_free
        self._plain = self.surface.fin.form == "none"
        self._finned = _FacingWall(self.space, in_the_open.orientation)

    @cached_property
    def _bare(self) -> _FacingWall:
        """With the fins taken off, and the wall left where it is."""
        space = self.space._replace(height=np.zeros(()), clearance=self.space.headroom)
        return _FacingWall(space, self.open.orientation)

    @property
    def description(self) -> str:
        return (
            f"{self.open.description} The facing wall limits the air that can come and go, as fitted to laminar CFD "
            "with an insulated wall."
        )

    @property
    def error(self) -> Array:
        """The wall's is independent of the open sink's, and fades as the clearance outgrows the base."""
        space = self.space
        nearness = 1 / (1 + space.clearance**2 / (space.width * space.length))
        own = PLAIN_UNDER_LID_ERROR if self._plain and self.open.orientation == "fins_up" else self.wall.error
        return np.asarray(np.hypot(self.open.error, nearness * own))

    def mounting(self) -> list[str]:
        faced = "the plate" if self._plain else "the tips"
        wall = f"still air with {self.wall.words} {faced}, which takes no heat and sends back part of the radiation"
        return [wall, f"{self.words}, lying on a large board" if self._on_a_board else self.words]

    def flow(self, film: Fluid, rise: Array) -> NaturalFlow:
        """Less fluid between the fins leaves nearer to their temperature."""
        flow = self.open.flow(film, rise)
        share = self._finned.convected(film, rise, flow.conductance)
        if flow.between_fins is None or flow.effectiveness is None:
            return NaturalFlow(share * flow.conductance)
        effectiveness = 1 - np.minimum(share, 1) * (1 - flow.effectiveness)
        return NaturalFlow(share * flow.conductance, share * flow.between_fins, effectiveness)

    def bare_h(self, film: Fluid, rise: Array) -> Array:
        h = self.open.bare_h(film, rise)
        return h * self._bare.convected(film, rise, h * self.surface.base.area)

    def back_h(self, film: Fluid, rise: Array) -> Array:
        return self.open.back_h(film, rise)

    def black_share(self) -> Array:
        share = self.open.black_share()
        return share * self._finned.radiated(share * self.surface.area)

    def bare_black_share(self) -> Array:
        share = self.open.bare_black_share()
        return share * self._bare.radiated(share * self.surface.base.area)

    def ranges(self, buoyancy: Buoyancy) -> list[Check]:
        rayleigh = buoyancy.rayleigh(self.space.headroom)
        least = LEAST_RAYLEIGH_ON_A_BOARD if self._on_a_board else LEAST_RAYLEIGH
        return [
            *self.open.ranges(buoyancy),
            Check("range", "clearance", self.space.clearance, LEAST_CLEARANCE, kind="length"),
            Check("range", "Rayleigh number from the base to the wall", rayleigh, least),
        ]
