"""Quadratic programs, hundreds at a time.

    minimise  gradient · d + d · hessian · d / 2    with    excess + normals · d ≤ 0    and    down ≤ d ≤ up

The method is Lawson and Hanson's, on the multipliers of the active limits (Solving Least Squares Problems, 1974;
cited second-hand). Each limit is a stiff spring, so a program whose limits cannot all be met gives the least violation.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from finopt.physics import Array

STIFFNESS = 1e10  # of a limit's spring, against a gradient of length 1
BOUND_WEIGHT = 30  # of a bound against a limit, so that where they conflict the limit gives way
UNMEETABLE = 1e3  # a multiplier this large means that the limits cannot all be met
FLAT = 1e-6  # a limit whose gradient is shorter than this does not depend on the variables


class Step(NamedTuple):
    """The answer to each program."""

    step: Array
    multipliers: Array  # of the limits
    change: Array  # of the objective
    unmet: Array  # the sum of the excesses that remain
    active: Array  # which limits and bounds hold it: a good first guess for a similar program


class Programs(NamedTuple):
    """One program a row. The normals have length 1, so an excess is a distance."""

    hessian: Array  # positive definite
    gradient: Array
    normals: Array  # (program, limit, variable)
    excess: Array

    def take(self, rows: Any) -> Programs:
        return Programs(*(part[rows] for part in self))

    def solve(self, down: Array, up: Array, active: Array | None = None) -> Step:
        (count, limits), identity = self.excess.shape, np.eye(self.gradient.shape[1])
        bounds = np.broadcast_to(
            BOUND_WEIGHT * np.vstack([identity, -identity]), (count, 2 * len(identity), len(identity))
        )
        normals, excess = (
            np.hstack([self.normals, bounds]),
            np.hstack([self.excess, -BOUND_WEIGHT * up, BOUND_WEIGHT * down]),
        )
        if active is None:  # a variable that stands on a bound, and is pushed against it, most likely stays
            at_bounds = (up <= 0) & (self.gradient < 0), (down >= 0) & (self.gradient > 0)
            active = np.hstack([np.zeros((count, limits), bool), *at_bounds])
        step, multipliers, active = _active_set(self.hessian, self.gradient, normals, excess, active.copy())
        step = np.clip(step, down, up)
        change = ((self.gradient + times(self.hessian, step) / 2) * step).sum(1)
        unmet = np.maximum(self.excess + times(self.normals, step), 0).sum(1)
        return Step(step, np.minimum(multipliers[:, :limits], UNMEETABLE), change, unmet, active)


def times(matrices: Array, vectors: Array) -> Array:
    """Each matrix times its own vector."""
    return np.asarray((matrices @ vectors[:, :, None])[:, :, 0])


def as_distances(excess: Array, gradients: Array, inside: float) -> tuple[Array, Array, Array]:
    """Unit normals, excesses as distances from a little `inside` each limit, and the lengths of the gradients."""
    lengths = np.maximum(np.sqrt((gradients * gradients).sum(-1)), FLAT)
    out_of_reach = (lengths <= FLAT) & (excess <= 1e-12)  # met, whatever these variables do
    return gradients / lengths[..., None], np.where(out_of_reach, -1, excess / lengths + inside), lengths


@np.errstate(divide="ignore")
def _active_set(
    hessian: Array, gradient: Array, normals: Array, excess: Array, active: Array
) -> tuple[Array, Array, Array]:
    """Each turn solves with the active limits as equations, and then releases one or takes one in."""
    step, multipliers = np.zeros(gradient.shape), np.zeros(excess.shape)
    unsettled = np.arange(len(gradient))
    for _ in range(6 * gradient.shape[1] + 12):
        own_normals, own_excess, holding = normals[unsettled], excess[unsettled], active[unsettled]
        springs = own_normals.transpose(0, 2, 1) * (STIFFNESS * holding[:, None, :])
        load = gradient[unsettled] + times(springs, own_excess)
        step[unsettled] = trial = -np.linalg.solve(hessian[unsettled] + springs @ own_normals, load[:, :, None])[
            :, :, 0
        ]
        past = own_excess + times(own_normals, trial)

        # Move towards the multipliers that this step asks for. The first that would turn negative is released.
        wanted, before = STIFFNESS * past * holding, multipliers[unsettled]
        reach = np.where(wanted < -1e-6, (before + 1e-30) / (before - wanted), np.inf)
        shortest = reach.min(1, keepdims=True)
        multipliers[unsettled] = np.maximum(before + np.minimum(shortest, 1) * (wanted - before), 0)
        releases = np.isfinite(shortest[:, 0])

        # Otherwise the limit that is broken most is taken in.
        broken = np.where(holding, 0, past)
        changes = releases | (broken.max(1) > 1e-12)
        limit = np.where(releases, reach.argmin(1), broken.argmax(1))[changes]
        unsettled = unsettled[changes]
        if not len(unsettled):
            break
        active[unsettled, limit] ^= True
    return step, multipliers, active
