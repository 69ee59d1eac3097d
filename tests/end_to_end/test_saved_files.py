"""The files of a run agree with each other, and with those that Python saves."""

import json
from pathlib import Path

import pytest

import finopt
from tests.helpers import CONFIGS, SINK, between, changed, rate

OUT = Path("out")


def result():
    return json.loads((OUT / "result.json").read_text())


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_best_yaml_gives_the_same_numbers(cli, config):
    text = cli("run", config, "--out", OUT).stdout
    assert max(map(len, text.splitlines())) <= 80
    best, again = result()["best"], rate(OUT / "best.yaml")
    assert (best["feasible"], best["in_range"]) == (True, True)
    for name, value in again.items():
        assert best[name] == (value if isinstance(value, str | None) else pytest.approx(value, rel=1e-9))


PART = changed(SINK, load={"power": "40 W", "width": "20 mm", "length": "20 mm"}, fins__count=between(6, 20))
PART |= {"objectives": [{"minimize": "mass"}], "constraints": ["source_temperature <= 55 degC"]}


def test_a_result_saves_what_the_command_writes(cli):
    cli("run", PART, "--out", "out")
    saved = finopt.optimize(finopt.load("study.yaml")).save("saved")
    theirs = {path.relative_to("out") for path in Path("out").rglob("*.*")}
    assert {path.relative_to("saved") for path in saved} == theirs
    first, second = (json.loads(Path(folder, "result.json").read_text("utf-8")) for folder in ("out", "saved"))
    assert first["best"] == second["best"]
