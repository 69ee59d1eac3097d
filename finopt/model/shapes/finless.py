"""What stands in for the fins of a plain plate or a bare tube."""

from typing import ClassVar

import numpy as np

from finopt.model.declare import Design, Held
from finopt.model.shapes.fin import TOUCHING
from finopt.model.shapes.uniform import UniformFin


class Finless(UniformFin):
    """A speck of a fin, of which the surface has none. It keeps every formula finite."""

    name = "none"
    form = "none"
    formulas: ClassVar = {}

    def __init__(self, design: Design, held: Held) -> None:
        speck = dict.fromkeys(("fins.length", "fins.thickness"), np.float64(TOUCHING))
        super().__init__({**design, **speck, "fins.tip": "adiabatic"}, held)

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        return None if "base.shape" in design else ("fins", "is missing. Add fins, or a base for a plain plate or tube")

    def measure(self, design: Design) -> None:
        self.width = design.get("base.length", self.size)
        self.face_area = self.size**2
        self.set_section(4 * self.size, self.size**2)
