"""The Foster network of a design."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import finopt
from finopt.explain.response import network
from finopt.judge.assessment import rate_point
from tests.helpers import PIPE, changed, rate
from tests.model.studies import PART, ROW, STATED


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


@pytest.mark.parametrize(
    "study",
    [STATED, PART, changed(PIPE, load={"power": 40}), changed(STATED, load={"sources": ROW[:2]})],
    ids=["whole base", "part", "tube", "off centre"],
)
def test_the_network_settles_at_the_steady_rise_and_meets_the_peak(study):
    rating = rate_point(finopt.load(changed(study, load__pulse={"duration": "2 s", "period": "20 s"})), {})
    found = network(rating)
    assert found.step(np.array([1e9])) == pytest.approx(rate(study)["thermal_resistance"])
    assert found.pulsed(np.array([2.0]), 2, 20)[0] == pytest.approx(rating.results["temperature_rise"], rel=0.03)


def test_parts_of_both_signs_have_no_network():
    study = changed(STATED, load={"sources": [ROW[0], ROW[1] | {"power": -3}]})
    assert network(rate_point(finopt.load(study), {})) is None
