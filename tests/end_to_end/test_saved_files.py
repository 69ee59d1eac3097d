"""The files of a run agree with each other, and with those that Python saves."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import finopt
from tests.helpers import CONFIGS, HEATSINK, SINK, between, changed, finopt_process, rate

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


ON_THREADS = """
import logging, sys, warnings
from concurrent.futures import ThreadPoolExecutor

import ezdxf, finopt, matplotlib.figure, openpyxl


def settings():
    levels = [logging.getLogger(name).level for name in (None, "matplotlib", "ezdxf")]
    return dict(dict.items(matplotlib.rcParams)), levels, list(warnings.filters)


def save(folder):
    result.figure("drawing_section")
    result.figure("front")
    return {path.name: path.read_bytes() for path in result.save(folder) if path.suffix in (".svg", ".html")}


result = finopt.optimize(finopt.load(sys.argv[1]))
alone = save("alone")
matplotlib.rcParams.update({"image.origin": "lower", "font.size": 31})
before = settings()
with ThreadPoolExecutor(4) as pool:
    saves = [pool.submit(save, name) for name in "abcd"]
    while not all(each.done() for each in saves):
        assert settings() == before
assert all(each.result() == alone for each in saves)
assert settings() == before
"""


def test_saves_on_threads_change_no_setting_even_for_a_moment(tmp_path):
    subprocess.run([sys.executable, "-c", ON_THREADS, HEATSINK], cwd=tmp_path, check=True)


def test_a_run_does_not_import_matplotlib(tmp_path):
    done = finopt_process("run", HEATSINK, cwd=tmp_path, PYTHONPROFILEIMPORTTIME="1")
    assert done.returncode == 0 and "finopt.report.page" in done.stderr
    assert "matplotlib" not in done.stderr
