"""One design in time: its step response, as a Foster network, and its temperature through the pulses."""

from typing import NamedTuple

import numpy as np

from finopt.model import transient
from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.model.loads.powers import Power
from finopt.physics import Array, pulses

EARLIEST, LATEST = 1e-4, 30  # of the times that a network is fitted on, in lumped time constants
POINTS = 70


class Network(NamedTuple):
    """The hottest part's rise for each watt of the whole load, with every source keeping its share."""

    part: str
    power: float
    instant: float  # K/W of the junction and interface, which store nothing here
    resistances: Array
    time_constants: Array

    def step(self, times: Array) -> Array:
        """In K/W."""
        return np.asarray(self.instant - np.expm1(-times[:, None] / self.time_constants) @ self.resistances)

    def pulsed(self, times: Array, duration: float, period: float) -> Array:
        """The rise in K, from the start of a single pulse or of one in a settled train."""
        tau, phase = self.time_constants, np.fmod(times, period)[:, None]
        peak = pulses.peak_share(tau, np.array(duration), np.array(period))
        heating = 1 - (1 - peak * np.exp((duration - period) / tau)) * np.exp(-phase / tau)
        on = (phase > 0) & (phase <= duration)
        share = np.where(phase <= duration, heating, peak * np.exp(-np.maximum(phase - duration, 0) / tau))
        return np.asarray(self.power * (self.instant * on[:, 0] + share @ self.resistances))


@np.errstate(all="ignore")
def network(rating: Rating) -> Network | None:
    """None without a power and a heat capacity; and where sources of both signs leave no single response."""
    load, (cooling, shedding, *_) = rating.load, rating.balance
    if not (isinstance(load, Power) and "time_constant" in rating.results and one(rating.results["time_constant"])):
        return None
    if len({one(source.power) > 0 for source in load.sources}) > 1 or np.any(shedding.offset):
        return None
    lumped, power = one(transient.lumped_time_constant(rating.surface, shedding)), one(load.power)
    earliest = min(EARLIEST * lumped, one(load.pulse.duration) / 10 if load.pulse else np.inf)
    times = np.geomspace(earliest, LATEST * lumped, POINTS)
    instant = np.array([one(drop) for drop in load.instant_drops()]) / power
    peaks = np.array([one(each) for each in load.peaks(shedding, cooling, load.timing)]) / power
    hottest = int((instant + peaks).argmax())
    response = load.step_response(times, shedding, cooling)[hottest] / power
    response[-1] = one(load.peaks(shedding, cooling, pulses.STEADY)[hottest]) / power
    name = rating.design.get(f"{load.paths[hottest]}.name", "the part")
    return Network(name, power, float(instant[hottest]), *pulses.foster(times, response))
