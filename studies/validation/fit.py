"""Fit the constants of the plate-fin models to the CFD cases marked `fit`: python -m studies.validation.fit"""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from finopt.physics import Array, channels, natural
from finopt.physics.air import Air

# The constant properties with which the CFD was solved: air at 45 °C.
AIR = Air(*np.array([318.15, 1.110, 1.7483e-5, 0.02772, 1007.0, 0.7049]))
DUCTED_RISE = 30.0


def cases(name: str, use: str | None = None) -> pd.DataFrame:
    table = pd.read_csv(Path(__file__).parent / "cfd" / f"{name}.csv")
    return table if use is None else table[table.use == use]


def sizes(table: pd.DataFrame) -> list[Array]:
    return [table[f"{name}_mm"].to_numpy() / 1000 for name in ("gap", "thickness", "height", "length")]


def _fit(ratios: Callable[[Array], Array], start: Sequence[float]) -> list[float]:
    return [round(float(value), 3) for value in least_squares(lambda p: np.log(ratios(p)), start, bounds=(0, 9)).x]


def still_air(name: str) -> natural.FinFit:
    table, vertical = cases(name, "fit"), name == "vertical"
    gap, thickness, height, length = sizes(table)
    rise = table.rise_K.to_numpy()
    walls = natural.vertical_fins if vertical else natural.upright_fins
    bare = (
        natural.vertical_plate_h(AIR, rise, length)
        if vertical
        else natural.level_plate_h(AIR, rise, 1e6 * length, length)
    )

    def constants(p: Sequence[float] | Array) -> natural.FinFit:
        return natural.FinFit(p[0], p[1], p[2], (p[3], p[4]))

    def ratios(p: Array) -> Array:
        inner, outer, floor = walls(AIR, rise, gap, height, length, constants(p))
        conductance = bare * (floor * gap + thickness) * length + 2 * height * (inner * length + outer * thickness)
        return np.asarray(conductance * rise / table.heat_per_pitch_W)

    return constants(_fit(ratios, [2, 1, 1, 0.5, 0.1]))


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
        heat = DUCTED_RISE * conductance(
            channels.recovered(h, effectiveness, conductance(h) / (h * area), channel.recovery)
        )
        drop = channel.loss(reynolds) * AIR.density * speed**2 / 2
        return np.concatenate([heat / table.heat_per_channel_W, drop / table.pressure_drop_Pa])

    return channels.ChannelFit(*_fit(ratios, [2, 0.664, 2, 3.44, 1, 0.3]))


if __name__ == "__main__":
    print("VERTICAL =", still_air("vertical"), "\nUPRIGHT =", still_air("fins_up"), "\nDUCTED =", ducted())
