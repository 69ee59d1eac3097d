"""The surface in time: how its metal stores heat, and the pulses that a load may come in."""

from typing import NamedTuple

import numpy as np

from finopt.model.declare import Check, Design, Key, at_most
from finopt.model.shapes.fin import TIPS
from finopt.model.surface import Shedding, Storage, Surface
from finopt.physics import Array, pulses

PULSE = Key(
    "pulse",
    "group",
    "every power comes in pulses, and temperatures are peaks",
    parts=(
        Key(
            "duration",
            "time",
            "for which the power is on",
            words="pulse duration",
            typical=(5, 50),
            way_to_give="time on",
        ),
        Key(
            "period",
            "time",
            "from one pulse to the next; leave out for a single pulse from cold",
            words="pulse period",
            typical=(60, 300),
        ),
        Key(
            "duty",
            "number",
            "share of the period for which the power is on, in place of duration",
            words="pulse duty",
            typical=(0.1, 0.6),
            way_to_give="time on",
            percent=True,
        ),
    ),
)
_SAMPLED_AT = (2.5, 7.0)  # s × the lumped time constant: these suit a long thin fin, and any suit a stout one


class Pulse(NamedTuple):
    duration: Array
    period: Array  # infinite for a single pulse
    key: str  # that gives the duration

    def checks(self) -> list[Check]:
        fault = "the pulse is longer than its period. Shorten it, or remove load.pulse for a steady load"
        checks = [at_most("pulse duration / period", self.duration, self.period, self.key, fault)]
        if np.isfinite(self.period).all():
            checks.append(Check("range", "duty of the pulses", self.duration / self.period, low=pulses.LEAST_DUTY))
        return checks


def pulse_of(design: Design) -> Pulse | None:
    period = design.get("load.pulse.period", np.float64(np.inf))
    if "load.pulse.duty" in design:
        return Pulse(design["load.pulse.duty"] * period, period, "load.pulse.duty")
    return (
        Pulse(design["load.pulse.duration"], period, "load.pulse.duration") if "load.pulse.duration" in design else None
    )


def objection(design: Design) -> tuple[str, str] | None:
    given = {key.name for key in PULSE.parts if f"load.pulse.{key.name}" in design}
    if not given:
        return None
    if given not in ({"duration"}, {"duration", "period"}, {"duty", "period"}):
        return "load.pulse", "needs a duration; or a period with either a duration or a duty. Give just those"
    for material in ("material", "base.material") if "base.material.conductivity" in design else ("material",):
        for name, example in (("density", "2700 kg/m3"), ("specific_heat", "900 J/kgK")):
            if f"{material}.{name}" not in design:
                return f"{material}.{name}", f"is missing, and a pulse needs it. Add it: aluminium has {example}"
    if design.get("fins.tip", TIPS[0]) not in TIPS[:3]:
        return "fins.tip", f"a pulse needs fins with a free end. Use {', '.join(TIPS[:3])}"
    return None


def _storage(surface: Surface) -> Storage:
    assert surface.storage
    return surface.storage


def warming_h(surface: Surface, rate: Array) -> Array:
    """In the Laplace domain, the heat that goes into a fin's own metal acts as this much more h."""
    return np.asarray(rate * _storage(surface).fin / surface.fin.area)


def admittance(surface: Surface, shedding: Shedding, rate: Array) -> Array:
    """Power over the mean rise of the base, at this s."""
    fins = surface.fins_conductance(shedding.h + warming_h(surface, rate))
    steady_fins = surface.bodies * shedding.fin.conductance / shedding.contact
    return np.asarray(shedding.conductance - steady_fins + fins + rate * _storage(surface).base)


def lumped_time_constant(surface: Surface, shedding: Shedding) -> Array:
    """The heat stored at a steady rise, over the power."""
    efficiency = shedding.fin.conductance / (shedding.contact * shedding.h * surface.fin.area)
    storage = _storage(surface)
    return np.asarray((storage.base + surface.bodies * efficiency * storage.fin) / shedding.conductance + 1e-30)


def time_constant(surface: Surface, shedding: Shedding) -> Array:
    """At a constant h."""
    first, second = (each / lumped_time_constant(surface, shedding) for each in _SAMPLED_AT)
    shares = (shedding.conductance / admittance(surface, shedding, rate) for rate in (first, second))
    return np.nan_to_num(pulses.time_to_63((first, second), (next(shares), next(shares))), posinf=0)
