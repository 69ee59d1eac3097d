"""A row changes just the keys that it names, however it writes them."""

import pytest

import finopt
from finopt.study.writing import as_mapping
from tests.helpers import SINK, changed, rate, solve

FAN = {"max_flow": "40 m3/h", "max_pressure": "30 Pa"}
PART = changed(
    SINK,
    load={"power": "45 W", "width": "20 mm", "length": "20 mm", "interface_resistance": "0.2 K/W"},
    ambient={"temperature": "25 degC", "altitude": "2000 m"},
    convection={"model": "forced", "velocity": "3 m/s", "duct": {"width": "120 mm", "height": "60 mm"}},
)
BLOWN = changed(PART, convection={"fan": FAN | {"count": 2}, "losses": {"flow": "30 m3/h", "pressure": "5 Pa"}})
PULSED = changed(PART, load__pulse={"duration": "10 s", "period": "60 s"})
ROWS = [  # a study, a row, and the same change made to the study itself
    (PART, {"load": {"power": "60 W"}}, {"load__power": "60 W"}),
    (PART, {"load": "60 W"}, {"load__power": "60 W"}),
    (PART, {"Load": {"Q": "60 W"}}, {"load__power": "60 W"}),
    (PART, {"ambient": "45 degC"}, {"ambient__temperature": "45 degC"}),
    (PART, {"convection": {"velocity": "1 m/s"}}, {"convection__velocity": "1 m/s"}),
    (PART, {"convection": "1 m/s"}, {"convection__velocity": "1 m/s"}),
    (PART, {"convection": {"duct": {"height": "40 mm"}}}, {"convection__duct__height": "40 mm"}),
    (PART, {"convection": {"duct": "open"}}, {"convection__duct": "open"}),
    (PART, {"base": {"back": "exposed"}}, {"base__back": "exposed"}),
    (PULSED, {"load": {"pulse": {"period": "30 s"}}}, {"load__pulse__period": "30 s"}),
    (PULSED, {"load": {"pulse": None}}, {"load__pulse": None}),
    (BLOWN, {"convection": {"fan": {"speed": "70 %"}}}, {"convection__fan__speed": 0.7}),
    # Another way to give the same thing takes the place of the study's.
    (PART, {"ambient": {"pressure": "90 kPa"}}, {"ambient": {"temperature": "25 degC", "pressure": "90 kPa"}}),
    (PART, {"convection": {"fan": FAN}}, {"convection__fan": FAN, "convection__velocity": None}),
    (BLOWN, {"convection.velocity": "2 m/s"}, {"convection": {"velocity": "2 m/s"}}),
    (PULSED, {"load.pulse.duty": "50 %"}, {"load__pulse__duration": "30 s"}),
    # So does another model, fan or kind of load.
    (PART, {"convection": {"model": "forced", "velocity": "1 m/s"}}, {"convection": {"velocity": "1 m/s"}}),
    (BLOWN, {"convection.fan": FAN}, {"convection__fan": FAN}),
    (PART, {"load": "80 degC"}, {"load": "80 degC"}),
    (SINK, {"convection": "25 W/m2K"}, {"convection": "25 W/m2K"}),
]


def outcome(design):
    return design["base_temperature"], design["thermal_resistance"], design["temperature_rise"]


@pytest.mark.parametrize(("study", "row", "meant"), ROWS)
def test_a_case_is_the_study_with_that_change_and_is_written_back_so(study, row, meant):
    with_case = changed(study, cases=[row])
    for each in (with_case, as_mapping(finopt.load(with_case))):
        result = solve(each)
        assert outcome(result.cases.iloc[1]) == pytest.approx(outcome(rate(study, **meant)), rel=1e-8)
        assert not any("leave no doubt" in warning for warning in result.warnings)


def test_a_part_of_a_stock_keeps_the_rest_of_its_sections():
    stock = [{"fins": {"count": 8}, "base": {"width": "70 mm"}}, {"fins": {"count": 9}, "base": {"width": "75 mm"}}]
    first = finopt.sweep(finopt.load(changed(PART, stock=stock))).iloc[0]
    assert outcome(first) == pytest.approx(outcome(rate(PART, fins__count=8, base__width="70 mm")))


def test_a_sample_keeps_the_rest_of_its_sections():
    """A reading that is just what the model gives for that sample changes nothing."""
    seen = rate(PART, load__power="60 W", ambient__temperature="30 degC")["source_temperature"]
    sample = {"load": "60 W", "ambient": "30 degC", "source_temperature": f"{seen} K"}
    assert outcome(rate(PART, measured=[sample])) == pytest.approx(outcome(rate(PART)), rel=1e-6)


def test_set_still_replaces_a_section():
    assert finopt.evaluate(finopt.load(PART, {"load": {"power": "45 W"}})).source_temperature[0] == pytest.approx(
        rate(PART, load="45 W")["source_temperature"]
    )


def test_a_stored_file_may_remove_a_key_by_restating_its_section():
    stored = as_mapping(finopt.load(PULSED))
    steady = {name: value for name, value in stored["load"].items() if name != "pulse"} | {"power": "20 W"}
    result = solve(stored | {"cases": [{"name": "steady", "load": steady}]})
    assert outcome(result.cases.iloc[1]) == pytest.approx(outcome(rate(PART, load__power="20 W")))
    assert any("load gives no pulse, so it has none" in warning for warning in result.warnings)


def test_one_power_in_place_of_several_parts_is_warned_of():
    parts = [{"power": 20, "width": "10 mm", "length": "10 mm", "x": x} for x in ("20 mm", "60 mm")]
    warnings = solve(PART, load={"sources": parts}, cases=[{"load": "60 W"}]).warnings
    assert any("takes the place of the parts" in warning for warning in warnings)
