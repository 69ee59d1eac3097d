"""What every fin shape provides, and the tip conditions, which are the same for all."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.model.bases import NoBase, base_type
from finopt.model.declare import FREE, Check, Design, Held, Key, Part, at_most
from finopt.physics import Array, fins

TOUCHING = 1e-9  # m: a distance that counts as none
VANISHING_H = 1e-30  # W/m²K. At h = 0 the solutions are 0 / 0, and at this h they equal their limits to rounding
FREE_TIPS = ("convective", "corrected", "adiabatic")
TIPS = (*FREE_TIPS, "infinite")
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
WIDTH = Key("width", "length", "along the base; by default base.length", words="fin width", typical=(0.03, 0.06))
PLATE_KEYS = (THICKNESS, WIDTH, EDGES)


class Conduction(NamedTuple):
    """One fin at a given h. The heat into its root is `conductance` θ_root − `offset`, in W."""

    parameter: Array  # m at the root, 1/m
    conductance: Array
    offset: Array | None = None  # due to a held tip
    tip_ratio: Callable[[], Array] | None = None  # gives θ_tip / θ_root, where the solution has a quick way to it


class Fin(Part, ABC):
    """The geometry and conduction of one fin, for a batch of designs. Lengths are in m."""

    form: ClassVar[Literal["plate", "pin", "ring", "none"]] = "plate"  # decides how fins stand and how air passes
    bases: ClassVar[tuple[str, ...]] = ("plate", "tube", NoBase.name)
    tips: ClassVar[tuple[str, ...]] = (*TIPS, HELD)
    size_key: ClassVar[str] = "fins.thickness"
    round: ClassVar[bool] = False
    uniform: ClassVar[bool] = False  # in section, from root to tip
    blades: ClassVar[bool] = False  # each counted fin is cut into `pieces`
    formulas: ClassVar[dict[str, str]]  # m, η_f and A_f in words, for the report

    width: Array  # along the base, or of one blade
    root_area: Array  # A_c
    perimeter: Array  # P, wetted, at the root
    area: Array  # A_f
    volume: Array
    face_area: Array  # one side of a flat fin
    tip_area_real: Array = np.zeros(())  # whether or not it convects
    pieces: Array = np.ones(())  # separate bodies in each counted fin

    bulge: float = 1.0  # greatest thickness over that at the root
    capacities: Held = FREE  # the derived counts of one fin, before rounding down
    diameters: tuple[Array, Array] | None = None  # of the tube and over the fins, if they give the length

    def __init__(self, design: Design, held: Held) -> None:
        self.tip: str = design["fins.tip"]
        self.length: Array = design.get("fins.length", np.float64(np.nan))
        if "fins.outer_diameter" in design:
            tube, outer = self.diameters = design["base.diameter"], design["fins.outer_diameter"]
            self.length = np.maximum((outer - tube) / 2, TOUCHING)
        self.has_length = "fins.length" in design or bool(self.diameters)
        self.conductivity: Array = design["material.conductivity"]
        self.size: Array = design[self.size_key]  # thickness or diameter at the root
        self.measure(design)

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        base = base_type(design)
        if base.name not in cls.bases:
            return "fins.shape", f"{cls.name} fins need a tube. Give base: {{shape: tube, diameter: ..., length: ...}}"
        if design["fins.tip"] not in cls.tips:
            return "fins.tip", f"a {cls.name} fin cannot have this tip. Use {', '.join(FREE_TIPS)} or another shape"
        if base is NoBase and WIDTH in cls.keys and "fins.width" not in design:
            return "fins.width", "is missing. A fin with no base needs one, such as width: 1 m"
        return None

    @abstractmethod
    def measure(self, design: Design) -> None:
        """Set the areas and the volume."""

    @abstractmethod
    def solve(self, h: Array) -> Conduction:
        """The fin equation, for h above zero."""

    @abstractmethod
    def solve_along(self, h: Array, x: Array, root: Array) -> Array:
        """θ at the distance `x` from the root, where it is `root`, for h above zero."""

    def conduct(self, h: Array) -> Conduction:
        """The fin at any h, in W/m²K. At h = 0 it carries no heat, unless to a held tip."""
        if h.min() > 0:
            return self.solve(h)
        solved, still = self.solve(np.maximum(h, VANISHING_H)), h <= 0
        conductance = solved.conductance if self.tip == HELD else np.where(still, 0.0, solved.conductance)
        return solved._replace(parameter=np.where(still, 0.0, solved.parameter), conductance=conductance)

    def rise_along(self, h: Array, x: Array, root: Array) -> Array:
        """The same as `solve_along`, at any h."""
        return self.solve_along(np.maximum(h, VANISHING_H), x, root)

    def parameter(self, h: Array) -> Array:
        """m = √(h P / (k A_c)), at the root."""
        return np.asarray(np.sqrt(h * self.perimeter / self.axial_conductance))

    @cached_property
    def axial_conductance(self) -> Array:
        """k A_c at the root, W m/K."""
        return np.asarray(self.conductivity * self.root_area)

    @property
    def free_end(self) -> bool:
        """Whether the fin ends in the air: it is neither endless nor held."""
        return self.tip in FREE_TIPS

    @cached_property
    def half_thickness(self) -> Array:
        """The metal behind each m² of the fin's surface."""
        return np.asarray(self.root_area / self.perimeter if self.tip == "infinite" else self.volume / self.area)

    @property
    def mean_size(self) -> Array:
        """Thickness or diameter, averaged over the length: what the air meets."""
        return self.size

    def taper(self, share: Array) -> Array:
        """Thickness over that at the root, `share` of the way to the tip."""
        return np.ones_like(share)

    def corners(self) -> Array | None:
        """The shares of the length between which the sides are straight; None if they curve."""
        return np.array([0.0, 1.0])

    def checks(self) -> list[Check]:
        if not self.diameters:
            return []
        fault = "is no larger than the tube, which leaves no fin. Make it more than base.diameter"
        tube, outer = self.diameters
        return [at_most("tube / ring diameter", tube + 2 * TOUCHING, outer, "fins.outer_diameter", fault)]


class BluntFin(Fin):
    """A fin with a tip face. Subclasses solve for an insulated tip; the other conditions follow here."""

    corrected_length: Array  # L_c, for which the equation is solved: longer than the real one under a corrected tip
    tip_area: Array  # the part of A_f that is the tip face

    def __init__(self, design: Design, held: Held) -> None:
        super().__init__(design, held)
        if self.tip == HELD:
            self.held_rise: Array = design["fins.tip.temperature"] - design["ambient.temperature"]

    def set_tip(self, area: Array, perimeter: Array) -> None:
        """Apply the tip condition to a tip face of this area and wetted perimeter."""
        self.tip_area_real = area
        self.tip_area = area if self.tip == "convective" else np.zeros(())
        self.corrected_length = self.length + area / perimeter if self.tip == "corrected" else self.length

    @abstractmethod
    def response(self, m: Array) -> fins.Response:
        """The solution with an insulated tip, for the fin parameter `m` at the root."""

    @abstractmethod
    def modes(self, m: Array, x: Array) -> fins.Modes:
        """The two solutions at the distance `x` from the root."""

    def endless(self, m: Array, x: Array) -> tuple[Array, Array]:
        """The conductance of an endless fin, and θ / θ_root at `x`."""
        return self.axial_conductance * m, np.exp(-m * x)

    def solve(self, h: Array) -> Conduction:
        m = self.parameter(h)
        if self.tip == "infinite":
            conductance, _ = self.endless(m, np.zeros(()))
            return Conduction(m, conductance)
        fin = self.response(m)
        if self.tip == HELD:
            root_to_tip = fin.tip_ratio * fin.tip_conductance
            return Conduction(m, fin.conductance + fin.tip_ratio * root_to_tip, root_to_tip * self.held_rise)
        if self.tip == "corrected":  # the real tip lies short of the solution's end
            return Conduction(m, fin.conductance)
        conductance, tip_ratio = fin.conductance, fin.tip_ratio
        if self.tip == "convective":
            conductance, tip_ratio = fins.with_tip_loss(fin, h * self.tip_area)
        return Conduction(m, conductance, tip_ratio=lambda: tip_ratio)

    def solve_along(self, h: Array, x: Array, root: Array) -> Array:
        m = self.parameter(h)
        if self.tip == "infinite":
            _, share = self.endless(m, x)
            return np.asarray(root * share)
        modes = self.modes(m, x)
        if self.tip in ("adiabatic", "corrected"):
            return np.asarray(root * modes.insulated)
        fin = self.response(m)
        if self.tip == HELD:
            tip = self.held_rise
        else:
            _, tip_ratio = fins.with_tip_loss(fin, h * self.tip_area)
            tip = root * tip_ratio
        return np.asarray(root * modes.insulated + (tip - root * fin.tip_ratio) * modes.driven)


def plate_width(design: Design) -> Array:
    width: Array = design["fins.width"] if "fins.width" in design else design["base.length"]
    return width
