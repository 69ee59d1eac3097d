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
    shedding: Shedding
    mean_rise: Array  # of the surface, at which h was found
    rise: Array  # θ_b
    found: Array
    back_h: Array | None = None  # convective, on an exposed back

    @property
    def h(self) -> Array:
        return self.shedding.h


def needs_iteration(convection: Convection) -> bool:
    return convection.depends_on_rise or "finish.emissivity" in convection.design


def radiative_h(black_share: Array, ambient: Array, rise: Array) -> Array:
    return np.asarray(black_share * radiation.black_coefficient(ambient + rise, ambient))


def state_at(convection: Convection, load: Load, mean_rise: Array, start: Balance | None = None) -> Balance:
    """The fins and the load, solved with the h of a surface at this mean rise."""
    surface, cooling = convection.surface, convection.solve(mean_rise, start.cooling if start else None)
    h, back_h, emissivity = cooling.h, None, convection.design.get("finish.emissivity")
    if emissivity is not None:
        h = h + radiative_h(surface.black_share, load.ambient, mean_rise)
    shedding = surface.shedding(np.maximum(h, LEAST_H))
    if surface.base.back_area is not None:  # the back is as warm as the base, not as the fins
        rise = mean_rise * shedding.h * surface.area / shedding.conductance
        back_h = cooling.back_h(rise)
        radiated = 0 if emissivity is None else radiative_h(emissivity, load.ambient, rise)
        shedding = shedding.with_back((back_h + radiated) * surface.base.back_area)
    return Balance(cooling, shedding, mean_rise, load.base_rise(shedding), cooling.converged, back_h)


def balance(convection: Convection, load: Load) -> Balance:
    """h and radiation depend on the mean temperature of the surface, η_o θ_b, which depends on them."""
    if not needs_iteration(convection):
        state = state_at(convection, load, load.first_guess)
        return state._replace(found=np.abs(state.rise) < MAX_RISE)
    sign = np.where(load.first_guess < 0, -1.0, 1.0)

    def excess(log_rise: Array, start: Balance | None) -> tuple[Array, Balance]:
        state = state_at(convection, load, sign * np.exp(log_rise), start)
        efficiency = state.shedding.finned / (state.shedding.h * convection.surface.area)
        return log_rise - np.log(efficiency * np.abs(load.felt_rise(state.rise, state.shedding)) + LEAST_RISE), state

    root = solve_rising(excess, np.log(np.abs(load.first_guess) + LEAST_RISE), 1.0)
    return root.state._replace(found=root.found & root.state.found)
