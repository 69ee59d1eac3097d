"""Rerun every worked study, and rewrite its tables and figure: make studies"""

import runpy
from pathlib import Path

for script in sorted(Path(__file__).parent.glob("*/run.py")):
    if script.parent.name != "benchmarks":
        runpy.run_module(f"studies.{script.parent.name}.run", run_name="__main__")
