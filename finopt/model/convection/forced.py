"""Air driven through the fins: how much goes through, and how it warms on the way."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from finopt.model.convection.base import AirModel, Cooling
from finopt.model.convection.passages import Channels, Passage, PinField, TubeBank
from finopt.model.declare import Check, Design, Factors, Key, at_most, one
from finopt.model.fans import Fan
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.physics.air import Air, air_density
from finopt.physics.channels import recovered
from finopt.physics.roots import solve_rising
from finopt.physics.warming import Stream

SUPPLY_KEYS = (
    Key("velocity", "velocity", "approaching the face, or in the duct if there is one"),
    Key("flow_rate", "flow", "at the inlet"),
    Key("fan", "fan", "a fan curve, or a list of them to choose from"),
)
DUCT_KEYS = (
    Key("width", "length", "inside the duct", required=True),
    Key("height", "length", "inside the duct; the sink's base stands on its floor", required=True),
)
DUCT = Key("duct", "group", "{width, height}, if air can go round the sink", parts=DUCT_KEYS)
BANK_KEYS = (
    Key("rows", "count", "of tubes, one behind another", default=1.0),
    Key("transverse_pitch", "length", "between tubes, across the flow", required=True),
    Key("longitudinal_pitch", "length", "between rows; by default that of equilateral triangles"),
)


class Flow(NamedTuple):
    through: Array  # between the fins
    total: Array
    drop: Array


@dataclass(frozen=True)
class MovingAir(Cooling):
    model: "Forced"
    film: Air
    flow: Flow
    effectiveness: Array
    found: Array
    slope: Array | float  # of the search for the flow

    @property
    def converged(self) -> Array:
        return self.found

    def bare_h(self, rise: Array) -> Array:
        model, film = self.model, self.model.air_at(rise)
        approach = self.flow.total * model.inlet_density / (film.density * model.inlet_area)
        return np.where(model.passage.count > 0, model.passage.bare_h(approach, film) * model.factors.heat, self.h)

    def results(self, heat: Array, convected: Array) -> dict[str, Array]:
        model, (through, flow, drop) = self.model, self.flow
        warming = convected * model.passage.in_series / (flow * model.inlet_density * self.film.heat_capacity)
        results = {
            "flow_rate": flow,
            "pressure_drop": drop,
            "pumping_power": flow * drop,
            "outlet_temperature": model.ambient + warming,
        }
        if model.bypass_area is not None:
            results["bypass_share"] = 1 - through / flow
        if "convection.rows" in model.design:
            results["bank_heat_rate"] = heat * model.passage.in_series
        return results

    def checks(self) -> list[Check]:
        model = self.model
        checks = [
            *model.air_checks(self.film),
            *model.passage.checks(model.speed(self.flow.through, self.film), self.film),
        ]
        if model.bypass_area is not None:
            base = model.surface.base
            for side, size in (("width", base.across.length), ("height", base.total_height(model.surface.fin.length))):
                key = f"convection.duct.{side}"
                fault = f"the sink does not fit in the duct. Make it at least the sink's whole {side}, base included"
                checks.append(at_most(f"sink / duct {side}", size, model.design[key], key, fault))
        return checks + (model.fan.checks(self.flow.total) if model.fan else [])

    def stream(self) -> Stream | None:
        passage = self.model.passage
        entry = passage.entry(self.model.speed(self.flow.through, self.film), self.film)
        return Stream(np.ones(()), self.effectiveness, entry)

    def uncertainty(self) -> dict[str, Array | float]:
        heat, loss = self.model.passage.uncertainty(self.model.speed(self.flow.through, self.film), self.film)
        bypass = 0.15 * (1 - self.flow.through / self.flow.total)
        return {"heat": heat + bypass, "loss": loss + 2 * bypass}

    def notes(self) -> list[str]:
        notes = self.model.fan.notes(self.flow.total) if self.model.fan else []
        if one(self.model.passage.in_series) > 1:
            notes.append("Results are for one average tube of the bank; bank_heat_rate adds up its rows.")
        return notes


class Forced(AirModel):
    """Flows are by volume at the inlet; speeds and losses are at the film temperature."""

    name = "forced"
    driven = True
    keys = (*SUPPLY_KEYS, DUCT, *BANK_KEYS)
    one_of = ("velocity", "flow_rate", "fan")
    pairings: ClassVar[dict[tuple[str, str], type[Passage]]] = {
        ("rectangular", "plate"): Channels,
        ("pin", "plate"): PinField,
        ("annular", "tube"): TubeBank,
    }

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        super().__init__(design, surface, factors)
        self.passage = self.pairings[design["fins.shape"], design["base.shape"]](design, surface)
        self.description = self.passage.description
        self.inlet_density = air_density(self.ambient, self.pressure)
        self.inlet_area, self.bypass_area = self.passage.face_area, None
        if "convection.duct.width" in design:
            self.inlet_area = design["convection.duct.width"] * design["convection.duct.height"]
            frontal = surface.base.across.length * surface.base.total_height(surface.fin.length)
            self.bypass_area = np.maximum(self.inlet_area - frontal, 0)
        self.fan = Fan(design, self.inlet_density) if "convection.fan.count" in design else None
        if self.fan:
            self.supply = self.fan.free_flow
        elif "convection.velocity" in design:
            self.supply = design["convection.velocity"] * self.inlet_area
        else:
            self.supply = design["convection.flow_rate"]
        self.rugged = self.passage.rugged and not self.fan  # a fan seldom reaches both regimes

    @classmethod
    def keys_for(cls, base: str) -> tuple[Key, ...]:
        return (*SUPPLY_KEYS, *BANK_KEYS) if base == "tube" else (*SUPPLY_KEYS, DUCT)

    def speed(self, through: Array, film: Air) -> Array:
        return np.asarray(through * self.inlet_density / (film.density * self.passage.open_area))

    def system(self, through: Array, film: Air) -> Flow:
        speed = self.speed(through, film)
        loss = self.passage.loss(speed, film) * self.factors.loss
        drop = loss * film.density / 2 * speed * speed
        if self.bypass_area is None:
            return Flow(through, through, drop)
        # Bernoulli round the sink, without friction (Simons, Electronics Cooling, 2004).
        return Flow(
            through, through + self.bypass_area * np.sqrt((1 + loss) * film.density / self.inlet_density) * speed, drop
        )

    def _overshoot(self, flow: Flow) -> Array:
        if not self.fan:
            return np.asarray(np.log(flow.total / self.supply))
        # Both sides are lifted a little, so that the logarithm stays finite at free delivery.
        beyond, lift = np.log(np.maximum(flow.total / self.supply, 1)), 0.1 * self.fan.shut_off
        return np.asarray(np.log((flow.drop + lift) / (self.fan.pressure(flow.total) + lift)) + beyond)

    def solve(self, rise: Array, start: Cooling | None = None) -> Cooling:
        film, found = self.air_at(rise), np.ones((), bool)
        slope: Array | float
        through, slope = (self.supply / 2, 2.0) if self.fan else (self.supply, 1.0)
        if isinstance(start, MovingAir):
            through, slope = start.flow.through, start.slope

        def residual(log_through: Array, _: Flow | None) -> tuple[Array, Flow]:
            flow = self.system(np.exp(log_through), film)
            return self._overshoot(flow), flow

        if self.fan or self.bypass_area is not None:
            root = solve_rising(residual, np.log(through), slope)
            flow, found, slope = root.state, root.found, root.slope
        else:
            flow = self.system(through, film)
        conductance = self.passage.conductance(self.speed(flow.through, film), film)
        # Referring h to the inlet counts the air's warming, and keeps the heat below ṁ c_p θ.
        capacity = flow.through * self.inlet_density * film.heat_capacity / self.passage.in_series
        effectiveness = -np.expm1(-conductance * self.factors.heat / capacity)
        h = capacity * effectiveness / self.surface.area
        efficiency = self.surface.shedding(h).conductance / (capacity * effectiveness)
        return MovingAir(
            recovered(h, effectiveness, efficiency, self.passage.recovery),
            self,
            film,
            flow,
            effectiveness,
            found,
            slope,
        )
