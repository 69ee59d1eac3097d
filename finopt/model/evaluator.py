"""Rate a batch of designs: join the surface, the model of h and the load, and solve for the heat."""

from collections import ChainMap
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from finopt.caching import cached_property
from finopt.model import transient
from finopt.model.balance import Balance, balance, needs_iteration, radiative_h, state_at
from finopt.model.convection import convection_type
from finopt.model.convection.base import Convection
from finopt.model.declare import EXACT, FREE, Check, Design, Factors, Held, all_hold, one
from finopt.model.loads import load_type
from finopt.model.loads.base import Load
from finopt.model.results import Lazy, Results
from finopt.model.shapes.fin import HELD
from finopt.model.surface import Surface
from finopt.physics import Array, fins, pulses

_OF_FINS = (
    *("fin_heat_rate", "fin_efficiency", "fin_effectiveness", "fin_parameter", "tip_temperature"),
    *("infinite_length", "biot", "gap", "aspect_ratio"),
)
_SPACING = ("fins.count", "fins.pitch", "fins.gap", "fins.columns", "fins.rows")


@np.errstate(all="ignore")
def rate(design: Design, held: Held = FREE, factors: Factors = EXACT, like: "Rating | None" = None) -> "Rating":
    """Solve a batch. A single design is a batch of one.

    `like` is an earlier rating of the same designs under other conditions. It only saves time: what depends on
    unchanged inputs alone is taken from it.
    """
    unchanged = like is not None and like.design is design and like.surface.held is held
    surface = like.surface if like and unchanged else Surface(design, held)
    convection = convection_type(design)(design, surface, factors)
    load = load_type(design)(design, surface)
    return Rating(design, surface, convection, load, balance(convection, load))


@dataclass(frozen=True)
class Rating:
    """A solved batch. Where a `fit` check fails, the design does not exist and its results mean nothing."""

    design: Design
    surface: Surface
    convection: Convection
    load: Load
    balance: Balance

    @property
    def ambient(self) -> Array:
        return np.asarray(self.load.ambient)

    @property
    def values(self) -> ChainMap[str, Any]:
        """Results and inputs together: all that a goal may name."""
        return ChainMap(self.results, self.design)  # type: ignore[arg-type]

    @property
    def root_rise(self) -> Array:
        """θ in a fin at its root, past any contact resistance."""
        rise, (_, fin, contact, *_) = self.balance.rise, self.balance.shedding
        if fin.offset is None:
            return np.asarray(rise / contact) if self.surface.jointed else rise
        return np.asarray(rise - (fin.conductance * rise - fin.offset) / contact * self.surface.contact_resistance)

    def temperature_along(self, x: Array) -> Array:
        """Temperature in a fin at distance `x` from its root."""
        return np.asarray(self.ambient + self.surface.fin.rise_along(self.balance.h, x, self.root_rise))

    def drops(self) -> dict[str, float]:
        """The temperature drops from the source to the air, which add up to the whole; for a batch of one."""
        cooling, shedding, rise = self.balance.cooling, self.balance.shedding, self.balance.rise
        h, heat = shedding.h, shedding.finned * rise - shedding.offset
        drops = {name: one(drop) for name, drop in self.load.drops(rise, shedding, cooling).items()}
        if self.surface.fin.tip in ("infinite", HELD):
            return drops | {"roots to air": one(rise)}
        perfect = self.surface.bodies * shedding.fin.conductance + h * self.surface.bare_area
        joined, skin = one(heat / perfect), one(heat / (h * self.surface.area))
        return drops | {"root contact": one(rise) - joined, "along the fins": joined - skin, "surface to air": skin}

    @cached_property
    @np.errstate(all="ignore")
    def results(self) -> Results:
        return _results(replace(self))  # a copy, or the results and their rating would keep each other alive

    @cached_property
    @np.errstate(all="ignore")
    def checks(self) -> list[Check]:
        def fault() -> str:
            return "no steady temperature was found. Check the load, and that h and the air flow are above zero"

        solved = Check("fit", "heat balance", self.balance.found * 1.0, low=0.5, key="load", fault=fault)
        return [*self.surface.checks(), *self.load.checks(), *self.balance.cooling.checks(), solved]

    def passes(self, role: str) -> Array:
        """Which designs pass every check of this role."""
        return all_hold(check for check in self.checks if check.role == role)


def _bare_conductance(rating: Rating) -> Array:
    """Of the base with no fins, at the same rise."""
    bare_h = rating.balance.cooling.bare_h(rating.balance.rise)
    if "finish.emissivity" in rating.design:
        bare_h = bare_h + radiative_h(rating.design["finish.emissivity"], rating.ambient, rating.balance.rise)
    back = rating.balance.shedding.back
    return np.asarray(bare_h * rating.surface.base.area + (0 if back is None else back))


def _gain(rating: Rating, conductance: Array) -> Array:
    """Where h depends on the temperature or on the flow, the bare base needs a balance of its own."""
    if rating.surface.alone or not needs_iteration(rating.convection):
        bare = _bare_conductance(rating)
    else:
        design = {name: value for name, value in rating.design.items() if name not in _SPACING}
        bare = rate(
            design | {"fins.count": np.float64(0)}, FREE, rating.convection.factors
        ).balance.shedding.conductance
    return np.asarray(rating.load.overall(conductance) / rating.load.overall(bare))


def _tip_temperature(rating: Rating) -> Array:
    fin, ratio = rating.surface.fin, rating.balance.shedding.fin.tip_ratio
    if fin.tip == HELD:
        return np.asarray(rating.design["fins.tip.temperature"])
    tip = rating.temperature_along(fin.length) - rating.ambient if ratio is None else rating.root_rise * ratio
    return np.asarray(rating.ambient + rating.load.tip_rise(tip, rating.balance.rise, rating.balance.shedding))


def _time_constant(rating: Rating) -> Array:
    """Where h grows with the rise, the base sheds less on its way up, and gets there sooner."""
    state = rating.balance
    linear = transient.time_constant(rating.surface, state.shedding)
    if rating.convection.driven or not needs_iteration(rating.convection):
        return linear
    halfway = state_at(rating.convection, rating.load, state.mean_rise / 2, state)
    exponent = np.log2(state.shedding.conductance / halfway.shedding.conductance)
    return np.asarray(linear * pulses.hastening(exponent))


def _results(rating: Rating) -> Results:
    surface, fin, load, (cooling, shedding, _, rise, *_) = (
        rating.surface,
        rating.surface.fin,
        rating.load,
        rating.balance,
    )
    h, conduction, contact, conductance, offset, back = shedding
    alone = conduction.conductance  # q_f per kelvin at the root
    joined = alone / contact if surface.jointed else alone  # and per kelvin at the base
    if conduction.offset is None:
        heat, fin_heat = conductance * rise, joined * rise
    else:
        heat, fin_heat = conductance * rise - offset, joined * rise - conduction.offset / contact
        conductance, joined, alone = heat / rise, fin_heat / rise, fin_heat / rating.root_rise
    geometry, convective, overall_h = surface.results(), cooling.h, h
    if back is not None and (back_h := rating.balance.back_h) is not None:  # means over both sides
        convective = (cooling.h * surface.area + back_h * (surface.whole_area - surface.area)) / surface.whole_area
        overall_h = (h * surface.area + back) / surface.whole_area
    results: dict[str, Lazy] = {
        **geometry,
        "heat_rate": heat,
        "fin_heat_rate": fin_heat,
        "conductance": load.overall(conductance),
        "effectiveness": lambda: conductance / _bare_conductance(rating),
        "fin_effectiveness": lambda: joined / (h * fin.root_area),
        "base_temperature": rating.ambient + rise,
        "temperature_rise": rise,
        "h": convective,
        "fin_parameter": conduction.parameter,
        "biot": lambda: h * fin.root_area / (fin.perimeter * fin.conductivity),
        "thermal_resistance": lambda: 1 / load.overall(conductance),
    }
    if load.sets_temperature:
        results["gain"] = lambda: _gain(rating, conductance)
    if fin.tip != "infinite":
        results["overall_efficiency"] = lambda: conductance / (overall_h * surface.whole_area)
        results["fin_efficiency"] = lambda: alone / (h * fin.area)
        results["tip_temperature"] = lambda: _tip_temperature(rating)
    if not load.sets_temperature and surface.storage:
        results["time_constant"] = lambda: _time_constant(rating)
    if fin.uniform:
        results["infinite_length"] = lambda: fins.ENDLESS_ML / conduction.parameter
    if "mass" in results:
        results["heat_per_mass"] = lambda: np.abs(heat) / geometry["mass"]
    if "finish.emissivity" in rating.design:
        results["radiation_share"] = 1 - convective / overall_h
        results |= cooling.results(heat, (heat if back is None else heat - back * rise) * cooling.h / h)
    if "volume" in results:
        results["volume"] = rating.convection.envelope(geometry["volume"])
    if fin.form == "none":
        results = {name: value for name, value in results.items() if name not in _OF_FINS}
    return Results(results | load.results(rise, shedding, cooling))
