"""The parts of a stock, the cases and the samples, as they are read."""

from pathlib import Path

import pytest

import finopt
from tests.helpers import SINK, between, changed, rate, refusal, solve
from tests.sinks import FAN, LIGHTEST, SAMPLE


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cases": [{"fins.length": "9 mm"}]}, "may not change the metal"),
        ({"cases": [{"material": "copper"}]}, "may not change the metal"),
        ({"cases": [{"load.power": [1, 2]}]}, "a case has fixed values"),
        ({"cases": [{"objectives": ["minimize mass"]}]}, "not a key that a row can set"),
        ({"cases": [{"constraints": ["flow_rate >= 1 CFM"]}]}, "has no flow_rate"),
        ({"cases": ["hot"]}, "must be a mapping"),
        ({"cases": [{"load.power": 1}] * 21}, "1 to 20 rows"),
        ({"stock": [{"fins.count": 5}, {"fins.length": "9 mm"}]}, "fixed by some parts"),
        ({"confidence": 95}, "like 95 %"),
        ({"measured": [{"fins.count": 6, "base_temperature": "60 C"}]}, "fins.length: varies in the study"),
        ({"measured": [SAMPLE]}, "needs a result"),
        ({"measured": [SAMPLE | {"base_temperature": "20 C"}]}, "no factor on h reaches"),
        ({"measured": [SAMPLE | {"heat_rate": 30}]}, "tells nothing"),
        ({"measured": [SAMPLE | {"pressure_drop": 30}]}, "neither a key nor a result"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(LIGHTEST, **changes)


def test_a_hint_in_a_case_offers_only_what_a_case_may_set():
    message = refusal(LIGHTEST, cases=[{"zzz": 1}])
    assert "load.power" in message
    assert "fins.length" not in message


def test_a_process_goes_with_cases_and_samples(cli):
    sample = SAMPLE | {"base_temperature": "60 C"}
    cli("run", changed(LIGHTEST, process="extrusion", cases=[{"load.power": 32}], measured=[sample]), "--out", "out")
    assert "min_gap: 3 mm" in Path("out/best.yaml").read_text("utf-8")


LEVEL = changed(SINK, load="20 W", convection=FAN | {"direction": "down"})


def test_a_stopped_fan_is_still_air_the_same_way_up():
    result = solve(
        LEVEL, cases=[{"convection.fan.speed": 0}], tolerances={"convection.fan.speed": 0.05}, confidence=0.9
    )
    still = rate(LEVEL, convection={"model": "natural", "orientation": "fins_up"})
    assert result.cases.base_temperature[1] == pytest.approx(still["base_temperature"])
    assert not any("upright" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("convection", "warned"), [("natural", True), ({"model": "natural", "orientation": "vertical"}, False)]
)
def test_a_case_that_turns_the_sink_over_unasked_is_warned_of(convection, warned):
    warnings = solve(LEVEL, cases=[{"convection": convection}]).warnings
    assert any("upright" in each and "orientation" in each for each in warnings) == warned


@pytest.mark.parametrize("speeds", [[0, 1], between(0, 1)])
def test_a_stopped_fan_is_not_one_speed_among_others(speeds):
    assert "cases: [{name: fan stopped" in refusal(LEVEL, convection__fan__speed=speeds)
    with pytest.raises(finopt.StudyError, match="call of its own"):
        finopt.evaluate(finopt.load(LEVEL), {"convection.fan.speed": [0, 1]})


def test_parts_may_differ_in_their_power():
    assert rate(SINK, load="50 W", stock=[{"load.power": 60}, {"load.power": 40}])["heat_rate"] == pytest.approx(40)
