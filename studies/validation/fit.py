"""Fit the constants of the air models to the CFD cases marked `fit`: python -m studies.validation.fit"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

import finopt
from finopt.physics import Array, bypass, channels, impingement, square_pins, still_base, still_pins, still_plates
from finopt.physics.fluid import Fluid
from studies.validation import sinks
from studies.validation.sinks import Family

# The constant properties with which the CFD was solved: air at 45 °C.
AIR = Fluid(*np.array([318.15, 1.110, 1.7483e-5, 0.02772, 1007.0, 0.7049, 1 / 318.15]))
DUCTED_RISE = 30.0


def cases(name: str, use: str | None = None) -> pd.DataFrame:
    table = pd.read_csv(Path(__file__).parent / "cfd" / f"{name}.csv")
    return table if use is None else table[table.use == use]


def sizes(table: pd.DataFrame) -> list[Array]:
    return [table[f"{name}_mm"].to_numpy() / 1000 for name in ("gap", "thickness", "height", "length")]


def _fit(ratios: Callable[[Array], Array], start: Sequence[float]) -> list[float]:
    return [round(float(value), 3) for value in least_squares(lambda p: np.log(ratios(p)), start, bounds=(0, 9)).x]


def ducted() -> channels.ChannelFit:
    table = cases("ducted", "fit")
    gap, thickness, height, length = sizes(table)
    speed, conductivity = table.channel_velocity_m_s.to_numpy(), table.conductivity_W_mK.to_numpy()
    capacity, wetted = AIR.density * AIR.heat_capacity * speed * gap * height, (2 * height + gap) * length

    def conductance(h: Array) -> Array:
        ml = np.sqrt(2 * h * (length + thickness) / (conductivity * thickness * length)) * height
        return np.asarray(h * (gap * length + 2 * height * (length + thickness) * np.tanh(ml) / ml))

    def ratios(p: Array) -> Array:
        channel = channels.Channel(gap, height, length, gap / (gap + thickness), channels.ChannelFit(*p))
        reynolds = speed * channel.diameter / AIR.viscosity
        units = channel.nusselt(reynolds, AIR.prandtl) * AIR.conductivity / channel.diameter * wetted / capacity
        effectiveness, area = -np.expm1(-units), wetted + 2 * thickness * height
        h = capacity * effectiveness / area
        heat = DUCTED_RISE * conductance(h * (1 + channel.recovered(effectiveness, conductance(h) / (h * area))))
        drop = channel.loss(reynolds) * AIR.density * speed**2 / 2
        return np.concatenate([heat / table.heat_per_channel_W, drop / table.pressure_drop_Pa])

    return channels.ChannelFit(*_fit(ratios, [2, 0.664, 2, 3.44, 1, 0.3]))


class Target(NamedTuple):
    """Constants that are fitted together, and the cases that decide them."""

    family: Family
    module: ModuleType
    name: str
    also: tuple[ModuleType, str] | None = None  # a second set; for a dict of them, the one for this orientation


TARGETS = [  # in order: pins rest on the bare plates that are fitted with the plate fins
    *(Target(Family(flow, False), still_plates, flow.upper(), (still_base, "BASES")) for flow in still_base.BASES),
    *(Target(Family(flow, True), still_pins, flow.upper()) for flow in ("vertical", "fins_up", "fins_down")),
    Target(Family("duct", False), bypass, "PLATES", (bypass, "OUTSIDE")),
    Target(Family("duct", True), bypass, "PINS", (square_pins, "LANES")),
    Target(Family("jet", False), impingement, "PLATES"),
    Target(Family("jet", True), impingement, "PINS"),
]
CELL_WEIGHT, DROP_WEIGHT = 0.6, 0.35  # against the heat of a whole sink
# Few cases can let a constant run past what is physical, where a search would follow it.
MOST = {
    "sheltered_base": 1.1,
    "rim_conduction": 1.5,
    "back_factor": 1.15,
    "tip_factor": 4,
    "tip_leakage": 10,
    "head_factor": 2,
    "wide_lane_head": 4,
    "line_exponent": 8,
}
LEAST = {"half_open_clearance": 0.01}
TETHER = 0.01  # pull of each constant's logarithm towards its present value, which settles what the cases do not


def constants(target: Target) -> list[Any]:
    first = getattr(target.module, target.name)
    if not target.also:
        return [first]
    second = getattr(*target.also)
    return [first, second[target.family.flow] if isinstance(second, dict) else second]


def whole_sinks(target: Target) -> list[Any]:
    """The constants, fitted through the evaluator itself and starting from those in use."""
    family, start = target.family, constants(target)
    rows = sinks.cases(family, "fit")
    if family in (Family("vertical", False), Family("fins_up", False)):
        rows = pd.concat([rows, sinks.unit_cells(family.flow, "fit")])
    study, values = sinks.batch(family, rows)

    def unpacked(logs: Array) -> list[Any]:
        parts = np.split(np.hstack(start) * np.exp(logs), [len(start[0])])
        return [type(old)(*new.tolist()) for old, new in zip(start, parts, strict=False)]

    def errors(logs: Array) -> Array:
        first, *second = unpacked(logs)
        with ExitStack() as patches:
            patches.enter_context(sinks.as_solved(family))
            patches.enter_context(patch.object(target.module, target.name, first))
            if target.also:
                old = getattr(*target.also)
                patches.enter_context(
                    patch.object(*target.also, old | {family.flow: second[0]} if isinstance(old, dict) else second[0])
                )
            found = finopt.evaluate(study, values)
        heat = np.log(found.heat_rate / rows.heat.to_numpy()) * np.where(rows.name == "cell", CELL_WEIGHT, 1)
        drop = (
            DROP_WEIGHT * np.log(found.pressure_drop / rows.pressure_drop.to_numpy())
            if "pressure_drop" in found
            else []
        )
        misses = np.r_[heat, drop]
        return np.r_[misses * np.sqrt(1 + (misses / 0.04) ** 2), TETHER * logs]  # the worst cases count for more

    values_now = np.hstack(start) + 1e-300
    most = np.log([MOST.get(name, 1e3) for each in start for name in each._fields] / values_now).clip(1e-6)
    least = np.log([LEAST.get(name, 1e-308) for each in start for name in each._fields] / values_now).clip(-20, -1e-6)
    best = least_squares(errors, np.zeros(len(values_now)), bounds=(least, most), ftol=1e-4, max_nfev=40).x
    return [type(each)(*(float(f"{value:.4g}") for value in each)) for each in unpacked(best)]


if __name__ == "__main__":
    print("DUCTED =", ducted())
    for each in TARGETS:
        print(f"{each.module.__name__}.{each.name} =", *whole_sinks(each))
