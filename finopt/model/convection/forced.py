"""Air driven through the fins: how much goes through, and how it warms on the way."""

from typing import ClassVar

import numpy as np

from finopt.model.convection.base import HEAT_FACTOR, LOSS_FACTOR, AirModel
from finopt.model.convection.passages import Channels, Passage, PinField, TubeBank
from finopt.model.declare import Check, Design, Key, at_most, one
from finopt.model.fans import FanCurve, FanSet
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.physics.air import SEA_LEVEL, air_density
from finopt.physics.channels import levelled
from finopt.physics.roots import solve_rising

RATED_DENSITY = float(air_density(np.array(293.15), np.array(SEA_LEVEL)))
"""Datasheet curves are for standard air; a fan's pressure goes with the density it works in."""

SUPPLY_KEYS = (
    Key("velocity", "velocity", "approaching the face, or in the duct if there is one"),
    Key("flow_rate", "flow", "at the inlet"),
    Key("fan", "fan", "a fan curve, or a list of them to choose from"),
)
DUCT_KEYS = (
    Key("width", "length", "inside the duct", required=True),
    Key("height", "length", "inside the duct; the sink's base stands on its floor", required=True),
)
DUCT = Key("duct", "duct", "{width, height}, if air can go round the sink")
BANK_KEYS = (
    Key("rows", "count", "of tubes, one behind another", default=1.0),
    Key("transverse_pitch", "length", "between tubes, across the flow", required=True),
    Key("longitudinal_pitch", "length", "between rows; by default that of equilateral triangles"),
)


class Forced(AirModel):
    """Flows are by volume at the inlet; speeds and losses are at the film temperature."""

    name = "forced"
    keys = (*SUPPLY_KEYS, DUCT, *BANK_KEYS)
    one_of = ("velocity", "flow_rate", "fan")
    pairings: ClassVar[dict[tuple[str, str], type[Passage]]] = {
        ("rectangular", "plate"): Channels,
        ("pin", "plate"): PinField,
        ("annular", "tube"): TubeBank,
    }

    def __init__(self, design: Design, surface: Surface) -> None:
        super().__init__(design, surface)
        self.passage = self.pairings[design["fins.shape"], design["base.shape"]](design, surface)
        self.description = self.passage.description
        self.inlet_density = air_density(self.ambient, self.pressure)
        self.inlet_area, self.bypass_area = self.passage.face_area, None
        if "convection.duct.width" in design:
            self.inlet_area = design["convection.duct.width"] * design["convection.duct.height"]
            frontal = surface.base.across.length * surface.base.total_height(surface.fin.length)
            self.bypass_area = np.maximum(self.inlet_area - frontal, 0)
        self.fans: FanSet | None = design.get("convection.fan.curves")
        if self.fans:
            self.fan = design["convection.fan.index"].astype(int)
            # A fan given by its two ends is a unit line, stretched by them.
            self.flow_scale = design["convection.fan.count"] * design.get("convection.fan.max_flow", 1.0)
            self.pressure_scale = design.get("convection.fan.max_pressure", 1.0) * self.inlet_density / RATED_DENSITY
            self._lift = 0.1 * self.fans.shut_off[self.fan] * self.pressure_scale
            self.supply = self.fans.free_flow[self.fan] * self.flow_scale
        elif "convection.velocity" in design:
            self.supply = design["convection.velocity"] * self.inlet_area
        else:
            self.supply = design["convection.flow_rate"]
        self.rugged = self.passage.rugged and not self.fans  # a fan seldom reaches both regimes
        self.through = self.supply / 2 if self.fans else self.supply
        self._slope: Array | float = 2.0 if self.fans else 1.0

    @classmethod
    def keys_for(cls, base: str) -> tuple[Key, ...]:
        return (*SUPPLY_KEYS, *BANK_KEYS) if base == "tube" else (*SUPPLY_KEYS, DUCT)

    def _speed(self, through: Array) -> Array:
        return np.asarray(through * self.inlet_density / (self.film.density * self.passage.open_area))

    def system(self, through: Array) -> tuple[Array, Array]:
        """The whole flow and the pressure drop, when `through` passes between the fins."""
        speed = self._speed(through)
        loss = self.passage.loss(speed, self.film) * self.design.get(LOSS_FACTOR, 1.0)
        drop = loss * self.film.density / 2 * speed * speed
        if self.bypass_area is None:
            return through, drop
        # Bernoulli round the sink, without friction (Simons, Electronics Cooling, 2004).
        return through + self.bypass_area * np.sqrt((1 + loss) * self.film.density / self.inlet_density) * speed, drop

    def fan_pressure(self, flow: Array) -> Array:
        assert self.fans
        return np.asarray(self.fans.pressure(self.fan, flow / self.flow_scale) * self.pressure_scale)

    def _overshoot(self, log_through: Array) -> Array:
        self.flow, self.drop = self.system(np.exp(log_through))
        if not self.fans:
            return np.asarray(np.log(self.flow / self.supply))
        # Both sides are lifted a little, so that the logarithm stays finite at free delivery.
        beyond = np.log(np.maximum(self.flow / self.supply, 1))
        return np.asarray(np.log((self.drop + self._lift) / (self.fan_pressure(self.flow) + self._lift)) + beyond)

    def h(self, rise: Array) -> Array:
        self.film = self.air_at(rise)
        if self.fans or self.bypass_area is not None:
            root, self.converged, self._slope = solve_rising(self._overshoot, np.log(self.through), self._slope)
            self.through = np.exp(root)
        else:
            self.flow, self.drop = self.system(self.through)
        conductance = self.passage.conductance(self._speed(self.through), self.film)
        # Referring h to the inlet counts the air's warming, and keeps the heat below ṁ c_p θ.
        capacity = self.through * self.inlet_density * self.film.heat_capacity / self.passage.in_series
        effectiveness = -np.expm1(-conductance * self.design.get(HEAT_FACTOR, 1.0) / capacity)
        h = capacity * effectiveness / self.surface.area
        efficiency = self.surface.shedding(h).conductance / (capacity * effectiveness)
        self._h = levelled(h, effectiveness, efficiency, self.passage.levelling)
        return self._h

    def bare_h(self, rise: Array) -> Array:
        film = self.air_at(rise)
        approach = self.flow * self.inlet_density / (film.density * self.inlet_area)
        bare = self.passage.bare_h(approach, film) * self.design.get(HEAT_FACTOR, 1.0)
        return np.where(self.passage.count > 0, bare, self._h)

    def results(self, heat: Array, convected: Array) -> dict[str, Array]:
        warming = convected * self.passage.in_series / (self.flow * self.inlet_density * self.film.heat_capacity)
        results = {
            "flow_rate": self.flow,
            "pressure_drop": self.drop,
            "pumping_power": self.flow * self.drop,
            "outlet_temperature": self.ambient + warming,
        }
        if self.bypass_area is not None:
            results["bypass_share"] = 1 - self.through / self.flow
        if "convection.rows" in self.design:
            results["bank_heat_rate"] = heat * self.passage.in_series
        return results

    def checks(self) -> list[Check]:
        checks = [*super().checks(), *self.passage.checks(self._speed(self.through), self.film)]
        if self.bypass_area is not None:
            base = self.surface.base
            for side, size in (("width", base.across.length), ("height", base.total_height(self.surface.fin.length))):
                key = f"convection.duct.{side}"
                fault = f"the sink does not fit in the duct. Make it at least the sink's whole {side}, base included"
                checks.append(at_most(f"sink / duct {side}", size, self.design[key], key, fault))
        if self.fans:
            first, last = self.fans.known[self.fan].T
            place = (self.flow / self.flow_scale - first) / (last - first)
            checks.append(Check("range", "place along the fan's given curve", place, 0, 1, scale=1))
        return checks

    def uncertainty(self) -> dict[str, float]:
        heat, loss = self.passage.uncertainty(self._speed(self.through), self.film)
        bypass = 0.0 if self.bypass_area is None else 0.15 * one(1 - self.through / self.flow)
        return {HEAT_FACTOR: heat + bypass, LOSS_FACTOR: loss + 2 * bypass}

    def fan_curve(self) -> FanCurve | None:
        """The fan of a batch of one."""
        return self.fans.curves[int(one(self.fan))] if self.fans else None

    def notes(self) -> list[str]:
        notes = []
        if (curve := self.fan_curve()) and one(self.flow / self.flow_scale) < curve.stall_flow:
            notes.append(
                f"The fan works in its stall region, at {one(self.flow / self.supply):.0%} of free delivery, where "
                "it is loud and its flow unsteady. Open the fins or choose a fan with more pressure."
            )
        if one(self.passage.in_series) > 1:
            notes.append("Results are for one average tube of the bank; bank_heat_rate adds up its rows.")
        return notes
