"""The batched SQP on problems whose answers are known."""

import numpy as np
import pytest

from finopt.search.refine.sqp import Precision, minimise

CLOSELY = Precision(gain=1e-10, inside=1e-8, steps=80)


def solved(function, start, high, to_beat=np.inf):
    return minimise(function, np.array(start, float), np.array(high, float), CLOSELY, np.full(len(start), to_beat))


def test_each_problem_follows_its_own_curved_limit():
    """The most of x + 2y inside a circle lies at its radius times (1, 2) / √5."""
    radii = np.linspace(0.2, 1, 30)

    def function(points, problems):
        x, y = points[..., 0], points[..., 1]
        return np.stack([-x - 2 * y, x * x + y * y - radii[problems] ** 2], -1)

    ends = solved(function, np.random.default_rng(0).random((30, 2)), [1, 1])
    assert ends == pytest.approx(np.outer(radii, [1, 2]) / 5**0.5, abs=1e-3)
    assert (np.hypot(*ends.T) <= radii).all()
    assert ends @ [1, 2] == pytest.approx(radii * 5**0.5, rel=1e-6)


def test_hock_and_schittkowski_71():
    """Their optimum is 17.0140173. The equality is two limits a hair apart, and x runs from 1 to 5."""

    def function(points, _):
        x = 1 + 4 * points
        objective = x[..., 0] * x[..., 3] * x[..., :3].sum(-1) + x[..., 2]
        squares = (x * x).sum(-1)
        return np.stack([objective, 25 - x.prod(-1), squares - 40.00001, 39.99999 - squares], -1)

    (end,) = solved(function, [[0, 1, 1, 0]], [1, 1, 1, 1])
    assert function(end, None)[0] == pytest.approx(17.0140173, rel=1e-6)
    assert end[0] == 0  # on the bound, not a hair from it


def valley(points, _):
    """Rosenbrock's, with a limit that never binds."""
    x, y = points[..., 0], points[..., 1]
    return np.stack([(1 - x) ** 2 + 10 * (y - x * x) ** 2, -np.ones_like(x)], -1)


def test_it_learns_the_curvature_of_a_bent_valley():
    assert solved(valley, [[0.1, 1.5], [1.8, 0.2]], [2, 2]) == pytest.approx(np.ones((2, 2)), abs=1e-3)


def test_a_problem_that_cannot_win_is_given_up_early():
    def calls(to_beat):
        counted = []
        solved(lambda points, problems: counted.append(1) or valley(points, problems), [[0.1, 1.5]], [2, 2], to_beat)
        return len(counted)

    assert calls(-100) < calls(np.inf) / 2
