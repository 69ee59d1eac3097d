"""Temperatures under pulses, and the time constant."""

import numpy as np
import pytest

import finopt
from finopt.model import evaluator
from studies.validation import parts
from tests.helpers import PIPE, SINK, changed, errors, rate, refusal
from tests.model.studies import PART, STATED


def test_pulses_in_still_air_against_stepping_in_time():
    assert errors(parts.in_still_air()).max() < 0.02


@pytest.mark.parametrize("study", [STATED, changed(PIPE, load={"power": 40}, base__inner_diameter=None)])
def test_a_lump_of_metal_has_one_time_constant(study):
    study = changed(study, material={"conductivity": 1e7, "density": 2700, "specific_heat": "0.9 kJ/kgK"})
    steady = rate(study)
    tau = 900 * steady["mass"] * steady["thermal_resistance"]
    assert steady["time_constant"] == pytest.approx(tau, rel=1e-3)
    once = rate(study, load__pulse={"duration": f"{tau / 5} s"})
    train = rate(study, load__pulse={"duty": "10 %", "period": f"{2 * tau} s"})
    assert once["temperature_rise"] == pytest.approx(steady["temperature_rise"] * (1 - np.exp(-0.2)), rel=0.01)
    assert train["temperature_rise"] == pytest.approx(once["temperature_rise"] / (1 - np.exp(-2)), rel=0.01)
    assert (once["heat_rate"], once["tip_temperature"]) == (40, pytest.approx(once["base_temperature"], abs=0.05))


def test_a_short_pulse_meets_the_half_space():
    """Under a flux q, a face rises 2q √(t / (π k ρ c))."""
    expected = 2 * 40 / 3e-4 * np.sqrt(0.005 / (np.pi * 209 * 2700 * 900))
    assert rate(PART, load__pulse={"duration": "5 ms"})["temperature_rise"] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("place", [{}, {"x": "25 mm", "y": "30 mm"}], ids=["centred", "off centre"])
def test_every_short_pulse_does_so_wherever_the_part_sits(place):
    part = {"power": 40, "width": "20 mm", "length": "15 mm"} | place
    study = finopt.load(changed(SINK, load={"sources": [part], "pulse": {"duration": "1 s"}}))
    durations = np.geomspace(1e-3, 0.06, 12)
    expected = 2 * 40 / 3e-4 * np.sqrt(durations / (np.pi * 209 * 2700 * 900))
    rises = finopt.evaluate(study, {"load.pulse.duration": durations}).temperature_rise
    np.testing.assert_allclose(rises, expected, rtol=0.02)


def test_a_pulse_that_never_ends_is_the_steady_load():
    steady = rate(PART)["source_temperature"]
    assert rate(PART, load__pulse={"duty": 1, "period": "3 s"})["source_temperature"] == pytest.approx(steady)
    assert rate(PART, load__pulse={"duration": "9 h"})["source_temperature"] == pytest.approx(steady, abs=0.1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"material": {"conductivity": 200}}, "material.density: is missing"),
        ({"material": {"conductivity": 200, "density": 2700}}, "900 J/kgK"),
        ({"base__material": {"conductivity": 400, "density": 8900}}, "base.material.specific_heat"),
        ({"load__pulse__period": "2 s"}, "longer than its period"),
        ({"load__pulse": {"duty": "120 %", "period": "1 s"}}, "longer than its period"),
        ({"load__pulse": {"duty": "10 %"}}, "a period with either"),
        ({"load__pulse": {"duration": 3}}, "needs a unit"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(changed(PART, load__pulse={"duration": "3 s"}), **changes)


def test_with_no_h_the_metal_stores_a_whole_pulse():
    study = changed(STATED, material={"conductivity": 1e7, "density": 2700, "specific_heat": 900})
    design = finopt.load(changed(study, load__pulse={"duration": "10 s"})).design({})
    results = evaluator.rate(design | {"convection.h": np.float64(0)}).results
    assert results["temperature_rise"] == pytest.approx(40 * 10 / (900 * results["mass"]), rel=0.01)
    assert results["tip_temperature"] == pytest.approx(results["base_temperature"], abs=0.02)
    assert np.isnan(results["time_constant"])


def test_a_plate_with_no_metal_follows_its_pulses_at_once():
    best = rate(STATED, fins=None, base__thickness=None, load__pulse={"duration": "1 s", "period": "9 s"})
    assert best["time_constant"] == 0
    assert best["temperature_rise"] == pytest.approx(40 / (30 * 0.008), rel=0.01)
