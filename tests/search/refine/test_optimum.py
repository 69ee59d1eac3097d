"""The optimum of each objective."""

from tests.helpers import WALL, between, rate
from tests.sinks import ACROSS, ALONG, landscape


def test_a_variable_that_does_not_matter_is_spent_on_the_second_objective():
    assert (
        rate(WALL, base__thickness=between("1 mm", "9 mm"), fins__length=between("5 mm", "9 mm"))["base.thickness"]
        == 0.001
    )


def test_slsqp_finishes_the_climb_along_a_sharp_ridge():
    """The batched SQP shrinks its trust region at the crease, and alone always stops short of h = 100."""
    ridge = landscape(f"100 - abs({ALONG}) - 30 * abs({ACROSS})")
    assert sum(100 - rate(ridge, search__seed=seed)["h"] < 3e-5 for seed in range(8)) >= 5
