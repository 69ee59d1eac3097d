"""The surface in time: how its metal stores heat, and the pulses that a load may come in."""

from typing import NamedTuple

import numpy as np

from finopt.model.declare import Check, Design, Key, at_most
from finopt.model.shapes.fin import FREE_TIPS
from finopt.model.surface import Shedding, Storage, Surface
from finopt.physics import Array, pulses, step_response
from finopt.physics.batches import ratio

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
    """How every power is switched, in seconds."""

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
    """None for a steady load."""
    period = design.get("load.pulse.period", np.float64(np.inf))
    if "load.pulse.duty" in design:
        return Pulse(design["load.pulse.duty"] * period, period, "load.pulse.duty")
    if "load.pulse.duration" in design:
        return Pulse(design["load.pulse.duration"], period, "load.pulse.duration")
    return None


def objection(design: Design) -> tuple[str, str] | None:
    """The key at fault and why, if the design's pulses cannot be rated."""
    given = {key.name for key in PULSE.parts if f"load.pulse.{key.name}" in design}
    if not given:
        return None
    if given not in ({"duration"}, {"duration", "period"}, {"duty", "period"}):
        return "load.pulse", "needs a duration; or a period with either a duration or a duty. Give just those"
    for material in ("material", "base.material") if "base.material.conductivity" in design else ("material",):
        for name, example in (("density", "2700 kg/m3"), ("specific_heat", "900 J/kgK")):
            if f"{material}.{name}" not in design:
                return f"{material}.{name}", f"is missing, and a pulse needs it. Add it: aluminium has {example}"
    if design.get("fins.tip", FREE_TIPS[0]) not in FREE_TIPS:
        return "fins.tip", f"a pulse needs fins with a free end. Use {', '.join(FREE_TIPS)}"
    return None


def _storage(surface: Surface) -> Storage:
    assert surface.storage
    return surface.storage


def storage_h(surface: Surface, s: Array) -> Array:
    """In the Laplace domain, the heat that goes into a fin's own metal acts as this much more h: s ρc V_f / A_f."""
    return np.asarray(s * (_storage(surface).fin_per_volume * surface.fin.half_thickness))


def base_diffusivity(surface: Surface) -> Array:
    """k / ρc, m²/s."""
    return np.asarray(surface.base.conductivity / _storage(surface).base_per_volume)


def admittance(surface: Surface, shedding: Shedding, s: Array) -> Array:
    """Power over the mean rise of the base, in W/K, at the Laplace variable s."""
    fins = surface.fins_conductance(shedding.h + storage_h(surface, s))
    return np.asarray(shedding.conductance - shedding.fins + fins + s * _storage(surface).base)


def lumped_time_constant(surface: Surface, shedding: Shedding) -> Array:
    """The heat stored at a steady rise, over the power. Each fin is, on average, η_f / C₁ as warm as the base."""
    storage = _storage(surface)
    warmth = ratio(shedding.fin.conductance / shedding.contact, shedding.h * surface.fin.area, limit=lambda: 1.0)
    return np.asarray((storage.base + surface.bodies * warmth * storage.fin) / shedding.conductance)


def lumped_peak(surface: Surface, shedding: Shedding, pulse: Pulse) -> Array:
    """The peak rise per watt if the metal were one lump, K/W. At h = 0 it stores the whole of a pulse."""
    storage = _storage(surface)
    share = pulses.peak_share(lumped_time_constant(surface, shedding), pulse.duration, pulse.period)
    return ratio(share, shedding.conductance, lambda: pulse.duration / (storage.base + surface.bodies * storage.fin))


def time_constant(surface: Surface, shedding: Shedding) -> Array:
    """In which the mean base temperature covers 63 % of a step at a constant h. With no metal it is zero."""
    lumped = lumped_time_constant(surface, shedding)
    first, second = _SAMPLED_AT[0] / lumped, _SAMPLED_AT[1] / lumped

    def share(s: Array) -> Array:
        return np.asarray(shedding.conductance / admittance(surface, shedding, s))

    return np.where(lumped == 0, 0.0, step_response.time_to_63((first, second), (share(first), share(second))))
