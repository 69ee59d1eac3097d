"""The temperature under each part: ribs, warming air and pulses."""

import os
import re
import shutil
import subprocess
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import finopt
from studies.validation import parts
from studies.validation.metal import Metal
from tests.helpers import NATURAL, PIPE, SINK, between, changed, errors, rate, refusal, solve

STATED = changed(SINK, convection={"model": "constant", "h": 30}, load={"power": 40})
PART = changed(STATED, load__width="20 mm", load__length="15 mm")
ROW = [
    {"name": f"Q{n}", "power": 10, "width": "15 mm", "length": "15 mm", "y": f"{12.5 + 25 * n} mm"} for n in range(4)
]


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


def test_pulses_in_still_air_against_stepping_in_time():
    assert errors(parts.in_still_air()).max() < 0.02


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


@pytest.mark.parametrize("study", [STATED, changed(PIPE, load={"power": 40}, base__inner_diameter=None)])
def test_a_lump_of_metal_has_one_time_constant(study):
    study = changed(study, material={"conductivity": 1e7, "density": 2700, "specific_heat": "0.9 kJ/kgK"})
    steady = rate(study)
    tau = 900 * steady["mass"] * steady["thermal_resistance"]
    assert steady["time_constant"] == pytest.approx(tau, rel=1e-3)
    once = rate(study, load__pulse={"duration": f"{tau / 5} s"})
    train = rate(study, load__pulse={"duty": "10 %", "period": f"{2 * tau} s"})
    assert once["temperature_rise"] == pytest.approx(steady["temperature_rise"] * (1 - np.exp(-0.2)), rel=0.01)
    assert train["temperature_rise"] == pytest.approx(once["temperature_rise"] / (1 - np.exp(-2)), rel=0.01)
    assert (once["heat_rate"], once["tip_temperature"]) == (40, pytest.approx(once["base_temperature"], abs=0.05))


def test_a_short_pulse_meets_the_half_space():
    """Under a flux q, a face rises 2q √(t / (π k ρ c))."""
    expected = 2 * 40 / 3e-4 * np.sqrt(0.005 / (np.pi * 209 * 2700 * 900))
    assert rate(PART, load__pulse={"duration": "5 ms"})["temperature_rise"] == pytest.approx(expected, rel=0.02)


def test_a_pulse_that_never_ends_is_the_steady_load():
    steady = rate(PART)["source_temperature"]
    assert rate(PART, load__pulse={"duty": 1, "period": "3 s"})["source_temperature"] == pytest.approx(steady)
    assert rate(PART, load__pulse={"duration": "9 h"})["source_temperature"] == pytest.approx(steady, abs=0.1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"material": {"conductivity": 200}}, "material.density: is missing"),
        ({"material": {"conductivity": 200, "density": 2700}}, "900 J/kgK"),
        ({"base__material": {"conductivity": 400, "density": 8900}}, "base.material.specific_heat"),
        ({"load__pulse__period": "2 s"}, "longer than its period"),
        ({"load__pulse": {"duty": "120 %", "period": "1 s"}}, "longer than its period"),
        ({"load__pulse": {"duty": "10 %"}}, "a period with either"),
        ({"load__pulse": {"duration": 3}}, "needs a unit"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(changed(PART, load__pulse={"duration": "3 s"}), **changes)


def test_a_part_between_sparse_fins_is_warned_of():
    assert any("between two" in each for each in solve(PART, fins__count=4, base__thickness="2 mm").warnings)


def test_the_spice_network_gives_the_peak_in_ngspice(cli):
    if not shutil.which("ngspice") and not os.environ.get("FINOPT_NEEDS_TOOLS"):
        pytest.skip("ngspice is not on the PATH")
    study = changed(
        PART, name="a\n.control", load__junction_resistance=0.2, load__pulse={"duration": "10 s", "period": "40 s"}
    )
    cli("run", study, "--out", "out")
    circuit = [
        "train",
        ".include out/best.cir",
        "X1 part 0 sink",
        "I1 0 part PULSE(0 40 0 1m 1m 10 40)",
        ".tran 0.05 1000",
    ]
    Path("train.cir").write_text("\n".join([*circuit, ".meas tran peak MAX v(part) FROM=900", ".end"]))
    printed = subprocess.run(["ngspice", "-b", "train.cir"], capture_output=True, text=True, check=True).stdout
    peak = float(re.search(r"peak\s*=\s*(\S+)", printed)[1])
    assert peak == pytest.approx(rate(study)["junction_temperature"] - 298.15, rel=0.015)
    assert {"pulses.svg", "step_response.svg", "base_map.svg"} <= {path.name for path in Path("out/figures").iterdir()}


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
