"""Which counts and steps are worth solving: branch and bound on a local model, with no rating.

First the steps are smoothed away, which gives a point to start from. Then they are fixed one at a time, the coarsest
first, to the whole values on either side. After each, the variables that are still free make up for it as best they
can, which bounds all that can follow from that branch. Only the best branches go on.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.search.pool import ranks_within
from finopt.search.refine.local_model import LocalModels
from finopt.search.refine.quadratic import UNMEETABLE, Programs, Step, as_distances
from finopt.search.refine.sqp import LEAST_SCALE, outputs_to_watch
from finopt.search.refine.targets import INFEASIBLE, Targets
from finopt.search.space import Space

NEWTON_STEPS = 3  # towards the smoothed optimum
LEAST_CURVATURE = 0.01  # against a gradient of length 1: where the model is flat, the nearest answer is taken
MODEL_ERROR = 2e-3, 0.1  # a + b d², at a distance d from its centre: a limit that is missed by less may be met in truth


class Candidates(NamedTuple):
    x: Array  # rows of the space, with every count and step whole
    origin: Array  # the model that each came from
    score: Array  # as `Targets.score` would give it, if the model is right
    doubtful: Array  # whether it needs the model to be a little wrong about a limit
    distance: Array  # from that model's centre, in smooth coordinates
    hessian: Array  # of the Lagrangian, over the continuous variables

    def take(self, rows: Any) -> Candidates:
        return Candidates(*(part[rows] for part in self))

    def best(self, count: int) -> Candidates:
        """So many for each model, and as many doubtful ones."""
        return self.take(_ranks(self) < count)


class _Branches(NamedTuple):
    origin: Array  # the model that each belongs to
    step: Array  # from that model's centre
    down: Array  # the box that the step must stay in; it is closed on the variables that are fixed
    up: Array
    active: Array  # the limits and bounds that hold it
    score: Array
    doubtful: Array

    def take(self, rows: Any) -> _Branches:
        return _Branches(*(part[rows] for part in self))


def _ranks(choices: Candidates | _Branches) -> Array:
    """The place of each among those of its model. Doubtful ones are ranked apart, so that they crowd out no others."""
    return ranks_within(2 * choices.origin + choices.doubtful, choices.score)


def _convex(hessian: Array) -> Array:
    curvatures, directions = np.linalg.eigh(hessian)
    curvatures = np.clip(curvatures, LEAST_CURVATURE, 1e4)
    return np.asarray((directions * curvatures[:, None, :]) @ directions.transpose(0, 2, 1))


class _Tree:
    """The branches of many models, whose first output is an objective and whose others are limits."""

    def __init__(self, space: Space, models: LocalModels, locked: Array) -> None:
        self.locked = locked  # (model, variable): those that stay as at the centre
        self.space, self.models, self.centre = space, models, space.to_smooth(models.centre)
        self.scale = np.maximum(np.linalg.norm(models.gradients[:, 0], axis=1), LEAST_SCALE)  # of the objective
        self.hessian = _convex(models.hessians[:, 0] / self.scale[:, None, None])  # of the Lagrangian, over that scale
        self.step_down, self.step_up = (self._steps_to(models.centre + side) for side in (-1, 1))

    def _steps_to(self, x: Array, origin: Array | slice = slice(None)) -> Array:
        return np.asarray(
            (self.space.to_smooth(np.clip(x, 0, self.space.top)) - self.centre[origin])[:, self.space.numeric]
        )

    def rows(self, branches: _Branches) -> Array:
        smooth = self.centre[branches.origin]
        smooth[:, self.space.numeric] += branches.step
        return self.space.from_smooth(smooth)

    def _improved(self, branches: _Branches, is_first: bool = False) -> tuple[_Branches, Step, Array]:
        """After one step of Newton's method; with the program's answer, and the lengths of the limits' gradients."""
        origin, step, scale = branches.origin, branches.step, self.scale[branches.origin]
        values, gradients = self.models.take(origin).at(step)
        normals, excess, lengths = as_distances(values[:, 1:], gradients[:, 1:], 0)
        programs = Programs(self.hessian[origin], gradients[:, 0] / scale[:, None], normals, excess)
        answer = programs.solve(branches.down - step, branches.up - step, None if is_first else branches.active)
        step = step + answer.step
        may_be_met = answer.unmet <= MODEL_ERROR[0] + MODEL_ERROR[1] * (step * step).max(1)
        score = np.where(may_be_met, values[:, 0] + scale * (answer.change + answer.unmet), INFEASIBLE + answer.unmet)
        return (
            branches._replace(step=step, active=answer.active, score=score, doubtful=answer.unmet > 1e-6),
            answer,
            lengths,
        )

    def roots(self, radius: Array) -> _Branches:
        """Each model's optimum within `radius`, with the steps smoothed away. The next step is always within reach."""
        space, centre, count = self.space, self.models.centre, len(radius)
        is_stepped = np.isin(space.numeric, space.stepped)
        down = np.maximum(self._steps_to(0 * centre), np.minimum(-radius[:, None], self.step_down * is_stepped))
        up = np.minimum(self._steps_to(centre + space.top), np.maximum(radius[:, None], self.step_up * is_stepped))
        down, up = np.where(self.locked, 0, down), np.where(self.locked, 0, up)
        unset = np.empty(count)  # until the first step of Newton's method
        roots = _Branches(np.arange(count), np.zeros(down.shape), down, up, active=unset, score=unset, doubtful=unset)
        for turn in range(NEWTON_STEPS):
            roots, answer, lengths = self._improved(roots, is_first=turn == 0)
            meetable = answer.multipliers.max(1, keepdims=True) < UNMEETABLE
            weights = np.c_[1 / self.scale, answer.multipliers / lengths * meetable]
            self.hessian = _convex(np.einsum("mo,moij->mij", weights, self.models.hessians))
        return roots

    def coarsest_first(self) -> Array:
        """(place in the order, model): the stepped variables, by their place in `Space.numeric`."""
        first = len(self.space.continuous)
        return np.asarray(first + np.argsort(-np.maximum(-self.step_down, self.step_up)[:, first:], 1, kind="stable").T)

    def branched(self, parents: _Branches, variables: Array, sides: int) -> _Branches:
        """With each model's variable fixed to each of the `sides` whole values below it, and of those above."""
        offsets = np.arange(1 - sides, sides + 1)
        children = parents.take(np.repeat(np.arange(len(parents.origin)), len(offsets)))
        x, variable = self.rows(children), variables[children.origin]
        each, axis = np.arange(len(x)), self.space.numeric[variable]
        top = self.space.top[axis]
        x[each, axis] = index = np.minimum(np.floor(x[each, axis] + 1e-6), top - 1) + np.tile(
            offsets, len(parents.origin)
        )
        for part in (children.step, children.down, children.up):
            part[each, variable] = self._steps_to(x, children.origin)[each, variable]
        stays = ~self.locked[children.origin, variable] | (index == self.models.centre[children.origin, axis])
        return self._improved(children.take((index >= 0) & (index <= top) & stays))[0]


@np.errstate(all="ignore")
def candidates(
    space: Space,
    models: LocalModels,
    targets: Targets,
    radius: Array,
    to_beat: Array,
    beam: int,
    sides: int,
    locked: Array | None = None,
) -> Candidates:
    """For each model and its target, up to `beam` choices that should score below `to_beat`.

    Args:
        radius: How far from its centre each model is trusted, in smooth coordinates.
        sides: How many whole values are tried on each side of a smoothed one.
        locked: For each model, an axis of the space that must stay as it is.
    """
    models = targets.of_models(models)
    is_locked = space.numeric == (np.full(len(radius), -1) if locked is None else locked)[:, None]
    tree = _Tree(space, models.only(outputs_to_watch(models.values, models.gradients)), is_locked)
    live = tree.roots(radius)
    for variables in tree.coarsest_first():
        if len(live.origin):
            live = tree.branched(live, variables, sides)
            live = live.take((_ranks(live) < beam) & (live.score < to_beat[live.origin]))
    x, origin, continuous = tree.rows(live), live.origin, len(space.continuous)
    x[:, space.stepped] = x[:, space.stepped].round()
    hessian = tree.hessian[origin, :continuous, :continuous] * tree.scale[origin, None, None]
    return Candidates(x, origin, live.score, live.doubtful, np.abs(live.step).max(1, initial=0), hessian)
