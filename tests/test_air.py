"""The air models against CFD, published figures and other libraries."""

import ht
import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.integrate import solve_bvp

import finopt
from finopt.model.fans import FanCurve
from finopt.physics import banks, channels, natural
from finopt.physics.air import air_at
from studies.validation import comparisons, fit, measurements, sinks
from tests.helpers import NATURAL, PINS, PIPE, SINK, between, changed, errors, rate, refusal, solve


@pytest.mark.parametrize("use", ["fit", "test"])
@pytest.mark.parametrize(
    ("compare", "what", "worst", "mean"),
    [
        (comparisons.still_air, "vertical", 0.08, 0.03),
        (comparisons.still_air, "fins_up", 0.20, 0.06),
        (comparisons.ducted, "heat_rate", 0.07, 0.03),
        (comparisons.ducted, "pressure_drop", 0.18, 0.05),
    ],
)
def test_against_cfd(compare, what, worst, mean, use):
    found = errors(compare(what, use))
    assert found.max() < worst
    assert found.mean() < mean


def whole_sink_errors(name, result="heat_rate"):
    """Over every case that settled: fitted, kept out of the fit, and the search's winners."""
    family = sinks.FAMILIES[name]
    rows = pd.concat([sinks.cases(family, use) for use in ("fit", "test", "winner")])
    return errors(sinks.pairs(family, rows, result))


def aiming(names, *missed):
    """The aims stand where they are missed, so that meeting one is noticed."""
    miss = pytest.mark.xfail(strict=True, reason="missed: see studies/validation")
    return [pytest.param(name, marks=[miss] * (name in missed)) for name in names]


BLOWN = [name for name, family in sinks.FAMILIES.items() if family.flow in ("duct", "jet")]


@pytest.mark.parametrize(
    "name",
    aiming(
        sinks.FAMILIES,
        "plates, fins up",
        "plates, with bypass",
        "pins, fins down",
        "pins, in a duct",
        "pins, under a fan",
    ),
)
def test_every_whole_sink_meets_the_aim_for_heat(name):
    family = sinks.FAMILIES[name]
    assert whole_sink_errors(name).max() < (0.12 if family.pins or family.flow in ("fins_down", "sideways") else 0.08)


@pytest.mark.parametrize("name", aiming(BLOWN, "plates, with bypass", "plates, under a fan", "pins, in a duct"))
def test_every_whole_sink_meets_the_aim_for_pressure_drop(name):
    assert whole_sink_errors(name, "pressure_drop").max() < 0.2


def test_the_mean_error_on_whole_sinks_kept_out_of_the_fit():
    found = [errors(sinks.pairs(family, sinks.cases(family, "test"))) for family in sinks.FAMILIES.values()]
    assert np.concatenate(found).mean() < 0.04


@pytest.mark.parametrize("name", sinks.FAMILIES)
def test_nine_whole_sinks_in_ten_are_within_their_error_bar(name):
    """The bars of docs/ordering.md: in still air the narrowest, and for bypass that of the drop in a wide duct."""
    family = sinks.FAMILIES[name]
    heat, drop = (0.18, 0.28) if family.pins else (0.08, 0.27 if family.flow == "duct" else 0.24)
    assert np.quantile(whole_sink_errors(name), 0.9) < (heat if name in BLOWN else 0.10)
    if name in BLOWN:
        assert np.quantile(whole_sink_errors(name, "pressure_drop"), 0.9) < drop


def test_the_constants_are_those_of_the_fit():
    assert fit.ducted() == pytest.approx(channels.DUCTED, abs=2e-3)


@pytest.mark.parametrize(
    ("compare", "arguments", "worst"),
    [
        (comparisons.air_properties, (), 0.005),
        (comparisons.rings, (), 1e-9),
        (comparisons.spreading, (), 0.02),
        (comparisons.turbulent_channels, (), 0.01),
        (comparisons.jouhara_axcell, (), 0.10),
        (comparisons.bar_cohen, (), 0.15),
        (comparisons.vdi_rings, (), 0.25),
        (comparisons.khan_pins, ("thermal_resistance",), 0.25),
        (comparisons.khan_pins, ("pressure_drop",), 0.25),
        (comparisons.tube_bank, ("h_ESDU_high_fin",), 0.02),
        (comparisons.tube_bank, ("dP_ESDU_high_fin",), 0.01),
        (measurements.series, ("Yazicioglu",), 0.3),
    ],
)
def test_against_references(compare, arguments, worst):
    assert errors(compare(*arguments)).max() < worst


def test_thin_air():
    air = air_at(np.array(250.0), np.array(40e3))
    assert air.viscosity == pytest.approx(np.divide(*(PropsSI(k, "T", 250, "P", 40e3, "Air") for k in "VD")), rel=5e-3)
    high = rate(SINK, ambient__altitude="3000 m")["heat_rate"]
    assert high == pytest.approx(rate(SINK, ambient__pressure="70.11 kPa")["heat_rate"], rel=1e-4)
    assert high < 0.9 * rate(SINK)["heat_rate"]


@pytest.mark.parametrize(("reynolds", "staggered"), [(20, False), (5e3, False), (50, True), (5e3, True)])
def test_pins_against_zukauskas_in_ht(reynolds, staggered):
    theirs = ht.Nu_Zukauskas_Bejan(reynolds, 0.7, 7, 0.02, 0.025 if staggered else 0.02)
    ours = banks.CylinderBank(2.5 if staggered else 2, 2, 7, staggered).nusselt(reynolds, 0.7)
    assert ours == pytest.approx(theirs, rel=0.01)


@pytest.mark.parametrize("side", [0.1, 2.0])
def test_a_level_plate_against_ht(side):
    air, rise, size = air_at(np.array(320.0), np.array(101325.0)), np.array(50.0), np.array(side / 4)
    nusselt = ht.Nu_horizontal_plate_McAdams(air.prandtl, natural.Buoyancy(air, rise).rayleigh(size) / air.prandtl)
    assert natural.level_plate_h(natural.Buoyancy(air, rise), size) == pytest.approx(nusselt * air.conductivity / size)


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


def test_bypass_lies_between_simons_and_a_shroud():
    """His method gives 0.790 K/W. It lets no air out between the tips and wets no outer face, so it reads hot."""
    sink = changed(SINK, base={"width": "50 mm", "length": "50 mm"}, material={"conductivity": 200})
    sink = changed(sink, fins__count=20, fins__length="25 mm", fins__thickness="0.5 mm", load__temperature="45 C")
    best = rate(sink, convection__velocity=2.5, convection__duct={"width": "75 mm", "height": "40 mm"})
    shrouded = rate(sink, convection={"model": "forced", "flow_rate": f"{best['flow_rate']} m3/s"})
    assert shrouded["thermal_resistance"] < best["thermal_resistance"] < 0.790
    tight = rate(sink, convection__duct={"width": "50 mm", "height": "25 mm"})
    assert tight["heat_rate"] == pytest.approx(rate(sink)["heat_rate"])


@pytest.mark.parametrize("count", [1, 3])
def test_the_working_point_is_on_both_curves(count):
    fan = {"max_flow": "0.02 m3/s", "max_pressure": 80, "count": count}
    study = changed(SINK, ambient__temperature="20 C")
    best = rate(study, convection={"model": "forced", "fan": fan})
    assert best["pressure_drop"] == pytest.approx(80 * (1 - best["flow_rate"] / (0.02 * count)))
    fixed = rate(study, convection={"model": "forced", "flow_rate": f"{best['flow_rate']} m3/s"})
    assert fixed["pressure_drop"] == pytest.approx(best["pressure_drop"])


def test_a_fan_in_thin_air_gives_less_pressure():
    fan = {"max_flow": "0.02 m3/s", "max_pressure": 80}
    best = rate(
        SINK, ambient={"temperature": "20 C", "pressure": "0.5 atm"}, convection={"model": "forced", "fan": fan}
    )
    assert best["pressure_drop"] == pytest.approx(40 * (1 - best["flow_rate"] / 0.02))


DIPPING = [[-0.1, 101], [10, 70], [9.8, 71], [20, 40], [24, 38], [28, 41], [32, 36], [50, 2], [49, 4]]


def test_an_untidy_curve_falls_from_shut_off_to_free_delivery():
    curve = FanCurve(np.array(DIPPING, float))
    assert (curve.flow[0], curve.pressure[-1]) == (0, 0)
    assert (np.diff(curve.flow) > 0).all()
    assert (np.diff(curve.pressure) <= 0).all()
    assert curve.stall_flow == pytest.approx(32, abs=1)  # where the plateau ends


@pytest.mark.parametrize(("count", "stalls"), [(6, False), (36, True)])
def test_stall_warning(count, stalls):
    fan = {"points": DIPPING, "flow_unit": "m3/h"}
    result = solve(SINK, fins__count=count, convection={"model": "forced", "fan": fan})
    assert any("stall" in warning for warning in result.warnings) == stalls


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"base": PIPE["base"], "convection": NATURAL}, ["natural", "rectangular fins on a tube", "model: constant"]),
        (
            {"fins": {"shape": "custom", "count": 9, "length": "9 mm", "perimeter": "9 mm", "area": "4 mm2"}},
            ["forced", "custom"],
        ),
        ({"fins__tip": "infinite"}, ["fins.tip"]),
        ({"convection__duct": {"width": "90 mm", "height": "32 mm"}}, ["convection.duct.height", "base included"]),
        ({"load": {"power": 5, "width": "90 mm"}}, ["load.width", "overhangs"]),
        ({"load": {"power": 5, "width": "9 mm"}, "base__thickness": None}, ["base.thickness"]),
    ],
)
def test_what_has_no_sound_model_is_refused(changes, words):
    message = refusal(SINK, **changes)
    assert all(word in message for word in words), message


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
