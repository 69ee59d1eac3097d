"""Properties of dry air."""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array

GRAVITY = 9.80665
GAS_CONSTANT = 287.05
SEA_LEVEL = 101325.0
TEMPERATURE_RANGE = (200.0, 1000.0)
PRESSURE_RANGE = (1e4, 3e5)


class Air(NamedTuple):
    temperature: Array
    density: Array
    viscosity: Array  # kinematic
    conductivity: Array
    heat_capacity: Array
    prandtl: Array

    def rayleigh(self, rise: Array, length: Array) -> Array:
        """g β ΔT length³ / (ν α), with β = 1 / T."""
        buoyancy = GRAVITY * np.abs(rise) * self.prandtl / (self.temperature * self.viscosity**2)
        return np.asarray(buoyancy * length * length * length)


def air_density(temperature: Array, pressure: Array) -> Array:
    return np.asarray(pressure / (GAS_CONSTANT * temperature))


def air_at(temperature: Array, pressure: Array) -> Air:
    """An ideal gas, with transport properties fitted in ln T to CoolProp 8 at one atmosphere.

    The fits cover `TEMPERATURE_RANGE`; beyond it they continue as power laws.

    >>> round(float(air_at(np.array(308.15), np.array(SEA_LEVEL)).conductivity), 4)
    0.027
    """
    log = np.log(temperature / 300)
    x = np.minimum(np.maximum(log, -0.41), 1.21)
    dynamic = 1.8540e-5 * np.exp(0.77925 * log + x * x * (0.01443 * x - 0.07992))
    conductivity = 0.026387 * np.exp(0.84396 * log + x * x * (0.01769 * x - 0.07263))
    capacity = 1006.3 * np.exp(x * (0.00643 + x * (0.04815 + x * (0.07792 - 0.04167 * x))))
    density = air_density(temperature, pressure)
    return Air(temperature, density, dynamic / density, conductivity, capacity, dynamic * capacity / conductivity)


def pressure_at(altitude: Array) -> Array:
    """The International Standard Atmosphere, up to 20 km.

    >>> round(float(pressure_at(np.array(3000.0))), -1)
    70110.0
    """
    troposphere = SEA_LEVEL * (1 - 2.25577e-5 * np.minimum(altitude, 11e3)) ** 5.25588
    return np.asarray(troposphere * np.exp(-np.maximum(altitude - 11e3, 0) / 6341.6))
