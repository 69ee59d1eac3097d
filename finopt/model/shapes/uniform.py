"""Fins of constant section."""

from typing import ClassVar

import numpy as np

from finopt.model.declare import Check, Design, Held, Key, at_most, whole
from finopt.model.shapes.fin import (
    DIAMETER,
    EDGES,
    OUTER_DIAMETER,
    PLATE_KEYS,
    PROFILE,
    THICKNESS,
    BluntFin,
    Conduction,
    plate_width,
)
from finopt.physics import Array, fins


class UniformFin(BluntFin):
    """A subclass only has to give its section."""

    uniform = True
    formulas: ClassVar = {
        "m": "√(h P / (k A_c))",
        "area": "P L",
        "efficiency": "tanh(mL) / (mL)",
        "area.convective": "P L + A_c",
        "efficiency.convective": "√(h P k A_c) (tanh mL + β) / ((1 + β tanh mL) h A_f), β = h / (m k)",
        "efficiency.held": "√(h P k A_c) (cosh mL − θ_L / θ_b) / (h A_f sinh mL)",
    }

    def set_section(self, perimeter: Array, area: Array) -> None:
        self.perimeter, self.root_area = perimeter, area
        self.set_tip(area, perimeter)
        self.area = perimeter * self.corrected_length + self.tip_area
        self.volume = area * self.length

    def solve(self, h: Array) -> Conduction:
        """The usual tip has a shorter formula than the general one."""
        if self.tip != "convective":
            return super().solve(h)
        m = self.parameter(h)
        ml, tip_biot = m * self.length, h / (m * self.conductivity)
        conductance = fins.convective_tip_conductance(ml, self.axial_conductance * m, tip_biot)
        return Conduction(m, conductance, tip_ratio=lambda: fins.convective_tip_ratio(ml, tip_biot))

    def response(self, m: Array) -> fins.Response:
        return fins.uniform_response(m * self.corrected_length, self.axial_conductance * m)

    def modes(self, m: Array, x: Array) -> fins.Modes:
        return fins.uniform_modes(m * self.corrected_length, m * x)


class Rectangular(UniformFin):
    name = "rectangular"
    keys: ClassVar[tuple[Key, ...]] = (*PLATE_KEYS, PROFILE)

    def measure(self, design: Design) -> None:
        self.width = plate_width(design)
        edge = self.size if design["fins.edges"] == "convective" else np.zeros(())
        self.set_section(2 * (self.width + edge), self.width * self.size)


class Segmented(Rectangular):
    """Rings, each cut into as many rectangular blades as go round the tube."""

    name = "segmented"
    keys = (
        THICKNESS,
        Key("width", "length", "of one blade", words="blade width", required=True, typical=(0.003, 0.006)),
        EDGES,
        OUTER_DIAMETER,
    )
    form = "ring"
    bases = ("tube",)
    blades = True

    def __init__(self, design: Design, held: Held) -> None:
        super().__init__(design, held)
        self.circumference = np.pi * design["base.diameter"]
        self.capacities = {"blades": self.circumference / self.width}
        self.pieces = whole(self.capacities["blades"], held.get("blades"))
        self.face_area = self.width * self.length

    def checks(self) -> list[Check]:
        fault = "no blade fits: it is wider than the tube's circumference. Make it narrower"
        return [
            *super().checks(),
            at_most("blade width / circumference", self.width, self.circumference, "fins.width", fault),
        ]


class Pin(UniformFin):
    name = "pin"
    keys: ClassVar[tuple[Key, ...]] = (DIAMETER, PROFILE)
    form = "pin"
    size_key = "fins.diameter"
    round = True

    def measure(self, design: Design) -> None:
        self.set_section(np.pi * self.size, np.pi / 4 * self.size**2)


class SquarePin(Pin):
    name = "square_pin"
    keys = (DIAMETER,)
    round = False

    def measure(self, design: Design) -> None:
        self.set_section(4 * self.size, self.size**2)


class Custom(UniformFin):
    """Any constant section. It is spaced and drawn as the square of the same area."""

    name = "custom"
    keys = (
        Key(
            "perimeter",
            "length",
            "wetted perimeter of the section",
            words="fin perimeter",
            required=True,
            typical=(0.012, 0.018),
        ),
        Key("area", "area", "of the section", words="fin section", required=True, typical=(4e-6, 9e-6)),
    )
    form = "pin"
    size_key = "fins.area"

    def measure(self, design: Design) -> None:
        self.size = np.sqrt(design["fins.area"])
        self.set_section(design["fins.perimeter"], design["fins.area"])
