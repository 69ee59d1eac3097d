"""The board: a second way from each junction to the air, in parallel with the sink.

A part of power P has R_b to the air, and r to the face beneath it, whose rise is θ. It sends into the sink

    q = (P R_b − θ) / (R_b + r)

θ is the base's rise θ_b, plus what spreading and the base's thickness add beneath the part. That is written ρ q + e,
where ρ is a closed-form estimate and e is the rest. The heat balance takes θ_b and ρ q into account exactly. The rest
comes from a solution of the whole face, and is so small beside P R_b that one such solution is nearly always enough.
"""

from typing import NamedTuple

import numpy as np

from finopt.model.balance import HeatPath, Start
from finopt.model.convection.base import Convection
from finopt.model.loads.base import Load
from finopt.model.loads.powers import Power
from finopt.model.state import Balance
from finopt.model.surface import Shedding
from finopt.physics import Array, pulses, spreading
from finopt.physics.batches import ratio, squeezed

TOLERANCE = 1e-3  # a bound on the error in a part's temperature, as a share of the rise. The error is mostly far less
LEAST_RISE = 1e-3  # K, of which that share is taken if the parts are idle
MAX_PASSES = 60
NO_REST = np.zeros((1, 1))


class Split(NamedTuple):
    """Each part sends q = `at_ambient` − `conductance` θ into the sink. Both are (source, design)."""

    at_ambient: Array
    conductance: Array

    def into_sink(self, rise: Array) -> Array:
        return np.asarray(self.at_ambient - self.conductance * rise)


def split_of(load: Power, to_face: Array) -> Split:
    """`to_face` is r, from each junction to the face. A part with no board sends all its power."""
    conductance = 1 / (load.board_resistances + to_face)
    return Split(load.dissipated / (1 + to_face / load.board_resistances), conductance)


class _Shunted(Load):
    """All the parts and their boards, as the base sees them: one power, and one conductance beside the sink."""

    sets_temperature = False

    def __init__(self, load: Power, split: Split, rest: Array) -> None:
        super().__init__(load.design, load.surface)
        self.first_guess = load.first_guess
        self.power, self.conductance = squeezed(split.into_sink(rest).sum(0)), squeezed(split.conductance.sum(0))

    def base_rise(self, shedding: Shedding) -> Array:
        driving = self.power if shedding.offset is None else self.power + shedding.offset
        return np.asarray(driving / (shedding.conductance + self.conductance))


def _estimated_resistances(load: Power) -> Array:
    """ρ of each part, (source, design)."""
    base = load.surface.base
    if not load.placement:
        return np.reshape(base.wall_resistance(), (1, -1))
    patches = load.placement.patches
    return spreading.centred_resistance(patches.width * patches.length, base.area, base.thickness, base.conductivity)


class Boards:
    """The parts of a load that has boards, on one sink."""

    def __init__(self, convection: Convection, load: Power) -> None:
        self.convection, self.load, self.estimates = convection, load, _estimated_resistances(load)
        self.split = split_of(load, load.junction_resistances + load.interface_resistances + self.estimates)

    def solve_given(self, rest: Array, start: Start | None) -> tuple[HeatPath, Balance]:
        """For a given e: the balance, and a path whose load is what really enters the sink."""
        balance = HeatPath(self.convection, _Shunted(self.load, self.split, rest)).solve(start)
        entering = self.load.carrying(self.split.into_sink(balance.rise + rest))
        entering.known_peaks = balance.rise + rest + self.estimates * entering.powers
        return HeatPath(self.convection, entering), balance

    def solve(self, start: Start | None) -> tuple[HeatPath, Balance]:
        """The same with e found, by secant steps on all the parts together (Anderson's method, with one of memory).

        Each design takes e from the first pass that is good enough. Near the tolerance it takes some from that pass
        and some from the next, so that its results are continuous, and do not depend on the rest of the batch.
        """
        rest, taken, still_to_take, earlier = NO_REST, NO_REST, np.ones(1), None
        for _ in range(MAX_PASSES):
            _, balance = self.solve_given(rest, start)
            start = Start(balance.mean_rise, balance.slope, balance.cooling)
            entering = self.load.carrying(self.split.into_sink(balance.rise + rest))
            peaks = entering.peaks(balance, pulses.STEADY)
            resulting = peaks - balance.rise - self.estimates * entering.powers
            miss = self.split.conductance * (resulting - rest)  # in q, W
            error = np.abs(miss).sum(0) * self.estimates.max(0) / (np.abs(peaks).max(0) + LEAST_RISE)
            left = still_to_take * np.where(balance.found & (error > TOLERANCE), np.fmin(error / TOLERANCE - 1, 1), 0)
            taken, still_to_take = taken + (still_to_take - left) * resulting, left
            if not still_to_take.any():
                break
            rest = resulting
            if earlier:
                earlier_miss, earlier_resulting = earlier
                change = miss - earlier_miss
                weight = ratio((miss * change).sum(0), (change * change).sum(0), limit=lambda: 0.0)
                rest = resulting - weight * (resulting - earlier_resulting)
            rest, earlier = np.where(still_to_take > 0, rest, taken), (miss, resulting)
        path, balance = self.solve_given(taken, start)
        return path, balance._replace(found=balance.found & squeezed(still_to_take == 0))
