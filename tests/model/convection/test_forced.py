"""The search for a forced flow, and its limits."""

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

import finopt
from finopt.judge.assessment import rate_point
from finopt.model import evaluator
from finopt.model.declare import Factors
from finopt.physics.air import SEA_LEVEL
from studies.validation import comparisons, sinks
from tests.helpers import NATURAL, PINS, PIPE, SINK, changed, errors, rate, refusal
from tests.model.convection.mounted import BANK, DOWN, DUCT, FAN, OPEN, error_bars, every_fin, rating


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"convection": {"model": "forced", "fan": FAN, "duct": "open"}}, "has a velocity, not a flow"),
        ({"convection": OPEN | {"direction": "down"}}, "Remove the duct"),
        ({"convection__losses": {"flow": "9 CFM", "pressure": 9}}, "only slow a fan"),
        ({"fins": None, "convection__duct": "tight"}, "no fins to force air between"),
        ({"fins": None, "base": None, "convection": {"h": 9}}, "Add fins, or a base"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(SINK, **changes)


ON_A_FAN = {"model": "forced", "fan": {"points": [[0, 90], [10, 60], [18, 55], [30, 20], [36, 0]], "flow_unit": "m3/h"}}
SEARCHED = [OPEN, DUCT, ON_A_FAN, ON_A_FAN | {"duct": DUCT["duct"]}, ON_A_FAN | {"direction": "down"}]


@pytest.mark.parametrize("air", SEARCHED, ids=str)
@every_fin
def test_results_are_smooth_enough_for_finite_differences(fins, air):
    study = changed(SINK, fins=fins, convection=air, load={"power": 60})
    rows = finopt.evaluate(finopt.load(study), {"fins.length": 0.03 * (1 + 1e-6 * np.arange(50))})
    assert np.abs(np.diff(np.log(rows.temperature_rise), 2)).max() < 5e-10


@pytest.mark.parametrize("air", SEARCHED, ids=str)
def test_a_start_is_only_a_first_guess(air):
    model, rise = rating(SINK, convection=air).convection, np.array([40.0])
    others = [
        rating(SINK, fins__count=45, convection=each).balance.cooling for each in (air, NATURAL, OPEN | {"velocity": 0})
    ]
    for start in (*others, model.solve(np.array([-100.0]))):
        assert model.solve(rise, start).h == pytest.approx(model.solve(rise).h, rel=1e-9)


@pytest.mark.parametrize("air", [SINK["convection"], DUCT, DOWN, BANK], ids=str)
def test_with_no_flow_a_closed_route_only_radiates(air):
    study = changed(PIPE if air is BANK else SINK, convection=air)
    rows = finopt.evaluate(finopt.load(study), {"convection.velocity": [0, 1e-9, 2]})
    still, dying, moving = (rows.iloc[place] for place in range(3))
    assert (still.flow_rate, still.pressure_drop, still.radiation_share) == (0, 0, 1)
    assert still.heat_rate == pytest.approx(dying.heat_rate, rel=1e-4)
    assert still.outlet_temperature == pytest.approx(dying.outlet_temperature, abs=0.05)
    assert moving.heat_rate == pytest.approx(rate(study, convection__velocity=2)["heat_rate"])


@pytest.mark.parametrize("air", [SINK["convection"], DUCT, DOWN, ON_A_FAN], ids=str)
@every_fin
def test_the_air_carries_off_what_is_convected(fins, air):
    best = rate(SINK, fins=fins, convection=air, finish={"emissivity": 0})
    capacity = best["flow_rate"] * PropsSI("D", "T", 298.15, "P", SEA_LEVEL, "Air") * 1007.5
    assert capacity * (best["outlet_temperature"] - 298.15) == pytest.approx(best["heat_rate"], rel=2e-3)


@pytest.mark.parametrize("name", [name for name, family in sinks.FAMILIES.items() if family.flow in ("duct", "jet")])
def test_the_error_bars_cover_nine_in_ten_of_the_cfd(name):
    """The bars that a study is given, case by case."""
    family = sinks.FAMILIES[name]
    rows = pd.concat([sinks.cases(family, use) for use in ("fit", "test", "winner")])
    study, values = sinks.batch(family, rows)
    first = rate_point(study, {"base.back": np.zeros(())}).design
    with sinks.as_solved(family):
        rated = evaluator.rate({**first, **values, "base.back": "insulated"})
    bars = rated.balance.cooling.uncertainty()
    for bar, result, cfd in (("heat", "heat_rate", rows.heat), ("loss", "pressure_drop", rows.pressure_drop)):
        assert np.mean(np.abs(rated.results[result] / cfd - 1) < bars[bar]) >= 0.9


def test_the_error_bars_of_round_pins_cover_khans_model():
    bars = error_bars(SINK, fins=PINS)
    assert errors(comparisons.khan_pins("thermal_resistance")).mean() < bars["heat"] < 0.5
    assert errors(comparisons.khan_pins("pressure_drop")).max() < bars["loss"] < 0.5


def test_the_error_bars_of_a_tube_bank_are_those_of_the_manual():
    assert error_bars(PIPE, convection=BANK) == pytest.approx({"heat": 0.2, "loss": 0.3})


def test_turbulent_channels_have_the_wider_error_bars_of_the_manual():
    assert error_bars(SINK, convection__velocity=1) == pytest.approx({"heat": 0.08, "loss": 0.12})
    assert error_bars(SINK, convection__velocity=12) == pytest.approx({"heat": 0.2, "loss": 0.25})


def test_a_fan_on_top_widens_the_error_bars_as_the_manual_says():
    along, down = (error_bars(SINK, convection=air | {"velocity": 0.5}) for air in (SINK["convection"], DOWN))
    assert down == pytest.approx({"heat": along["heat"] + 0.08, "loss": along["loss"] + 0.12})


@pytest.mark.parametrize(
    "air", [SINK["convection"], DOWN, DUCT | {"duct": {"width": "80 mm", "height": "35 mm"}}], ids=str
)
def test_a_factor_on_the_loss_scales_the_pressure_drop_of_a_given_flow(air):
    nominal = rating(SINK, convection=air)
    scaled = evaluator.rate(nominal.design, factors=Factors(loss=1.5))
    assert scaled.results["pressure_drop"] == pytest.approx(1.5 * nominal.results["pressure_drop"])
