"""The whole sink as it is installed: its limits meet each other, and what is assumed is said."""

from pathlib import Path

import ht
import numpy as np
import pytest

import finopt
from tests.helpers import NATURAL, PINS, PIPE, SINK, between, changed, rate, refusal, solve

ORIENTATIONS = ["vertical", "fins_up", "fins_down", "sideways"]
FINS = {"plates": SINK["fins"], "round pins": PINS, "square pins": PINS | {"shape": "square_pin"}}
OPEN = {"model": "forced", "velocity": 2, "duct": "open"}
FAN = {"max_flow": "30 m3/h", "max_pressure": 60}
AIRS = {name: NATURAL | {"orientation": name} for name in ORIENTATIONS} | {"open": OPEN}
every_fin = pytest.mark.parametrize("fins", FINS.values(), ids=FINS)
every_air = pytest.mark.parametrize("air", AIRS.values(), ids=AIRS)


def heat(study, values):
    return finopt.evaluate(finopt.load(study), values).heat_rate.to_numpy()


def varied(count=200):
    random = np.random.default_rng(5)
    sizes = {
        "base.width": (0.06, 0.3),
        "base.length": (0.06, 0.3),
        "fins.length": (0.003, 0.08),
        "base.thickness": (1e-4, 0.01),
    }
    return {name: np.exp(random.uniform(*np.log(ends), count)) for name, ends in sizes.items()}


@pytest.mark.parametrize("back", ["insulated", "exposed"])
@pytest.mark.parametrize("orientation", ORIENTATIONS)
@every_fin
def test_heat_rises_continuously_with_speed_from_still_air(fins, orientation, back):
    study, speeds = changed(SINK, fins=fins, base__back=back), np.r_[0, np.geomspace(1e-4, 20, 600)]
    blown = heat(changed(study, convection=OPEN | {"orientation": orientation}), {"convection.velocity": speeds})
    assert blown[0] == pytest.approx(rate(study, convection=AIRS[orientation])["heat_rate"], rel=1e-5)
    steps = np.diff(np.log(blown))
    assert steps.min() > -1e-9
    assert steps.max() < 0.05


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


@pytest.mark.parametrize("air", [*AIRS.values(), SINK["convection"], {"model": "constant", "h": 9}], ids=str)
@every_fin
def test_exposing_the_back_never_lowers_the_heat(fins, air):
    study = changed(SINK, fins=fins, convection=air)
    assert (heat(changed(study, base__back="exposed"), varied()) > heat(study, varied())).all()


def test_an_exposed_back_under_a_stated_h():
    study = changed(SINK, convection={"model": "constant", "h": 9}, finish={"emissivity": 0.5})
    area, exposed = 0.008 + 0.005 * 0.36, rate(study, base__back="exposed")
    more = area * (9 * 45 + ht.q_rad(0.5, 343.15, 298.15))
    assert exposed["heat_rate"] - rate(study)["heat_rate"] == pytest.approx(more, rel=1e-5)
    convected = exposed["overall_efficiency"] * exposed["h"] * exposed["area"] * 45
    assert convected == pytest.approx(exposed["heat_rate"] * (1 - exposed["radiation_share"]))


@every_air
@every_fin
def test_very_short_fins_meet_the_bare_plate(fins, air):
    study = changed(SINK, convection=air)
    bare = rate(study, fins=None)
    assert rate(study, fins=fins | {"length": "1 um"})["heat_rate"] == pytest.approx(bare["heat_rate"], rel=0.01)
    assert (bare["fins.count"], bare["fin_efficiency"], bare["gain"]) == (0, None, pytest.approx(1))


@every_air
def test_closing_the_gap_leaves_a_block(air):
    study = changed(SINK, convection=air, finish={"emissivity": 0})
    found = heat(study, {"fins.count": np.arange(2, 54)})
    if air.get("orientation") == "sideways":  # level shelves do hardly better than a block, however thin and many
        thin = heat(changed(study, fins__thickness="0.05 mm"), {"fins.count": [10, 100, 1000]})
        assert (thin < 1.1 * found[-1]).all()
    else:
        assert found[-1] < 0.65 * found.max()


def test_a_plain_plate_in_a_stream_is_the_flat_plate():
    best = rate(SINK, fins=None, base__thickness="0 mm", convection=OPEN | {"velocity": 10}, finish={"emissivity": 0})
    reynolds = 10 * 320.65 / 298.15 * 0.1 / 1.773e-5  # at the film temperature
    assert best["h"] == pytest.approx(ht.Nu_horizontal_plate_laminar_Baehr(reynolds, 0.705) * 0.0279 / 0.1, rel=0.03)


@pytest.mark.parametrize("study", [SINK, changed(SINK, convection=NATURAL), changed(PIPE, convection=NATURAL), PIPE])
def test_no_fins_through_the_commands(cli, study):
    assert "no fins" in cli("run", changed(study, fins=None, load={"power": 9}), "--out", "out").stdout
    assert rate(Path("out/best.yaml"))["heat_rate"] == pytest.approx(9)


def test_a_cold_level_sink_is_a_warm_one_turned_over():
    study = changed(SINK, material={"conductivity": 1e6})
    cold = rate(study, convection=AIRS["fins_up"], load__temperature="25 C", ambient__temperature="70 C")
    assert cold["heat_rate"] == pytest.approx(-rate(study, convection=AIRS["fins_down"])["heat_rate"], rel=1e-4)


@pytest.mark.parametrize("air", [NATURAL, OPEN, SINK["convection"]], ids=str)
@pytest.mark.parametrize(
    "taper", [{"shape": "trapezoidal", "tip_thickness": "1 mm"}, {"profile": [[0, 1], [0.5, 0.75], [1, 0.5]]}], ids=str
)
def test_tapered_fins_count_by_their_mean_section(taper, air):
    tapered = rate(SINK, fins=SINK["fins"] | {"thickness": "2 mm"} | taper, convection=air)
    assert tapered["heat_rate"] == pytest.approx(rate(SINK, convection=air)["heat_rate"], rel=0.04)


def test_the_fan_laws_and_other_losses():
    study = changed(SINK, ambient__temperature="20 C", convection={"model": "forced", "fan": FAN | {"speed": "50 %"}})
    best = rate(study, convection__losses={"flow": "10 m3/h", "pressure": 8})
    flow = 3600 * best["flow_rate"]
    assert best["pressure_drop"] + 8 * (flow / 10) ** 2 == pytest.approx(15 * (1 - flow / 15))


def test_a_fans_size():
    study = changed(SINK, convection={"model": "forced", "fan": FAN | {"size": "120 mm", "depth": "25 mm"}})
    result = solve(study)
    assert result.best["volume"] == pytest.approx(0.12 * 0.12 * 0.125)
    assert any("6 times as large" in warning for warning in result.warnings)
    assert not any("as large" in warning for warning in solve(study, convection__fan__size="40 mm").warnings)


def test_a_speed_with_no_duct_gives_the_figure_for_open(cli):
    dense = changed(SINK, fins__count=30)
    opened = rate(dense, convection__duct="open")["heat_rate"]
    (warning,) = solve(dense).warnings
    assert f"would be {opened:.3g}"[:-1] in warning
    assert not solve(dense, convection__duct="tight").warnings
    assert "as in a shroud; the back insulated" in " ".join(cli("run", dense).stdout.split())


def test_a_shroud_warns_of_buoyancy():
    assert any("buoyancy" in each for each in solve(SINK, convection__velocity=0.1, convection__duct="tight").warnings)


def test_the_report_gives_the_counts_that_are_nearly_as_good(cli):
    study = changed(SINK, fins__count=between(4, 20), convection=NATURAL)
    rows = finopt.sweep(finopt.load(study))
    near = rows["fins.count"][rows.heat_rate >= rows.heat_rate.max() / 1.02]
    cli("run", study, "--out", "out")
    assert f"{near.min()} to {near.max()} fins cool within 2 %" in Path("out/report.html").read_text("utf-8")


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
