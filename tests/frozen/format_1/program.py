"""A program written against the first release. It uses every public name, and must run unchanged in every later one."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np

import finopt
from finopt import InfeasibleError, Result, Study, StudyError, __version__, evaluate, load, optimize, sweep

WALL = {
    "name": "Wall",
    "base": {"width": "20 mm", "length": "20 mm"},
    "fins": {"shape": "rectangular", "count": {"min": 0, "max": 9}, "length": "20 mm", "thickness": "2 mm"},
    "material": "aluminum",
    "load": {"temperature": "95 degC"},
    "ambient": {"temperature": "20 degC"},
    "convection": {"model": "linear", "h_max": 50},
}
RESULTS = """fins.count heat_rate fin_heat_rate overall_efficiency fin_efficiency effectiveness fin_effectiveness
thermal_resistance base_temperature tip_temperature h fin_parameter infinite_length biot gap aspect_ratio area mass
metal_volume volume total_height heat_per_mass feasible in_range"""
AIR_RESULTS = """fins.columns fins.rows source_temperature source_temperature.Q1 cost flow_rate bypass_share
pressure_drop pumping_power outlet_temperature radiation_share"""

assert __version__ == finopt.__version__
study = load(source=WALL)
assert isinstance(study, Study)
assert study.name == "Wall"

rows = evaluate(study=study, values={"fins.count": np.array([[3], [6]]), "material": ["aluminum", "copper"]})
assert np.allclose(rows.heat_rate[[0, 2]], [7.81324, 8.40979])
assert set(RESULTS.split()) <= set(rows.columns)
assert len(evaluate(load({**WALL, "fins": {**WALL["fins"], "count": 6}}))) == 1

result = optimize(study=study)
assert isinstance(result, Result)
assert result.best["fins.count"] == 5
assert set(RESULTS.split()) <= set(result.best)
assert result.pareto.knee.sum() == 1
assert isinstance(result.warnings, list)
assert {"method", "seed", "evaluations"} <= set(result.search)
assert Result(result.best, result.pareto, result.warnings, result.search).best == result.best
assert Result(best={}, pareto=result.pareto, warnings=[], search={}).warnings == []
assert pickle.loads(pickle.dumps(result)).best == result.best
assert sweep(study=study).heat_rate.idxmax() == 5

pins = {
    **WALL,
    "base": {"width": "60 mm", "length": "60 mm", "thickness": "4 mm"},
    "fins": {"shape": "pin", "columns": 10, "rows": 10, "diameter": "3 mm", "length": "20 mm"},
    "material": {"name": "aluminum", "price": 3},
    "load": {"sources": [{"name": "Q1", "power": "10 W", "width": "20 mm", "length": "20 mm"}]},
    "convection": {"model": "forced", "velocity": 3, "duct": {"width": "80 mm", "height": "40 mm"}},
}
assert set(AIR_RESULTS.split()) <= set(optimize(load(pins)).best)
bank = {
    **WALL,
    "base": {"shape": "tube", "diameter": "25 mm", "length": "1 m"},
    "fins": {"shape": "annular", "count": 300, "length": "12 mm", "thickness": "0.4 mm"},
    "convection": {"model": "forced", "velocity": 3, "rows": 2, "transverse_pitch": "60 mm"},
}
assert evaluate(load(bank)).bank_heat_rate[0] > 0

try:
    load({**WALL, "material": "alumnum"})
    raise AssertionError("accepted")
except StudyError as error:
    assert isinstance(error, ValueError)
    place, key, message = error.problems[0]
    assert (error.problems[0].place, error.problems[0].key, error.problems[0].message) == (place, "material", message)

try:
    optimize(load({**WALL, "constraints": ["heat_rate >= 10 W"]}))
    raise AssertionError("feasible")
except InfeasibleError as error:
    assert "heat_rate" in error.misses.blocked_by[0]
    assert str(InfeasibleError("none", error.misses)) == "none"


def command(*words, status=0):
    done = subprocess.run([sys.executable, "-m", "finopt", *words], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == status, done.stderr
    return done.stdout


assert __version__ in command("--version")
assert "aluminum_6063" in command("materials")
assert "fins" in json.loads(command("schema"))["properties"]
command("init", "single_fin")
assert load(Path("single_fin.yaml")).name == load("single_fin.yaml").name
Path("wall.yaml").write_text(json.dumps(WALL), encoding="utf-8")
printed = json.loads(command("run", "wall.yaml", "--json", "--method", "scipy", "--set", "units=us", "--out", "run"))
assert printed["best"]["fins.count"] == 5
assert {"report.html", "result.json", "pareto.csv", "best.yaml", "best.dxf"} <= set(printed["files"])
assert json.loads(command("sweep", "wall.yaml", "--json", "--format", "csv", "--out", "sweep"))["count"] == 10
assert Path("sweep/sweep.csv").read_bytes().startswith(b"fins.count,heat_rate [W],")
command("run", "wall.yaml", "--json", "--set", "constraints=[heat_rate >= 10 W]", status=1)
command("run", "wall.yaml", "--set", "fins.length=3", status=2)
print("Every public name works.")
