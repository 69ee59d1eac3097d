"""The properties of air."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from finopt.physics.air import SEA_LEVEL, air_at
from tests.helpers import SINK, rate


def test_thin_air():
    air = air_at(np.array(250.0), np.array(40e3))
    assert air.viscosity == pytest.approx(np.divide(*(PropsSI(k, "T", 250, "P", 40e3, "Air") for k in "VD")), rel=5e-3)
    high = rate(SINK, ambient__altitude="3000 m")["heat_rate"]
    assert high == pytest.approx(rate(SINK, ambient__pressure="70.11 kPa")["heat_rate"], rel=1e-4)
    assert high < 0.9 * rate(SINK)["heat_rate"]


@pytest.mark.parametrize("temperature", [220.0, 320.0, 900.0])
def test_expansion_and_prandtl_number_against_coolprop(temperature):
    air = air_at(temperature, SEA_LEVEL)
    theirs = [
        PropsSI(key, "T", temperature, "P", SEA_LEVEL, "Air") for key in ("isobaric_expansion_coefficient", "Prandtl")
    ]
    assert [air.expansion, air.prandtl] == pytest.approx(theirs, rel=0.01)
