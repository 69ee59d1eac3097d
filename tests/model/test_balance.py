"""The balance with walls that are not as warm as the air, and through zero rise."""

import numpy as np
import pytest
from scipy import integrate
from scipy.optimize import brentq

import finopt
from finopt.model import balance, evaluator
from finopt.model.surroundings import surroundings_of
from tests.helpers import NATURAL, SINK, changed
from tests.model.studies import PLATE, ROW, STATED, K, L, T, W, one_fin

AIR, SKY, EMISSIVITY = 298.15, 258.15, 0.9
PLAIN = changed(STATED, fins=None, convection__h=8, finish={"emissivity": EMISSIVITY})


@pytest.fixture
def cold_sky(monkeypatch):
    def under_the_sky(design):
        return surroundings_of(design)._replace(radiant_temperature=np.float64(SKY))

    monkeypatch.setattr(balance, "surroundings_of", under_the_sky)


def flux(temperature, h=8):
    return h * (temperature - AIR) + EMISSIVITY * 5.670374e-8 * (temperature**4 - SKY**4)


def rated(study, **values):
    rating = evaluator.rate(finopt.load(study).design({}) | {key.replace("__", "."): v for key, v in values.items()})
    assert rating.passes("fit").all()
    return rating.results


@pytest.mark.usefixtures("cold_sky")
@pytest.mark.parametrize(("back", "area"), [("insulated", 0.008), ("exposed", 0.016 + 0.005 * 0.36)])
def test_a_plate_under_a_cold_sky_passes_through_zero_rise(back, area):
    powers = area * flux(AIR) * np.array([-0.5, 0.1, 0.999, 1, 1.001, 5])
    exact = [brentq(lambda t, power=power: area * flux(t) - power, 200, 500, xtol=1e-12) for power in powers]
    results = rated(changed(PLAIN, base__back=back), load__power=powers)
    assert results["base_temperature"] == pytest.approx(exact, abs=1e-8)
    assert results["heat_rate"] == pytest.approx(powers)
    assert results["radiation_share"] == pytest.approx(flux(np.array(exact), h=0) / flux(np.array(exact)))
    assert results["overall_efficiency"] == pytest.approx(1)
    assert results["effectiveness"][[0, 1, 5]] == pytest.approx(1)


@pytest.mark.usefixtures("cold_sky")
def test_a_fin_at_the_airs_temperature_sheds_heat_to_the_sky():
    """Against the fin equation with radiation in full, as a boundary-value problem."""
    study = changed(one_fin("rectangular", PLATE, "adiabatic"), finish={"emissivity": EMISSIVITY}, convection__h=8)
    results = rated(study, load__temperature=np.float64(AIR), ambient__temperature=np.float64(AIR))
    x = np.linspace(0, L, 20)
    exact = integrate.solve_bvp(
        lambda x, y: np.array([y[1], 2 * flux(y[0]) / (K * T)]),
        lambda root, tip: np.array([root[0] - AIR, tip[1]]),
        x,
        np.array([np.full_like(x, AIR), np.zeros_like(x)]),
    )
    assert results["heat_rate"] == pytest.approx(-K * W * T * exact.y[1, 0], rel=2e-3)
    assert results["tip_temperature"] == pytest.approx(exact.y[0, -1], abs=0.05)


@pytest.mark.usefixtures("cold_sky")
@pytest.mark.parametrize("convection", [NATURAL, SINK["convection"]], ids=["still", "forced"])
def test_a_sinks_heat_gives_its_temperature_back_on_both_sides_of_zero(convection):
    study, temperatures = changed(SINK, convection=convection, finish="anodized"), AIR + np.linspace(-6, 6, 25)
    heat = rated(study, load__temperature=temperatures)["heat_rate"]
    assert (np.diff(heat) > 0).all()
    back = rated(changed(study, load={"power": 1}), load__power=heat)
    assert back["base_temperature"] == pytest.approx(temperatures, abs=1e-7)


@pytest.mark.usefixtures("cold_sky")
def test_pulses_start_from_the_temperature_that_the_sky_leaves():
    results = rated(changed(PLAIN, load={"power": 1e-6, "width": "9 mm", "pulse": {"duration": "1 s"}}))
    assert results["source_temperature"] == pytest.approx(brentq(flux, 200, 300), abs=1e-5)


def test_parts_whose_powers_cancel_leave_the_base_at_ambient():
    study = changed(SINK, convection=NATURAL, load={"sources": ROW[:2]})
    results = rated(study, load__sources__1__power=np.float64(-10))
    assert results["base_temperature"] == pytest.approx(AIR, abs=1e-9)
    assert results["source_temperature.Q1"] < AIR < results["source_temperature.Q0"]
