"""A level tube, with rings or bare, in a still fluid."""

import numpy as np

from finopt.model.convection.base import Direction
from finopt.model.convection.faces import mean_gap
from finopt.model.convection.plumes.base import MAX_RAYLEIGH, Plume
from finopt.model.declare import Check
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.physics.fluid import Fluid
from finopt.physics.natural import Buoyancy, NaturalFlow, RingGap, cylinder_h


class TubePlume(Plume):
    description = (
        "Rings on a level tube in still air: Tsubouchi & Masuda between the rings (constants not confirmed "
        "against the paper); Churchill & Chu on the rims and the bare tube."
    )
    error = 0.25
    words = "the tube level"
    gravity = Direction("gravity", "onto")

    def __init__(self, surface: Surface) -> None:
        super().__init__(surface)
        fin, gap, spaces = surface.fin, mean_gap(surface), np.maximum(self.count - 1, 0)
        self.tube = surface.base.across.length / np.pi
        self.outer = self.tube + 2 * fin.length
        self._gap = RingGap(gap, self.tube, self.outer)
        self._end = RingGap(self.outer, self.tube, self.outer)  # the two outward faces shed as in a very wide gap
        # The tube sheds as the rings' faces do where they are close, and as a bare one far from any.
        enclosed = spaces / np.maximum(self.count, 1) / (1 + (gap / self.outer) ** 2)
        faces = 2 * fin.face_area
        self._gap_area, self._end_area = faces * spaces + enclosed * surface.bare_area, faces * (self.count > 0)
        self._tube_area, self._rim_area = (1 - enclosed) * surface.bare_area, self.count * (fin.area - faces)

    def flow(self, film: Fluid, rise: Array) -> NaturalFlow:
        buoyancy = Buoyancy(film, rise)
        faces = self._gap.h(buoyancy) * self._gap_area + self._end.h(buoyancy) * self._end_area
        tube, rims = cylinder_h(buoyancy, self.tube), cylinder_h(buoyancy, self.outer)
        return NaturalFlow(faces + tube * self._tube_area + rims * self._rim_area)

    def bare_h(self, film: Fluid, rise: Array) -> Array:
        return cylinder_h(Buoyancy(film, rise), self.tube)

    def ranges(self, buoyancy: Buoyancy) -> list[Check]:
        return [
            Check("range", "Rayleigh number on the ring diameter", buoyancy.rayleigh(self.outer), high=MAX_RAYLEIGH),
            self.between_fins("ring diameter / tube diameter", self.outer / self.tube, 1.67),
            self.between_fins("Elenbaas number of the gap", self._gap.elenbaas(buoyancy), 1),
        ]
