"""A box of which the sink is one wall. The other five are a fin on the base's rim, in parallel with the finned side."""

from typing import NamedTuple

import numpy as np

from finopt.model.convection.base import Convection, Cooling
from finopt.model.declare import Design
from finopt.model.enclosure import USUAL_H, inside_h, other_power
from finopt.model.surroundings import surroundings_of
from finopt.physics import Array, box, radiation
from finopt.physics.natural import Buoyancy

PASSES = 3  # between the walls' mean rise and their h. Each leaves about a tenth of the error of the last
LEAST_H = 1e-9  # W/m²K, which keeps the walls' efficiency defined
FINISH = "enclosure.finish.emissivity"


class WallState(NamedTuple):
    """The walls take `conductance` θ_b − `offset` from the base, in W."""

    conductance: Array
    offset: Array | None
    mean_rise: Array
    convected: Array  # W


def is_a_wall(design: Design) -> bool:
    return design.get("enclosure.sink") == "wall"


def objection(design: Design) -> tuple[str, str] | None:
    """The key at fault and why, if the sink cannot be a wall."""
    if design.get("base.shape") != "plate":
        return "enclosure.sink", "wall needs a plate under base, which is that wall. Give one, or use sink: inside"
    if design["base.back"] == "exposed":
        return "base.back", "is inside the box when the sink is a wall, so it cannot be exposed. Remove it"
    for name in (name for name in design if name.endswith("board_resistance")):
        return name, (
            "is not modelled when the sink is a wall, where the board's heat comes back to the same metal. Remove it, "
            "which errs on the hot side"
        )
    return None


class Walls:
    """Other heat in the box comes evenly to all six inner faces. None passes from face to face inside."""

    def __init__(self, convection: Convection, rim_is_held: bool) -> None:
        self.convection, self.design, base = convection, convection.design, convection.surface.base
        design, self.surroundings = self.design, surroundings_of(self.design)
        self.width, self.length, self.depth = base.across.length, base.along.length, design["enclosure.height"]
        self.base_area, whole = base.area, box.area(self.width, self.length, self.depth)
        self.area, self.inner_flux = whole - base.area, other_power(design) / whole
        self.sheet = design.get("enclosure.material.conductivity", base.conductivity) * design["enclosure.thickness"]
        self.emissivity: Array | None = design.get(FINISH, convection.surface.emissivity)
        self.to_rim = np.zeros(())  # K/W. A base of no thickness is an ideal one
        if not rim_is_held:
            to_rim = box.rim_resistance(self.width, self.length, base.conductivity * base.thickness)
            self.to_rim = np.where(base.thickness > 0, to_rim, 0.0)
        self.is_even = "enclosure.power" not in design and "ambient.sky" not in design
        direction = convection.direction()
        self.in_the_wind = bool(direction and direction.cause == "airflow" and design.get("convection.duct") == "open")

    @property
    def sides(self) -> tuple[Array, Array, Array]:
        """Of the box, with the upright one last."""
        match self.design.get("convection.orientation"):
            case "vertical":
                return self.width, self.depth, self.length
            case "sideways":
                return self.length, self.depth, self.width
        return self.width, self.length, self.depth

    def _convective_h(self, cooling: Cooling, rise: Array) -> Array:
        if not self.convection.predicts_h:
            return cooling.h
        still = box.still_air_h(Buoyancy(self.surroundings.film(rise), rise), *self.sides)
        still = still * self.convection.factors.heat
        return np.asarray(np.maximum(still, cooling.bare_h(rise)) if self.in_the_wind else still)

    def at(self, cooling: Cooling, base_rise: Array) -> WallState:
        """Each m² sheds h (θ − θ_n), as the fins do, where θ_n takes in the sky and the heat from inside."""
        air, sky = self.surroundings.temperature, self.surroundings.half_sky
        mean_rise = base_rise + self.inner_flux / USUAL_H
        for _ in range(PASSES if self.convection.predicts_h or self.emissivity is not None else 1):
            convective, radiative = self._convective_h(cooling, mean_rise), np.zeros(())
            if self.emissivity is not None:
                radiative = self.emissivity * radiation.black_coefficient(air + mean_rise, sky)
            h = np.maximum(convective + radiative, LEAST_H)
            neutral = (radiative * (sky - air) + self.inner_flux) / h
            from_rim = (
                h * self.area * box.walls_efficiency(np.sqrt(h / self.sheet), self.width, self.length, self.depth)
            )
            conductance = from_rim / (1 + from_rim * self.to_rim)
            mean_rise = neutral + (base_rise - neutral) * conductance / (h * self.area)
        offset = None if self.is_even else conductance * neutral + self.inner_flux * self.base_area
        return WallState(conductance, offset, mean_rise, convective * self.area * mean_rise)

    def air_temperature(self, state: WallState, base_rise: Array) -> Array:
        """Inside: the mean of the six faces, and what the other heat needs to reach them."""
        faces = (state.mean_rise * self.area + base_rise * self.base_area) / (self.area + self.base_area)
        wall, rise = self.surroundings.temperature + faces, self.inner_flux / USUAL_H
        emissivity = np.zeros(()) if self.emissivity is None else self.emissivity
        for _ in range(2 * PASSES):
            h = self.convection.factors.box * inside_h(self.surroundings, wall, rise, self.sides, emissivity)
            rise = self.inner_flux / h
        return np.asarray(wall + rise)

    def assumptions(self) -> list[str]:
        air = "the wind" if self.in_the_wind else "still air" if self.convection.predicts_h else "the same h"
        return [
            f"the base one wall of a sealed box, whose other five are joined to its rim without a seam and see {air}",
            "those walls left out of the mass and the cost",
        ]
