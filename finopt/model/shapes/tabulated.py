"""Plates, pins and rings whose thickness is given by a table, `fins.profile`."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from finopt.caching import cached_property
from finopt.model.declare import Design
from finopt.model.shapes.fin import FREE_TIPS, HELD, PLATE_KEYS, BluntFin, Conduction, plate_width
from finopt.physics import Array, fins, profiles


class Profile:
    """Rows of (share of the length, share of the root's size), from (0, 1) to the tip."""

    def __init__(self, points: Array) -> None:
        self.points, self.slices = points, profiles.sliced(points)


class TabulatedFin(BluntFin):
    """Arrays over slices have the slice as their first axis and the design as their last."""

    tips = (*FREE_TIPS, HELD)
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
        self.points, slices = design["fins.profile"].points, design["fins.profile"].slices
        self.cuts, self.bulge = slices.cuts, float(self.points[:, 1].max())
        self.mean_share = float(slices.mean @ np.diff(slices.cuts))
        self.root_area, self.perimeter = self.section(self.size, np.zeros(()))
        self.tip_area_real, _ = self.section(self.size * self.points[-1, 1], self.length)
        self.tip_area = self.tip_area_real if self.tip == "convective" else np.zeros(())

        def per_slice(values: Array) -> Array:
            return values[:, None] if np.ndim(self.size * self.length * self.perimeter) else values

        run = per_slice(np.diff(slices.cuts)) * self.length
        middle = per_slice((slices.cuts[1:] + slices.cuts[:-1]) / 2) * self.length

        def section_at(shares: Array) -> tuple[Array, Array]:
            return self.section(self.size * per_slice(shares), middle)

        # The even sizes at which a slice would have the same volume, and the same resistance.
        by_volume = slices.mean_square**0.5 if self.round else slices.mean
        by_resistance = slices.inverse_square**-0.5 if self.round else 1 / slices.inverse
        (holding, _), (conducting, _) = section_at(by_volume), section_at(by_resistance)
        _, perimeter = section_at(slices.mean)
        self.faces = perimeter * np.sqrt(run**2 + (self.size * per_slice(slices.change / 2)) ** 2)
        self.slenderness = run / conducting
        if self.tip == "corrected":  # the tip face, spread over the last slice
            self.faces[-1] += self.tip_area_real
        self.area = self.faces.sum(0) + self.tip_area
        self.volume = (run * holding).sum(0)

    @cached_property
    def _sliced(self) -> profiles.SlicedFin:
        return profiles.SlicedFin(self.slenderness, self.faces, self.tip_area)

    def solve(self, h: Array) -> Conduction:
        if not self.free_end:
            return super().solve(h)
        m = self.parameter(h)

        def tip_ratio() -> Array:
            _, falls = profiles.ladder(*self._ladder(m), h / self.conductivity * self.tip_area)
            return np.asarray(falls.prod(0))

        return Conduction(m, self._sliced.conductance(h, self.conductivity), tip_ratio=tip_ratio)

    def _ladder(self, m: Array) -> tuple[Array, Array]:
        """Each slice's resistance and loss, both at unit conductivity."""
        h_over_k = m * m * self.root_area / self.perimeter
        new_axes = tuple(range(1, np.ndim(h_over_k) + 2 - self.faces.ndim))
        return np.expand_dims(self.slenderness, new_axes), np.expand_dims(self.faces, new_axes) * h_over_k

    def response(self, m: Array) -> fins.Response:
        resistance, loss = self._ladder(m)
        conductance, falls = profiles.ladder(resistance, loss)
        # With the root at ambient, resistances add up along the fin as conductances do with an end insulated.
        from_tip, _ = profiles.ladder(loss[::-1], resistance[::-1])
        return fins.Response(self.conductivity * conductance, falls.prod(0), self.conductivity / from_tip)

    def modes(self, m: Array, x: Array) -> fins.Modes:
        resistance, loss = self._ladder(m)
        _, falls = profiles.ladder(resistance, loss)
        insulated = np.cumprod(np.concatenate([np.ones_like(falls[:1]), falls]), 0)
        # The second solution, by reduction of order: θ₁ ∫ dx / (A θ₁²).
        floor = np.maximum(insulated, 1e-100)
        integral = np.cumsum(np.concatenate([np.zeros_like(falls[:1]), resistance / (floor[1:] * floor[:-1])]), 0)
        driven = floor * integral / (floor[-1] * integral[-1])
        place = np.interp(x / self.length, self.cuts, np.arange(len(self.cuts)))
        before = np.minimum(place.astype(int), len(self.cuts) - 2)
        design = () if falls.ndim == 1 else (np.arange(falls.shape[1]),)

        def at_x(at_cuts: Array) -> Array:
            start, end = at_cuts[before, *design], at_cuts[before + 1, *design]
            return np.asarray(start + (place - before) * (end - start))

        return fins.Modes(at_x(insulated), at_x(driven))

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
        return self.width * size, 2 * (self.width + size if self.edges else self.width)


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
        circumference = 2 * np.pi * (self.radius + x)
        return circumference * size, 2 * circumference
