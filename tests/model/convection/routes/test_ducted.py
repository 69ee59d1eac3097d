"""A sink in a duct with room in it."""

import numpy as np
import pytest

import finopt
from tests.helpers import SINK, changed, rate
from tests.model.convection.mounted import AIRS, DUCT, ISOTHERMAL, OPEN, every_fin


@every_fin
def test_a_closing_duct_meets_tight_and_a_growing_one_meets_open(fins):
    study = changed(SINK, fins=fins | {"length": "30 mm"}, convection={"model": "forced", "flow_rate": "15 m3/h"})
    tight, clearance = rate(study, convection__duct="tight"), np.r_[0, np.geomspace(1e-7, 0.1, 400)]
    ducted = changed(study, convection__duct={"width": "1 m", "height": "1 m"})
    rows = finopt.evaluate(
        finopt.load(ducted), {"convection.duct.width": 0.08 + clearance, "convection.duct.height": 0.035 + clearance}
    )
    for name in ("heat_rate", "pressure_drop"):
        assert rows[name][:2].tolist() == pytest.approx([tight[name]] * 2, rel=2e-3)
        assert np.abs(np.diff(np.log(rows[name]))).max() < 0.2
    large = rate(SINK, fins=fins, convection=OPEN | {"duct": {"width": "20 m", "height": "20 m"}})
    assert large["heat_rate"] == pytest.approx(rate(SINK, fins=fins, convection=OPEN)["heat_rate"], rel=2e-3)


def test_bypass_lies_between_simons_and_a_shroud():
    """His method gives 0.790 K/W. It lets no air out between the tips and wets no outer face, so it reads hot."""
    sink = changed(SINK, base={"width": "50 mm", "length": "50 mm"}, material={"conductivity": 200})
    sink = changed(sink, fins__count=20, fins__length="25 mm", fins__thickness="0.5 mm", load__temperature="45 C")
    best = rate(sink, convection__velocity=2.5, convection__duct={"width": "75 mm", "height": "40 mm"})
    shrouded = rate(sink, convection={"model": "forced", "flow_rate": f"{best['flow_rate']} m3/s"})
    assert shrouded["thermal_resistance"] < best["thermal_resistance"] < 0.790
    tight = rate(sink, convection__duct={"width": "50 mm", "height": "25 mm"})
    assert tight["heat_rate"] == pytest.approx(rate(sink)["heat_rate"])


def test_a_growing_duct_meets_open_with_the_back_exposed():
    study = changed(SINK, base__back="exposed", convection=OPEN)
    large = rate(study, convection__duct={"width": "20 m", "height": "20 m"})
    assert large["heat_rate"] == pytest.approx(rate(study)["heat_rate"], rel=2e-3)


def test_on_the_floor_of_an_ordinary_duct_the_back_is_in_still_air():
    def gain(air):
        study = changed(SINK, convection=air, **ISOTHERMAL)
        return rate(study, base__back="exposed")["heat_rate"] - rate(study)["heat_rate"]

    assert gain(DUCT) == pytest.approx(gain(AIRS["fins_up"]), rel=1e-4)


@pytest.mark.parametrize(
    "fins", [None, SINK["fins"] | {"length": "1 um"}, SINK["fins"] | {"length": "0.1 mm"}], ids=str
)
def test_a_plain_plate_drags_as_a_blunt_step_does(fins):
    """No CFD covers it, so only the order is held: within a factor of three of a blunt body's drag coefficient."""
    force = rate(SINK, fins=fins, convection=DUCT)["pressure_drop"] * 0.12 * 0.05
    assert 1.2 / 3 < force / (1.18 * 2**2 / 2 * 0.08 * 0.005) < 1.2 * 3


def test_a_duct_takes_no_more_heat_than_its_flow_can_hold():
    study = finopt.load(changed(SINK, convection=DUCT, **ISOTHERMAL))
    outlet = finopt.evaluate(study, {"convection.velocity": np.geomspace(1e-5, 1, 40)}).outlet_temperature
    assert 343 < outlet.max() <= 343.15 + 1e-9
