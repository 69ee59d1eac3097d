"""The optimum of each objective."""

import pytest

from tests.helpers import WALL, between, rate
from tests.sinks import ACROSS, ALONG, landscape


def test_a_variable_that_does_not_matter_is_spent_on_the_second_objective():
    assert (
        rate(WALL, base__thickness=between("1 mm", "9 mm"), fins__length=between("5 mm", "9 mm"))["base.thickness"]
        == 0.001
    )


@pytest.mark.parametrize("seed", range(4))
def test_slsqp_finishes_the_climb_along_a_sharp_ridge(seed):
    """The batched SQP shrinks its trust region at the crease and stops short. The top is h = 100."""
    best = rate(landscape(f"100 - abs({ALONG}) - 30 * abs({ACROSS})"), search__seed=seed)
    assert best["h"] == pytest.approx(100, abs=3e-5)
