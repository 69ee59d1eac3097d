"""Air, metal and radiation together, against the books and through the commands."""

from pathlib import Path

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.integrate import solve_bvp

import finopt
from tests.helpers import NATURAL, PINS, PIPE, SINK, between, changed, rate, solve


def test_a_bare_tube_convects_and_radiates_as_in_the_books():
    best = rate(PIPE, fins__count=0, convection=NATURAL, finish={"emissivity": 0.8})
    k, density, viscosity, prandtl = (
        PropsSI(key, "T", 320.65, "P", 101325, "Air") for key in ("L", "D", "V", "Prandtl")
    )
    grashof = 9.80665 / 320.65 * 45 * 0.0254**3 * (density / viscosity) ** 2
    h = ht.Nu_horizontal_cylinder_Churchill_Chu(prandtl, grashof) * k / 0.0254
    assert best["heat_rate"] == pytest.approx(np.pi * 0.0254 * (45 * h + ht.q_rad(0.8, 343.15, 298.15)), rel=2e-3)
    assert best["effectiveness"] == pytest.approx(1)


def test_a_radiating_rod_against_the_nonlinear_equation():
    def slopes(x, y):
        return np.vstack([y[1], 4 / (0.005 * 200) * (10 * (y[0] - 300) + 0.9 * 5.670374e-8 * (y[0] ** 4 - 300**4))])

    exact = solve_bvp(
        slopes, lambda a, b: np.array([a[0] - 450, b[1]]), np.linspace(0, 0.1, 50), np.full((2, 50), 400.0)
    )
    rod = {"shape": "pin", "diameter": "5 mm", "length": "0.1 m", "tip": "adiabatic"}
    best = rate(
        changed(PIPE, base=None, fins=rod, material={"conductivity": 200}, finish="painted", convection__h=10),
        load__temperature="450 K",
        ambient__temperature="300 K",
    )
    assert best["heat_rate"] == pytest.approx(-200 * np.pi / 4 * 0.005**2 * exact.y[1, 0], rel=0.01)


@pytest.mark.parametrize("fins", [SINK["fins"] | {"count": 40}, PINS | {"columns": 22, "rows": 28}])
def test_crowded_black_fins_radiate_about_as_their_envelope(fins):
    study = changed(SINK, fins=fins, material={"conductivity": 1e6}, convection={"model": "constant", "h": 1})
    best = rate(study, finish={"emissivity": 1})
    envelope = 0.08 * 0.1 + 2 * 0.18 * float(fins["length"][:2]) / 1000
    assert 0.9 < best["heat_rate"] * best["radiation_share"] / (envelope * ht.q_rad(1, 343.15, 298.15)) <= 1.001


def test_two_sources_and_their_interfaces():
    """Peaks of 22.61 K over ambient by the Fourier series; each interface adds its own drop."""
    sources = [
        {"name": "big", "power": 30, "width": "20 mm", "length": "10 mm", "x": "25 mm", "y": "20 mm"},
        {"name": "small", "power": 10, "width": "10 mm", "length": "10 mm", "x": "75 mm", "y": "40 mm"},
    ]
    study = changed(SINK, base__width="100 mm", base__length="60 mm", fins__count=0, material={"conductivity": 200})
    study = changed(study, convection={"model": "constant", "h": 500}, load={"sources": sources})
    bare = rate(study)
    assert bare["source_temperature.big"] - 298.15 == pytest.approx(22.61, abs=0.1)
    study["load"]["sources"][1]["interface_resistance"] = "2 cm2K/W"
    joined = rate(study)
    assert joined["source_temperature"] == pytest.approx(bare["source_temperature.small"] + 20)
    assert joined["thermal_resistance"] == bare["thermal_resistance"]


def test_base_thickness_has_an_optimum():
    load = {"power": 100, "width": "15 mm", "length": "15 mm"}
    assert 0.005 < rate(SINK, base__thickness=between("1 mm", "150 mm"), load=load)["base.thickness"] < 0.1


def test_ranges_bind_a_search_and_only_warn_a_rating():
    bank = {"model": "forced", "velocity": 4, "rows": 2, "transverse_pitch": "90 mm"}
    study = changed(PIPE, convection=bank, fins__length=between("9 mm", "25 mm"))
    inside, outside = solve(study), solve(study, search__extrapolate=True)
    assert inside.best["fins.length"] == pytest.approx(0.0159)
    assert any("range (fin length" in warning and "decided" in warning for warning in inside.warnings)
    assert (outside.best["fins.length"], outside.best["in_range"]) == (0.025, False)
    rated = solve(study, fins__length="25 mm")
    assert any("fin length is 25 mm" in warning and "8.5 mm to 15.9 mm" in warning for warning in rated.warnings)
    with pytest.raises(finopt.InfeasibleError, match=r"search\.extrapolate"):
        solve(study, fins__length=between("20 mm", "25 mm"))


def test_a_process_acts_as_constraints():
    study = changed(
        SINK, fins__count=between(2, 60), fins__thickness=between("0.2 mm", "3 mm"), constraints=["mass <= 250 g"]
    )
    best = rate(study, process={"name": "extrusion", "min_thickness": "1.3 mm"})
    assert best["fins.thickness"] >= 1.3e-3
    assert best["gap"] >= 0.03 / 8 > rate(study)["gap"]


@pytest.mark.parametrize("study", [SINK, changed(SINK, convection=NATURAL), changed(PIPE, convection=NATURAL), PIPE])
def test_no_fins_through_the_commands(cli, study):
    assert "no fins" in cli("run", changed(study, fins=None, load={"power": 9}), "--out", "out").stdout
    assert rate(Path("out/best.yaml"))["heat_rate"] == pytest.approx(9)


def test_the_report_gives_the_counts_that_are_nearly_as_good(cli):
    study = changed(SINK, fins__count=between(4, 20), convection=NATURAL)
    rows = finopt.sweep(finopt.load(study))
    near = rows["fins.count"][rows.heat_rate >= rows.heat_rate.max() / 1.02]
    cli("run", study, "--out", "out")
    assert f"{near.min()} to {near.max()} fins cool within 2 %" in Path("out/report.html").read_text("utf-8")
