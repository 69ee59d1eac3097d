"""Bought sinks, prices and boxes, as people write them."""

import jsonschema
import pytest

import finopt
from finopt.study.schema import json_schema
from finopt.study.writing import as_mapping
from tests.helpers import SINK, changed, refusal

ASKS = {"ambient": "25 degC", "load": "20 W", "objectives": ["minimize: cost"], "constraints": ["t_case <= 85 degC"]}
PROFILES = changed(SINK, objectives=["minimize: cost"])


def best(study, **changes):
    loaded = finopt.load(changed(study, **changes))
    assert as_mapping(finopt.load(as_mapping(loaded))) == as_mapping(loaded)
    jsonschema.validate(as_mapping(loaded), json_schema())
    return finopt.optimize(loaded).best


def table(tmp_path, text):
    (tmp_path / "table.csv").write_text(text, "utf-8")
    return str(tmp_path / "table.csv")


@pytest.mark.parametrize(
    "text",
    [
        "Part,Rth (K/W),Weight (g),Price\nA,6,10,1\nB,2.5,40,3\nC,1,90,7\n",
        "name,sink.resistance,sink.mass (g),sink.price\nA,6,10,1\nB,2.5,40,3\nC,1,90,7\n",
        "Mfr Part #,Length,Fin Height,Material,Thermal Resistance @ Natural,Weight,Unit Price (USD)\n"
        "A,20 mm,9 mm,Aluminum,6°C/W,10 g,$1.00\nB,40 mm,20 mm,Aluminum,2.50°C/W,40 g,$3.00\n",
        "Typ;Rth [K/W];Mass [g];Preis\nA;6,0;10;1,00 €\nB;2,5;40;3,00 €\n",
    ],
)
def test_a_table_of_bought_sinks(tmp_path, text):
    found = best(ASKS, stock=table(tmp_path, text))
    assert (found["stock"], found["cost"], found["mass"], found["temperature_rise"]) == ("B", 3, 0.04, 50)


def test_of_several_ratings_the_study_names_one(tmp_path):
    file = table(tmp_path, "Part,Natural (K/W),At 2 m/s (K/W),Price\nA,6,2,1\nB,2.5,1,3\n")
    assert "one of several ratings" in refusal(ASKS, stock=file)
    assert best(ASKS, stock={"file": file, "columns": {"At 2 m/s": "sink.resistance"}})["stock"] == "A"


def test_rows_may_mix_every_kind_of_bought_sink_with_none(tmp_path):
    curve = table(tmp_path, "Air speed (LFM),Thermal resistance (°C/W)\n100,3\n200,2.1\n400,1.5\n")
    rows = [
        {"name": "board", "sink": "none"},
        {"name": "plain", "resistance": "2 K/W", "price": 5},
        {"name": "still", "sink": {"resistance": 2, "rise": "75 K", "price": 4}},
        {"name": "file", "sink.file": curve, "cost": 3},
        {"name": "points", "sink": {"points": [[0.5, 9], [3, 8]]}, "price": 1},
    ]
    study = changed(ASKS, stock=rows, convection="200 LFM", load={"power": 20, "board_resistance": 21})
    found = best(study)
    assert (found["stock"], found["thermal_resistance"]) == ("file", pytest.approx(2.1))
    assert best(study, load__power=2)["stock"] == "board"


def test_a_case_may_change_a_rating_and_a_box_but_not_a_price():
    study = changed(ASKS, sink={"resistance": 1, "price": 2}, enclosure="0.1 K/W")
    cases = [{"name": "fan off", "sink": "2.5 K/W"}, {"name": "shut", "enclosure": {"power": 100}}]
    assert best(study, cases=cases)["allowed_resistance"] == pytest.approx((60 - 12) / 20)
    assert "may not change" in refusal(study, cases=[{"sink.price": 1}])


def test_a_price_is_of_a_piece_or_per_length(tmp_path):
    rows = [
        {"name": "piece", "fins.count": 10, "price": "$2.50"},
        {"name": "cut", "fins.count": 12, "price": "20 EUR/m"},
    ]
    assert best(PROFILES, stock=rows)["cost"] == pytest.approx(2)
    assert best(PROFILES, stock=rows, base__length="200 mm")["cost"] == pytest.approx(2.5)
    for heading in ("Price (€/m)", "Price per m", "price/m"):
        assert best(PROFILES, stock=table(tmp_path, f"Part,Fins,{heading}\nA,10,30\nB,12,20\n"))[
            "cost"
        ] == pytest.approx(2)
    assert "under material" in refusal(PROFILES, price="5 /kg")


def test_a_column_that_is_not_all_prices_is_passed_over_aloud(tmp_path):
    study = finopt.load(changed(SINK, stock=table(tmp_path, "Part,Fins,Price\nA,10,call\nB,12,20\n")))
    assert "cost" not in study.results
    assert "not all of its cells are prices" in " ".join(study.warnings)


def test_a_named_finish_has_an_absorptance_only_in_the_sun():
    sunny = changed(SINK, ambient__sun="900 W/m2")
    assert "finish.absorptance" not in finopt.load(changed(SINK, finish="white paint")).values
    assert finopt.load(changed(sunny, finish="white paint")).values["finish.absorptance"] == 0.25
    assert "taken as black" in " ".join(finopt.load(changed(sunny, finish="painted")).warnings)


def test_pads_may_compete_and_a_case_may_swap_one():
    part = {"power": 20, "width": "10 mm", "length": "10 mm", "interface_resistance": ["pad", "grease"]}
    assert best(SINK, load=part)["load.interface_resistance"] == "grease"
    cases = [{"load.interface_resistance": 2}, {"load.interface_resistance.thickness": "0.2 mm"}]
    study = changed(SINK, load=part, load__interface_resistance="grease", cases=cases)
    hottest = finopt.optimize(finopt.load(as_mapping(finopt.load(study)))).cases["source_temperature"]
    assert (hottest - hottest[0]).tolist() == pytest.approx([0, 30, 30])


@pytest.mark.parametrize(("power", "limit"), [("10 W", ">= 60 degC"), ("-10 W", "<= 10 degC")])
def test_a_limit_that_calls_for_no_sink_is_refused(power, limit):
    with pytest.raises(finopt.StudyError, match="Turn the limit round"):
        finopt.load({"load": power, "ambient": "25 degC", "constraints": [f"source_temperature {limit}"]})
