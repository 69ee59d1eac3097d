"""The Python interface."""

import logging
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import optuna
import pandas as pd
import pytest

import finopt
from tests.helpers import WALL, WALL_HEAT, between, changed, solve
from tests.sinks import BLOWN, CASES, LIGHTEST, SAMPLE

COUNTS = changed(WALL, fins__count=between(0, 11))


def test_the_released_names():
    names = ["InfeasibleError", "Result", "Study", "StudyError", "__version__", "evaluate", "load", "optimize", "sweep"]
    assert finopt.__all__ == names
    assert all(getattr(finopt, name) for name in names)


def test_evaluate_broadcasts_and_takes_names():
    rows = finopt.evaluate(finopt.load(WALL), {"fins.count": [[3], [6]], "material": ["Aluminium", "copper"]})
    assert rows.material.tolist() == ["aluminum", "copper"] * 2
    assert rows.heat_rate[[0, 2]].tolist() == pytest.approx([7.81324, WALL_HEAT], rel=1e-5)
    assert finopt.evaluate(finopt.load(WALL), {"fins.count": []}).empty


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "needs a value"),
        ({"fins.count": 2.5}, "whole"),
        ({"fins.count": 2, "fins.lenght": 1}, "mean fins.length"),
        ({"fins.count": 2, "fins.length": [0.01, np.nan]}, "finite"),
        ({"fins.count": 2, "fins.length": -1}, "greater than zero"),
        ({"fins.count": 2, "fins.length": "20 W"}, "measures a heat rate"),
        ({"fins.count": 2, "fins.length": True}, "numbers in SI"),
        ({"fins.count": 2, "h": 30}, "is a result"),
        ({"fins.count": [1, 2], "fins.length": [1, 2, 3]}, "broadcast"),
    ],
)
def test_evaluate_refuses_bad_arrays(values, words):
    with pytest.raises(finopt.StudyError, match=words):
        finopt.evaluate(finopt.load(COUNTS), values)


def test_load_with_overrides():
    study = changed(COUNTS, fins__length="5 mm", constraints=["mass <= 1 g"])
    overrides = {"fins.count": np.int64(6), "Fins.Height": "2 cm", "constraints": None, "material.price": 3}
    assert finopt.optimize(finopt.load(study, overrides)).best["heat_rate"] == pytest.approx(WALL_HEAT)
    assert study["fins"]["length"] == "5 mm"
    with pytest.raises(finopt.StudyError, match=r"overrides: fins\.length: 3 needs a unit"):
        finopt.load(WALL, {"fins.length": 3})
    with pytest.raises(finopt.StudyError, match="must be a mapping"):
        finopt.load(WALL, ["fins.count=3"])


def test_evaluate_takes_text_with_units():
    values = {"fins.count": 6, "fins.length": ["20 mm", 0.02, "2 cm"], "load.temperature": "203 °F"}
    assert finopt.evaluate(finopt.load(COUNTS), values).heat_rate.tolist() == pytest.approx([WALL_HEAT] * 3)


def test_evaluate_takes_whole_results_and_keeps_their_index():
    sizes = {"fins.count": None, "fins.gap": "1-3 mm", "fins.shape": ["rectangular", "pin"], "fins.diameter": "2-3 mm"}
    study = finopt.load(WALL, sizes | {"material": ["copper", "aluminum"], "fins.thickness": "1-2 mm"})
    result = finopt.optimize(study)
    assert None in (result.best["fins.diameter"], result.best["fins.thickness"])
    assert finopt.evaluate(study, result.best).heat_rate[0] == pytest.approx(result.best["heat_rate"])
    front = result.pareto.iloc[::-2]
    pd.testing.assert_series_equal(finopt.evaluate(study, front).mass, front.mass)
    with pytest.raises(finopt.StudyError, match="is missing for a shape"):
        finopt.evaluate(study, result.best | {"fins.shape": "pin", "fins.diameter": None})


@pytest.mark.parametrize(("name", "slip", "words"), [("ambient.temperature", 25, "25 K"), ("fins.length", 20, "fin")])
def test_evaluate_warns_of_slips(name, slip, words):
    with pytest.warns(UserWarning, match=f"{name}.*{words}"):
        finopt.evaluate(finopt.load(WALL), {name: [slip]})


@pytest.mark.filterwarnings("error")
def test_evaluate_warns_of_the_studys_own_slip_unless_it_is_replaced():
    study = finopt.load(WALL, {"fins.length": "20 m"})
    assert finopt.evaluate(study, {"fins.length": 0.02}).heat_rate[0] == pytest.approx(WALL_HEAT)
    for rate in (finopt.evaluate, finopt.sweep):
        with pytest.warns(UserWarning, match="unusual for a fin"):
            rate(study)


def test_a_grid_too_large_for_memory_is_refused(monkeypatch):
    line = np.linspace(0.001, 0.002, 10_000)
    axes = {"fins.length": line[:, None, None], "fins.thickness": line[:, None], "base.length": line}
    with pytest.raises(finopt.StudyError, match="1,000,000,000,000 designs needs"):
        finopt.evaluate(finopt.load(WALL), axes)
    monkeypatch.setattr("finopt.study.memory.installed", lambda: 10**6)
    with pytest.raises(finopt.StudyError, match="GB of memory"):
        finopt.sweep(finopt.load(WALL, {"fins.length": between("1 mm", "9 mm", points=10_000)}))


def test_a_pickled_result_saves_the_same_files(tmp_path):
    sample = SAMPLE | {"base_temperature": "75 C", "material": "aluminum"}
    result = solve(BLOWN, cases=CASES, measured=[sample], confidence=0.9, material=["aluminum", "copper"])
    first = result.save(tmp_path / "first")
    second = pickle.loads(pickle.dumps(result)).save(tmp_path / "second")
    assert [path.name for path in first] == [path.name for path in second]
    for name in ("best.yaml", "pareto.csv", "report.html"):
        assert (tmp_path / "first" / name).read_bytes() == (tmp_path / "second" / name).read_bytes()


def test_searches_on_several_threads_leave_the_process_as_it_was(capfd):
    def state():
        return (
            list(warnings.filters),
            optuna.logging.get_verbosity(),
            logging.getLogger("optuna").handlers[0].filters[:],
        )

    study = changed(LIGHTEST, search={"method": "optuna", "trials": 60, "sampler": "nsga3"})
    alone, before = solve(study).best, state()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: solve(study).best, range(8))) == [alone] * 8
    assert state() == before
    assert capfd.readouterr() == ("", "")
