"""The Python interface."""

import numpy as np
import pytest

import finopt
from tests.helpers import WALL, WALL_HEAT, between, changed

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
