"""Batches of quadratic programs, against scipy's SLSQP one at a time."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, minimize

from finopt.search.refine.quadratic import UNMEETABLE, Programs


def test_random_programs_against_slsqp():
    random, count, size, limits = np.random.default_rng(0), 40, 4, 6
    roots, normals = random.normal(size=(count, size, size)), random.normal(size=(count, limits, size))
    normals /= np.linalg.norm(normals, axis=2, keepdims=True)
    hessian = roots @ roots.transpose(0, 2, 1) + 0.1 * np.eye(size)
    programs = Programs(
        hessian, 2 * random.normal(size=(count, size)), normals, -random.uniform(0, 0.5, (count, limits))
    )
    answer = programs.solve(np.full((count, size), -0.4), np.full((count, size), 0.3))
    for row, (curvature, gradient, rows, excess) in enumerate(zip(*programs, strict=True)):
        other = minimize(
            lambda d, h=curvature, g=gradient: g @ d + d @ h @ d / 2,
            np.zeros(size),
            method="SLSQP",
            bounds=[(-0.4, 0.3)] * size,
            constraints=LinearConstraint(rows, ub=-excess),
            tol=1e-13,
        )
        assert answer.change[row] == pytest.approx(other.fun, abs=1e-6)
    assert answer.unmet.max() < 1e-8


def test_limits_that_conflict_are_missed_alike():
    """d ≤ −1 and d ≥ 3."""
    programs = Programs(np.ones((1, 1, 1)), np.zeros((1, 1)), np.array([[[1.0], [-1.0]]]), np.array([[1.0, 3.0]]))
    answer = programs.solve(np.full((1, 1), -9.0), np.full((1, 1), 9.0))
    assert (answer.step.item(), answer.unmet.item(), answer.multipliers.max()) == pytest.approx((1, 4, UNMEETABLE))
