"""A forecast bounds what it has not seen, and leaves the elite as it would have been."""

import numpy as np
import pytest

import finopt
from finopt.search.archive import Archive
from finopt.search.forecast import least_foretold
from finopt.search.problem import Problem, traded
from tests.helpers import between, changed
from tests.sinks import BLOWN

KNOWN, UNKNOWN = (
    np.random.default_rng(seed).uniform(-0.5, 0.5, (count, 3)) for seed, count in enumerate((2000, 50_000))
)


@pytest.mark.parametrize(
    ("function", "slack"),
    [(lambda x: np.exp(x[:, 0] * x[:, 1] - x[:, 2]), 0.01), (lambda x: np.floor(4 * x[:, 0]) + np.abs(x[:, 1]), 5)],
    ids=["smooth", "jagged"],
)
def test_the_bound_holds_everywhere_and_is_close_where_it_can_be(function, slack):
    below = function(UNKNOWN) - least_foretold(KNOWN, function(KNOWN)[:, None], UNKNOWN)[:, 0]
    assert 0 < below.min() < below.max() < slack


def test_too_few_designs_bound_nothing():
    assert (least_foretold(KNOWN[:30], KNOWN[:30, :1], UNKNOWN[:5]) == -np.inf).all()


def test_the_front_of_a_large_grid_is_that_of_rating_it_all():
    sizes = {
        "fins__length": between("10 mm", "60 mm", step="1 mm"),
        "fins__thickness": between("1 mm", "2 mm", step="0.1 mm"),
        "base__length": between("60 mm", "100 mm", step="10 mm"),
    }
    study = finopt.load(changed(BLOWN, material=["aluminum", "copper"], **sizes))
    problem = Problem(study, traded(study))
    whole, sifted, grid = Archive(problem), Archive(problem), problem.space.grid()
    whole.visit(grid)
    sifted.consider(grid)
    assert sorted(sifted.elite().x.tolist()) == sorted(whole.elite().x.tolist())
    assert sifted.evaluations < len(grid) / 3
