"""Whole searches against brute force, and against answers known otherwise."""

import numpy as np
import pytest
from scipy.optimize import differential_evolution

import finopt
from tests.brute_force import random_case
from tests.helpers import SINK, WALL, between, changed, rate
from tests.sinks import SEARCH


@pytest.mark.parametrize("seed", range(30))
def test_random_studies_against_brute_force(seed):
    case = random_case(seed)
    result, truth = finopt.optimize(finopt.load(case.study(seed))), case.by_count()
    assert result.best["heat_rate"] == pytest.approx(truth.max(), rel=1e-4)
    assert result.best["fins.count"] == truth.argmax() + 1
    front = result.pareto
    assert front.feasible.all()
    assert 170 <= len(front) <= 202
    for row in front.iloc[::12].itertuples():
        assert row.heat_rate >= 0.999 * case.by_count(row.mass * (1 + 1e-9)).max()
    masses = np.linspace(front.mass.min(), front.mass.max(), 30)[1:] * (1 + 1e-9)
    reached = sum(front.heat_rate[front.mass <= mass].max() for mass in masses)
    assert reached >= 0.99 * sum(case.by_count(mass).max() for mass in masses)


@pytest.mark.parametrize("seed", range(4))
def test_every_seed_finds_the_known_optimum(seed):
    best = rate(SEARCH, search__seed=seed)
    assert (best["fins.count"], best["heat_rate"]) == (12, pytest.approx(38.7518, rel=1e-4))
    assert best["mass"] <= 0.012


def test_eight_variables_against_scipys_differential_evolution():
    ranges = {"base.width": (0.04, 0.1), "base.length": (0.04, 0.15), "base.thickness": (0.002, 0.015)}
    ranges |= {"fins.length": (0.015, 0.07), "fins.thickness": (0.0004, 0.002)}
    fans = [
        {"name": "wide", "max_flow": "60 m3/h", "max_pressure": 40},
        {"name": "strong", "max_flow": "30 m3/h", "max_pressure": 120},
    ]
    mapping = changed(SINK, **{name.replace(".", "__"): between(f"{a} m", f"{b} m") for name, (a, b) in ranges.items()})
    mapping = changed(mapping, fins__count=between(5, 60), material=["aluminum_6063", "copper"])
    mapping = changed(
        mapping, convection={"model": "forced", "fan": fans}, constraints=["mass <= 250 g", "volume <= 200 cm3"]
    )
    study = finopt.load(changed(mapping, load={"power": 80, "width": "25 mm", "length": "25 mm"}))

    def cost(x):
        x = x.reshape(8, -1)
        named = {"material": np.array(["aluminum_6063", "copper"]), "convection.fan": np.array(["wide", "strong"])}
        values = dict(zip([*ranges, "fins.count"], x, strict=False))
        rows = finopt.evaluate(
            study, values | {name: names[x[6 + i].astype(int)] for i, (name, names) in enumerate(named.items())}
        )
        return np.where(rows.feasible & rows.in_range, rows.source_temperature, 1e4 + rows.mass.fillna(9))

    bounds, whole = [*ranges.values(), (5, 60), (0, 1), (0, 1)], [False] * 5 + [True] * 3
    other = differential_evolution(
        cost, bounds, integrality=whole, vectorized=True, updating="deferred", seed=1, maxiter=300, tol=0, polish=False
    )
    best = finopt.optimize(study).best
    assert best["feasible"]
    assert best["source_temperature"] - 298.15 <= (other.fun - 298.15) * 1.0001


@pytest.mark.parametrize("seed", range(4))
def test_the_higher_of_two_humps_is_found(seed):
    points = [["1 mm", 5], ["2 mm", 30], ["3 mm", 32], ["5 mm", 68], ["20 mm", 70]]
    study = changed(SEARCH, base__width="300 mm", convection={"model": "table", "against": "gap", "points": points})
    study = changed(study, fins__count=between(1, 200), fins__length=between("5 mm", "100 mm"), fins__shape="parabolic")
    study = changed(study, fins__thickness=between("0.3 mm", "3 mm"), constraints=["mass <= 100 g"], search__seed=seed)
    count, thickness = np.meshgrid(np.arange(1, 201), np.linspace(3e-4, 3e-3, 1000))
    length = np.minimum(0.1, 0.3 * (1 - 1e-9) / (2702 * 0.02 * count * thickness))
    values = {"fins.count": count, "fins.thickness": thickness, "fins.length": length}
    grid = finopt.evaluate(finopt.load(study), values).query("feasible and in_range")
    assert rate(study)["heat_rate"] >= grid.heat_rate.max() * (1 - 1e-6)


def test_a_sliver_is_found():
    wide = changed(
        SEARCH,
        fins__count=between(1, 200),
        fins__length=between("1 mm", "400 mm"),
        fins__thickness=between("0.05 mm", "10 mm"),
    )
    best = rate(wide, constraints=["1.5 mm <= gap <= 1.501 mm", "10 g <= mass <= 10.001 g", "fin_efficiency >= 90 %"])
    assert 1.5e-3 <= best["gap"] <= 1.501e-3
    assert 0.01 <= best["mass"] <= 0.010001


def test_inward_heat_is_ranked_by_magnitude():
    cold = rate(SEARCH, load__temperature="-55 C", constraints=[*SEARCH["constraints"], "heat_rate >= 30 W"])
    assert cold["heat_rate"] == pytest.approx(-38.7518, rel=1e-4)


def test_shapes_with_different_keys_compete():
    fins = {
        "shape": ["rectangular", "pin"],
        "count": between(1, 60),
        "length": "20 mm",
        "thickness": "1 mm",
        "diameter": "2 mm",
    }
    each = [
        rate(WALL, fins=fins, fins__shape=shape, **{f"fins__{drop}": None})
        for shape, drop in (("rectangular", "diameter"), ("pin", "thickness"))
    ]
    assert rate(WALL, fins=fins)["heat_rate"] == max(best["heat_rate"] for best in each)
