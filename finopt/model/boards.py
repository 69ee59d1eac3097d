"""The board: a second way from each junction to the air, in parallel with the sink.

A part of power P has R_b to the air, and r to the face beneath it, whose rise is θ. It sends into the sink

    q = (P R_b − θ) / (R_b + r)

θ is the base's rise plus a local excess, due to spreading and to the base's thickness. The heat balance takes the
first into account exactly; the excess, which is seldom large beside P R_b, is iterated round it.
"""

from typing import NamedTuple

import numpy as np

from finopt.model.balance import HeatPath, Start
from finopt.model.convection.base import Convection
from finopt.model.loads.base import Load
from finopt.model.loads.powers import Power
from finopt.model.state import Balance
from finopt.model.surface import Shedding
from finopt.physics import Array, pulses
from finopt.physics.batches import ratio, squeezed

TOLERANCE = 1e-7  # on the heat into the sink, as a share of the power
LEAST_POWER = 1e-3  # W, of which that share is taken if the parts are idle
MAX_PASSES = 60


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

    def __init__(self, load: Power, split: Split, excess: Array) -> None:
        super().__init__(load.design, load.surface)
        self.first_guess = load.first_guess
        self.power, self.conductance = squeezed(split.into_sink(excess).sum(0)), squeezed(split.conductance.sum(0))

    def base_rise(self, shedding: Shedding) -> Array:
        driving = self.power if shedding.offset is None else self.power + shedding.offset
        return np.asarray(driving / (shedding.conductance + self.conductance))


def solve_with_boards(convection: Convection, load: Power, start: Start | None) -> tuple[HeatPath, Balance]:
    """The balance, and a path whose load is what really enters the sink.

    The excesses are found by secant steps on all the parts together (Anderson's method, with one step of memory).
    """
    split = split_of(load, load.junction_resistances + load.interface_resistances)
    allowed_miss = TOLERANCE * (np.abs(load.dissipated).sum(0) + LEAST_POWER)
    excess, earlier = np.zeros((1, 1)), None
    for _ in range(MAX_PASSES):
        balance = HeatPath(convection, _Shunted(load, split, excess)).solve(start)
        entering = load.carrying(split.into_sink(balance.rise + excess))
        entering.known_peaks = entering.peaks(balance, pulses.STEADY)
        resulting = entering.known_peaks - balance.rise
        miss = split.conductance * (resulting - excess)  # W
        unsettled = (np.abs(miss).sum(0) > allowed_miss) & balance.found
        if not unsettled.any():
            break
        excess = resulting
        if earlier:
            earlier_miss, earlier_resulting = earlier
            change = miss - earlier_miss
            weight = ratio((miss * change).sum(0), (change * change).sum(0), limit=lambda: 0.0)
            excess = resulting - weight * (resulting - earlier_resulting)
        earlier, start = (miss, resulting), Start(balance.mean_rise, balance.slope, balance.cooling)
    return HeatPath(convection, entering), balance._replace(found=balance.found & ~squeezed(unsettled))
