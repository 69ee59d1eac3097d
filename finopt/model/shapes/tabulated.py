"""Plates, pins and rings whose thickness is given by a table, `fins.profile`."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from finopt.model.declare import Design
from finopt.model.shapes.fin import HELD, PLATE_KEYS, TIPS, BluntFin, plate_width
from finopt.physics import Array, fins, profiles


class Profile:
    """Rows of (share of the length, share of the root's size), from (0, 1) to the tip."""

    def __init__(self, points: Array) -> None:
        self.points, self.slices = points, profiles.sliced(points)


class TabulatedFin(BluntFin):
    """Arrays over slices have the slice as their first axis and the design as their last."""

    tips = (*TIPS[:3], HELD)
    formulas: ClassVar = {
        "m": "√(h P / (k A_c)), at the root",
        "area": "the sloping faces of the profile",
        "efficiency": "d/dx(k A dθ/dx) = h θ dA_s/dx, solved slice by slice",
    }

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        if design["fins.tip"] == "infinite":
            return "fins.tip", "a fin with a profile has an end. Remove fins.profile, or use tip: convective"
        if design["fins.tip"] == HELD and design["fins.profile"].points[-1, 1] == 0:
            return "fins.tip", "a profile that ends in a point has no face to hold at a temperature. Blunt it"
        return super().objection(design)

    @abstractmethod
    def section(self, size: Array, x: Array) -> tuple[Array, Array]:
        """Area and wetted perimeter where the fin has this size, at `x` from the root."""

    def measure(self, design: Design) -> None:
        self.points, cut = design["fins.profile"].points, design["fins.profile"].slices
        self.cuts, self.bulge = cut.cuts, float(self.points[:, 1].max())
        self.mean_share = float(cut.mean @ np.diff(cut.cuts))
        self.root_area, self.perimeter = self.section(self.size, np.zeros(()))
        tip_area, tip_perimeter = self.section(self.size * self.points[-1, 1], self.length)
        self.end(tip_area, tip_perimeter + 1e-300)

        def per_slice(values: Array) -> Array:
            return values[:, None] if np.ndim(self.size * self.length * self.perimeter) else values

        run = per_slice(np.diff(cut.cuts)) * self.length
        middle = per_slice(cut.cuts[1:] + cut.cuts[:-1]) / 2 * self.length
        holding, conducting = (
            (cut.mean_square**0.5, cut.inverse_square**-0.5) if self.round else (cut.mean, 1 / cut.inverse)
        )
        perimeter = self.section(self.size * per_slice(cut.mean), middle)[1]
        self.faces = perimeter * np.hypot(run, self.size * per_slice(cut.change) / 2)
        self.slenderness = run / self.section(self.size * per_slice(conducting), middle)[0]
        if self.tip == "corrected":  # the tip face, spread over the last slice
            self.faces[-1] += tip_area
        self.area = self.faces.sum(0) + self.tip_area
        self.volume = (run * self.section(self.size * per_slice(holding), middle)[0]).sum(0)

    def _rungs(self, m: Array) -> tuple[Array, Array]:
        """Each slice's resistance and loss, both at unit conductivity."""
        h_over_k = m * m * self.root_area / self.perimeter
        spread = (slice(None), *[None] * (np.ndim(h_over_k) + 1 - self.faces.ndim))
        return self.slenderness[spread], self.faces[spread] * h_over_k

    def response(self, m: Array) -> fins.Response:
        resistance, loss = self._rungs(m)
        conductance, falls = profiles.ladder(resistance, loss)
        if self.tip in ("adiabatic", "corrected"):  # nothing enters or leaves at the tip
            return fins.Response(self.conductivity * conductance, falls.prod(0), np.full((), np.nan))
        # With the root at ambient, resistances add up along the fin as conductances do with an end insulated.
        from_tip = profiles.ladder(loss[::-1], resistance[::-1])[0]
        return fins.Response(self.conductivity * conductance, falls.prod(0), self.conductivity / from_tip)

    def modes(self, m: Array, x: Array) -> fins.Modes:
        resistance, loss = self._rungs(m)
        falls = profiles.ladder(resistance, loss)[1]
        insulated = np.cumprod(np.concatenate([np.ones_like(falls[:1]), falls]), 0)
        # The second solution, by reduction of order: θ₁ ∫ dx / (A θ₁²).
        floor = np.maximum(insulated, 1e-100)
        integral = np.cumsum(np.concatenate([np.zeros_like(falls[:1]), resistance / (floor[1:] * floor[:-1])]), 0)
        driven = floor * integral / (floor[-1] * integral[-1])
        place = np.interp(x / self.length, self.cuts, np.arange(len(self.cuts)))
        before = np.minimum(place.astype(int), len(self.cuts) - 2)
        design = () if falls.ndim == 1 else (np.arange(falls.shape[1]),)
        first, second = (
            mode[before, *design] + (place - before) * (mode[before + 1, *design] - mode[before, *design])
            for mode in (insulated, driven)
        )
        return fins.Modes(first, second)

    def taper(self, share: Array) -> Array:
        return np.asarray(np.interp(share, *self.points.T))

    def corners(self) -> Array:
        return np.asarray(self.points[:, 0])

    @property
    def mean_size(self) -> Array:
        return np.asarray(self.size * self.mean_share)


class TabulatedPlate(TabulatedFin):
    name = "rectangular"
    keys = PLATE_KEYS

    def measure(self, design: Design) -> None:
        self.width, self.edges = plate_width(design), design["fins.edges"] == "convective"
        super().measure(design)

    def section(self, size: Array, x: Array) -> tuple[Array, Array]:
        return self.width * size, 2 * (self.width + self.edges * size)


class TabulatedPin(TabulatedFin):
    name = "pin"
    form = "pin"
    size_key = "fins.diameter"
    round = True

    def section(self, size: Array, x: Array) -> tuple[Array, Array]:
        return np.pi / 4 * size**2, np.pi * size


class TabulatedRing(TabulatedFin):
    name = "annular"
    form = "ring"
    bases = ("tube",)

    def measure(self, design: Design) -> None:
        self.radius = design["base.diameter"] / 2
        super().measure(design)
        self.face_area = np.pi * self.length * (2 * self.radius + self.length)

    def section(self, size: Array, x: Array) -> tuple[Array, Array]:
        girth = 2 * np.pi * (self.radius + x)
        return girth * size, 2 * girth
