"""One design in time: its step response, as a Foster network, and its temperature through the pulses."""

from typing import NamedTuple

import numpy as np

from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.physics import Array, pulses, step_response


class Network(NamedTuple):
    """The hottest part's rise for each watt of the whole load, with every source keeping its share."""

    part: str
    power: float
    instant: float  # K/W of the junction and interface, which store nothing here
    resistances: Array
    time_constants: Array
    idle_rise: float = 0.0  # K with no load, as in the sun; the network's own rise comes on top

    def step(self, times: Array) -> Array:
        """The rise per watt at these times after switching on, in K/W."""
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
    step = rating.load.step_response(rating.balance)
    if step is None:
        return None
    resistances, time_constants = step_response.foster(step.times, step.resistances)
    idle_rise = one(np.asarray(rating.balance.shedding.unloaded_rise))
    return Network(step.part, step.power, step.instant, resistances, time_constants, idle_rise)
