"""The heat balance: the surface temperature at which the surroundings take what the load gives.

h and radiation depend on the mean temperature of the surface, which depends on them. Radiation goes to a sky whose
rise θ_r need not be zero, and the sun that is absorbed is spread evenly, as a flux s. So each m² sheds

    h_c θ + h_r (θ − θ_r) − s = h (θ − θ_n),      h = h_c + h_r,      θ_n = (h_r θ_r + s) / h

and the fins are solved in the excess over the neutral rise θ_n, as is done with a sol-air temperature.
"""

from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.model.convection.base import Convection, Cooling
from finopt.model.loads.base import Load
from finopt.model.state import Balance
from finopt.model.surface import Shedding
from finopt.model.surroundings import Surroundings, surroundings_of
from finopt.model.walls import FINISH, Walls, is_a_wall
from finopt.physics import Array, radiation
from finopt.physics.batches import ratio
from finopt.physics.roots import solve_rising

MAX_RISE = 1e9  # K: beyond this, nothing carries the heat away
LINEAR_RISE = 0.1  # K. The unknown is asinh(θ / this): a logarithm, in which h is straight, that passes through zero
BUOYANT_SLOPE = 1.2  # of the residual under a given power, where h goes about as θ^0.2


class Start(NamedTuple):
    """Where a solve begins."""

    mean_rise: Array
    slope: Array | float
    cooling: Cooling | None = None


def needs_iteration(convection: Convection) -> bool:
    return convection.depends_on_rise or convection.surface.emissivity is not None or FINISH in convection.design


def radiant_rise(surroundings: Surroundings) -> Array | None:
    """θ_r, in K; None where the walls are as warm as the air."""
    if surroundings.radiant_temperature is surroundings.temperature:
        return None
    return np.asarray(surroundings.radiant_temperature - surroundings.temperature)


def radiative_h(black_share: Array, surroundings: Surroundings, rise: Array) -> Array:
    """h_r of a surface at this rise, which radiates as `black_share` of its area would if black."""
    coefficient = radiation.black_coefficient(surroundings.temperature + rise, surroundings.radiant_temperature)
    return np.asarray(black_share * coefficient)


class HeatPath:
    """From the load through the surface to the surroundings."""

    def __init__(self, convection: Convection, load: Load) -> None:
        self.convection, self.load, self.surface = convection, load, convection.surface
        design = convection.design
        self.walls = Walls(convection, rim_is_held=load.sets_temperature) if is_a_wall(design) else None
        self.sunshine: Array | None = None  # what the finned side absorbs, W
        if "ambient.sun" in design:
            self.sunshine = design["ambient.sun"] * self.surface.sunlit_area

    @cached_property
    def surroundings(self) -> Surroundings:
        return surroundings_of(self.convection.design)

    def _finned_side(self, convective_h: Array, mean_rise: Array) -> Shedding:
        if self.surface.emissivity is None:
            return self.surface.shedding(convective_h)
        radiative = radiative_h(self.convection.black_share, self.surroundings, mean_rise)
        h, sky = convective_h + radiative, radiant_rise(self.surroundings)
        gains = [] if sky is None else [radiative * sky]
        if self.sunshine is not None:
            gains.append(self.sunshine / self.surface.area)
        return self.surface.shedding(h, ratio(sum(gains), h, limit=lambda: 0.0) if gains else None)

    def _with_back(self, shedding: Shedding, area: Array, convective_h: Array, rise: Array) -> Shedding:
        if self.surface.emissivity is None:
            return shedding.with_back(convective_h * area, None)
        radiative = radiative_h(self.surface.emissivity, self.surroundings, rise)
        walls = radiant_rise(self.surroundings)
        return shedding.with_back(
            (convective_h + radiative) * area, None if walls is None else radiative * area * walls
        )

    def state_at(self, mean_rise: Array, nearby: Cooling | None = None) -> Balance:
        """The fins and the load, solved with the h of a surface at this mean rise."""
        cooling = self.convection.solve(mean_rise, nearby)
        shedding, back_h, walls = self._finned_side(cooling.h, mean_rise), None, None
        if (back_area := self.surface.base.back_area) is not None:  # it is as warm as the base, not as the fins
            back_rise = self._base_rise_under(shedding, mean_rise)
            back_h = cooling.back_h(back_rise)
            shedding = self._with_back(shedding, back_area, back_h, back_rise)
        elif self.walls:
            walls = self.walls.at(cooling, self._base_rise_under(shedding, mean_rise))
            shedding = shedding.with_back(walls.conductance, walls.offset)
        rise = self.load.base_rise(shedding)
        return Balance(cooling, shedding, mean_rise, rise, cooling.converged, back_h, walls=walls)

    def _base_rise_under(self, shedding: Shedding, mean_rise: Array) -> Array:
        """The θ_b that gives the finned side this mean rise."""
        return shedding.rise_at(shedding.excess(mean_rise) / self.surface.efficiency(shedding))

    def _resulting_mean_rise(self, state: Balance) -> Array:
        """η_o θ_b, counted from the neutral rise."""
        shedding = state.shedding
        base = self.load.equivalent_rise(state.rise, shedding)
        return shedding.rise_at(self.surface.efficiency(shedding) * shedding.excess(base))

    def solve(self, start: Start | None = None) -> Balance:
        """The state in which the mean rise at which h is taken is the one that results."""
        if not needs_iteration(self.convection):
            state = self.state_at(self.load.first_guess)
            if self.walls:  # their conductance is right already, but not their temperature
                state = state._replace(walls=self.walls.at(state.cooling, state.rise))
            return state._replace(found=np.abs(state.rise) < MAX_RISE)
        if start is None:
            buoyant = not (self.convection.driven or self.load.sets_temperature)
            start = Start(self.load.first_guess, BUOYANT_SLOPE if buoyant else 1.0)

        def residual(unknown: Array, last: Balance | None) -> tuple[Array, Balance]:
            state = self.state_at(LINEAR_RISE * np.sinh(unknown), last.cooling if last else start.cooling)
            return unknown - np.arcsinh(self._resulting_mean_rise(state) / LINEAR_RISE), state

        root = solve_rising(residual, np.arcsinh(start.mean_rise / LINEAR_RISE), start.slope)
        found = root.found & root.state.found & (np.abs(root.state.rise) < MAX_RISE)
        return root.state._replace(found=found, slope=root.slope)
