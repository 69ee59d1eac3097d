"""Local search, from many starts at once, each as an answer to its own target.

1. Solve for the continuous variables, with the counts and steps held.
2. Leap: ask a local model which counts and steps would do better, and solve those. Repeat from the best.
3. Cross: a model is poor beyond a coarse step, so make a fresh one on the far side of each, and ask that.
4. Walk: try the neighbouring counts and steps themselves, in case the model missed one.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.pool import Pool, least_within, ranks_within
from finopt.search.refine import neighbours, sqp
from finopt.search.refine.branching import Candidates, candidates
from finopt.search.refine.local_model import local_models
from finopt.search.refine.polish import polish
from finopt.search.refine.targets import INFEASIBLE, Targets
from finopt.search.space import distinct

MAX_LEAPS = 12
MAX_WALKS = 40  # it nearly always ends in one or two
FIRST_RADIUS = 0.6  # within which a local model is trusted at first, in smooth coordinates
NEAR = 0.12  # and within which it is as good as a fresh one
MODEL_DOUBT = 1.5e-3  # a candidate that the model puts this far behind the best may still win
CROSSING_DOUBT = 0.02  # the same beyond a coarse step, where the other variables have far to go
MODEL_DOUBT_GROWTH = 0.05  # added to the first, times the square of the distance from the model's centre
# A long leap may be only the first of several. What the later ones may gain, for each unit of its length, is a
# judgement: more where the model alone has spoken, less once the leap has been solved.
GAIN_BEYOND_CANDIDATE, GAIN_BEYOND_SOLVED = 0.5, 0.25


class Effort(NamedTuple):
    """Gains and lags are relative, since they are differences of levels."""

    tolerance: float  # gain at which a continuous solve stops
    gain: float  # that is worth another round
    rivals: float = 0  # how far behind the best answer to its target a start may be and still be followed
    beam: int = 0  # branches followed for each start; 0 for no leaps
    tried: int = 1  # how many of those are then solved
    cell: float = 0  # starts this near each other, in smooth coordinates, may share a local model
    coarse: float = np.inf  # a step longer than this, in smooth coordinates, is crossed
    reach: int = 0  # how many stepped variables move at once to give a neighbour; 0 for no walk
    scan: int = 0  # grid points rated round the starts in each walk, if no variable is continuous


class Descent:
    """`owner` gives the row of `targets` that each start answers. `pool` holds the best design from each start."""

    def __init__(self, archive: Archive, start: Pool, targets: Targets, owner: Array, effort: Effort) -> None:
        self.archive, self.space, self.effort = archive, archive.space, effort
        self.owner, self.targets = owner, targets.take(owner)
        self.pool = start.take(np.arange(len(owner)))
        self.scores = self.targets.score(archive.level(start.cost), start.violation)
        self._solved: set[bytes] = set()
        self._sides = 1 if len(self.space.continuous) else 2  # with nothing to take up the slack, more steps may fit
        digits = -np.log10(effort.tolerance)
        steps = round((3 + len(self.space.continuous)) * digits**2 / 12)  # more for more variables, and more digits
        self._precision = sqp.Precision(effort.tolerance, min(max(effort.tolerance, 1e-8), 1e-5), steps)

    def _to_beat(self) -> Array:
        """For each start: its own score, or what would bring it among the rivals for its target."""
        return np.asarray(np.minimum(self.scores, least_within(self.owner, self.scores) + self.effort.rivals))

    def _choices(self, x: Array, origin: Array) -> Array:
        """What tells two continuous solves apart: the target, and the discrete variables."""
        return np.asarray(np.column_stack([self.owner[origin], x[:, self.space.discrete]]) + 0.0)  # no −0

    def _worth_following(self, starts: Array) -> Array:
        """Those among the rivals for their target, and one of any that have met."""
        leaders = least_within(self.owner, self.scores)
        starts = starts[((self.scores <= leaders + self.effort.rivals) | (leaders >= INFEASIBLE))[starts]]
        return np.asarray(starts[distinct(self._choices(self.pool.x[starts], starts))[0]])

    def _adopt(self, pool: Pool, origin: Array) -> None:
        """Each start takes the best of its own designs in the pool, if that is better than what it has."""
        scores = self.targets.take(origin).score(self.archive.level(pool.cost), pool.violation)
        rows = np.flatnonzero((ranks_within(origin, scores) == 0) & (scores < self.scores[origin]))
        self.pool.put(origin[rows], pool.take(rows))
        self.scores[origin[rows]] = scores[rows]

    def _adopt_from_elite(self, starts: Array) -> None:
        """Each start takes the best design known that has its own options, whoever found it."""
        elite, options = self.archive.elite(), self.space.options
        origin, rows = np.nonzero(options(self.pool.x[starts])[:, None] == options(elite.x))
        self._adopt(elite.take(rows), starts[origin])

    def _try(self, x: Array, origin: Array, hessian: Array | None = None) -> None:
        """Solve for the continuous variables, once for each target and choice of the discrete ones."""
        if not len(x):
            return
        if not len(self.space.continuous):
            unlike, which = distinct(x)
            self._adopt(self.archive.visit(x[unlike]).take(which), origin)
            return
        if np.isnan(x).any():
            x = self.archive.problem.with_counts(x)
        fresh = []
        for row, choice in enumerate(self._choices(x, origin)):
            if choice.tobytes() not in self._solved:
                self._solved.add(choice.tobytes())
                fresh.append(row)
        if fresh:
            origin, hessian = origin[fresh], None if hessian is None else hessian[fresh]
            targets, to_beat = self.targets.take(origin), self._to_beat()[origin]
            self._adopt(polish(self.archive, x[fresh], targets, self._precision, to_beat, hessian), origin)

    def _worth_solving(self, found: Candidates, origin: Array) -> Array:
        """Which candidates may turn out the best, both of their own start and of all the starts for their target."""
        owner, sure_score = self.owner[origin], np.where(found.doubtful, np.inf, found.score)
        leader = np.minimum(least_within(owner, sure_score), least_within(self.owner, self.scores)[origin])
        later_gain = np.where(found.distance > NEAR, GAIN_BEYOND_CANDIDATE * found.distance, 0)
        model_error = MODEL_DOUBT_GROWTH * found.distance**2
        among_rivals = found.score < leader + (MODEL_DOUBT + self.effort.rivals + later_gain)
        return np.asarray(among_rivals & (found.score < least_within(origin, sure_score) + MODEL_DOUBT + model_error))

    def _leap(self, live: Array) -> None:
        """A start leaps again after a long leap that gained; and, less far, after a long one that failed."""
        space, effort = self.space, self.effort
        radius = np.full(len(self.owner), FIRST_RADIUS)
        for _ in range(MAX_LEAPS):
            before = self.scores.copy()
            models = local_models(self.archive, self.pool.x[live], effort.cell)
            to_beat = self.scores[live] + MODEL_DOUBT
            found = candidates(space, models, self.targets.take(live), radius[live], to_beat, effort.beam, self._sides)
            found = found.best(effort.tried)
            found = found.take(self._worth_solving(found, live[found.origin]))
            origin = live[found.origin]
            self._try(found.x, origin, found.hessian)

            longest = np.zeros(len(self.owner))  # of each start's leaps that promised a gain
            np.maximum.at(longest, origin, found.distance * (found.score < before[origin] - effort.gain))
            improved = self.scores < before - effort.gain
            shrinks = ~improved & (longest > NEAR) & (radius > NEAR)
            radius = np.where(shrinks, np.minimum(longest, radius) / 3, radius)
            behind = self.scores - least_within(self.owner, self.scores)
            may_win = (behind < effort.rivals + GAIN_BEYOND_SOLVED * longest) | (self.scores >= INFEASIBLE)
            live = np.flatnonzero((improved & (longest > NEAR) & may_win) | shrinks)
            if not len(live):
                break
            live = live[distinct(self._choices(self.pool.x[live], live))[0]]

    def _beyond(self, x: Array, origin: Array, locked: Array) -> Candidates:
        """The best choices from fresh models at these rows, each with one axis locked."""
        effort, radius = self.effort, np.full(len(x), 2 * FIRST_RADIUS)
        models, to_beat = local_models(self.archive, x, effort.cell), self.scores[origin] + CROSSING_DOUBT
        found = candidates(
            self.space, models, self.targets.take(origin), radius, to_beat, effort.beam, self._sides, locked
        )
        return found.best(effort.tried)

    def _cross(self, live: Array) -> None:
        for _ in range(MAX_LEAPS):
            live, before = self._worth_following(live), self.scores.copy()
            x, origin, axis = neighbours.across_coarse_steps(self.space, self.pool.x[live], self.effort.coarse)
            origin = live[origin]
            for _ in range(2):  # a choice that lies far from its model gets a model of its own
                if len(x):
                    found = self._beyond(x, origin, axis)
                    self._try(found.x, origin[found.origin], found.hessian)
                    far = found.take((ranks_within(found.origin, found.score) == 0) & (found.distance > 2 * NEAR))
                    x, origin, axis = far.x, origin[far.origin], axis[far.origin]
            if not len(live := np.flatnonzero(self.scores < before - self.effort.gain)):
                break

    def _walk(self, live: Array) -> None:
        space, effort = self.space, self.effort
        moves = neighbours.moves(space, effort.reach, with_strides=not self.archive.problem.costly)
        for _ in range(MAX_WALKS):
            if not len(live := self._worth_following(live)):
                break
            before = self.scores.copy()
            if effort.scan and not len(space.continuous):
                centres = self.pool.x[live][distinct(self.pool.x[live])[0]]
                offsets = np.vstack([neighbours.box(space, effort.scan // len(centres)), moves])
                self.archive.consider(neighbours.shifted(space, centres, offsets)[0])
                self._adopt_from_elite(live)
            else:
                x, origin = neighbours.shifted(space, self.pool.x[live], moves)
                self._try(x, live[origin])
            live = np.flatnonzero(self.scores < before - effort.gain)

    def run(self, polish_first: bool = True) -> None:
        """`polish_first` is wasted on starts that are near their answers, but for their counts and steps."""
        space, effort, every = self.space, self.effort, np.arange(len(self.owner))
        leaps = effort.beam and len(space.stepped)
        if len(space.continuous) and (polish_first or not leaps):
            self._try(self.pool.x, every)
        if leaps:
            self._leap(every[distinct(self._choices(self.pool.x, every))[0]])
        if len(space.continuous):
            unanswered = self._worth_following(every)
            self._try(self.pool.x[unanswered], unanswered)
        if leaps and effort.coarse < np.inf:
            self._cross(every)
        if effort.reach and len(space.stepped):
            self._walk(every)
