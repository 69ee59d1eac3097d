"""Choosing from a stock, alone and with every other feature."""

import numpy as np
import pytest

import finopt
from tests.helpers import SINK, changed, rate
from tests.sinks import CASES, CUT, FAN, PARTS, least, run


def test_the_best_of_a_stock_against_brute_force(cli):
    parts = [
        changed(CUT, **{key.replace(".", "__"): value for key, value in part.items() if key != "name"})
        for part in PARTS[:3]
    ]
    masses = [least([part], {"load.power": [30]}, "base.length", (0.02, 0.15))[0] for part in parts]
    found = run(cli, changed(CUT, stock=PARTS))
    assert (found["best"]["stock"], found["best"]["fins.length"]) == ("tall", 0.045)
    assert [row["stock"] for row in found["stock"]] == ["tall", "dense", "low", "crammed"]
    assert [row["mass"] for row in found["stock"][:2]] == pytest.approx(masses[1:], rel=1e-4)
    assert "is missed by" in found["stock"][2]["blocked_by"][0]
    assert "do not fit" in found["stock"][3]["blocked_by"][0]


def test_hundreds_of_parts_against_brute_force():
    random = np.random.default_rng(2)
    sizes = {
        "fins.count": random.integers(4, 25, 400),
        "fins.length": random.uniform(0.01, 0.05, 400),
        "fins.thickness": random.uniform(1e-3, 2e-3, 400),
    }
    stock = [
        {"name": f"P{n}", "fins.count": count, "fins.length": f"{a} m", "fins.thickness": f"{b} m"}
        for n, (count, a, b) in enumerate(zip(*sizes.values(), strict=True))
    ]
    masses = least([changed(CUT, fins=SINK["fins"])], sizes, "base.length", (0.02, 0.15))
    best = rate(CUT, stock=stock)
    assert (best["stock"], best["mass"]) == (f"P{masses.idxmin()}", pytest.approx(masses.min(), rel=1e-4))


@pytest.mark.parametrize("method", ["scipy", "optuna"])
def test_all_four_together_and_in_best_yaml(cli, method):
    sample = {"stock": "dense", "base.length": "80 mm", "base_temperature": "62 C"}
    study = changed(CUT, convection=FAN, load__power=90, finish="anodized", stock=PARTS, cases=CASES, measured=[sample])
    study |= {"confidence": "90 %", "search": {"method": method, "trials": 60, "storage": "trials.log"}}
    first = run(cli, study, "--out", "out")
    again = run(cli, "out/best.yaml")
    assert min(each["probability"] for each in first["uncertainty"]["constraints"]) == pytest.approx(0.9, abs=0.01)
    for before, after in zip([first["best"], *first["cases"]], [again["best"], *again["cases"]], strict=True):
        assert after["source_temperature"] == pytest.approx(before["source_temperature"], rel=1e-8)
    assert (again["best"]["stock"], again["best"]["feasible"]) == (first["best"]["stock"], True)
    assert run(cli, study)["best"]["mass"] == pytest.approx(first["best"]["mass"], rel=1e-6)
    rows = finopt.sweep(finopt.load(study, {"search": None}))
    assert first["best"]["mass"] <= rows[rows.feasible].mass.min() < 1.3 * first["best"]["mass"]
