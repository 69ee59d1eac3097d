"""The ways round a sink."""

import numpy as np
import pytest

from finopt.physics import bypass
from finopt.physics.air import SEA_LEVEL, air_at
from finopt.physics.sink import Sink

BLOCK = Sink(width=0.1, length=0.1, base=0.005, height=0.03, size=0.001, count=12, gap=0.008)
AIR = air_at(300.0, SEA_LEVEL)


def test_a_wide_clearance_follows_bernoulli_and_a_closed_one_passes_nothing():
    over, beside = bypass.Clearances(BLOCK, 0.1, 5.0, bypass.PLATES).speeds(AIR, 9.0)
    assert (over, beside) == (pytest.approx(3), 0)


def test_the_speed_in_a_narrow_clearance_goes_with_its_square():
    over, _ = bypass.Clearances(BLOCK, 0.1, 0.035 + np.array([1e-5, 2e-5]), bypass.PLATES).speeds(AIR, 9.0)
    assert over[1] / over[0] == pytest.approx(4, rel=1e-4)
