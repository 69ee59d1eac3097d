"""Rate a batch of designs: join the surface, the model of h and the load, and solve for the heat."""

from collections import ChainMap
from typing import Any

import numpy as np

from finopt.caching import cached_property
from finopt.model.balance import HeatPath, Start, needs_iteration
from finopt.model.convection import convection_type
from finopt.model.declare import EXACT, FREE, Check, Design, Factors, Held, all_hold, one
from finopt.model.loads import load_type
from finopt.model.performance import Performance
from finopt.model.results import Results
from finopt.model.state import Balance
from finopt.model.surface import Surface
from finopt.physics import Array, warming
from finopt.physics.batches import ratio


@np.errstate(all="ignore")
def rate(design: Design, held: Held = FREE, factors: Factors = EXACT, like: "Rating | None" = None) -> "Rating":
    """Solve a batch. A single design is a batch of one.

    Args:
        design: Its arrays must not be changed afterwards, because results are worked out when they are read.
        held: Derived counts to hold still.
        factors: Multipliers on what the model of h predicts.
        like: An earlier rating, best of the same designs under other conditions. It only saves time: what depends on
            unchanged inputs alone is taken from it, and the balance starts from its temperatures.
    """
    surface = (like and like.surface.reused_for(design, held)) or Surface(design, held)
    load = load_type(design)(design, surface)
    path = HeatPath(convection_type(design)(design, surface, factors), load)
    if like is None:
        return Rating(design, path, path.solve())
    load.reuse(like.load)
    return Rating(design, path, path.solve(_start_from(like, path)))


def _start_from(like: "Rating", path: HeatPath) -> Start | None:
    """The earlier temperatures, scaled as the load's first guess has changed; None if they are another batch's."""
    earlier, first_guess = like.balance, path.load.first_guess
    if not (needs_iteration(path.convection) and needs_iteration(like.convection)):
        return None
    shape = np.shape(earlier.found)
    if shape and not any(getattr(value, "shape", None) == shape for value in path.convection.design.values()):
        return None
    guess = earlier.mean_rise * (first_guess / like.load.first_guess)
    usable = earlier.found & np.isfinite(guess)
    same_model = type(like.convection) is type(path.convection) and path.convection.depends_on_rise
    return Start(
        mean_rise=np.where(usable, guess, first_guess),
        slope=np.where(usable, earlier.slope, 1.0),
        cooling=earlier.cooling if same_model else None,
    )


class Rating:
    """A solved batch. Where a `fit` check fails, the design does not exist and its results mean nothing."""

    def __init__(self, design: Design, path: HeatPath, balance: Balance) -> None:
        self.design, self.balance = design, balance
        self.surface, self.convection, self.load = path.surface, path.convection, path.load
        self._performance = Performance(path, balance)

    @property
    def ambient(self) -> Array:
        return np.asarray(self.load.ambient)

    @cached_property
    def results(self) -> Results:
        return self._performance.results()

    @property
    def values(self) -> ChainMap[str, Any]:
        """Results and inputs together: all that a goal may name."""
        return ChainMap(self.results, self.design)  # type: ignore[arg-type]

    @cached_property
    @np.errstate(all="ignore")
    def checks(self) -> list[Check]:
        def fault() -> str:
            return "no steady temperature was found. Check the load, and that h and the air flow are above zero"

        found = np.asarray(self.balance.found, float)
        solved = Check("fit", "heat balance", found, low=0.5, key="load", fault=fault)
        return [*self.surface.checks(), *self.load.checks(), *self.balance.cooling.checks(), solved]

    def passes(self, role: str) -> Array:
        """Which designs pass every check of this role."""
        return all_hold(check for check in self.checks if check.role == role)

    @np.errstate(all="ignore")
    def temperature_along(self, x: Array) -> Array:
        """The temperature in a fin at the distance `x` from its root."""
        return np.asarray(self.ambient + self._performance.rise_along(x))

    @np.errstate(all="ignore")
    def drops(self) -> dict[str, float]:
        """The temperature drops from the source to the air, which add up to the whole; for a batch of one."""
        surface, shedding, rise = self.surface, self.balance.shedding, self.balance.rise
        drops = {name: one(drop) for name, drop in self.load.drops(self.balance).items()}
        if not surface.fin.free_end:
            return drops | {"roots to air": one(rise)}
        without_joints = surface.bodies * shedding.fin.conductance + shedding.h * surface.bare_area
        joined = ratio(shedding.finned, without_joints, limit=lambda: 1.0)
        roots, skin = one(shedding.rise_at(joined * shedding.excess(rise))), one(self._performance.mean_rise)
        return drops | {"root contact": one(rise) - roots, "along the fins": roots - skin, "surface to air": skin}

    @np.errstate(all="ignore")
    def face_map(self, points: int) -> Array | None:
        """The rise of the mounting face on an even grid, (along, across), for a batch of one; None if it is even."""
        return self.load.face_map(self.balance, points)

    @np.errstate(all="ignore")
    def air_along(self, face_map: Array) -> Array | None:
        """The rise of the air between the fins at each row of that map; None if it does not warm along the base."""
        stream = self.balance.cooling.stream()
        if not (stream and one(stream.effectiveness) > 0 and one(self.results["heat_rate"])):
            return None
        mean = face_map.mean(1)
        wall = (mean[1:] + mean[:-1]) / 2
        downstream = slice(None, None, -1 if one(stream.backwards) else 1)
        air = warming.air_along(wall[downstream], one(stream.effectiveness), one(stream.entry))
        outlet = one(stream.effectiveness * self._performance.mean_rise)
        return np.asarray(air[downstream] / air[-1] * outlet)
