"""What people ask for in their own words, against hand calculations."""

import numpy as np
import pytest

import finopt
from tests.helpers import NATURAL, PIPE, WALL, WALL_HEAT, between, changed, rate, refusal, solve

RESISTANCE = 75 / WALL_HEAT
PART = changed(WALL, load={"power": 5})
STEAM = changed(PIPE, load={"fluid_temperature": "120 C", "h": 300})
INSIDE = 1 / (300 * np.pi * 0.022) + np.log(25.4 / 22) / (2 * np.pi * 237)


def test_a_junction_adds_its_drop_to_the_case():
    best = rate(PART, load__interface_resistance=0.3, load__junction_resistance="1.5 C/W")
    assert best["temperature_rise"] == pytest.approx(5 * (RESISTANCE + 0.3), rel=1e-5)
    assert best["junction_temperature"] == pytest.approx(293.15 + 5 * (RESISTANCE + 1.8), rel=1e-5)
    assert "junction_resistance" in refusal(PART, constraints=["junction_temperature <= 99 C"])


def test_each_source_has_its_own_junction_or_the_shared_one():
    sources = [{"name": "a", "power": 4}, {"name": "b", "power": 1, "junction_resistance": 20}]
    best = rate(
        WALL, load={"sources": sources, "junction_resistance": 2}, constraints=["junction_temperature.a < 99 C"]
    )
    drops = [best[f"junction_temperature.{name}"] - best[f"source_temperature.{name}"] for name in "ab"]
    assert drops == pytest.approx([8, 20])
    assert best["junction_temperature"] == best["junction_temperature.b"]


def test_heat_drawn_out_mirrors_heat_put_in():
    study = changed(PART, base__thickness="2 mm", load__width="5 mm", fins__count=between(1, 9))
    warm, cold = rate(study), rate(study, load__power=-5)
    assert (cold["fins.count"], cold["heat_rate"]) == (warm["fins.count"], pytest.approx(-5))
    assert cold["temperature_rise"] == pytest.approx(-warm["temperature_rise"])
    assert cold["thermal_resistance"] == pytest.approx(warm["thermal_resistance"])
    assert "must not be zero" in refusal(PART, load__power=0)


def test_the_most_power_at_a_limit():
    goals = {"objectives": ["maximize heat_rate"], "constraints": ["temperature_rise <= 75 K"]}
    result = solve(PART, load__power=between(1, 99), **goals)
    assert result.best["heat_rate"] == pytest.approx(WALL_HEAT, rel=1e-5)
    assert not any("same heat_rate" in warning for warning in result.warnings)
    assert any("same heat_rate" in warning for warning in solve(PART, fins__count=between(1, 9), **goals).warnings)


def test_gain_counts_the_fluid_side_and_leads_the_verdict(cli):
    best = rate(STEAM)
    assert best["conductance"] == pytest.approx(best["heat_rate"] / 95)
    assert best["gain"] == pytest.approx(best["conductance"] * (INSIDE + 1 / (60 * np.pi * 0.0254)))
    assert best["gain"] < best["effectiveness"] / 2
    assert f"sheds {best['gain']:.3g} times the heat of the bare tube" in " ".join(cli("run", STEAM).stdout.split())


def test_gain_in_still_air_solves_the_bare_tube_afresh():
    study = changed(STEAM, convection=NATURAL, fins__count=100, load__h=20)
    assert rate(study)["gain"] == pytest.approx(rate(study)["heat_rate"] / rate(study, fins__count=0)["heat_rate"])


def test_a_ring_by_its_outer_diameter(cli):
    study = changed(PIPE, fins__length=None, fins__outer_diameter="49.4 mm")
    best = rate(study)
    assert (best["fins.length"], best["heat_rate"]) == pytest.approx((0.012, rate(PIPE)["heat_rate"]))
    assert "49.4 mm" in cli("run", study).stdout
    assert "more than base.diameter" in refusal(study, fins__outer_diameter="20 mm")
    assert "conflicts with length" in refusal(study, fins__length="9 mm")


@pytest.mark.parametrize(
    ("pitch", "counts"),
    [
        ("8 fpi", [314]),
        ("8 fins per inch", [314]),
        ("250 /m", [250]),
        ("250 fins/m", [250]),
        ("1/8 in", [314]),
        (["5 FPI", "4 mm"], [196, 250]),
        (between("5 fpi", "9 fpi", step="2 fpi"), [354, 275, 196]),
    ],
)
def test_fins_per_length(pitch, counts):
    rows = finopt.sweep(finopt.load(changed(PIPE, fins__count=None, fins__pitch=pitch)))
    assert rows["fins.count"].tolist() == counts
