"""The published correlations for natural convection."""

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from finopt.physics import natural
from finopt.physics.air import SEA_LEVEL, air_at
from finopt.physics.fluid import Fluid


@pytest.mark.parametrize("side", [0.1, 2.0])
def test_a_level_plate_against_ht(side):
    air, rise, size = air_at(np.array(320.0), np.array(101325.0)), np.array(50.0), np.array(side / 4)
    nusselt = ht.Nu_horizontal_plate_McAdams(air.prandtl, natural.Buoyancy(air, rise).rayleigh(size) / air.prandtl)
    assert natural.level_plate_h(natural.Buoyancy(air, rise), size) == pytest.approx(nusselt * air.conductivity / size)


def test_buoyancy_follows_the_fluids_own_expansion():
    """Water at 40 °C expands an eighth as much as an ideal gas would."""
    density, viscosity, conductivity, capacity, prandtl, expansion = (
        PropsSI(key, "T", 313.15, "P", 1e5, "Water")
        for key in ("D", "V", "L", "C", "Prandtl", "isobaric_expansion_coefficient")
    )
    water = Fluid(313.15, density, viscosity / density, conductivity, capacity, prandtl, expansion)
    grashof = 9.80665 * expansion * 10 * 0.02**3 * (density / viscosity) ** 2
    theirs = ht.Nu_horizontal_cylinder_Churchill_Chu(prandtl, grashof) * conductivity / 0.02
    assert natural.cylinder_h(natural.Buoyancy(water, 10.0), 0.02) == pytest.approx(theirs)


def test_an_upright_plate_is_near_the_similarity_solution():
    """Ostrach's mean Nusselt number at Pr 0.72 is 0.476 Gr^¼."""
    air = air_at(300.0, SEA_LEVEL)
    buoyancy = natural.Buoyancy(air, 50.0)
    nusselt = natural.vertical_plate_h(buoyancy, 0.3) * 0.3 / air.conductivity
    assert nusselt == pytest.approx(0.476 * (buoyancy.rayleigh(0.3) / air.prandtl) ** 0.25, rel=0.02)


def test_close_rings_shed_what_developed_flow_between_discs_can():
    air, gap = air_at(300.0, SEA_LEVEL), 2e-4
    buoyancy = natural.Buoyancy(air, 20.0)
    nusselt = natural.RingGap(gap, 0.02, 0.06).h(buoyancy) * gap / air.conductivity
    assert nusselt == pytest.approx(buoyancy.rayleigh(gap) * gap / 0.06 / (6 * np.pi))
