"""What a finned surface stands in."""

from typing import NamedTuple

import numpy as np

from finopt.model.declare import Design
from finopt.physics import Array, air


class Surroundings(NamedTuple):
    temperature: Array
    """Of the fluid far away, or at the inlet, K. Every rise θ is counted from it."""
    radiant_temperature: Array
    """Of the walls that the surface radiates to, K."""
    pressure: Array
    """Absolute, Pa."""


def surroundings_of(design: Design) -> Surroundings:
    temperature = design["ambient.temperature"]
    pressure = design.get("ambient.pressure")
    if pressure is None:
        pressure = air.pressure_at(design.get("ambient.altitude", np.float64(0)))
    return Surroundings(temperature, temperature, pressure)
