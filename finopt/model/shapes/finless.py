"""No fins: a plain plate or a bare tube."""

from typing import ClassVar

import numpy as np

from finopt.model.bases import NoBase, base_type
from finopt.model.declare import Design, Held
from finopt.model.shapes.fin import Conduction, Fin
from finopt.physics import Array


class Finless(Fin):
    """It has no size, no metal and no surface, and it carries no heat."""

    name = "none"
    form = "none"
    formulas: ClassVar = {}

    def __init__(self, design: Design, held: Held) -> None:
        self.tip, self.has_length, self.conductivity = "adiabatic", True, design["material.conductivity"]
        self.measure(design)

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        if base_type(design) is NoBase:
            return "fins", "is missing. Add fins, or a base for a plain plate or tube"
        return None

    def measure(self, design: Design) -> None:
        self.length = self.size = self.width = self.perimeter = self.half_thickness = np.zeros(())
        self.root_area = self.face_area = self.area = self.volume = np.zeros(())

    def solve(self, h: Array) -> Conduction:
        return Conduction(parameter=np.full((), np.nan), conductance=np.zeros(np.shape(h)))

    def solve_along(self, h: Array, x: Array, root: Array) -> Array:
        return np.full(np.broadcast(h, x, root).shape, root)
