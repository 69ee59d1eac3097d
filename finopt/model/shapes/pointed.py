"""Fins that taper to nothing. With no tip face, the convective, corrected and adiabatic tips coincide."""

from collections.abc import Callable
from typing import ClassVar

import numpy as np

from finopt.model.declare import Design
from finopt.model.shapes.fin import DIAMETER, FREE_TIPS, PLATE_KEYS, Conduction, Fin, plate_width
from finopt.physics import Array, fins


class PointedFin(Fin):
    """A subclass gives its geometry, and the two functions of mL that solve it."""

    tips = FREE_TIPS
    power: ClassVar[int]  # thickness grows as this power of the distance from the tip
    efficiency: ClassVar[Callable[[Array], Array]]  # η_f
    temperature: ClassVar[Callable[[Array, Array], Array]]  # θ / θ_root, at a share of the length from the tip

    def solve(self, h: Array) -> Conduction:
        m = self.parameter(h)
        return Conduction(m, type(self).efficiency(m * self.length) * h * self.area)

    def solve_along(self, h: Array, x: Array, root: Array) -> Array:
        from_tip = np.maximum(1 - x / self.length, 0)
        return np.asarray(root * type(self).temperature(self.parameter(h) * self.length, from_tip))

    def taper(self, share: Array) -> Array:
        return np.asarray((1 - share) ** self.power)

    def corners(self) -> Array | None:
        return super().corners() if self.power == 1 else None

    @property
    def mean_size(self) -> Array:
        return np.asarray(self.size / (self.power + 1))


class Triangular(PointedFin):
    name = "triangular"
    keys = PLATE_KEYS
    power = 1
    efficiency = fins.triangular_efficiency
    temperature = fins.triangular_profile
    formulas: ClassVar = {
        "m": "√(2h (1 + edges / faces) / (k t))",
        "area": "2w √(L² + t²/4) + edges",
        "efficiency": "I₁(2mL) / (mL I₀(2mL))",
    }

    def slant(self) -> Array:
        """The length of one face, from root to tip."""
        return np.asarray(np.hypot(self.length, self.size / 2))

    def measure(self, design: Design) -> None:
        self.width = plate_width(design)
        side = self.size * self.length / (self.power + 1)
        faces = 2 * self.width * self.slant()
        self.area = faces + 2 * side if design["fins.edges"] == "convective" else faces
        self.perimeter = 2 * self.width * self.area / faces
        self.root_area, self.volume = self.width * self.size, self.width * side


class Parabolic(Triangular):
    name = "parabolic"
    power = 2
    efficiency = fins.parabolic_efficiency
    temperature = fins.parabolic_profile
    formulas: ClassVar = {
        **Triangular.formulas,
        "area": "w [C L + (L²/t) ln(t/L + C)] + edges, C = √(1 + t²/L²)",
        "efficiency": "2 / (1 + √(1 + 4m²L²))",
    }

    def slant(self) -> Array:
        return np.asarray(self.length * fins.parabolic_arc(self.size / self.length))


class ConicalPin(PointedFin):
    name = "conical_pin"
    keys = (DIAMETER,)
    form = "pin"
    size_key = "fins.diameter"
    round = True
    power = 1
    efficiency = fins.conical_efficiency
    temperature = fins.conical_profile
    formulas: ClassVar = {"m": "√(4h / (k D))", "area": "(πD/2) √(L² + D²/4)", "efficiency": "2 I₂(2mL) / (mL I₁(2mL))"}

    def surface(self) -> Array:
        """A_f."""
        return np.asarray(self.perimeter / 2 * np.hypot(self.length, self.size / 2))

    def measure(self, design: Design) -> None:
        self.perimeter, self.root_area = np.pi * self.size, np.pi / 4 * self.size**2
        self.area = self.surface()
        self.volume = self.root_area * self.length / (2 * self.power + 1)


class ParabolicPin(ConicalPin):
    name = "parabolic_pin"
    power = 2
    efficiency = fins.parabolic_pin_efficiency
    temperature = fins.parabolic_pin_profile
    formulas: ClassVar = {
        **ConicalPin.formulas,
        "area": "(πL³/8D) [(1 + 2s²) √(1 + s²) − asinh(s) / s], s = D/L",
        "efficiency": "2 / (1 + √(1 + 4m²L²/9))",
    }

    def surface(self) -> Array:
        return np.asarray(self.perimeter * self.length * fins.parabolic_pin_area(self.size / self.length))
