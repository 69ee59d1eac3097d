"""What a power says of its parts and of its results."""

import pytest

import finopt
from finopt.judge.assessment import rate_point
from finopt.model.loads import result_words
from tests.helpers import between, changed, rate, refusal, solve
from tests.model.studies import PART, ROW, STATED


def test_a_part_between_sparse_fins_is_warned_of():
    assert any("between two" in each for each in solve(PART, fins__count=4, base__thickness="2 mm").warnings)


def words(load):
    study = finopt.load(changed(STATED, load=load))
    return result_words(study.design(next(study.probes())))


def with_powers(*powers):
    return {"sources": [source | {"power": power} for source, power in zip(ROW, powers, strict=False)]}


def test_pulses_give_the_steady_resistance_beside_the_peak():
    steady, pulsed = rate(PART), rate(PART, load__pulse={"duration": "5 s", "period": "100 s"})
    assert pulsed["steady_resistance"] == pytest.approx(steady["thermal_resistance"], rel=1e-12)
    assert pulsed["thermal_resistance"] == pytest.approx(pulsed["temperature_rise"] / 40)
    assert pulsed["thermal_resistance"] < pulsed["steady_resistance"] / 2
    assert list(pulsed)[-1] == "steady_resistance"
    assert "steady_resistance" not in steady


def test_a_peak_is_not_called_the_sinks_resistance():
    assert words({"power": 9, "pulse": {"duration": "5 s"}})["thermal_resistance"] == "peak rise per watt"
    assert "thermal_resistance" not in words({"power": 9})


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"temperature": "5 C"}, None),
        ({"power": 9}, None),
        (with_powers(9, 4), None),
        ({"power": -9}, "part's coldest point"),
        ({"power": between(-9, -3)}, "part's coldest point"),
        (with_powers(-9, -4), "warmest part's coldest point"),
        (with_powers(-9, 4), "warmest part"),
    ],
)
def test_a_cold_point_is_not_called_the_hottest_part(load, expected):
    assert words(load).get("source_temperature") == expected


def test_footprints_have_their_names_and_their_defaults():
    load = rate_point(finopt.load(changed(STATED, load=with_powers(9, 4))), {}).load
    assert [each.name for each in load.footprints()] == ["Q0", "Q1"]
    assert load.footprints()[1][1:] == pytest.approx((0.04, 0.0375, 0.015, 0.015))
    assert rate_point(finopt.load(STATED), {}).load.footprints() == []


@pytest.mark.parametrize("place", ["99 mm", "2 mm"])
def test_the_one_part_that_overhangs_is_named(place):
    assert "load.sources.2.y" in refusal(STATED, load={"sources": [*ROW[:2], ROW[2] | {"y": place}, ROW[3]]})


def test_an_interface_per_area_follows_the_parts_size():
    study = finopt.load(changed(PART, load__interface_resistance="1 cm2K/W"))
    rows = finopt.evaluate(study, {"load.width": [0.01, 0.02]})
    drop = rows.temperature_rise - 40 * rows.thermal_resistance
    assert drop.tolist() == pytest.approx([40e-4 / (0.01 * 0.015), 40e-4 / (0.02 * 0.015)])
