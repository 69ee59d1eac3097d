"""The optimum of each objective."""

from tests.helpers import WALL, between, rate


def test_a_variable_that_does_not_matter_is_spent_on_the_second_objective():
    assert (
        rate(WALL, base__thickness=between("1 mm", "9 mm"), fins__length=between("5 mm", "9 mm"))["base.thickness"]
        == 0.001
    )
