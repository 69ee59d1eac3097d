"""A program written against the release that added cases, stock and `Result.save`. It must run unchanged."""

import json
import subprocess
import sys
import warnings
from pathlib import Path

import pandas as pd

import finopt

STUDY = Path(__file__).with_name("study.yaml")

study = finopt.load(STUDY, overrides={"search": None})
result = finopt.optimize(study)
assert result.best["junction_temperature"] <= 373.15
assert {"stock", "time_constant", "temperature_rise", "conductance", "flow_rate"} <= set(result.best)
assert list(result.cases["case"]) == ["as written", "hot day", "no fan"]
assert "decides" in result.cases
assert set(result.stock["stock"]) == {"X-65", "X-80", "X-80C"}
assert "blocked_by" in result.stock
assert result.figure(name="drawing_section").axes
assert result.figure("front").axes
assert "<svg" in result._repr_html_()
saved = {path.name for path in result.save(folder="saved")}
assert {"report.html", "result.json", "pareto.csv", "pareto.xlsx", "best.yaml", "best.dxf", "best.cir"} <= saved
stored = json.loads(Path("saved/result.json").read_text(encoding="utf-8"))
assert {"cases", "stock", "measured", "uncertainty", "checksums"} <= set(stored)

again = finopt.evaluate(study, result.best | {"ambient.temperature": "30 degC"})
assert again.junction_temperature[0] > result.best["junction_temperature"]
rows = pd.DataFrame({"stock": ["X-65", "X-80"], "base.length": [0.08, 0.1]}, index=["a", "b"])
assert list(finopt.evaluate(study, rows).index) == ["a", "b"]

pipe = {
    "base": {"shape": "tube", "diameter": "25 mm", "bore": "22 mm", "length": "1 m"},
    "fins": {"shape": "ring", "pitch": "8 fpi", "outer_diameter": "50 mm", "thickness": "0.4 mm"},
    "material": "aluminum",
    "load": {"fluid_temperature": "90 degC", "h": 3000},
    "ambient": "20 degC",
    "convection": "40 W/m2K",
}
assert finopt.evaluate(finopt.load(pipe)).gain[0] > 1
with warnings.catch_warnings(record=True, action="always") as caught:
    finopt.evaluate(finopt.load(pipe), {"ambient.temperature": 25})
assert [each.category for each in caught] == [UserWarning]


def command(*words):
    done = subprocess.run([sys.executable, "-m", "finopt", *words], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


command("sweep", str(STUDY), "--set", "search=null", "--format", "xlsx", "--out", "sweep")
assert Path("sweep/sweep.xlsx").is_file()
assert all(flag in command("serve", "--help") for flag in ("--port", "--no-browser"))
print("Every public name works.")
