"""The temperature under each part: ribs, and warming air."""

import tracemalloc

import numpy as np
import pytest

import finopt
from finopt.judge.assessment import rate_point
from finopt.physics import batches, cosine_series
from studies.validation import parts
from studies.validation.metal import Metal
from tests.helpers import NATURAL, SINK, between, changed, errors, rate
from tests.model.studies import PART, ROW, STATED


@pytest.mark.parametrize(("what", "worst"), [("steady", 0.03), ("pulsed", 0.05), ("time_constant", 0.05)])
def test_against_finite_volumes(what, worst):
    assert errors(parts.in_the_metal(what, sinks=12)).max() < worst


def test_the_finite_volumes_conserve_heat_and_have_converged():
    sink = parts.random_sink(3)[0]
    coarse, fine = Metal(sink), Metal(sink, 1.5)
    assert coarse.heat.sum() == pytest.approx(sum(source[0] for source in sink.sources))
    assert coarse.peaks(coarse.steady()) == pytest.approx(fine.peaks(fine.steady()), rel=0.005)
    even = Metal(sink._replace(conductivity=(1e8, 1e8)))
    area = sink.width * sink.length + 2 * sink.count * sink.height * (sink.length + sink.thickness)
    assert even.steady().mean() == pytest.approx(coarse.heat.sum() / (sink.h * area), rel=1e-4)


def test_against_metal_and_air_together():
    assert errors(parts.with_the_air()).max() < 0.05


def test_an_even_load_under_a_stated_h_is_the_textbook():
    best, through_base = rate(STATED, load__width="80 mm", load__length="100 mm"), 40 * 0.005 / (209 * 0.008)
    assert best["source_temperature"] == pytest.approx(best["base_temperature"] + through_base, abs=1e-9)


@pytest.mark.parametrize("convection", [SINK["convection"], NATURAL])
def test_parts_downstream_run_warmer(convection):
    best = rate(SINK, convection=convection, load={"sources": ROW})
    assert best["source_temperature.Q3"] > best["source_temperature.Q0"] + 0.2
    whole = rate(SINK, convection=convection, load={"power": 40, "width": "80 mm"})
    assert rate(SINK, convection=convection, load={"power": 40})["temperature_rise"] == pytest.approx(
        whole["temperature_rise"], rel=3e-3
    )


def test_a_part_is_best_placed_a_little_upstream_of_the_middle():
    place = {"x": between("10 mm", "70 mm"), "y": between("10 mm", "90 mm")}
    best = rate(SINK, load={"sources": [ROW[0] | place]})
    assert best["load.sources.0.x"] == pytest.approx(0.04, abs=1e-3)
    assert 0.03 < best["load.sources.0.y"] < 0.05


@pytest.mark.parametrize("pulse", [None, {"duration": "9 s", "period": "1 min"}])
@pytest.mark.parametrize(
    "values",
    [
        {"base.length": [0.1, 0.3]},
        {"load.sources.0.width": [0.002, 0.03]},
        {"load.sources.1.power": [3, -50]},
        {"base.thickness": [0.001, 0.01]},
    ],
    ids=str,
)
def test_a_batch_equals_its_members(values, pulse):
    study = finopt.load(changed(SINK, load={"sources": ROW[:2]} | ({"pulse": pulse} if pulse else {})))
    ((name, both),) = values.items()
    singles = [finopt.evaluate(study, {name: value}).source_temperature[0] for value in both]
    assert finopt.evaluate(study, {name: np.repeat(both, 100)}).source_temperature[[0, 199]].tolist() == pytest.approx(
        singles, rel=1e-9
    )


def test_a_tiny_part_meets_the_half_space():
    """The centre of a square of side a on a half-space rises 2 asinh(1) P / (π k a)."""
    small, smaller = (
        rate(PART, load__width=size, load__length=size)["temperature_rise"] for size in ("0.2 mm", "0.1 mm")
    )
    assert smaller - small == pytest.approx(2 * np.arcsinh(1) * 40 / (np.pi * 209 * 2e-4), rel=0.01)


def test_memory_is_bounded_with_32_sources():
    places = [{"x": f"{5 + 10 * (n % 8)} mm", "y": f"{12 + 25 * (n // 8)} mm"} for n in range(32)]
    study = finopt.load(
        changed(SINK, load={"sources": [{"power": 1, "width": "5 mm", "length": "5 mm"} | at for at in places]})
    )
    tracemalloc.start()
    rows = finopt.evaluate(study, {"base.length": np.linspace(0.1, 0.2, 100)})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert rows.feasible.all()
    assert peak < 200e6


@pytest.mark.parametrize("load", [{"sources": ROW}, {"power": 40}, {"power": -40, "width": "20 mm"}], ids=str)
def test_the_size_of_the_blocks_changes_nothing(monkeypatch, load):
    study = finopt.load(changed(SINK, load=load | {"pulse": {"duration": "9 s", "period": "1 min"}}))
    values = {"base.length": np.repeat(np.linspace(0.1, 0.2, 4), 3), "fins.count": np.tile([0, 8, 14], 4)}
    whole = finopt.evaluate(study, values).source_temperature
    monkeypatch.setattr(batches, "CACHED_NUMBERS", 500)
    monkeypatch.setattr(cosine_series, "_KEPT_NUMBERS", 0)
    np.testing.assert_allclose(finopt.evaluate(study, values).source_temperature, whole, rtol=1e-12)


def test_the_map_peaks_where_the_part_does():
    rating = rate_point(finopt.load(changed(PART, convection=SINK["convection"])), {})
    rises = rating.face_map(121)
    assert rises.max() == pytest.approx(rating.results["temperature_rise"], rel=1e-3)
    air = rating.air_along(rises)
    assert air[0] == 0
    assert (np.diff(air) > 0).all()
    assert rate_point(finopt.load(STATED), {}).face_map(5) is None
