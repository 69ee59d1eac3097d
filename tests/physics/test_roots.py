"""The batched root finder."""

import numpy as np
import pytest

from finopt.physics import roots


def solved(function, start, slope=1.0):
    calls = []
    root = roots.solve_rising(lambda x, _: (function(x), calls.append(x)), start, slope)
    return root, len(calls)


def test_a_nearly_straight_function_takes_five_trials():
    root, calls = solved(lambda x: 1.2 * x + 0.02 * x**2 + 0.003 * x**3, np.array([-0.5, 0.1, 0.6]), 1.1)
    assert np.abs(root.x).max() < 1e-10
    assert calls <= 5
    assert root.slope == pytest.approx(1.2, rel=1e-3)


@pytest.mark.parametrize("function", [lambda x: np.arctan(20 * x), lambda x: np.maximum(0.01 * x, 30 * x), np.sinh])
def test_awkward_functions_are_solved_from_far_off(function):
    root, _ = solved(function, np.linspace(-9, 9, 14))
    assert root.found.all()
    assert np.abs(root.x).max() < 1e-7


def test_an_element_with_no_value_does_not_hold_up_the_rest():
    root, calls = solved(lambda x: x - np.array([1, np.nan, np.inf]), np.zeros(3))
    assert (root.found.tolist(), calls) == ([True, False, False], 2)
