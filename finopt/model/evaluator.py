"""Rate a batch of designs: join the surface, the model of h and the load, and solve for the heat."""

from functools import cached_property, reduce

import numpy as np

from finopt.model.convection import MODELS
from finopt.model.declare import Check, Design, one
from finopt.model.loads import load_type
from finopt.model.shapes.fin import HELD
from finopt.model.surface import Surface
from finopt.physics import Array, fins, radiation
from finopt.physics.roots import solve_rising

LEAST_H = 1e-200  # stands in for h = 0, so that ratios take their limits


class Rating:
    """The solved state of a batch. A single design is a batch of one.

    Where a `fit` check fails, the design does not exist and its results mean nothing.
    """

    @np.errstate(all="ignore")
    def __init__(self, design: Design) -> None:
        self.design, self.ambient = design, design["ambient.temperature"]
        self.surface = Surface(design)
        self.convection = MODELS[design["convection.model"]](design, self.surface)
        self.load = load_type(design)(design, self.surface)
        self.emissivity: Array | None = design.get("finish.emissivity")
        if self.emissivity is not None:
            self._black_share = self.surface.black_share(self.emissivity)
        self.converged: Array | None = None
        if self.convection.from_air or self.emissivity is not None:
            self._settle()
        else:
            self._balance(self.load.first_guess)
        self.results = self._results()

    def _radiative(self, share: Array, rise: Array) -> Array:
        return np.asarray(share * radiation.black_coefficient(self.ambient + rise, self.ambient))

    def _balance(self, mean_rise: Array) -> None:
        """Solve the fins and the load with the h of a surface at this mean rise."""
        self.mean_rise = mean_rise
        self.h_convective = h = self.convection.h(mean_rise)
        if self.emissivity is not None:
            h = h + self._radiative(self._black_share, mean_rise)
        self.h = np.maximum(h, LEAST_H)
        self.shedding = self.surface.shedding(self.h)
        self.rise = self.load.base_rise(self.shedding)

    def _settle(self) -> None:
        """h and radiation depend on the mean temperature of the surface, η_o θ_b, which depends on them."""
        sign = np.where(self.load.first_guess < 0, -1.0, 1.0)

        def excess(log_rise: Array) -> Array:
            self._balance(sign * np.exp(log_rise))
            mean = self.shedding.conductance * np.abs(self.rise) / (self.h * self.surface.area)
            return np.asarray(log_rise - np.log(mean + 1e-12))

        self.converged = solve_rising(excess, np.log(np.abs(self.load.first_guess) + 1e-12), 1.0).found

    def temperature_along(self, x: Array) -> Array:
        """Temperature in a fin at distance `x` from its root."""
        return np.asarray(self.ambient + self.surface.fin.profile(self.h, x, self.root_rise))

    def drops(self) -> dict[str, float]:
        """The temperature drops from the source to the air, which add up to the whole; for a batch of one."""
        heat, rise = self.results["heat_rate"], one(self.rise)
        drops = {name: one(drop) for name, drop in self.load.drops(self.rise, heat).items()}
        if self.surface.fin.tip in ("infinite", HELD):
            return drops | {"roots to air": rise}
        perfect = self.surface.bodies * self.shedding.fin.conductance + self.h * self.surface.bare_area
        joined, skin = one(heat / perfect), one(heat / (self.h * self.surface.area))
        return drops | {"root contact": rise - joined, "along the fins": joined - skin, "surface to air": skin}

    def _results(self) -> dict[str, Array]:
        surface, fin, h, rise = self.surface, self.surface.fin, self.h, self.rise
        conduction, contact, conductance, offset = self.shedding
        alone = conduction.conductance  # q_f per kelvin at the root
        joined = alone / contact if surface.jointed else alone  # and per kelvin at the base
        if conduction.offset is None:
            heat, fin_heat, self.root_rise = conductance * rise, joined * rise, rise / contact
        else:
            heat, fin_heat = conductance * rise - offset, joined * rise - conduction.offset / contact
            self.root_rise = rise - fin_heat * surface.contact_resistance
            conductance, joined, alone = heat / rise, fin_heat / rise, fin_heat / self.root_rise
        bare_h = self.convection.bare_h(rise)
        if self.emissivity is not None:
            bare_h = bare_h + self._radiative(self.emissivity, rise)
        results = {
            **surface.results(),
            "heat_rate": heat,
            "fin_heat_rate": fin_heat,
            "effectiveness": conductance / (bare_h * surface.base.area),
            "fin_effectiveness": joined / (h * fin.root_area),
            "base_temperature": self.ambient + rise,
            "h": self.h_convective,
            "fin_parameter": conduction.parameter,
            "biot": h * fin.root_area / (fin.perimeter * fin.conductivity),
            **self.load.results(rise, heat, 1 / conductance),
        }
        if fin.tip != "infinite":
            results["overall_efficiency"] = conductance / (h * surface.area)
            results["fin_efficiency"] = alone / (h * fin.area)
            if fin.tip == HELD:
                results["tip_temperature"] = self.design["fins.tip.temperature"]
            elif conduction.tip_ratio is None:
                results["tip_temperature"] = self.temperature_along(fin.length)
            else:
                results["tip_temperature"] = self.ambient + self.root_rise * conduction.tip_ratio
        if fin.uniform:
            results["infinite_length"] = fins.ENDLESS_ML / conduction.parameter
        if "mass" in results:
            results["heat_per_mass"] = np.abs(heat) / results["mass"]
        if self.emissivity is not None:
            results["radiation_share"] = 1 - self.h_convective / h
            results |= self.convection.results(heat, heat * self.h_convective / h)
        return results

    @cached_property
    @np.errstate(all="ignore")
    def checks(self) -> list[Check]:
        settled = np.abs(self.rise) < 1e9 if self.converged is None else self.converged & self.convection.converged

        def fault() -> str:
            return "no steady temperature was found. Check the load, and that h and the air flow are above zero"

        solved = Check("fit", "heat balance", np.where(settled, 1.0, 0.0), low=0.5, key="load", fault=fault)
        return [*self.surface.checks(), *self.load.checks(), *self.convection.checks(), solved]

    def passes(self, role: str) -> Array:
        """Which designs pass every check of this role."""
        return reduce(np.logical_and, (c.holds() for c in self.checks if c.role == role), np.ones((), bool))
