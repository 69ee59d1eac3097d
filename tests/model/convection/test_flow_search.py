"""The search for a flow, on functions whose roots are known."""

import numpy as np
import pytest

from finopt.model.convection.flow_search import Guess, settle
from finopt.model.convection.routes.base import Flow

SPEEDS = np.array([0.01, 1.0, 3.0, 70.0])


def search(excess):
    return settle(lambda speed: Flow(speed, speed), lambda flow: excess(flow.speed), Guess(np.zeros(4), np.ones(())))


@pytest.mark.parametrize("steepness", [0.02, 0.5, 1, 3, 10], ids="{} times as steep as expected".format)
def test_it_finds_the_root(steepness):
    flow, _, found = search(lambda speed: steepness * np.log((speed + speed**2) / (SPEEDS + SPEEDS**2)))
    assert found.all()
    assert flow.speed == pytest.approx(SPEEDS, rel=1e-10 / min(steepness, 1))


def test_a_design_with_no_flow_is_not_found_and_holds_up_no_other():
    flow, _, found = search(lambda speed: np.log(speed / SPEEDS) + np.array([0, np.nan, 0, 0]))
    assert found.tolist() == [True, False, True, True]
    assert flow.speed[found] == pytest.approx(SPEEDS[found])
