"""A base with its fins: areas, metal, and the heat it sheds at a given h."""

from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.model.arrangements import ARRANGEMENTS, Alone
from finopt.model.bases import BASES, Base, Footprint
from finopt.model.declare import Check, Design, Held
from finopt.model.shapes import shape_of
from finopt.model.shapes.fin import Conduction
from finopt.physics import Array, radiation


class Shedding(NamedTuple):
    """The whole surface at a given h: q_t = `conductance` θ_b − `offset`."""

    h: Array  # convection and radiation together
    fin: Conduction
    contact: Array  # C₁
    conductance: Array
    offset: Array
    back: Array | None = None  # the part of the conductance that is an exposed back's

    @property
    def finned(self) -> Array:
        """The conductance of the finned side."""
        return self.conductance if self.back is None else self.conductance - self.back

    def with_back(self, back: Array) -> "Shedding":
        return self._replace(conductance=self.conductance + back, back=back)


class Storage(NamedTuple):
    """Heat capacities, in J/K."""

    fin: Array  # of one
    base: Array


class Surface:
    def __init__(self, design: Design, held: Held) -> None:
        self.design, self.held = design, held
        self.fin = fin = shape_of(design)(design, held)
        self.alone = "base.shape" not in design
        self.base: Base = Footprint(design, fin.root_area) if self.alone else BASES[design["base.shape"]](design)
        self.arrangement = (Alone if self.alone else ARRANGEMENTS[fin.form])(design, self.base, fin, held)
        self.capacities = {**fin.capacities, **self.arrangement.capacities}
        self.bodies: Array = self.arrangement.count * fin.pieces
        self.bare_area: Array = self.base.area - self.bodies * fin.root_area
        self.area: Array = self.bodies * fin.area + self.bare_area  # of the finned side
        self.whole_area = self.area if self.base.back_area is None else self.area + self.base.back_area  # A_t
        joint = design.get("fins.contact_resistance", np.zeros(()))
        self.jointed = bool(joint.any())
        self.contact_resistance: Array = joint / fin.root_area if self.jointed else np.zeros(())

    def shedding(self, h: Array) -> Shedding:
        fin = self.fin.conduct(h)
        contact = 1 + fin.conductance * self.contact_resistance if self.jointed else np.ones(())
        joined = self.bodies / contact if self.jointed else self.bodies
        offset = np.zeros(()) if fin.offset is None else joined * fin.offset
        return Shedding(h, fin, contact, joined * fin.conductance + h * self.bare_area, offset)

    def fins_conductance(self, h: Array) -> Array:
        """Of all the fins, through their joints."""
        alone = self.fin.conduct(h).conductance
        return np.asarray(self.bodies * (alone / (1 + alone * self.contact_resistance) if self.jointed else alone))

    @cached_property
    def storage(self) -> Storage | None:
        """None unless every material has a density and a specific heat."""
        metal = self.fin.has_length and self._times_property("density", self.fin.volume, self.base.metal_volume)
        capacities = metal and self._times_property("specific_heat", *metal)
        return Storage(*capacities) if capacities else None

    @cached_property
    def black_share(self) -> Array:
        """The black area that radiates as the finned side does, over its own."""
        emissivity = self.design["finish.emissivity"]
        shaded, opening = self.arrangement.cavity(self.area)
        exposed = np.maximum(self.area - shaded, 0)
        return np.asarray((radiation.black_area(emissivity, shaded, opening) + emissivity * exposed) / self.area)

    def _times_property(self, name: str, fins: Array, base: Array) -> tuple[Array, Array] | None:
        """The two amounts times a property of their materials, if both have it."""
        own = self.design.get(f"material.{name}")
        under = self.design.get(f"base.material.{name}") if "base.material.conductivity" in self.design else own
        return None if own is None or under is None else (own * fins, under * base)

    def results(self) -> dict[str, Array]:
        """What the geometry alone decides."""
        results = self.arrangement.counts()
        if not self.alone:
            results["gap"] = self.arrangement.gap
        if self.fin.tip != "infinite":
            results["area"] = self.whole_area
        if not self.fin.has_length:
            return results
        if self.fin.diameters:
            results["fins.length"] = self.fin.length
        height = self.fin.length * (self.bodies > 0)
        if not self.alone:
            results["aspect_ratio"] = height / self.arrangement.gap
        metal = self.bodies * self.fin.volume, self.base.metal_volume
        results["metal_volume"] = metal[0] + metal[1]
        results["volume"] = self.base.envelope(height)
        results["total_height"] = self.base.total_height(height)
        if mass := self._times_property("density", *metal):
            results["mass"] = mass[0] + mass[1]
            if cost := self._times_property("price", *mass):
                results["cost"] = cost[0] + cost[1]
        return results

    def checks(self) -> list[Check]:
        return [*self.base.checks(), *self.fin.checks(), *self.arrangement.checks()]
