"""The Foster network of a design."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.helpers import changed, rate
from tests.model.studies import PART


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
