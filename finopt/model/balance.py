"""The heat balance: the surface temperature at which the air takes what the load gives."""

from typing import NamedTuple

import numpy as np

from finopt.model.convection.base import Convection, Cooling
from finopt.model.loads.base import Load
from finopt.model.surface import Shedding
from finopt.physics import Array, radiation
from finopt.physics.roots import solve_rising

LEAST_H = 1e-200  # stands in for h = 0, so that ratios take their limits
LEAST_RISE = 1e-12  # K: keeps a logarithm finite where no heat flows
MAX_RISE = 1e9  # K: beyond this, nothing carries the heat away


class Balance(NamedTuple):
    cooling: Cooling
    h: Array  # convection and radiation together
    shedding: Shedding
    rise: Array  # θ_b
    found: Array


def needs_iteration(convection: Convection) -> bool:
    return convection.from_air or "finish.emissivity" in convection.design


def radiative_h(black_share: Array, ambient: Array, rise: Array) -> Array:
    return np.asarray(black_share * radiation.black_coefficient(ambient + rise, ambient))


def balance(convection: Convection, load: Load) -> Balance:
    """h and radiation depend on the mean temperature of the surface, η_o θ_b, which depends on them."""
    surface, emissivity = convection.surface, convection.design.get("finish.emissivity")
    black_share = None if emissivity is None else surface.black_share(emissivity)

    def at(mean_rise: Array, start: Balance | None) -> Balance:
        cooling = convection.solve(mean_rise, start.cooling if start else None)
        h = cooling.h if black_share is None else cooling.h + radiative_h(black_share, load.ambient, mean_rise)
        shedding = surface.shedding(h := np.maximum(h, LEAST_H))
        return Balance(cooling, h, shedding, load.base_rise(shedding), cooling.converged)

    if not needs_iteration(convection):
        state = at(load.first_guess, None)
        return state._replace(found=np.abs(state.rise) < MAX_RISE)
    sign = np.where(load.first_guess < 0, -1.0, 1.0)

    def excess(log_rise: Array, start: Balance | None) -> tuple[Array, Balance]:
        state = at(sign * np.exp(log_rise), start)
        mean = state.shedding.conductance * np.abs(state.rise) / (state.h * surface.area)
        return log_rise - np.log(mean + LEAST_RISE), state

    root = solve_rising(excess, np.log(np.abs(load.first_guess) + LEAST_RISE), 1.0)
    return root.state._replace(found=root.found & root.state.found)
