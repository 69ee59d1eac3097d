"""Models in which the user states h."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from finopt.model.convection.base import Convection, Cooling
from finopt.model.declare import EXACT, Check, Design, Factors, Key, Step, one
from finopt.model.shapes import SHAPES
from finopt.model.surface import Surface
from finopt.physics import Array

NEEDS_BASE = "depends on how the fins are spaced, so it needs a base. For one fin use model: constant"


@dataclass(frozen=True)
class StatedCooling(Cooling):
    model: "Stated"

    def bare_h(self, rise: Array) -> Array:
        return np.asarray(self.model.bare() * self.model.factors.heat)

    def checks(self) -> list[Check]:
        return self.model.checks()

    def steps(self) -> list[Step]:
        return self.model.steps()


class Stated(Convection):
    blame = "convection.h"

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        super().__init__(design, surface, factors)
        self.stated = self.at(surface.arrangement.count, surface.arrangement.gap)
        self.h = self.stated if factors is EXACT else self.stated * factors.heat

    @abstractmethod
    def at(self, count: Array, gap: Array) -> Array: ...

    def solve(self, rise: Array, start: Cooling | None = None) -> Cooling:
        return StatedCooling(self.h, self)

    def bare(self) -> Array:
        return self.at(np.zeros(()), self.surface.arrangement.span.length)

    def steps(self) -> list[Step]:
        return []

    def checks(self) -> list[Check]:
        def fault() -> str:
            count = one(self.surface.arrangement.count)
            return f"gives h = {one(self.stated):.4g} W/m²K with {count:.0f} fins. It must be finite and not negative"

        return [Check("fit", "h", self.stated, -1e-9, 1e9, "h", self.blame, fault, scale=10)]


class Constant(Stated):
    name = "constant"
    words = "a given h"
    keys = (Key("h", "h", "the same on every face", required=True, typical=(10, 80)),)
    description = "h is constant, as given."

    def at(self, count: Array, gap: Array) -> Array:
        return np.asarray(self.design["convection.h"])


class Linear(Stated):
    name = "linear"
    words = "h falling with the count"
    keys = (
        Key("h_max", "h", "h with no fins", words="h with no fins", required=True, typical=(30, 100)),
        Key(
            "n_max",
            "number",
            "the count at which h is zero; by default as many as would fill the base",
            words="count at which h is zero",
            typical=(150, 400),
        ),
    )
    description = "h = h_max (1 − N / N_max), as given."
    blame = "convection.n_max"

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        return None if "base.shape" in design else ("convection.model", f"linear {NEEDS_BASE}")

    @property
    def n_max(self) -> Array:
        return np.asarray(self.design.get("convection.n_max", self.surface.arrangement.n_max))

    def at(self, count: Array, gap: Array) -> Array:
        return np.asarray(self.design["convection.h_max"] * (1 - count / self.n_max))

    def steps(self) -> list[Step]:
        return [("N_max", "given, or the roots that would fill the base", self.n_max, "number")]

    def bare(self) -> Array:
        return np.asarray(self.design["convection.h_max"])


class Interpolated(Stated):
    name = "table"
    words = "table"
    rugged = True
    keys = (
        Key("against", "choice", "what h depends on", default="count", choices=("count", "gap"), varies=False),
        Key("points", "table", "[[count or gap, h], ...]", way_to_give="table"),
        Key("file", "table", "the same, in a CSV or .xlsx file", way_to_give="table"),
        Key("h_unit", "text", "unit of h in the table, if its header has none"),
        Key("gap_unit", "text", "unit of the gap in the table, if its header has none"),
        Key("count_column", "text", "heading or number of the file's column, if that is not clear"),
        Key("gap_column", "text", "the same, in a table against gap"),
        Key("h_column", "text", "the same; it chooses among curves side by side"),
        Key("curve", "text", "name or number of one of several curves, one below another"),
        Key("sheet", "text", "which sheet of a workbook, if several hold tables"),
        Key("columns", "text", "{Heading: count, gap or h}; null passes a column over"),
    )
    one_of = ("points", "file")
    description = "h is interpolated linearly in the given table."
    blame = "convection.points"

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        return None if "base.shape" in design else ("convection.model", f"a table {NEEDS_BASE}")

    def _along(self, count: Array, gap: Array) -> Array:
        return gap if self.design["convection.against"] == "gap" else count

    def at(self, count: Array, gap: Array) -> Array:
        points = self.design["convection.points"]
        return np.asarray(np.interp(self._along(count, gap), points[:, 0], points[:, 1]))

    def checks(self) -> list[Check]:
        against, points = self.design["convection.against"], self.design["convection.points"]
        value = self._along(self.surface.arrangement.count, self.surface.arrangement.gap)
        first, last = points[0, 0], points[-1, 0]
        kind = "length" if against == "gap" else "count"
        return [Check("range", f"{against} in the h table", value, first, last, kind, scale=last - first)]


class Formula(Stated):
    name = "expression"
    words = "expression"
    rugged = True
    keys = (Key("h", "expression", "arithmetic in N, N_max, gap, length, thickness, diameter; all SI", required=True),)

    @property
    def description(self) -> str:  # type: ignore[override]
        return f"h = {self.design['convection.h'].text}, as given."

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        for name in sorted(design["convection.h"].names):
            if name in ("gap", "N_max") and "base.shape" not in design:
                return "convection.h", f"{name} {NEEDS_BASE}"
            if name in ("length", "thickness", "diameter") and cls._dimension(design, name) is None:
                if "fins.shape" not in design:
                    return "convection.h", f"with no fins there is no {name}. Use model: constant"
                sized_by = SHAPES[design["fins.shape"]].size_key
                return "convection.h", f"these fins have no {name}. They are sized by {sized_by}"
        return None

    @staticmethod
    def _dimension(design: Design, name: str) -> Array | None:
        """`diameter` is a pin's, or else the tube's."""
        if name == "length" and "fins.outer_diameter" in design:
            return np.asarray((design["fins.outer_diameter"] - design["base.diameter"]) / 2)
        size: Array | None = design.get(f"fins.{name}", design.get("base.diameter") if name == "diameter" else None)
        return size

    def at(self, count: Array, gap: Array) -> Array:
        sizes = {name: self._dimension(self.design, name) for name in ("length", "thickness", "diameter")}
        values = {"N": count, "N_max": self.surface.arrangement.n_max, "gap": gap, **sizes}
        return np.asarray(self.design["convection.h"](values))
