"""Solve the cases of a JSON file, and print each as a row for validation/cfd/sinks.csv or walls.csv. See README.md."""

import argparse
import json
from pathlib import Path

from studies.cfd.case import Case
from studies.cfd.conjugate import Conjugate
from studies.cfd.foam import solve

COLUMNS = ("front", "edges", "back", "heat", "pressure_drop", "drift", "imbalance", "cells")
MAX_DRIFT, MAX_IMBALANCE = 0.02, 0.05

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("cases", type=Path, help="names, each with the fields of a Case")
parser.add_argument("scratch", type=Path, help="a folder for OpenFOAM's files; each case's own is emptied first")
parser.add_argument("--metal", type=float, metavar="K", help="also solve metal of this conductivity, with the sources")
parser.add_argument("--source", action="append", default=[], metavar="POWER,WIDTH,LENGTH,Y")
arguments = parser.parse_args()

for name, fields in json.loads(arguments.cases.read_text()).items():
    case, folder = Case(**fields), arguments.scratch / name
    coarse = solve(case, folder / "coarse", case.refine / 2, 800)
    found = solve(case, folder / "fine", case.refine, 500, coarse)[2]
    settled = found["drift"] <= MAX_DRIFT and abs(found["imbalance"]) <= MAX_IMBALANCE
    row = [name, "test" if settled else "unsettled", case.flow, *case[:6], *case[7:10], *case.duct, int(case.insulated)]
    row += [found.get(column, "") for column in COLUMNS]
    if case.clearance:
        row += [case.clearance, int(case.mounted), case.refine]
    print(*row, sep=",", flush=True)
    if arguments.metal:
        sources = [json.loads(f"[{source}]") for source in arguments.source]
        print("rises:", Conjugate(case, folder / "fine", arguments.metal).rises(sources))
