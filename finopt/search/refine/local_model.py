"""Every cost and limit near a design, as a quadratic in the smooth coordinates of `Space`.

With n variables that takes (n + 1)(n + 2) / 2 ratings, all in one batch and all at whole counts. Thousands of
choices of counts and steps can then be weighed with no further rating.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.space import Space, distinct

SPACING = 0.03  # between the points of a stencil, in smooth coordinates, where counts allow


class LocalModels(NamedTuple):
    """One model a row, over `Space.numeric`. Its outputs are the levels of the costs, and then the excesses."""

    centre: Array  # a row of the space
    values: Array  # (model, output)
    gradients: Array  # (model, output, variable)
    hessians: Array  # (model, output, variable, variable)

    def take(self, rows: Any) -> LocalModels:
        return LocalModels(*(part[rows] for part in self))

    def only(self, outputs: Array) -> LocalModels:
        """With just these outputs, (model, place), of each."""
        chosen = np.arange(len(outputs))[:, None], outputs
        return LocalModels(self.centre, self.values[chosen], self.gradients[chosen], self.hessians[chosen])

    def at(self, step: Array) -> tuple[Array, Array]:
        """Values and gradients, each model at its own step from its centre."""
        bend = np.einsum("moij,mj->moi", self.hessians, step)
        return self.values + np.einsum("moi,mi->mo", self.gradients + bend / 2, step), self.gradients + bend


def _neighbours(space: Space, centres: Array) -> tuple[Array, Array]:
    """Two more coordinates on each axis: one each side of the centre, or two on one side where a bound is near.

    A count with just two values has the other one twice.
    """
    smooth = space.to_smooth(centres)
    stride = np.maximum(*(np.abs(space.from_smooth(smooth + side * SPACING) - centres) for side in (1, -1)))
    stride[:, space.counts] = np.maximum(np.round(stride[:, space.counts]), 1)
    stride = np.where(centres + stride <= space.top, stride, -stride)
    other_side = centres - stride
    second = np.where((other_side >= 0) & (other_side <= space.top), other_side, centres + 2 * stride)
    return np.clip(centres + stride, 0, space.top), np.clip(second, 0, space.top)


@np.errstate(all="ignore")
def local_models(archive: Archive, designs: Array, cell: float = 0) -> LocalModels:
    """A model for each design: a quadratic through a stencil that is rated round it.

    Designs that lie in one `cell`, a cube of that side in smooth coordinates, share the model of the first of them.
    """
    space, places = archive.space, designs.copy()
    if cell:
        places[:, space.numeric] = np.floor(space.to_smooth(designs)[:, space.numeric] / cell)
    unlike, which = distinct(places)
    centres = designs[unlike]
    axes, size = space.numeric, len(space.numeric)
    first, second = _neighbours(space, centres)
    moves = np.eye(space.width, dtype=bool)[axes, None]  # (variable, 1, axis)
    i, j = np.triu_indices(size, 1)
    stencil = np.concatenate(
        [
            centres[None],
            np.where(moves, first, centres),
            np.where(moves, second, centres),
            np.where(moves[i] | moves[j], first, centres),
        ]
    )
    pool, excess, _ = archive.rate(stencil.reshape(-1, space.width))
    outputs = np.hstack([archive.level(pool.cost), excess]).reshape(*stencil.shape[:2], -1)
    changes = (outputs - outputs[0]).transpose(1, 2, 0)  # (model, output, point)
    at_first, at_second, at_pairs = np.split(changes[..., 1:], [size, 2 * size], axis=2)

    a, b = ((space.to_smooth(each) - space.to_smooth(centres))[:, None, axes] for each in (first, second))
    curvature = np.where(a == b, 0, 2 * (at_first / a - at_second / b) / (a - b))  # by divided differences
    hessians = np.zeros((*curvature.shape, size))
    hessians[..., np.arange(size), np.arange(size)] = curvature
    hessians[..., i, j] = hessians[..., j, i] = (at_pairs - at_first[..., i] - at_first[..., j]) / (
        a[..., i] * a[..., j]
    )
    return LocalModels(centres, outputs[0], at_first / a - curvature * a / 2, hessians).take(which)
