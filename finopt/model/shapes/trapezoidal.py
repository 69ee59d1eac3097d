"""Straight fins that taper to a blunt tip."""

from typing import ClassVar

import numpy as np

from finopt.model.declare import Check, Design, Key, at_most
from finopt.model.shapes.fin import FREE_TIPS, HELD, PLATE_KEYS, BluntFin, plate_width
from finopt.physics import Array, fins


class Trapezoidal(BluntFin):
    name = "trapezoidal"
    keys = (
        *PLATE_KEYS,
        Key("tip_thickness", "length", "at the tip", required=True, zero=True, typical=(0.0003, 0.001)),
    )
    tips = (*FREE_TIPS, HELD)
    formulas: ClassVar = {
        "m": "√(2h (1 + edges / faces) / (k t))",
        "area": "2w √(L² + (t − t_e)²/4) + edges",
        "efficiency": "[I₁(p) K₁(q) − K₁(p) I₁(q)] / (mL [I₀(p) K₁(q) + K₀(p) I₁(q)]), "
        "p = 2mL t / (t − t_e), q = p √(t_e / t)",
    }

    def measure(self, design: Design) -> None:
        self.width, self.tip_thickness = plate_width(design), design["fins.tip_thickness"]
        edges = 1.0 if design["fins.edges"] == "convective" else 0.0  # the share of their area that counts
        self.set_tip(self.width * self.tip_thickness, 2 * (self.width + edges * self.tip_thickness))
        mean = self.mean_size
        self.slant = np.hypot(1, (self.size - self.tip_thickness) / (2 * self.corrected_length))  # a face over L
        self.perimeter = 2 * (self.width + edges * mean / self.slant)
        self.area = self.perimeter * self.corrected_length * self.slant + self.tip_area
        self.root_area, self.volume = self.width * self.size, self.width * mean * self.length
        # The Bessel solution is singular at the triangle and the rectangle; this close, it equals them.
        self.tip_share = np.clip(self.tip_thickness / self.size, 1e-14, 1 - 1e-8)

    def _argument(self, m: Array, x: Array) -> tuple[Array, Array]:
        """The Bessel argument at the root, and its change up to `x`."""
        thinning = np.sqrt(np.maximum(1 - (1 - self.tip_share) * x / self.corrected_length, self.tip_share))
        return 2 * m * self.corrected_length / (1 - self.tip_share), -2 * m * x / (1 + thinning)

    def response(self, m: Array) -> fins.Response:
        flat = fins.bessel_response(*self._argument(m, self.corrected_length), self.axial_conductance * m)
        return flat._replace(conductance=flat.conductance * self.slant)

    def modes(self, m: Array, x: Array) -> fins.Modes:
        return fins.bessel_modes(*self._argument(m, self.corrected_length), self._argument(m, x)[1])

    def taper(self, share: Array) -> Array:
        return np.asarray(1 + (self.tip_thickness / self.size - 1) * share)

    @property
    def mean_size(self) -> Array:
        return np.asarray((self.size + self.tip_thickness) / 2)

    def checks(self) -> list[Check]:
        fault = "the tip is thicker than the root. Make it at most fins.thickness"
        return [at_most("tip / root thickness", self.tip_thickness, self.size, "fins.tip_thickness", fault)]
