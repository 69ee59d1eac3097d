"""Laws that hold for every design, and that a search would otherwise exploit. The random designs are seeded."""

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

import finopt
from finopt.judge.assessment import rate_point
from finopt.model.declare import PER_AREA
from finopt.model.shapes import SHAPES
from finopt.physics import roots
from finopt.study.keys import SECTIONS
from tests.helpers import NATURAL, PINS, PIPE, SINK, changed, on_tube, rate, refusal

BANK = {"model": "forced", "velocity": 3, "rows": 3, "transverse_pitch": "60 mm"}
DUCT = {"model": "forced", "velocity": 3, "duct": {"width": "120 mm", "height": "90 mm"}}
FAN = {"model": "forced", "fan": {"max_flow": "30 CFM", "max_pressure": 60}}
FORCED = {
    "plates": SINK,
    "inline pins": changed(SINK, fins=PINS),
    "staggered pins": changed(SINK, fins=PINS | {"layout": "staggered"}),
    "bank": changed(PIPE, convection=BANK),
    "bypass": changed(SINK, convection=DUCT),
}
AIR = FORCED | {
    "fan": changed(SINK, convection=FAN),
    "fan and bypass": changed(SINK, convection=FAN | {"duct": DUCT["duct"]}),
    "vertical": changed(SINK, convection=NATURAL),
    "fins up": changed(SINK, convection=NATURAL | {"orientation": "fins_up"}),
    "rings": changed(PIPE, convection=NATURAL, fins__count=120),
}


EVERY = AIR | {shape: on_tube(shape) for shape in SHAPES}


def random_designs(study, count=300):
    random = np.random.default_rng(7)
    values = {
        "fins.length": 10 ** random.uniform(-2.5, -1.8 if "rows" in study["convection"] else -1.1, count),
        "material.conductivity": 10 ** random.uniform(0, 3, count),
        "fins.contact_resistance": random.choice([0, 1e-4], count),
    }
    if "count" in study["fins"]:
        values["fins.count"] = random.integers(0, 30, count)
    if "velocity" in study["convection"]:
        values["convection.velocity"] = 10 ** random.uniform(-2.5, 1.5, count)
    if "h" in study["convection"]:
        values["convection.h"] = 10 ** random.uniform(-2, 5, count)
    return values


@pytest.mark.parametrize("name", EVERY)
def test_efficiencies_and_temperatures_are_bounded(name):
    rows = finopt.evaluate(finopt.load(EVERY[name]), random_designs(EVERY[name]))
    assert rows.feasible.all()
    assert np.isfinite(rows.select_dtypes(float)).all(axis=None)
    for column in ("fin_efficiency", "overall_efficiency"):
        assert rows[column].between(1e-9, 1 + 1e-9).all()
    assert rows.tip_temperature.between(298.15 - 1e-9, 343.15 + 1e-9).all()
    assert rows.effectiveness[rows["fins.count"] == 0].between(1 - 1e-9, 1 + 1e-9).all()
    convected = rows.heat_rate * (1 - rows.get("radiation_share", 0))
    np.testing.assert_allclose(convected, rows.overall_efficiency * rows.h * rows.area * 45)


@pytest.mark.parametrize("name", EVERY)
def test_a_batch_equals_its_members(name):
    study, values = finopt.load(EVERY[name]), random_designs(EVERY[name], 8)
    singles = [finopt.evaluate(study, {key: column[row] for key, column in values.items()}) for row in range(8)]
    pd.testing.assert_frame_equal(finopt.evaluate(study, values), pd.concat(singles, ignore_index=True), rtol=1e-8)


@pytest.mark.parametrize("name", EVERY)
def test_the_heat_of_a_temperature_gives_that_temperature_back(name):
    study = changed(EVERY[name], finish="anodized")
    values = random_designs(study)
    heat = finopt.evaluate(finopt.load(study), values).heat_rate
    back = finopt.evaluate(finopt.load(changed(study, load={"power": 1})), values | {"load.power": heat})
    np.testing.assert_allclose(back.base_temperature, 343.15, atol=1e-6)


@pytest.mark.parametrize("name", FORCED)
def test_air_takes_no_more_than_it_can_hold(name):
    study = changed(FORCED[name], finish={"emissivity": 0})
    rows = finopt.evaluate(finopt.load(study), random_designs(study, 3000))
    density, capacity = PropsSI("D", "T", 298.15, "P", 101325, "Air"), PropsSI("C", "T", 343.15, "P", 101325, "Air")
    heat, stream = rows.get("bank_heat_rate", rows.heat_rate), rows.flow_rate * density * capacity
    assert (heat <= stream * 45).all()
    np.testing.assert_allclose(heat, stream * (rows.outlet_temperature - 298.15), rtol=4e-3)


@pytest.mark.parametrize("conductivity", [15, 400])
@pytest.mark.parametrize("name", FORCED)
def test_heat_and_pressure_drop_rise_smoothly_with_flow(name, conductivity):
    speeds = np.geomspace(0.01, 60, 4000)
    values = {"convection.velocity": speeds, "material.conductivity": conductivity}
    rows = finopt.evaluate(finopt.load(FORCED[name]), values)
    for column in ("heat_rate", "pressure_drop"):
        exponent = np.diff(np.log(rows[column])) / np.diff(np.log(speeds))
        assert exponent.min() > 0
        assert exponent.max() < 3.5


@pytest.mark.parametrize("name", ["fan", "fan and bypass", "bypass", "vertical", "fins up"])
def test_closing_the_gap_chokes_plate_fins(name):
    """What is left is the outside of a solid block."""
    study = finopt.load(changed(AIR[name], finish={"emissivity": 0}))
    rows = finopt.evaluate(study, {"fins.count": np.arange(2, 54)})
    assert 3 < rows.heat_rate.argmax() < 40
    assert (
        0
        < rows.heat_rate.iloc[-1]
        < (0.01 if name == "fan" else 0.25 if "flow_rate" in rows else 0.5) * rows.heat_rate.max()
    )


@pytest.mark.parametrize("name", ["rings", "bank"])
def test_closing_the_gap_chokes_rings(name):
    study = finopt.load(changed(AIR[name], finish={"emissivity": 0}))
    heat = finopt.evaluate(study, {"fins.count": np.arange(1, 2500)}).heat_rate
    assert heat.iloc[-1] < 0.55 * heat.max()


def test_closing_the_gap_chokes_pins():
    study = finopt.load(changed(SINK, fins=PINS, convection=FAN))
    flow = finopt.evaluate(study, {"fins.diameter": np.linspace(0.002, 0.00666, 50)}).flow_rate
    assert flow.is_monotonic_decreasing
    assert flow.iloc[-1] < 0.01 * flow.iloc[0]


def test_an_unconverged_solve_is_no_result(monkeypatch):
    study = finopt.load(changed(AIR["vertical"], load={"power": 30}))
    monkeypatch.setattr(roots, "MAX_STEPS", 1)
    row = finopt.evaluate(study).iloc[0]
    assert not row.feasible
    assert np.isnan(row.base_temperature)
    assert "no steady temperature" in refusal(AIR["vertical"], load={"power": 30})


def test_heat_flows_inward_as_it_does_outward():
    """Equal film temperatures give equal and opposite heat in an isothermal sink."""
    study = changed(AIR["vertical"], material={"conductivity": 1e6}, finish="painted")
    cooled = rate(study, load__temperature="25 C", ambient__temperature="70 C")
    assert cooled["heat_rate"] == pytest.approx(-rate(study)["heat_rate"], rel=1e-4)


@pytest.mark.parametrize("convection", [NATURAL, NATURAL | {"orientation": "fins_up"}, SINK["convection"]])
def test_ordinary_sinks_are_in_range(convection):
    random, count = np.random.default_rng(3), 2000
    gap, thickness = random.uniform(3e-3, 0.015, count), random.uniform(1e-3, 3e-3, count)
    values = {"base.length": random.uniform(0.02, 0.3, count), "fins.length": random.uniform(0.005, 0.08, count)}
    values |= {"fins.thickness": thickness, "base.width": 12 * thickness + 11 * gap}
    if "velocity" in convection:
        values["convection.velocity"] = random.uniform(0.5, 10, count)
    assert finopt.evaluate(finopt.load(changed(SINK, convection=convection)), values).in_range.all()


@pytest.mark.parametrize("name", AIR)
def test_solving_leaves_nothing_behind(name):
    """A state keeps its own checks and results, whatever the model solves next."""
    model = rate_point(finopt.load(AIR[name]), {}).convection
    first = model.solve(np.array(10.0))
    before = first.h, [check.value for check in first.checks()]
    assert model.solve(np.array(200.0), first).h != first.h
    assert (first.h, [check.value for check in first.checks()]) == before
    assert model.solve(np.array(10.0)).h == first.h


def test_a_design_holds_only_declared_keys():
    fans = [{"points": [[0, 50], ["9 CFM", 0]]}, {"points": [[0, 90], ["5 CFM", 0]]}]
    study = finopt.load(
        changed(SINK, convection=FAN | {"fan": fans}, load={"power": 9, "interface_resistance": "1 cm2K/W"})
    )
    declared = {
        f"{section}.{key.name}" for section, parts in SECTIONS.items() for keys in parts.values() for key in keys
    }
    assert set(study.design(next(study.probes()))) - declared == {"load.interface_resistance" + PER_AREA}
