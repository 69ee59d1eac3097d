"""Bounds on designs that have not been rated, from a random sample of their grid that has.

A polynomial in the smooth coordinates is fitted to each cost and to each constraint's excess. Each design of the sample
is then foretold from the others, and `SAFETY` times the worst of those errors is allowed for. Where results are jagged
that allowance is wide, and rules little out.
"""

import itertools
import math

import numpy as np

from finopt.physics import Array
from finopt.search.pool import MISFIT, Pool
from finopt.search.problem import MET, Problem, Rated

SAFETY = 3
MOST_TERMS = 130
DESIGNS_A_TERM = 6  # that the sample must have, with one choice of options
BLOCK = 2048  # designs foretold at once


def _degree(variables: int, designs: int) -> int:
    """The highest, up to 5, that the sample supports."""
    most = min(MOST_TERMS, designs // DESIGNS_A_TERM)
    return max((degree for degree in range(6) if math.comb(variables + degree, degree) <= most), default=0)


def _terms(points: Array, degree: int) -> Array:
    """(design, term): every product of up to `degree` coordinates."""
    terms: dict[tuple[int, ...], Array] = {(): np.ones(len(points))}
    for order in range(1, degree + 1):
        for factors in itertools.combinations_with_replacement(range(points.shape[1]), order):
            terms[factors] = terms[factors[:-1]] * points[:, factors[-1]]
    return np.array(list(terms.values())).T


def least_foretold(known: Array, values: Array, unknown: Array) -> Array:
    """At the `unknown` points, the least that each column of `values` can be, from what it is at the `known` ones."""
    degree = _degree(known.shape[1], len(known))
    if degree < 2:
        return np.full((len(unknown), values.shape[1]), -np.inf)
    left, singular, right = np.linalg.svd(_terms(known, degree), full_matrices=False)
    used = singular > 1e-10 * singular[0]  # a variable with few values cannot tell its higher powers apart
    left, singular, right = left[:, used], singular[used], right[used]
    projected, leverage = left.T @ values, (left * left).sum(1, keepdims=True)
    left_out_errors = (values - left @ projected) / np.maximum(1 - leverage, 1e-9)
    coefficients, allowance = right.T @ (projected / singular[:, None]), SAFETY * np.abs(left_out_errors).max(0)
    blocks = np.split(unknown, range(BLOCK, len(unknown), BLOCK))
    return np.asarray(np.concatenate([_terms(block, degree) @ coefficients for block in blocks]) - allowance - 1e-9)


def tightened(problem: Problem, bound: Pool, sample: Rated) -> Pool:
    """The bounds, raised to what the sample foretells for the designs with each choice of options."""
    space, costs = problem.space, len(problem.aims)
    middle = space.to_smooth(space.top) / 2
    excess = np.where(sample.is_goal, sample.excess, MET)[:, sample.is_goal.any(0)]
    values = np.hstack([problem.level(sample.pool.cost), excess])
    known, unknown = ((space.to_smooth(x) - middle)[:, space.numeric] for x in (sample.pool.x, bound.x))
    known_options, options = space.options(sample.pool.x), space.options(bound.x)
    cost, violation = bound.cost.copy(), bound.violation.copy()
    for each in np.unique(known_options):
        own, rows = (known_options == each) & (sample.pool.violation < MISFIT), np.flatnonzero(options == each)
        least = least_foretold(known[own], values[own], unknown[rows])
        cost[rows] = np.maximum(cost[rows], problem.cost_at(least[:, :costs]))
        violation[rows] = np.maximum(violation[rows], np.maximum(least[:, costs:], 0).sum(1))
    return Pool(bound.x, cost, violation, only_outside=violation == 0)
