"""Local search: branch and bound on the stepped variables, then a walk through their neighbours,
solving for the continuous variables at each stop."""

import itertools
from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.problem import Pool
from finopt.search.refine.branching import promising
from finopt.search.refine.polish import polish
from finopt.search.refine.targets import INFEASIBLE, Targets
from finopt.search.space import Space

MAX_ROUNDS = 40  # of the walk; it nearly always ends in a few
STRIDES = (3, 8, 20)  # steps at once, where ratings are cheap


class Effort(NamedTuple):
    tolerance: float  # relative gain at which a continuous solve stops
    gain: float  # relative gain that is worth a branch or another round
    rivals: float = 0  # how far behind the best answer to its target a start may be and still be followed
    beam: int = 0  # branches followed for each start; 0 for no branch and bound
    reach: int = 0  # how many stepped variables move at once to give a neighbour
    scan: int = 0  # grid points rated round the starts, with the continuous variables held


def _moves(space: Space, reach: int, strides: tuple[int, ...]) -> Array:
    """Offsets to a design's neighbours, itself included; and longer ones, which can cross a valley."""
    moves = [
        dict(zip(axes, signs, strict=True))
        for count in range(reach + 1)
        for axes in itertools.combinations(space.stepped, count)
        for signs in itertools.product((-1, 1), repeat=count)
    ]
    moves += [{axis: sign * stride} for axis in space.stepped for stride in strides for sign in (-1, 1)]
    return np.array([[move.get(axis, 0) for axis in range(space.width)] for move in moves], float)


def _box(space: Space, budget: int) -> Array:
    """Offsets to the grid points round a design: as wide a box as the budget allows."""
    axes = sorted(space.ordered, key=lambda axis: space.sizes[axis])
    spans, left = [], float(budget)
    for place, axis in enumerate(axes):
        half = min(int((left ** (1 / (len(axes) - place)) - 1) / 2 + 0.3), int(space.sizes[axis]) - 1)
        spans.append(np.arange(-half, half + 1))
        left = max(left / len(spans[-1]), 1)
    offsets = np.zeros((int(np.prod([len(span) for span in spans])), space.width))
    offsets[:, axes] = np.stack(np.meshgrid(*spans), -1).reshape(len(offsets), -1)
    return offsets


def _shifted(space: Space, x: Array, offsets: Array) -> tuple[Array, Array]:
    """Every row moved by every offset that stays in the space, and the row that each came from."""
    moved, origin = ((x[:, None] + offsets).reshape(-1, space.width), np.repeat(np.arange(len(x)), len(offsets)))
    inside = ((moved >= 0) & (moved <= space.top)).all(1)
    held = list(space.held.values())
    if held:  # a derived count follows the other variables, unless it is what moves
        moved[np.tile(~offsets[:, held].any(1), len(x)), held[0] :] = np.nan
    return moved[inside], origin[inside]


class Descent:
    """Improves each start as an answer to its own target: `owner` gives that target's row."""

    def __init__(self, archive: Archive, start: Pool, targets: Targets, owner: Array, effort: Effort) -> None:
        self.archive, self.space, self.effort = archive, archive.space, effort
        self.targets, self.owner = targets, owner
        self.pool = start.take(np.arange(len(owner)))
        self.scores = self._score(self.pool, np.arange(len(owner)))
        self.solved: set[bytes] = set()

    def _score(self, pool: Pool, origin: Array) -> Array:
        return self.targets.take(self.owner[origin]).score(self.archive.level(pool.cost), pool.violation)

    def _leaders(self) -> Array:
        """For each start, the best score yet on its target."""
        best = np.full(len(self.targets.caps), np.inf)
        np.minimum.at(best, self.owner, self.scores)
        return np.asarray(best[self.owner])

    def _adopt(self, pool: Pool, origin: Array) -> None:
        scores = self._score(self.archive.remember(pool), origin)
        order = np.lexsort((scores, origin))
        first = order[np.unique(origin[order], return_index=True)[1]]
        first = first[scores[first] < self.scores[origin[first]]]
        self.pool.put(origin[first], pool.take(first))
        self.scores[origin[first]] = scores[first]

    def _keys(self, x: Array, origin: Array) -> list[bytes]:
        return [row.tobytes() for row in np.column_stack([self.owner[origin], x[:, self.space.discrete]])]

    def _to_beat(self) -> Array:
        return np.asarray(np.minimum(self.scores, self._leaders() + self.effort.rivals))

    def _try(self, x: Array, origin: Array) -> None:
        """Solve for the continuous variables, once for each target and choice of the discrete ones."""
        if not len(self.space.continuous):
            return self._adopt(self.archive.rate(x)[0], origin)
        if np.isnan(x).any():
            x = self.archive.rate(x)[0].x
        keys = self._keys(x, origin)
        fresh = list({key: row for row, key in reversed(list(enumerate(keys))) if key not in self.solved}.values())
        self.solved.update(keys)
        if fresh:
            origin = origin[fresh]
            targets = self.targets.take(self.owner[origin])
            self._adopt(polish(self.archive, x[fresh], targets, self.effort.tolerance, self._to_beat()[origin]), origin)

    def run(self) -> None:
        space, effort = self.space, self.effort
        live = np.arange(len(self.owner))
        if len(space.continuous):
            self._try(self.pool.x, live)
        if not len(space.stepped):
            return
        if effort.beam:
            found = promising(
                self.archive, self.pool.x, self.targets, self.owner, self._leaders(), effort.gain, effort.beam
            )
            if len(found[0]):
                self._try(*found)
        for _ in range(MAX_ROUNDS if effort.reach else 0):
            leaders, before = self._leaders(), self.scores.copy()
            live = live[((self.scores <= leaders + effort.rivals) | (leaders >= INFEASIBLE))[live]]
            live = live[list({key: row for row, key in enumerate(self._keys(self.pool.x[live], live))}.values())]
            if not len(live):
                break
            if effort.scan and len(space.ordered):
                x, origin = _shifted(space, self.pool.x[live], _box(space, effort.scan // len(live)))
                self._adopt(self.archive.rate(x)[0], live[origin])
            x, origin = _shifted(
                space, self.pool.x[live], _moves(space, effort.reach, () if self.archive.problem.slow else STRIDES)
            )
            self._try(x, live[origin])
            live = np.flatnonzero(self.scores < before - effort.gain)
