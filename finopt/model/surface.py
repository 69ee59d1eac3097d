"""A base with its fins: areas, metal, and the heat it sheds at a given h."""

import copy
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

import numpy as np

from finopt.caching import cached_property
from finopt.model.arrangements import ARRANGEMENTS, Alone
from finopt.model.bases import Base, NoBase, base_type
from finopt.model.declare import Check, Design, Held, is_same, whole
from finopt.model.results import Lazy, Results
from finopt.model.shapes import shape_of
from finopt.model.shapes.fin import HELD, Conduction
from finopt.physics import Array, radiation
from finopt.physics.batches import ratio

SECTIONS = ("base.", "fins.", "material.", "finish.")  # of a design, which describe its surface
SinkKind: TypeAlias = Literal["finned", "bought", "none", "needed"]


class Shedding(NamedTuple):
    """The whole surface at a given h. It sheds q_t = `conductance` θ_b − `offset`, in W."""

    h: Array  # convection and radiation together
    fin: Conduction
    contact: Array  # C₁ = 1 + η_f h A_f R″ / A_root
    fins: Array  # the conductance of all the fins, through their joints
    finned: Array  # that of the finned side: the fins, and the base between them
    conductance: Array  # that of the whole surface
    back: Array | None = None  # that of an exposed back, or of the other walls of a box
    offset: Array | None = None  # due to held tips, the sun, the sky, or other heat in a box
    neutral_rise: Array | None = None  # under sun or sky: where the finned side neither gains nor loses

    def heat_rate(self, rise: Array) -> Array:
        return np.asarray(self.conductance * rise if self.offset is None else self.conductance * rise - self.offset)

    @property
    def unloaded_rise(self) -> Array:
        """The θ_b at which no heat crosses the base."""
        return np.zeros(()) if self.offset is None else np.asarray(self.offset / self.conductance)

    def excess(self, rise: Array) -> Array:
        """A rise counted from the neutral one: the θ of the fin equation."""
        return rise if self.neutral_rise is None else np.asarray(rise - self.neutral_rise)

    def rise_at(self, excess: Array) -> Array:
        """The inverse of `excess`."""
        return excess if self.neutral_rise is None else np.asarray(excess + self.neutral_rise)

    def convective_share(self, convective_h: Array) -> Array:
        """Of h; none where h is zero."""
        return ratio(convective_h, self.h, limit=lambda: 0.0)

    def with_back(self, conductance: Array, offset: Array | None) -> "Shedding":
        """With an exposed back that sheds `conductance` θ_b − `offset`."""
        both = self.offset if offset is None else offset if self.offset is None else offset + self.offset
        return self._replace(conductance=self.finned + conductance, back=conductance, offset=both)


class Storage(NamedTuple):
    """Heat capacities."""

    fin: Array  # of one fin, J/K
    base: Array
    fin_per_volume: Array  # ρc, J/m³K
    base_per_volume: Array


class OfMetals(NamedTuple):
    """A quantity for the fins' metal and for the base's."""

    fins: Array
    base: Array

    def times(self, other: "OfMetals") -> "OfMetals":
        return OfMetals(self.fins * other.fins, self.base * other.base)

    @property
    def total(self) -> Array:
        return np.asarray(self.fins + self.base)


def _inputs(design: Design) -> dict[str, Any]:
    """All that a surface reads of a design. A held tip's rise is counted from the ambient temperature."""
    sections = (*SECTIONS, "ambient.") if design.get("fins.tip") == HELD else SECTIONS
    return {name: value for name, value in design.items() if name.startswith(sections)}


class Surface:
    """The geometry of a batch. It depends on neither the air nor the load."""

    has_shape: ClassVar[bool] = True  # as against a sink that is known only by its resistance

    def __init__(self, design: Design, held: Held) -> None:
        self.design, self.held = design, held
        self.fin = fin = shape_of(design)(design, held)
        base = base_type(design)
        self.alone = base is NoBase
        self.base: Base = NoBase(design, fin.root_area) if self.alone else base(design)
        self.arrangement = (Alone if self.alone else ARRANGEMENTS[fin.form])(design, self.base, fin, held)
        self.capacities = {**fin.capacities, **self.arrangement.capacities}
        self.bodies: Array = self.arrangement.count * fin.pieces if fin.blades else self.arrangement.count
        self.bare_area: Array = self.base.area - self.bodies * fin.root_area  # A_b
        self.emissivity: Array | None = design.get("finish.emissivity")
        joint = design.get("fins.contact_resistance", np.zeros(()))
        self.jointed = bool(joint.any())
        self.contact_resistance: Array = joint / fin.root_area if self.jointed else np.zeros(())  # of one fin, K/W

    @property
    def kind(self) -> SinkKind:
        return "finned"

    def has_result(self, name: str) -> bool:
        """Whether a result of the heat balance means anything for this kind of sink."""
        return True

    def derived_counts(self, held: Held | None = None) -> dict[str, Array]:
        """The counts that follow from sizes, by name: as they are, or as they would be under another `held`."""
        held = self.held if held is None else held
        return {name: whole(capacity, held.get(name)) for name, capacity in self.capacities.items()}

    def reused_for(self, design: Design, held: Held) -> "Surface | None":
        """This surface as that of another design, with all that was worked out for it; None if they differ."""
        own, other = _inputs(self.design), _inputs(design)
        if own.keys() != other.keys() or not all(is_same(value, other[name]) for name, value in own.items()):
            return None
        if any(np.shape(held[name]) not in ((), np.shape(self.bodies)) for name in self.capacities if name in held):
            return None
        if not all(map(is_same, self.derived_counts().values(), self.derived_counts(held).values())):
            return None
        twin = copy.copy(self)
        twin.design = design
        return twin

    @cached_property
    def area(self) -> Array:
        """Of the finned side: N A_f + A_b."""
        return np.asarray(self.bodies * self.fin.area + self.bare_area)

    @cached_property
    def whole_area(self) -> Array:
        """A_t: with an exposed back."""
        return self.area if self.base.back_area is None else np.asarray(self.area + self.base.back_area)

    def shedding(self, h: Array, neutral_rise: Array | None = None) -> Shedding:
        """The finned side, where each m² sheds h (θ − `neutral_rise`)."""
        fin = self.fin.conduct(h)
        contact = 1 + fin.conductance * self.contact_resistance if self.jointed else np.ones(())
        joined = self.bodies / contact if self.jointed else self.bodies
        fins = joined * fin.conductance
        finned = fins + h * self.bare_area
        offset = None if fin.offset is None else joined * fin.offset
        if neutral_rise is not None:  # which takes radiation, and so a free tip
            offset = finned * neutral_rise
        return Shedding(h, fin, contact, fins, finned, finned, offset=offset, neutral_rise=neutral_rise)

    def fins_conductance(self, h: Array) -> Array:
        """Of all the fins, through their joints, W/K."""
        alone = self.fin.conduct(h).conductance
        return np.asarray(self.bodies * (alone / (1 + alone * self.contact_resistance) if self.jointed else alone))

    def efficiency(self, shedding: Shedding) -> Array:
        """η_o of the finned side: its mean excess temperature over that of the base."""
        return ratio(shedding.finned, shedding.h * self.area, limit=lambda: 1.0)

    @cached_property
    def black_share(self) -> Array:
        """The black area that radiates as the finned side does, over its own."""
        assert self.emissivity is not None
        shaded, opening = self.arrangement.cavity(self.area)
        exposed = np.maximum(self.area - shaded, 0)
        black_area = radiation.black_area(self.emissivity, shaded, opening) + self.emissivity * exposed
        return np.asarray(black_area / self.area)

    @cached_property
    def sunlit_area(self) -> Array:
        """The black area that takes up as much of the sun as the finned side does, with the sun square on it.

        What falls between the fins is reflected among them, so that they absorb it as a grey cavity would.
        """
        absorptance = self.design["finish.absorptance"]
        over_tips, _ = self.base.envelope_faces(self.height)
        tips = self.bodies * self.fin.root_area
        opening = over_tips - tips
        taken = absorptance * tips + radiation.black_area(absorptance, np.maximum(self.area - tips, opening), opening)
        return np.asarray(taken if self.base.flat else taken / np.pi)  # a tube shows the sun just its diameter

    def _property(self, name: str) -> OfMetals | None:
        """None unless both metals have it."""
        own = self.design.get(f"material.{name}")
        under = self.design.get(f"base.material.{name}") if "base.material.conductivity" in self.design else own
        return None if own is None or under is None else OfMetals(own, under)

    @property
    def stores_heat(self) -> bool:
        """Whether the fins have an end, and every metal a density and a specific heat."""
        return bool(self.fin.has_length and self._property("density") and self._property("specific_heat"))

    @cached_property
    def storage(self) -> Storage | None:
        """None unless the surface `stores_heat`."""
        density, specific_heat = self._property("density"), self._property("specific_heat")
        if not (self.fin.has_length and density and specific_heat):
            return None
        metals = density.times(specific_heat)
        return Storage(metals.fins * self.fin.volume, metals.base * self.base.metal_volume, metals.fins, metals.base)

    @cached_property
    def metal_volumes(self) -> OfMetals:
        return OfMetals(self.bodies * self.fin.volume, self.base.metal_volume)

    @cached_property
    def height(self) -> Array:
        """By which the fins stand out from the base: none if there are none."""
        return np.where(self.bodies > 0, self.fin.length, 0.0)

    @cached_property
    def mass(self) -> Array:
        """NaN without a density."""
        density = self._property("density")
        return self.metal_volumes.times(density).total if density else np.full((), np.nan)

    def result_entries(self) -> dict[str, Lazy]:
        """What the geometry alone decides."""
        fin, results = self.fin, dict[str, Lazy](self.arrangement.counts())
        spaced = not self.alone and fin.form != "none"
        if spaced:
            results["gap"] = self.arrangement.gap
        if fin.tip != "infinite":
            results["area"] = lambda: self.whole_area
        if "price" in self.design:
            results["cost"] = self.design["price"]
        elif "price_per_length" in self.design:
            results["cost"] = self.design["price_per_length"] * self.base.along.length
        if not fin.has_length:
            return results
        if fin.diameters:
            results["fins.length"] = fin.length
        if spaced:
            results["aspect_ratio"] = lambda: ratio(self.height, self.arrangement.gap)
        results["metal_volume"] = lambda: self.metal_volumes.total
        results["volume"] = lambda: self.base.envelope(self.height)
        results["total_height"] = lambda: self.base.total_height(self.height)
        if density := self._property("density"):
            results["mass"] = lambda: self.mass
            if price := self._property("price"):
                results.setdefault("cost", lambda: self.metal_volumes.times(density).times(price).total)
        return results

    def results(self) -> Results:
        """The same, each worked out when it is read."""
        return Results(self.result_entries())

    def checks(self) -> list[Check]:
        return [*self.base.checks(), *self.fin.checks(), *self.arrangement.checks()]
