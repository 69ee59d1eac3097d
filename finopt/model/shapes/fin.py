"""What every fin shape provides, and the tip conditions, which are the same for all."""

from abc import ABC, abstractmethod
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from finopt.model.declare import FREE, Check, Design, Held, Key, Part, at_most
from finopt.physics import Array, fins

TOUCHING = 1e-9  # m: a distance that counts as none
TIPS = ("convective", "corrected", "adiabatic", "infinite")
HELD = "held"  # the tip condition that a study writes as {temperature: ...}
FIN_KEYS = (
    Key(
        "length",
        "length",
        "root to tip; `height` is the same key",
        words="fin height",
        required=True,
        typical=(0.01, 0.045),
        way_to_give="height",
    ),
    Key("tip", "tip", "the tip condition, or {temperature: ...}", words="fin tip", default="convective", choices=TIPS),
    Key(
        "contact_resistance",
        "area_resistance",
        "at the root",
        words="joint at the root",
        default=0.0,
        zero=True,
        typical=(1e-5, 1e-4),
    ),
)
THICKNESS = Key("thickness", "length", "at the root", words="fin thickness", required=True, typical=(0.001, 0.0025))
DIAMETER = Key(
    "diameter",
    "length",
    "at the root; the side of a square pin",
    words="pin diameter",
    required=True,
    typical=(0.002, 0.004),
)
EDGES = Key(
    "edges",
    "choice",
    "whether the narrow faces lose heat",
    words="fin edges",
    default="convective",
    choices=("convective", "adiabatic"),
)
OUTER_DIAMETER = Key(
    "outer_diameter",
    "length",
    "over the fins, in place of length",
    words="ring diameter",
    typical=(0.04, 0.06),
    way_to_give="height",
)
PROFILE = Key(
    "profile", "profile", "[[share of the length, share of the size at the root], ...], or {file}", words="fin profile"
)
PLATE_KEYS = (
    THICKNESS,
    Key("width", "length", "along the base; by default base.length", words="fin width", typical=(0.03, 0.06)),
    EDGES,
)


class Conduction(NamedTuple):
    """One fin at a given h. Heat in is `conductance` θ_root − `offset`; the offset is due to a held tip."""

    parameter: Array
    conductance: Array
    offset: Array | None = None
    tip_ratio: Array | None = None  # θ_tip / θ_root, where it comes with the solution


class Fin(Part, ABC):
    """The geometry and conduction of one fin, for a batch of designs."""

    form: ClassVar[Literal["plate", "pin", "ring", "none"]] = "plate"  # decides how fins stand and how air passes
    bases: ClassVar[tuple[str, ...]] = ("plate", "tube", "none")
    tips: ClassVar[tuple[str, ...]] = (*TIPS, HELD)
    size_key: ClassVar[str] = "fins.thickness"
    round: ClassVar[bool] = False
    uniform: ClassVar[bool] = False
    formulas: ClassVar[dict[str, str]]  # m, η_f and A_f in words, for the report

    width: Array  # along the base
    root_area: Array
    perimeter: Array  # wetted, at the root
    area: Array  # A_f
    volume: Array
    face_area: Array  # one side of a flat fin
    tip_area_real: Array = np.zeros(())  # whether or not it convects
    pieces: Array = np.ones(())  # separate bodies in each counted fin

    bulge: float = 1.0  # greatest thickness over that at the root
    capacities: Held = FREE  # the derived counts of one fin, before rounding down

    def __init__(self, design: Design, held: Held) -> None:
        self.tip: str = design["fins.tip"]
        self.length: Array = design.get("fins.length", np.float64(np.nan))
        self.diameters: tuple[Array, Array] | None = None  # of the tube and over the fins, if they give the length
        if "fins.outer_diameter" in design:
            self.diameters = design["base.diameter"], design["fins.outer_diameter"]
            self.length = np.maximum(self.diameters[1] - self.diameters[0], 2 * TOUCHING) / 2
        self.has_length = "fins.length" in design or bool(self.diameters)
        self.conductivity: Array = design["material.conductivity"]
        self.size: Array = design[self.size_key]
        self.measure(design)

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        base = design.get("base.shape", "none")
        if base not in cls.bases:
            return (
                "fins.shape",
                f"{cls.name} fins need a tube. Give base: {{shape: tube, diameter: ..., length: ...}}",
            )
        if design["fins.tip"] not in cls.tips:
            return (
                "fins.tip",
                f"a {cls.name} fin cannot have this tip. Use {', '.join(cls.tips[:3])} or another shape",
            )
        if base == "none" and PLATE_KEYS[1] in cls.keys and "fins.width" not in design:
            return "fins.width", "is missing. A fin with no base needs one, such as width: 1 m"
        return None

    @abstractmethod
    def measure(self, design: Design) -> None:
        """Set the areas and the volume."""

    @abstractmethod
    def conduct(self, h: Array) -> Conduction: ...

    @abstractmethod
    def rise_along(self, h: Array, x: Array, root: Array) -> Array:
        """θ at distance `x` from the root, where it is `root`."""

    def taper(self, share: Array) -> Array:
        """Thickness over that at the root, `share` of the way to the tip."""
        return np.ones_like(share)

    def corners(self) -> Array | None:
        """The shares of the length between which the sides are straight; None if they curve."""
        return np.array([0.0, 1.0])

    @property
    def mean_size(self) -> Array:
        """Thickness or diameter, averaged over the length: what the air meets."""
        return self.size

    def parameter(self, h: Array) -> Array:
        return np.asarray(np.sqrt(h * self.perimeter / (self.conductivity * self.root_area)))

    def checks(self) -> list[Check]:
        if not self.diameters:
            return []
        fault = "is no larger than the tube, which leaves no fin. Make it more than base.diameter"
        tube, outer = self.diameters
        return [at_most("tube / ring diameter", tube + 2 * TOUCHING, outer, "fins.outer_diameter", fault)]


class BluntFin(Fin):
    """A fin with a tip face. Subclasses solve for an insulated tip; the other conditions follow here."""

    reach: Array  # the length that is solved for: longer than the real one under a corrected tip
    tip_area: Array  # the part of A_f that is the tip face

    def __init__(self, design: Design, held: Held) -> None:
        super().__init__(design, held)
        if self.tip == HELD:
            self.held_rise: Array = design["fins.tip.temperature"] - design["ambient.temperature"]

    def end(self, tip_area: Array, tip_perimeter: Array) -> None:
        """Apply the tip condition to the geometry."""
        self.tip_area_real = tip_area
        self.tip_area = tip_area if self.tip == "convective" else np.zeros(())
        self.reach = self.length + tip_area / tip_perimeter if self.tip == "corrected" else self.length

    @abstractmethod
    def response(self, m: Array) -> fins.Response: ...

    @abstractmethod
    def modes(self, m: Array, x: Array) -> fins.Modes: ...

    def endless(self, m: Array, x: Array) -> tuple[Array, Array]:
        """Conductance of an endless fin, and θ / θ_root at `x`."""
        return self.conductivity * self.root_area * m, np.exp(-m * x)

    def conduct(self, h: Array) -> Conduction:
        m = self.parameter(h)
        if self.tip == "infinite":
            return Conduction(m, self.endless(m, np.zeros(()))[0])
        fin = self.response(m)
        if self.tip == HELD:
            through = fin.tip_ratio * fin.tip_conductance
            return Conduction(m, fin.conductance + fin.tip_ratio * through, through * self.held_rise)
        if self.tip == "convective":
            conductance, ratio = fins.with_tip_loss(fin, h * self.tip_area)
            return Conduction(m, conductance, tip_ratio=ratio)
        return Conduction(m, fin.conductance, tip_ratio=fin.tip_ratio if self.tip == "adiabatic" else None)

    def rise_along(self, h: Array, x: Array, root: Array) -> Array:
        m = self.parameter(h)
        if self.tip == "infinite":
            return np.asarray(root * self.endless(m, x)[1])
        modes = self.modes(m, x)
        if self.tip in ("adiabatic", "corrected"):
            return np.asarray(root * modes.insulated)
        fin = self.response(m)
        tip = self.held_rise if self.tip == HELD else root * fins.with_tip_loss(fin, h * self.tip_area)[1]
        return np.asarray(root * modes.insulated + (tip - root * fin.tip_ratio) * modes.driven)


def plate_width(design: Design) -> Array:
    width: Array = design["fins.width"] if "fins.width" in design else design["base.length"]
    return width
