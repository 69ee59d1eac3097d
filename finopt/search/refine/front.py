"""The Pareto front: spread targets evenly along what is known, solve each, and repeat more finely."""

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.pool import Pool, ranks_within
from finopt.search.refine.descent import Descent, Effort
from finopt.search.refine.optimum import optima
from finopt.search.refine.targets import Targets

ROWS = 200
COARSE = 40  # targets in the first pass, which finds the shape of the front
WIDE = 2.5 / COARSE  # share of its length from which a step of that sketch is a gap
GAP_ROUNDS = 3
SAME_GAP = 0.01  # a relative move of its ends that counts as none
TIE_BREAK = 1e-5  # weight of a capped objective, so that its slack is not wasted
SURFACE_TIE_BREAK = 1e-3
FAMILIES = 6  # that compete for one target
BANDS_COSTLY = 2  # and of those, that differ only in their band of counts
FAMILY_LAG = 0.15  # how far behind a target's leader another family may start

SKETCH = Effort(tolerance=1e-4, gain=1e-3, rivals=0.05, beam=3, tried=1)
PROBE = SKETCH._replace(tried=2, reach=1)
CURVE_CHEAP = Effort(tolerance=1e-8, gain=2e-4, rivals=0.005, beam=8, tried=3, coarse=0.1, reach=1, scan=100_000)
CURVE_COSTLY = Effort(tolerance=2e-5, gain=2e-4, rivals=0.005, beam=8, tried=3, cell=0.1, coarse=0.2, scan=20_000)
SURFACE_CHEAP = Effort(tolerance=1e-4, gain=2e-3, beam=3, reach=1, scan=100_000)  # these are held less closely
SURFACE_COSTLY = Effort(tolerance=1e-4, gain=2e-3, beam=3, cell=0.1, reach=1, scan=20_000)


def normalised(cost: Array) -> Array:
    """Each objective from 0 at its best to 1 at its worst."""
    span = np.ptp(cost, axis=0)
    return np.asarray((cost - cost.min(0)) / np.where(span > 0, span, 1))


def spread(cost: Array, count: int) -> Array:
    """Rows of a front that lie far apart, its extremes among them."""
    if len(cost) <= count:
        return np.arange(len(cost))
    unit = normalised(cost)
    if cost.shape[1] == 2:
        order = np.argsort(cost[:, 0])
        steps = np.linalg.norm(np.diff(unit[order], axis=0), axis=1)
        for _ in range(20):  # a gap in the front counts as one step
            steps = np.minimum(steps, steps.sum() / (count - 1))
        path = np.r_[0, np.cumsum(steps)]
        return np.unique(
            order[np.round(np.interp(np.linspace(0, path[-1], count), path, np.arange(len(path)))).astype(int)]
        )
    chosen = list(dict.fromkeys(unit.argmin(0).tolist()))
    distance = np.min([((unit - unit[row]) ** 2).sum(1) for row in chosen], axis=0)
    while len(chosen) < count:
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, ((unit - unit[chosen[-1]]) ** 2).sum(1))
    return np.array(chosen)


def _known(archive: Archive) -> Pool:
    """The front so far, without designs that pass an optimum only by a tie."""
    front, ends = archive.elite().front(), optima(archive)
    return front.take((front.cost >= ends.cost.min(0)).all(1))


def _known_curve(archive: Archive) -> tuple[Array, Array]:
    """The costs along a two-objective front, in order; and the length of each step, with the objectives normalised."""
    cost = _known(archive).cost
    cost = cost[np.argsort(cost[:, 0])]
    return cost, np.linalg.norm(np.diff(normalised(cost), axis=0), axis=1)


def _along_curve(archive: Archive, count: int, widest: float) -> Targets:
    """Even steps along a two-objective front, skipping gaps longer than `widest` of its length."""
    cost, lengths = _known_curve(archive)
    path = np.r_[0, np.cumsum(np.where(lengths > widest * lengths.sum(), 1e-9, lengths))]
    at = np.linspace(0, path[-1], count)
    caps = np.column_stack([np.interp(at, path, column) for column in cost.T])
    # Cap the objective that changes faster here, so that the answer stays near the target.
    lead = np.abs(np.gradient(normalised(caps), axis=0)).argmin(1)
    return Targets.least(lead, archive.level(caps), TIE_BREAK).take(slice(1, -1))


def _into_gaps(archive: Archive) -> Targets:
    """A little way into each wide gap of a two-objective front, from either end: a piece of it may lie there."""
    cost, lengths = _known_curve(archive)
    before = np.flatnonzero(lengths > WIDE * lengths.sum())
    first, second = cost[before], cost[before + 1]
    caps = np.vstack([first + (second - first) / 4, second + (first - second) / 4])
    return Targets.least(np.repeat([0, 1], len(before)), archive.level(caps), TIE_BREAK)


def _through_points(archive: Archive, count: int) -> Targets:
    """Targets that push known designs on to the front, each objective leading in turn."""
    known = _known(archive)
    caps = archive.level(known.cost[spread(known.cost, count)])
    return Targets.least(np.arange(len(caps)) % caps.shape[1], caps, SURFACE_TIE_BREAK)


def _solve(archive: Archive, targets: Targets, effort: Effort, most_lag: float) -> None:
    """Start each target from its best answer yet, and from other families that come within `most_lag` of that."""
    elite, starts, lags = archive.elite(), [], []
    family, level = archive.space.family(elite.x), archive.level(elite.cost)
    leaders = level[targets.best_in(archive, elite)]
    for each in np.unique(family[elite.violation == 0]):
        rows = np.flatnonzero(family == each)
        lag = (level[rows] - leaders[:, None]).max(2)  # (target, design): in the objective where it is most behind
        starts.append(rows[lag.argmin(1)])
        lags.append(lag.min(1))
    behind = np.array(lags)  # (family, target)
    rival, owner = np.nonzero((behind <= most_lag) & (behind.argsort(0).argsort(0) < FAMILIES))
    start = elite.take(np.array(starts)[rival, owner])
    if archive.problem.costly:  # a leap from one band of counts covers those beside it
        same_options = owner * archive.space.combinations + archive.space.options(start.x)
        kept = ranks_within(same_options, behind[rival, owner]) < BANDS_COSTLY
        start, owner = start.take(kept), owner[kept]
    if not len(archive.space.continuous):
        effort = effort._replace(reach=1, tried=effort.beam)  # each try is then just one rating
    Descent(archive, start, targets, owner, effort).run(polish_first=not archive.problem.costly)


def _answers(archive: Archive, targets: Targets) -> Pool:
    """The best design for each target, the extremes, and any that stand alone between gaps, where no target fell."""
    known = _known(archive)
    if len(known.x) <= ROWS and not len(archive.space.continuous):
        return known
    chosen, unit = np.unique(np.r_[targets.best_in(archive, known), known.cost.argmin(0)]), normalised(known.cost)
    while (apart := np.abs(unit[:, None] - unit[chosen]).max(2).min(1)).max() > 2 * WIDE:
        chosen = np.r_[chosen, apart.argmax()]
    return known.take(chosen)


def _probe_gaps(archive: Archive) -> None:
    """Until the gaps stay where they are."""
    probed = np.empty((0, 2))
    for _ in range(GAP_ROUNDS):
        targets = _into_gaps(archive)
        if targets.caps.shape == probed.shape and np.allclose(targets.caps, probed, rtol=0, atol=SAME_GAP):
            break
        probed = targets.caps
        if len(probed):
            _solve(archive, targets, PROBE, np.inf)


def _curve(archive: Archive) -> Pool:
    _solve(archive, _along_curve(archive, COARSE, 1), SKETCH, np.inf)
    _probe_gaps(archive)
    for gap in (WIDE, 2 / ROWS):  # targets that fell into narrow gaps are placed again
        targets = _along_curve(archive, ROWS, gap)
        _solve(archive, targets, CURVE_COSTLY if archive.problem.costly else CURVE_CHEAP, FAMILY_LAG)
        front = _answers(archive, targets)
        if not COARSE < len(front.x) < 0.9 * ROWS:
            break
    return front


def _surface(archive: Archive) -> Pool:
    for count in (ROWS // 2, ROWS):
        targets = _through_points(archive, count)
        _solve(archive, targets, SURFACE_COSTLY if archive.problem.costly else SURFACE_CHEAP, 0.0)
    return _answers(archive, targets)


def _best_first(front: Pool) -> Pool:
    return front.take(np.lexsort(front.cost.T[::-1]))


def known_front(archive: Archive) -> Pool:
    """At most `ROWS` of the designs rated so far, best first."""
    front = _known(archive)
    return _best_first(front.take(spread(front.cost, ROWS)))


def find_front(archive: Archive) -> Pool:
    """About `ROWS` designs, each refined, best first. The optima must have been found."""
    if len(_known(archive).x) == 1:
        return known_front(archive)
    return _best_first(_curve(archive) if len(archive.problem.aims) == 2 else _surface(archive))


def knee(cost: Array) -> int:
    """The row that stands farthest out from the line, or plane, through the extremes."""
    return int(normalised(cost).sum(1).argmin())
