"""Fan curves, tidied so that each meets a system curve exactly once."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from finopt.model.declare import Check, Design, one
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.physics.air import SEA_LEVEL, air_density

RATED_DENSITY = float(air_density(np.array(293.15), np.array(SEA_LEVEL)))
"""Datasheet curves are for standard air; a fan's pressure goes with the density it works in."""

FAR_LARGER = 2  # a fan's frame over the face it blows into
REACH = 0.05  # how far past its last point a curve is trusted, as a share of its greatest flow


class FanCurve:
    """Static pressure against flow, from points in any order.

    Where the pressure rises with flow, through stall or a shaky hand, the curve is held at the
    lowest value so far: a fan starting from rest reaches no further. It is continued flat to zero
    flow and along its last slope to zero pressure.
    """

    def __init__(self, points: Array) -> None:
        self.points = points
        flow, which = np.unique(points[:, 0], return_inverse=True)
        pressure = np.minimum.accumulate(np.bincount(which, points[:, 1]) / np.bincount(which))
        if len(flow) < 2 or flow[-1] <= 0 or np.interp(0, flow, pressure) <= max(pressure[-1], 0):
            raise ValueError("the pressure must fall as the flow rises, over two points or more. Check the columns")
        self.known = (flow[0] - REACH * flow[-1], flow[-1] * (1 + REACH))
        if pressure[-1] > 0:
            before = min(flow[-2], flow[-1] - 0.1 * np.ptp(flow))
            slope = (np.interp(before, flow, pressure) - pressure[-1]) / (flow[-1] - before)
            free = flow[-1] + pressure[-1] / max(slope, np.ptp(pressure) / np.ptp(flow))
        else:
            last = np.argmax(pressure <= 0)
            free = np.interp(0, pressure[[last, last - 1]], flow[[last, last - 1]])
        inside = (flow > 0) & (flow < free)
        self.flow = np.r_[0, flow[inside], free]
        self.pressure = np.r_[np.interp(0, flow, pressure), pressure[inside], 0]

    @property
    def stall_flow(self) -> float:
        """The end of the curve's dip or plateau; a third of free delivery if it shows none."""
        share = np.linspace(0.2, 0.7, 51)
        edges = (np.interp((share + step) * self.flow[-1], self.flow, self.pressure) for step in (-0.03, 0.03))
        slope = np.subtract(*edges) / (0.06 * self.pressure[0])
        flat = share[(slope < 0.35) & (slope < np.maximum.accumulate(slope) / 2)]
        return float(self.flow[-1] * (flat[-1] + 0.03 if len(flat) else 1 / 3))


class FanSet:
    """The fan of each design in a batch. The curves lie on one axis, so that different fans share a batch."""

    def __init__(self, curves: Sequence[FanCurve], which: Array) -> None:
        self.curves, self.which = curves, which
        self.free_flow = np.array([curve.flow[-1] for curve in curves])[which]
        self.shut_off = np.array([curve.pressure[0] for curve in curves])[which]
        self.known = np.array([curve.known for curve in curves])[which].T
        self._axis = np.concatenate([curve.flow / curve.flow[-1] + 2 * i for i, curve in enumerate(curves)])
        self._pressure = np.concatenate([curve.pressure for curve in curves])

    def pressure(self, flow: Array) -> Array:
        share = np.minimum(flow / self.free_flow, 1)
        return np.asarray(np.interp(share + 2 * self.which, self._axis, self._pressure))

    @property
    def curve(self) -> FanCurve:
        """For a batch of one."""
        return self.curves[int(np.ravel(self.which)[0])]


class FanCurves(NamedTuple):
    """A fan against what it drives. Flows are in m³/s at the inlet, and pressures are static, in Pa."""

    fan_flow: Array
    fan_pressure: Array
    system_flow: Array
    system_pressure: Array
    working_flow: float
    working_pressure: float
    stall_flow: float
    has_losses: bool
    """Whether the system is more than the sink."""


STRAIGHT = FanCurve(np.eye(2))  # a fan given by its two ends is this line, stretched by them


class Fan:
    """A study's fans at work: what pressure they give at a flow, in air of this density."""

    def __init__(self, design: Design, density: Array) -> None:
        given = design.get("convection.fan.points", STRAIGHT)
        self.fans = given if isinstance(given, FanSet) else FanSet([given], np.zeros((), int))
        count, speed, thinning = design["convection.fan.count"], design["convection.fan.speed"], density / RATED_DENSITY
        self.flow_scale = count * speed * design.get("convection.fan.max_flow", 1.0)  # the fan laws
        self.pressure_scale = speed**2 * thinning * design.get("convection.fan.max_pressure", 1.0)
        self.resistance: Array | None = None  # of all else in the fan's way: pressure over the square of the flow
        if "convection.losses.flow" in design:
            self.resistance = thinning * design["convection.losses.pressure"] / design["convection.losses.flow"] ** 2
        self.frame = count * design["convection.fan.size"] ** 2 if "convection.fan.size" in design else None
        self.has_depth = "convection.fan.depth" in design
        self.free_flow = self.fans.free_flow * self.flow_scale
        self.shut_off = self.fans.shut_off * self.pressure_scale

    def pressure(self, flow: Array) -> Array:
        return np.asarray(self.fans.pressure(flow / self.flow_scale) * self.pressure_scale)

    def needed(self, flow: Array, drop: Array) -> Array:
        """The sink's pressure drop, and the other losses at this flow."""
        return drop if self.resistance is None else drop + self.resistance * flow * flow

    @property
    def stall_flow(self) -> float:
        """For a batch of one."""
        return self.fans.curve.stall_flow * one(self.flow_scale)

    def checks(self, flow: Array) -> list[Check]:
        first, last = self.fans.known
        place = (flow / self.flow_scale - first) / (last - first)
        return [Check("range", "place along the fan's given curve", place, 0, 1, scale=1)]

    def notes(self, flow: Array, face: Array) -> Iterator[str]:
        """`face` is the area that the fan blows into."""
        if one(flow) < self.stall_flow:
            yield (
                f"The fan works in its stall region, at {one(flow / self.free_flow):.0%} of free delivery, where "
                "it is loud and its flow unsteady. Open the fins or choose a fan with more pressure."
            )
        if self.frame is not None and (ratio := one(self.frame / face)) > FAR_LARGER:
            yield (
                f"The fan is {ratio:.2g} times as large as the face it blows into. It needs a funnel, whose loss is "
                "not counted: add it to convection.losses, or choose a smaller fan."
            )
        if self.frame is not None and not self.has_depth:
            yield "The fan does not count in volume until convection.fan.depth is given too."


def box_round(design: Design, surface: Surface, of_surface: Array) -> Array:
    """The volume of the box round a surface and its fans, m³; `of_surface` if the fans have no size and depth.

    Fans that blow along a plate stand in a row across its end. Those that blow down lie on the tips, in whichever
    grid takes least room. Those that blow across a tube stand in a row along it.
    """
    if "convection.fan.size" not in design or "convection.fan.depth" not in design:
        return of_surface
    count, size, depth = (design[f"convection.fan.{name}"] for name in ("count", "size", "depth"))
    width, length = surface.base.across.length, surface.base.along.length
    height = surface.base.total_height(surface.fin.length * (surface.bodies > 0))
    if "convection.rows" in design:  # of tubes, whose height is their diameter over the fins
        return np.asarray(np.maximum(length, count * size) * np.maximum(height, size) * (height + depth))
    if design["convection.direction"] == "along":
        return np.asarray(np.maximum(width, count * size) * np.maximum(height, size) * (length + depth))
    plan = np.full((), np.inf)
    for lines in range(1, int(np.ceil(np.sqrt(np.max(count)))) + 1):
        short, long = lines * size, np.ceil(count / lines) * size
        for across, along in ((short, long), (long, short)):
            plan = np.minimum(plan, np.maximum(width, across) * np.maximum(length, along))
    return np.asarray(plan * (height + depth))
