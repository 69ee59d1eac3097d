"""A table of just the results that are asked for."""

import pandas as pd
import pytest

import finopt
from finopt.model.face import Face
from tests.helpers import WALL, WALL_HEAT, between, changed
from tests.sinks import LIGHTEST


def test_only_the_results_asked_for_stand_beside_the_variables():
    rows = finopt.evaluate(finopt.load(WALL), {"fins.count": [6, 11]}, results=["heat_rate"])
    assert list(rows.columns) == ["fins.count", "heat_rate"]
    assert rows.heat_rate[0] == pytest.approx(WALL_HEAT, rel=1e-5)
    assert pd.isna(rows.heat_rate[1])  # eleven do not fit


def test_they_are_the_columns_of_the_whole_table():
    study = finopt.load(changed(LIGHTEST, confidence=0.9, tolerances={"h": "20 %"}, cases=[{"load.power": 35}]))
    some, whole = finopt.sweep(study, results=["weight", "feasible"]), finopt.sweep(study)
    pd.testing.assert_frame_equal(some, whole[["fins.count", "fins.length", "mass", "feasible"]])


def test_the_others_are_not_worked_out(monkeypatch):
    study = finopt.load(changed(LIGHTEST, load={"power": 30, "width": "9 mm", "length": "9 mm"}))
    monkeypatch.setattr(Face, "__init__", None)
    assert finopt.sweep(study, results="base_temperature").base_temperature.notna().all()
    with pytest.raises(TypeError):
        finopt.sweep(study, results="source_temperature")


@pytest.mark.parametrize(
    ("results", "words"), [(["heat_rat"], "heat_rate"), (["flow_rate"], "not a result"), (3, "list")]
)
def test_refusals(results, words):
    with pytest.raises(finopt.StudyError, match=words):
        finopt.sweep(finopt.load(changed(WALL, fins__count=between(1, 5))), results=results)
