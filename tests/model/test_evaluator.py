"""What a rating works out, what it reuses, and how smooth it is."""

import numpy as np
import pytest

import finopt
from finopt.model import balance, evaluator, face
from finopt.model.declare import FREE, Factors
from tests.helpers import NATURAL, PINS, SINK, WALL, changed, rate
from tests.model.studies import PART, ROW, STATED

PULSED = {"power": 40, "width": "20 mm", "length": "15 mm", "pulse": {"duration": "20 s", "period": "90 s"}}
FAN = {"model": "forced", "fan": {"max_flow": "30 CFM", "max_pressure": 60}}
STUDIES = {
    "still air": changed(SINK, convection=NATURAL, load=PART["load"], fins__count=None, fins__gap="6 mm"),
    "fan": changed(SINK, convection=FAN, load={"sources": ROW}),
    "pulsed profile": changed(SINK, convection=NATURAL, load=PULSED, fins__profile=[[0, 1], [1, 0.6]]),
    "pins": changed(SINK, fins=PINS),
    "held tip": changed(WALL, fins__tip={"temperature": "40 C"}),
}
CHANGES = (
    *("ambient.temperature", "base.length", "base.width", "fins.length", "material.conductivity", "finish.emissivity"),
    *("load.power", "load.width", "load.temperature", "load.sources.1.y", "load.sources.2.power"),
)


def batch(name, count=3):
    design = finopt.load(STUDIES[name]).design({})
    return design | {key: design[key] * np.linspace(1, 1.3, count) for key in ("base.length", "fins.length")}


def assert_alike(first, second):
    assert set(first.results) == set(second.results)
    for name, value in first.results.items():
        np.testing.assert_allclose(value, second.results[name], rtol=1e-8, err_msg=name)


@pytest.mark.parametrize("name", STUDIES)
def test_an_earlier_rating_changes_no_result(name):
    design = batch(name)
    earlier = evaluator.rate(design)
    dict(earlier.results)
    for changes in ({}, *({key: design[key] * 1.03} for key in CHANGES if key in design)):
        arguments = design | changes, FREE, Factors(0.9, 1.1)
        assert_alike(evaluator.rate(*arguments, like=earlier), evaluator.rate(*arguments))


@pytest.mark.parametrize("name", STUDIES)
def test_nor_does_the_rating_of_something_else(name):
    alone = evaluator.rate(batch(name))
    for other in STUDIES:
        for count in (1, 3, 4):
            assert_alike(evaluator.rate(batch(name), like=evaluator.rate(batch(other, count))), alone)


def test_what_is_unchanged_is_reused():
    design = batch("still air")
    earlier = evaluator.rate(design)
    copied = {key: value.copy() if isinstance(value, np.ndarray) else value for key, value in design.items()}
    case = copied | {"load.power": np.float64(9), "convection.orientation": "fins_up"}
    counts = earlier.surface.derived_counts()
    again = evaluator.rate(case, counts, like=earlier)
    assert again.surface.fin is earlier.surface.fin
    assert again.load.placement is earlier.load.placement
    assert_alike(again, evaluator.rate(case))
    fewer = evaluator.rate(design, {"count": counts["count"] - 1}, like=earlier)
    assert fewer.results["fins.count"] == counts["count"] - 1


def test_a_warm_start_saves_steps(monkeypatch):
    design, steps, state_at = batch("still air"), [], balance.HeatPath.state_at
    monkeypatch.setattr(balance.HeatPath, "state_at", lambda *given: steps.append(1) or state_at(*given))
    earlier = evaluator.rate(design)
    cold = len(steps)
    evaluator.rate(design, FREE, Factors(0.9), like=earlier)
    assert len(steps) - cold < cold <= 6


def test_the_face_is_solved_only_for_what_needs_it_and_only_once(monkeypatch):
    solved, peaks = [], face.Face.peaks
    rating = evaluator.rate(batch("fan"))
    monkeypatch.setattr(face.Face, "peaks", lambda *given: solved.append(1) or peaks(*given))
    assert rating.passes("fit")
    assert (rating.results["base_temperature"] > 298.15).all()
    assert not solved
    assert (rating.results["source_temperature"] >= rating.results["source_temperature.Q1"]).all()
    assert len(solved) == 1


@pytest.mark.parametrize("key", ["base.length", "fins.length"])
@pytest.mark.parametrize("name", ["still air", "fan", "pulsed profile"])
def test_results_are_smooth_enough_for_finite_differences(name, key):
    design = finopt.load(STUDIES[name]).design({})
    sizes = design[key] * (1 + 1e-6 * np.arange(8))
    rises = [evaluator.rate(design | {key: size}).results["temperature_rise"] for size in sizes]
    together = evaluator.rate(design | {key: sizes}).results["temperature_rise"]
    assert np.abs(np.diff(np.log(rises), 2)).max() < 1e-10
    np.testing.assert_allclose(together, rises, rtol=1e-10)


def test_a_base_with_no_fins_has_nothing_of_a_fin():
    best = rate(STATED, fins=None)
    assert (best["total_height"], best["area"], best["fin_efficiency"]) == (0.005, 0.008, None)
    assert best["thermal_resistance"] == pytest.approx(1 / (30 * 0.008) + 0.005 / (209 * 0.008), rel=1e-12)
