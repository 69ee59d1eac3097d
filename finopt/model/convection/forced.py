"""Driven air: how much of it the supply sends through the fins, and what that carries off."""

from dataclasses import dataclass

import numpy as np

from finopt.model.convection.base import AirModel, Cooling, Direction
from finopt.model.convection.passages import Channels, Passage, PinField, TubeBank
from finopt.model.convection.plumes import OnPlate, orientation_key
from finopt.model.convection.routes import Bypassed, Carried, Flow, Impinging, Shrouded
from finopt.model.declare import Check, Design, Factors, Key, one
from finopt.model.fans import Fan, FanCurves, box_round
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.physics.air import Air, air_density
from finopt.physics.channels import flat_plate_h, recovered
from finopt.physics.natural import blend
from finopt.physics.roots import TOLERANCE, solve_rising
from finopt.physics.warming import Stream

MIXED = 4  # exponent with which buoyancy and forced flow add; 3 to 4 in textbooks, more where they cross
STILL = 1e-12  # m/s: stands in for no velocity
LIFT = 0.1  # share of a fan's shut-off pressure added to both curves, so that a logarithm stays finite at free delivery

SUPPLY_KEYS = (
    Key(
        "velocity",
        "velocity",
        "approaching the face or the footprint, or in the duct if it has a size",
        words="air speed",
        zero=True,
        typical=(1, 5),
        way_to_give="supply",
    ),
    Key("flow_rate", "flow", "at the inlet", words="airflow", typical=(0.003, 0.015), way_to_give="supply"),
    Key("fan", "fan", "a fan curve, or a list of them to choose from", way_to_give="supply"),
    Key(
        "losses",
        "group",
        "one point on the quadratic curve of all else in a fan's way",
        parts=(
            Key("flow", "flow", "of that point", words="flow of other losses", required=True, typical=(0.01, 0.02)),
            Key(
                "pressure",
                "pressure",
                "lost at that flow, in standard air",
                words="other losses",
                required=True,
                zero=True,
                typical=(2, 15),
            ),
        ),
    ),
)
PLATE_KEYS = (
    Key(
        "duct",
        "group",
        "{width, height}; or a free stream; or, by default, a shroud that sends all the air between the fins",
        choices=("open", "tight"),
        parts=(
            Key("width", "length", "inside the duct", words="duct width", required=True, typical=(0.15, 0.25)),
            Key(
                "height",
                "length",
                "inside the duct; the sink's base stands on its floor",
                words="duct height",
                required=True,
                typical=(0.06, 0.1),
            ),
        ),
    ),
    Key(
        "direction",
        "choice",
        "along the base, or down on the tips",
        words="air direction",
        default="along",
        choices=("along", "down"),
    ),
    orientation_key("fins_up", "which way up a plate is, for the buoyancy in slow air"),
)
BANK_KEYS = (
    Key("rows", "count", "of tubes, one behind another", words="tube rows", default=1.0, typical=(1, 4)),
    Key(
        "transverse_pitch",
        "length",
        "between tubes, across the flow",
        words="tube pitch across",
        required=True,
        typical=(0.07, 0.12),
    ),
    Key(
        "longitudinal_pitch",
        "length",
        "between rows; by default that of equilateral triangles",
        words="tube pitch along",
        typical=(0.065, 0.11),
    ),
)


def _mixed(forced: Array, buoyant: Array) -> Array:
    return np.asarray((forced**MIXED + buoyant**MIXED) ** (1 / MIXED))


def _is_plain_plate(design: Design) -> bool:
    return "fins.shape" not in design and design["base.shape"] == "plate"


def _route_type(design: Design) -> type[Shrouded]:
    if design.get("convection.direction") == "down":
        return Impinging
    return (
        Bypassed
        if _is_plain_plate(design) or "convection.duct.width" in design or design.get("convection.duct") == "open"
        else Shrouded
    )


@dataclass(frozen=True)
class MovingAir(Cooling):
    model: "Forced"
    film: Air
    rise: Array
    flow: Flow
    carried: Carried
    buoyant: Array | float  # share of h that is due to buoyancy
    found: Array
    slope: Array | float  # of the search for the flow

    @property
    def converged(self) -> Array:
        return self.found

    @property
    def inlet_flow(self) -> Array:
        return self.model.at_inlet(self.flow.total, self.film)

    def _approach(self, film: Air) -> Array:
        return np.asarray(self.flow.total * self.film.density / (film.density * self.model.route.inlet_area))

    def bare_h(self, rise: Array) -> Array:
        model, film = self.model, self.model.air_at(rise)
        bare = model.passage.bare_h(self._approach(film), film)
        if model.route.room is not None:
            bare = _mixed(bare, model.route.room * model.plume.bare_h(film, rise))
        return np.where(model.passage.count > 0, bare * model.factors.heat, self.h)

    def back_h(self, rise: Array) -> Array:
        """In the open the stream sweeps the back too. Behind a shroud or a duct's floor it is in still air."""
        model, film = self.model, self.model.air_at(rise)
        swept = 0 if model.route.room is None else model.route.room**8 * model.surface.base.area
        sink = model.plume.sink
        forced = flat_plate_h(film, self._approach(film), sink.length) * swept / (sink.footprint + sink.edges)
        return np.asarray(model.factors.heat * _mixed(forced, model.plume.back_h(film, rise)))

    def results(self, heat: Array, convected: Array) -> dict[str, Array]:
        model, (through, total, drop, _) = self.model, self.flow
        if model.route.open:  # a free stream has no flow rate, and loses nothing
            return {}
        warming = convected * model.passage.in_series / (total * self.film.density * self.film.heat_capacity)
        results = {
            "flow_rate": self.inlet_flow,
            "pressure_drop": drop,
            "pumping_power": self.inlet_flow * drop,
            "outlet_temperature": model.ambient + warming,
        }
        if isinstance(model.route, Bypassed):
            results["bypass_share"] = 1 - through / total
        if "convection.rows" in model.design:
            results["bank_heat_rate"] = heat * model.passage.in_series
        return results

    def checks(self) -> list[Check]:
        model, route = self.model, self.model.route
        passage = model.passage.checks(route.speed(self.flow.through), self.film, shrouded=route.room is None)
        fan = model.fan.checks(self.inlet_flow) if model.fan else []
        return [*model.air_checks(self.film), *passage, *route.checks(), *fan]

    def stream(self) -> Stream | None:
        model, (between, capacity, total) = self.model, self.carried
        if not model.route.lengthwise:
            return None
        entry = model.passage.entry(model.route.speed(self.flow.through), self.film)
        return Stream(between / total * (1 - self.buoyant), between / capacity, entry)

    def uncertainty(self) -> dict[str, Array | float]:
        model, route = self.model, self.model.route
        heat, loss = model.passage.uncertainty(route.speed(self.flow.through), self.film)
        heat = heat + route.error[0]
        if route.room is not None:  # no reference covers buoyancy and a breeze together
            heat = heat + self.buoyant * (model.plume.error - heat) + 0.4 * self.buoyant * (1 - self.buoyant)
        return {"heat": heat, "loss": loss + route.error[1]}

    def fan_curves(self) -> FanCurves | None:
        if not (fan := self.model.fan):
            return None
        flow = np.linspace(0, one(fan.free_flow), 200)
        curve = self.model.route.system(one(self.flow.through) * np.linspace(0.01, 2.5, 100), self.film)
        system = self.model.at_inlet(curve.total, self.film)
        working = one(self.inlet_flow), one(fan.needed(self.inlet_flow, self.flow.drop))
        curves = flow, fan.pressure(flow), system, fan.needed(system, curve.drop)
        return FanCurves(*curves, *working, fan.stall_flow, fan.resistance is not None)

    def notes(self) -> list[str]:
        model = self.model
        notes = list(model.fan.notes(self.inlet_flow, model.route.inlet_area)) if model.fan else []
        if one(model.passage.in_series) > 1:
            notes.append("Results are for one average tube of the bank; bank_heat_rate adds up its rows.")
        return notes


class Forced(AirModel):
    """The user's flows are by volume at the inlet; speeds and losses are at the film temperature."""

    name = "forced"
    words = "moving air"
    keys = (*SUPPLY_KEYS, *PLATE_KEYS, *BANK_KEYS)
    one_of = ("velocity", "flow_rate", "fan")
    plume: OnPlate

    def __init__(self, design: Design, surface: Surface, factors: Factors) -> None:
        super().__init__(design, surface, factors)
        on_tube = design["base.shape"] == "tube"
        passage: type[Passage] = TubeBank if on_tube else PinField if surface.fin.form == "pin" else Channels
        self.passage = passage(design, surface)
        self.route = _route_type(design)(design, self.passage, factors)
        if not on_tube:
            self.plume = OnPlate(surface)
        self.description = self.passage.description + self.route.description
        self.inlet_density = air_density(self.ambient, self.pressure)
        self.fan = Fan(design, self.inlet_density) if "convection.fan.count" in design else None
        if self.fan:
            self.supply = self.fan.free_flow
        elif "convection.velocity" in design:
            self.supply = np.maximum(design["convection.velocity"], STILL) * self.route.inlet_area
        else:
            self.supply = design["convection.flow_rate"]
        self.rugged = self.passage.rugged and not self.fan  # a fan seldom reaches both regimes
        self.driven = self.route.room is None

    @classmethod
    def keys_for(cls, base: str) -> tuple[Key, ...]:
        return (*SUPPLY_KEYS, *(BANK_KEYS if base == "tube" else PLATE_KEYS))

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        if found := super().objection(design):
            return found
        duct, down = design.get("convection.duct"), design.get("convection.direction") == "down"
        finless, sized = _is_plain_plate(design), "convection.duct.width" in design
        if "convection.losses.flow" in design and "convection.fan.count" not in design:
            return "convection.losses", "only slow a fan. Remove them, or give a fan in place of a fixed flow"
        if down and (sized or duct == "open"):
            return "convection.duct", "air that blows down covers just the footprint. Remove the duct, or the direction"
        if finless and (down or duct == "tight"):
            return "convection", "a plain plate has no fins to force air between. Use duct: open, with air along it"
        if (duct == "open" or (finless and not sized)) and "convection.velocity" not in design:
            return "convection.duct", "an open stream has a velocity, not a flow. Give that, or duct: {width, height}"
        return None

    def envelope(self, of_surface: Array) -> Array:
        return box_round(self.design, self.surface, of_surface)

    def direction(self) -> Direction:
        if isinstance(self.passage, TubeBank):
            return Direction("airflow", "across")
        return Direction("airflow", "along" if self.route.lengthwise else "onto")

    def mounting(self) -> list[str]:
        if isinstance(self.passage, TubeBank):
            return ["all the air is forced through the bank"]
        return [self.route.words, *([] if self.driven else [self.plume.words])]

    def at_inlet(self, flow: Array, film: Air) -> Array:
        return np.asarray(flow * (film.density / self.inlet_density))

    def solve(self, rise: Array, start: Cooling | None = None, tolerance: float = TOLERANCE) -> Cooling:
        film, route, fan = self.air_at(rise), self.route, self.fan
        shrink = film.density / self.inlet_density

        def overshoot(log_through: Array, _: Flow | None) -> tuple[Array, Flow]:
            flow = route.system(np.exp(log_through), film)
            inlet = flow.total * shrink
            if not fan:
                return np.log(inlet / self.supply), flow
            lift, beyond = LIFT * fan.shut_off, np.maximum(inlet / self.supply, 1)
            return np.log((fan.needed(inlet, flow.drop) + lift) / (fan.pressure(inlet) + lift) * beyond), flow

        slope: Array | float = 2.0 if fan else 1.0
        through = self.supply / shrink * (0.5 if fan else 1)
        if fan or isinstance(route, Bypassed):
            if isinstance(start, MovingAir):
                through, slope = start.flow.through, start.slope
            elif isinstance(route, Bypassed):
                through = through * self.passage.open_area / route.inlet_area
            root = solve_rising(overshoot, np.log(through), slope)
            flow, found, slope = root.state, root.found, root.slope
        else:
            flow, found = route.system(through, film), np.ones((), bool)
        carried, area = route.carried(flow, film), self.surface.area
        h = carried.total / area
        if route.lengthwise:
            efficiency = self.surface.shedding(h).conductance / carried.total
            h = recovered(
                h,
                carried.between / carried.capacity,
                efficiency,
                self.passage.recovery * carried.between / carried.total,
            )
        buoyant: Array | float = 0.0
        if route.room is not None:
            rising = route.room * self.factors.heat * self.plume.shed(film, rise).conductance / area
            h = _mixed(h, rising)
            buoyant = (rising / h) ** MIXED
            if not route.open:  # a duct's air can take no more than it holds
                inner, spare = (
                    carried.between / area,
                    (flow.total * film.density * film.heat_capacity - carried.between) / area,
                )
                h = inner + blend(h - inner + 1e-30, np.maximum(spare, 1e-30), MIXED)
        return MovingAir(h, self, film, rise, flow, carried, buoyant, found, slope)
