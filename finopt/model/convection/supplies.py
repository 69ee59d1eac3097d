"""What drives a forced flow. To add a way, subclass `Supply` and list it in `SUPPLIES`.

A user's speeds and flows are at the inlet. `swell` is the fluid's volume at the film temperature over that there.
"""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from finopt.model.convection.routes.base import Flow, Route
from finopt.model.declare import Check, Design, Key, one
from finopt.model.fans import Fan, FanCurves
from finopt.physics import Array
from finopt.physics.fluid import Fluid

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


class Supply(ABC):
    fixed: ClassVar[bool]
    """It gives `approach` whatever is in its way."""
    swelling: ClassVar[float]
    """About the power of `swell` with which its speed goes: a first guess."""
    approach: Array
    """The speed over the route's inlet in m/s, or a first guess at it."""

    def __init__(self, design: Design, route: Route, inlet_density: Array) -> None:
        self.route = route

    @staticmethod
    @abstractmethod
    def applies_to(design: Design) -> bool: ...

    @abstractmethod
    def excess(self, flow: Flow, film: Fluid, swell: Array) -> Array:
        """The logarithm of this flow over what the supply gives against it. Its slope in ln(speed) is about 1."""

    def checks(self, approach: Array) -> list[Check]:
        return []

    def notes(self, approach: Array) -> list[str]:
        """What the user should know about a batch of one."""
        return []

    def curves(self, flow: Flow, film: Fluid, swell: Array) -> FanCurves | None:
        """Its pressure and the route's against the flow rate, for a batch of one."""
        return None


class GivenFlow(Supply):
    """A velocity or a flow rate."""

    fixed = True
    swelling = 1.0

    def __init__(self, design: Design, route: Route, inlet_density: Array) -> None:
        super().__init__(design, route, inlet_density)
        if "convection.velocity" in design:
            self.approach = design["convection.velocity"]
        else:
            self.approach = design["convection.flow_rate"] / route.inlet_area

    @staticmethod
    def applies_to(design: Design) -> bool:
        return "convection.velocity" in design or "convection.flow_rate" in design

    def excess(self, flow: Flow, film: Fluid, swell: Array) -> Array:
        return np.asarray(np.log(flow.approach / (self.approach * swell)))


class FanDriven(Supply):
    """The working point, where the fan's curve meets that of the route and the other losses."""

    fixed = False
    swelling = 0.5

    def __init__(self, design: Design, route: Route, inlet_density: Array) -> None:
        super().__init__(design, route, inlet_density)
        self.fan = Fan(design, inlet_density)
        self._free_approach = self.fan.free_flow / route.inlet_area
        self.approach = self._free_approach / 2

    @staticmethod
    def applies_to(design: Design) -> bool:
        return "convection.fan.count" in design

    def excess(self, flow: Flow, film: Fluid, swell: Array) -> Array:
        delivery = flow.approach / (self._free_approach * swell)
        return np.asarray(np.log(delivery / self.fan.delivery_against(delivery, self.route.pressure_drop(flow, film))))

    def checks(self, approach: Array) -> list[Check]:
        return self.fan.checks(approach / self._free_approach)

    def notes(self, approach: Array) -> list[str]:
        return list(self.fan.notes(approach / self._free_approach, self.route.inlet_area))

    def curves(self, flow: Flow, film: Fluid, swell: Array) -> FanCurves:
        fan, free_flow = self.fan, one(self.fan.free_flow)

        def system(speed: Array) -> tuple[Array, Array]:
            at_speed = self.route.flow(speed, film)
            delivery = at_speed.approach / (self._free_approach * swell)
            return delivery * free_flow, fan.needed(delivery, self.route.pressure_drop(at_speed, film))

        fan_flow, fan_pressure = fan.curve()
        system_flow, system_pressure = system(one(flow.speed) * np.linspace(0.01, 2.5, 100))
        working_flow, working_pressure = system(flow.speed)
        return FanCurves(
            fan_flow=fan_flow,
            fan_pressure=fan_pressure,
            system_flow=system_flow,
            system_pressure=system_pressure,
            working_flow=one(working_flow),
            working_pressure=one(working_pressure),
            stall_flow=fan.stall_delivery * free_flow,
            has_losses=fan.other_losses is not None,
        )


SUPPLIES: tuple[type[Supply], ...] = (FanDriven, GivenFlow)


def supply_type(design: Design) -> type[Supply]:
    return next(supply for supply in SUPPLIES if supply.applies_to(design))
