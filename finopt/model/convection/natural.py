"""Still air."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from finopt.model.convection.base import AirModel, Cooling
from finopt.model.declare import Check, Design, Factors, Key
from finopt.model.shapes.fin import TOUCHING, BluntFin
from finopt.model.surface import Surface
from finopt.physics import Array, natural
from finopt.physics.air import Air


class Plume(ABC):
    """The flow that one kind of surface raises."""

    description: ClassVar[str]
    uncertainty: ClassVar[float]

    def __init__(self, surface: Surface) -> None:
        assert isinstance(surface.fin, BluntFin)
        self.surface, self.fin, self.count = surface, surface.fin, surface.arrangement.count
        self.gap = np.maximum(surface.arrangement.gap, TOUCHING)
        self.height, self.width = surface.fin.length, surface.base.across.length
        self.length = surface.base.along.length
        self.channels = np.maximum(self.count - 1, 0)

    @abstractmethod
    def conductance(self, air: Air, rise: Array) -> Array:
        """h A_t of the surface if it were all at this rise."""

    @abstractmethod
    def bare_h(self, air: Air, rise: Array) -> Array: ...

    @abstractmethod
    def ranges(self, air: Air, rise: Array) -> list[Check]: ...

    def between_fins(self, name: str, value: Array, low: float | None, high: float | None) -> Check:
        """A range that binds only designs with a channel."""
        inside = np.sqrt((low or 1e-3) * (high or 1e9))
        return Check("range", name, np.where(self.channels > 0, value, inside), low, high)


class PlateFins(Plume):
    """The face of the sink sheds as the bare base would; the walls of each channel add to that."""

    @abstractmethod
    def walls(self, air: Air, rise: Array) -> natural.FinWalls: ...

    def conductance(self, air: Air, rise: Array) -> Array:
        inner, outer, floor = self.walls(air, rise)
        tips = self.count * self.fin.tip_area_real * (self.fin.tip == "adiabatic")
        sheltered = (1 - floor) * self.channels * self.gap * self.length
        face = self.bare_h(air, rise) * (self.surface.base.area - tips - sheltered)
        channel_walls = 2 * self.channels * self.height * self.length
        sides = self.count * self.fin.perimeter * self.height
        return np.asarray(face + inner * channel_walls + outer * (sides - channel_walls))


class Vertical(PlateFins):
    description = (
        "Vertical plate fins in still air: the narrow-gap and lone-plate limits, blended with constants "
        "fitted to laminar CFD; Churchill & Chu on the outer faces."
    )
    uncertainty = 0.10

    def walls(self, air: Air, rise: Array) -> natural.FinWalls:
        return natural.vertical_fins(air, rise, self.gap, self.height, self.length)

    def bare_h(self, air: Air, rise: Array) -> Array:
        return natural.vertical_plate_h(air, rise, self.length)

    def ranges(self, air: Air, rise: Array) -> list[Check]:
        elenbaas = air.rayleigh(rise, self.gap) * self.gap / self.length
        return [
            Check("range", "Rayleigh number on the base length", air.rayleigh(rise, self.length), high=1e9),
            self.between_fins("Elenbaas number of the gap", elenbaas, 0.1, None),
            self.between_fins("fin length / base length", self.height / self.length, 0.01, 4.0),
        ]


class FinsUp(PlateFins):
    description = (
        "Plate fins standing on a level base in still air: the narrow-gap and lone-plate limits, blended "
        "with constants fitted to laminar CFD."
    )
    uncertainty = 0.20

    def walls(self, air: Air, rise: Array) -> natural.FinWalls:
        return natural.upright_fins(air, rise, self.gap, self.height, self.length)

    def bare_h(self, air: Air, rise: Array) -> Array:
        return natural.level_plate_h(air, rise, self.width, self.length)

    def ranges(self, air: Air, rise: Array) -> list[Check]:
        return [
            Check("range", "surface temperature over ambient", rise, low=0, kind="difference", scale=10),
            Check("range", "Rayleigh number on the base length", air.rayleigh(rise, self.length), high=1e9),
            self.between_fins("Rayleigh number of the gap", air.rayleigh(rise, self.gap), 5, None),
            self.between_fins("fin length / base length", self.height / self.length, 0.01, 4.0),
        ]


class RingFins(Plume):
    description = (
        "Rings on a level tube in still air: Tsubouchi & Masuda between the rings (constants not confirmed "
        "against the paper); Churchill & Chu on the rims."
    )
    uncertainty = 0.25

    def __init__(self, surface: Surface) -> None:
        super().__init__(surface)
        self.tube = self.width / np.pi
        self.outer = self.tube + 2 * self.height

    def conductance(self, air: Air, rise: Array) -> Array:
        faces, tube = 2 * self.fin.face_area, self.surface.bare_area
        between = natural.ring_h(air, rise, self.gap, self.tube, self.outer)
        ends = natural.ring_h(air, rise, self.outer, self.tube, self.outer)  # as in a very wide gap
        rims = natural.cylinder_h(air, rise, self.outer) * self.count * (self.fin.area - faces)
        # Far from any ring the tube sheds as a bare one.
        open_tube = self.channels / np.maximum(self.count, 1) / (1 + (self.gap / self.outer) ** 2)
        tube_h = open_tube * between + (1 - open_tube) * self.bare_h(air, rise)
        return np.asarray(faces * (self.channels * between + (self.count > 0) * ends) + tube_h * tube + rims)

    def bare_h(self, air: Air, rise: Array) -> Array:
        return natural.cylinder_h(air, rise, self.tube)

    def ranges(self, air: Air, rise: Array) -> list[Check]:
        return [
            Check("range", "Rayleigh number on the ring diameter", air.rayleigh(rise, self.outer), high=1e9),
            self.between_fins("ring diameter / tube diameter", self.outer / self.tube, 1.67, None),
            self.between_fins(
                "Elenbaas number of the gap", air.rayleigh(rise, self.gap) * self.gap / self.outer, 1, None
            ),
        ]


@dataclass(frozen=True)
class StillAir(Cooling):
    model: "Natural"
    film: Air
    rise: Array

    def bare_h(self, rise: Array) -> Array:
        return np.asarray(self.model.factors.heat * self.model.plume.bare_h(self.model.air_at(rise), rise))

    def checks(self) -> list[Check]:
        return [*self.model.air_checks(self.film), *self.model.plume.ranges(self.film, self.rise)]

    def uncertainty(self) -> dict[str, Array | float]:
        return {"heat": self.model.plume.uncertainty}


class Natural(AirModel):
    name = "natural"
    keys = (
        Key(
            "orientation", "choice", "of a plate; a tube is level", default="vertical", choices=("vertical", "fins_up")
        ),
    )
    pairings: ClassVar[dict[tuple[str, str], dict[str, type[Plume]]]] = {
        ("rectangular", "plate"): {"vertical": Vertical, "fins_up": FinsUp},
        ("annular", "tube"): {"": RingFins},
    }

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        super().__init__(design, surface, factors)
        plumes = self.pairings[design["fins.shape"], design["base.shape"]]
        self.plume = plumes[design.get("convection.orientation", "")](surface)
        self.description = self.plume.description

    @classmethod
    def keys_for(cls, base: str) -> tuple[Key, ...]:
        return () if base == "tube" else cls.keys

    def solve(self, rise: Array, start: Cooling | None = None) -> Cooling:
        film = self.air_at(rise)
        return StillAir(self.factors.heat * self.plume.conductance(film, rise) / self.surface.area, self, film, rise)
