"""What every model of h provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from finopt.model.declare import Check, Design, Factors, Key, Part, Step
from finopt.model.fans import FanCurves
from finopt.model.shapes import shape_of
from finopt.model.shapes.fin import TIPS
from finopt.model.surface import Surface
from finopt.model.surroundings import surroundings_of
from finopt.physics import Array, air
from finopt.physics.roots import TOLERANCE
from finopt.physics.warming import Stream

FORMS = {"plate": ("plate", "pin", "none"), "tube": ("ring", "none")}  # that the air models cover, by base
UNCOVERED = ("custom", "segmented")


class Direction(NamedTuple):
    """What moves the fluid, and which way that points in the surface's own frame."""

    cause: Literal["airflow", "gravity"]
    way: Literal["along", "against", "across", "onto", "away"]
    """`along` and `against` the base's length, `across` it, `onto` the base from the tips, or `away` from it."""


@dataclass(frozen=True)
class Cooling(ABC):
    """A model of h, solved for a batch at one rise. `h` is the mean over A_t, referred to the ambient temperature."""

    h: Array

    @abstractmethod
    def bare_h(self, rise: Array) -> Array:
        """h that the base would have with no fins, at this rise."""

    def back_h(self, rise: Array) -> Array:
        """On an exposed back and edges at this rise: what they add to the heat, over their area."""
        return self.h

    @property
    def converged(self) -> Array:
        return np.ones((), bool)

    def checks(self) -> list[Check]:
        return []

    def results(self, heat: Array, convected: Array) -> dict[str, Array]:
        """Results of the model's own."""
        return {}

    def stream(self) -> Stream | None:
        """How the air warms along the base's length; None if h is taken as even."""
        return None

    def uncertainty(self) -> dict[str, Array | float]:
        """Half-widths of the model's own error, by the field of `Factors` that they apply to."""
        return {}

    def steps(self) -> list[Step]:
        """What a reader needs in order to check h by hand."""
        return []

    def fan_curves(self) -> FanCurves | None:
        """A running fan against what it drives, for a batch of one."""
        return None

    def notes(self) -> list[str]:
        """What the user should know about a batch of one."""
        return []


class Convection(Part, ABC):
    """A model of h on one surface. It keeps nothing between calls."""

    words: ClassVar[str]  # what people read for it
    predicts_h: ClassVar[bool] = False  # from a correlation, good to a tenth or so; otherwise the user states it
    depends_on_rise: ClassVar[bool] = False  # so that h and the surface's temperature are found together
    default_finish: ClassVar[str | None] = None  # with none, a study with no finish has no radiation
    ambient_keys: ClassVar[tuple[str, ...]] = ("temperature",)  # those of `ambient` that it reads
    rugged: bool = False  # may give several separate optima
    driven: bool = False  # the flow, and so h, hardly depends on the rise
    one_of: ClassVar[tuple[str, ...]] = ()  # keys of which a study gives exactly one
    description: str

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        self.design, self.surface, self.factors = design, surface, factors

    @classmethod
    def keys_for(cls, base: str) -> tuple[Key, ...]:
        """The keys that apply on this kind of base."""
        return cls.keys

    def envelope(self, of_surface: Array) -> Array:
        """The volume of the box round the surface and whatever cools it, m³."""
        return of_surface

    def mounting(self) -> list[str]:
        """What is assumed of the air, in a few words each."""
        return []

    def direction(self) -> Direction | None:
        """None where h is stated."""
        return None

    @abstractmethod
    def solve(self, rise: Array, start: Cooling | None = None, tolerance: float = TOLERANCE) -> Cooling:
        """The state with the surface at this mean rise over ambient. `start` is a state nearby, to save work."""


class AirModel(Convection):
    """A model that finds h from the air, with properties at the film temperature."""

    predicts_h = depends_on_rise = True
    default_finish = "bare"
    ambient_keys = ("temperature", "pressure", "altitude")

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        super().__init__(design, surface, factors)
        self.surroundings = surroundings_of(design)
        self.ambient, self.pressure = self.surroundings.temperature, self.surroundings.pressure

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        fin, base = shape_of(design), design.get("base.shape", "none")
        if fin.form not in FORMS.get(base, ()) or fin.name in UNCOVERED:
            where = "with no base" if base == "none" else f"on a {base}"
            return "convection.model", (
                f"{cls.name} has no sound correlation for {fin.name} fins {where}: none that could be confirmed is "
                "accurate enough to design on. Use plates or pins on a plate, or annular fins on a tube; or give your "
                "own h with model: constant"
            )
        if design.get("fins.tip", TIPS[0]) not in TIPS[:3]:
            return "fins.tip", f"{cls.name} convection needs fins with a free end. Use {', '.join(TIPS[:3])}"
        if "fins.width" in design and not np.allclose(design["fins.width"], design["base.length"], atol=0):
            return "fins.width", f"{cls.name} convection needs fins that run the whole base. Remove this key"
        return None

    def air_at(self, rise: Array) -> air.Air:
        return air.air_at(self.ambient + rise / 2, self.pressure)

    def air_checks(self, film: air.Air) -> list[Check]:
        return [
            Check("range", "film temperature", film.temperature, *air.TEMPERATURE_RANGE, "temperature"),
            Check("range", "air pressure", self.pressure, *air.PRESSURE_RANGE, "pressure"),
        ]
