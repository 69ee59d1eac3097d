"""Rings of constant thickness on a tube."""

from typing import ClassVar

import numpy as np

from finopt.model.declare import Design
from finopt.model.shapes.fin import OUTER_DIAMETER, PROFILE, THICKNESS, BluntFin
from finopt.physics import Array, fins


class Annular(BluntFin):
    name = "annular"
    keys = (THICKNESS, OUTER_DIAMETER, PROFILE)
    form = "ring"
    bases = ("tube",)
    formulas: ClassVar = {
        "m": "√(2h / (k t))",
        "area": "2π ((r₁ + L)² − r₁²)",
        "efficiency": "2r₁ [I₁(mr₂) K₁(mr₁) − K₁(mr₂) I₁(mr₁)] / (m (r₂² − r₁²) [I₀(mr₁) K₁(mr₂) + I₁(mr₂) K₀(mr₁)])",
    }

    def measure(self, design: Design) -> None:
        self.radius = design["base.diameter"] / 2
        self.perimeter = 4 * np.pi * self.radius
        self.root_area = 2 * np.pi * self.radius * self.size
        rim = 2 * np.pi * (self.radius + self.length)
        self.set_tip(rim * self.size, 2 * rim)
        self.face_area = np.pi * self.length * (2 * self.radius + self.length)
        self.area = 2 * np.pi * self.corrected_length * (2 * self.radius + self.corrected_length) + self.tip_area
        self.volume = self.face_area * self.size

    def response(self, m: Array) -> fins.Response:
        return fins.bessel_response(m * self.radius, m * self.corrected_length, self.axial_conductance * m)

    def modes(self, m: Array, x: Array) -> fins.Modes:
        return fins.bessel_modes(m * self.radius, m * self.corrected_length, m * x)

    def endless(self, m: Array, x: Array) -> tuple[Array, Array]:
        conductance = self.axial_conductance * m * fins.endless_ring_factor(m * self.radius)
        return conductance, fins.endless_ring_profile(m * self.radius, m * x)
