"""Properties of dry air."""

import numpy as np

from finopt.physics import Array
from finopt.physics.fluid import Fluid

GAS_CONSTANT = 287.05  # J/kgK
SEA_LEVEL = 101325.0  # Pa
TROPOPAUSE = 11e3  # m
TEMPERATURE_RANGE = (200.0, 1000.0)
PRESSURE_RANGE = (1e4, 3e5)


def air_density(temperature: Array, pressure: Array) -> Array:
    """Of an ideal gas, ρ = p / (R T), in kg/m³, at a temperature in K and an absolute pressure in Pa.

    >>> print(f"{air_density(293.15, SEA_LEVEL):.3f}")
    1.204
    """
    return pressure / GAS_CONSTANT / temperature


def air_at(temperature: Array, pressure: Array) -> Fluid:
    """Dry air as an ideal gas, so that β = 1 / T.

    The logarithms of μ, k and c_p are polynomials in x = ln(T / 300 K). Every coefficient is fitted to CoolProp 8 at
    one atmosphere, over `TEMPERATURE_RANGE`. Beyond it, μ and k continue as power laws and c_p stays constant.

    Args:
        temperature: K.
        pressure: Absolute, Pa.

    >>> print(f"{air_at(308.15, SEA_LEVEL).conductivity:.4f}")
    0.0270
    """
    log = np.log(temperature / 300)
    x = np.minimum(np.maximum(log, -0.41), 1.21)  # at the ends of the fitted range
    square = x * x
    dynamic = 1.8540e-5 * np.exp(0.77925 * log + square * (0.01443 * x - 0.07992))
    conductivity = 0.026387 * np.exp(0.84396 * log + square * (0.01769 * x - 0.07263))
    capacity = 1006.3 * np.exp(x * (0.00643 + x * (0.04815 + x * (0.07792 - 0.04167 * x))))
    density = air_density(temperature, pressure)
    return Fluid(
        temperature=temperature,
        density=density,
        viscosity=dynamic / density,
        conductivity=conductivity,
        heat_capacity=capacity,
        prandtl=dynamic * capacity / conductivity,
        expansion=1 / temperature,
    )


def pressure_at(altitude: Array) -> Array:
    """Pressure in Pa at an altitude z in m, up to 20 km, in the International Standard Atmosphere (second-hand).

        p = p₀ (1 − 2.25577e-5 z)^5.25588

    Above the tropopause the air is isothermal, and p falls by a factor of e in each 6341.6 m.

    >>> print(f"{pressure_at(3000.0):.0f}")
    70109
    """
    troposphere = SEA_LEVEL * (1 - 2.25577e-5 * np.minimum(altitude, TROPOPAUSE)) ** 5.25588
    return np.asarray(troposphere * np.exp(-np.maximum(altitude - TROPOPAUSE, 0) / 6341.6))
