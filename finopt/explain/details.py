"""One design looked at closely: its temperatures from place to place and in time, and its fan's working point."""

from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.explain import advice, response
from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.model.face import Face
from finopt.model.fans import FanCurves
from finopt.model.loads.powers import Power
from finopt.physics import Array, warming
from finopt.study.study import Study

MAP_POINTS = 61  # each way over the mounting face
CURVE_POINTS = 120
ENDLESS_REACH = 4  # m x, as far as an endless fin is followed
NEGLIGIBLE = 1e-4  # of the largest temperature drop
PULSES_SHOWN = 3


class Trace(NamedTuple):
    """A value against a distance or a time."""

    at: Array
    values: Array


class FaceMap(NamedTuple):
    """The temperature of the mounting face, with a row for each place along the base."""

    across: Array
    along: Array
    temperature: Array


class AlongFlow(NamedTuple):
    """Temperatures at each place along the base."""

    along: Array
    extreme: Array  # of the face, farthest from ambient
    mean: Array  # of the face
    air: Array


class Footprint(NamedTuple):
    name: str
    x: float
    y: float
    width: float
    length: float


class Pulses(NamedTuple):
    starts: Array  # of each pulse that `temperature` covers
    duration: float
    temperature: Trace


class Details:
    """`rating` is of a batch of one. Each part is worked out once, in SI, and is None where it has no meaning."""

    def __init__(self, study: Study, rating: Rating) -> None:
        self.study, self.rating, self.ambient = study, rating, one(rating.ambient)
        self.exists = bool(rating.passes("fit").all())
        self.pulse = getattr(rating.load, "pulse", None)
        self.footprints = []
        if isinstance(load := rating.load, Power) and load.spreads:
            for path, source in zip(load.paths, load.sources, strict=True):
                self.footprints.append(Footprint(rating.design.get(f"{path}.name", ""), *map(one, source[1:])))

    @cached_property
    def heat(self) -> float:
        return one(self.rating.results["heat_rate"])

    @property
    def carries_heat(self) -> bool:
        return bool(abs(self.heat) > 1e-60 and one(self.rating.balance.rise))

    @cached_property
    def model_ranges(self) -> list[tuple[str, str, str, bool]]:
        return advice.model_ranges(self.study, self.rating)

    @cached_property
    @np.errstate(all="ignore")
    def drops(self) -> dict[str, float]:
        """The size of each temperature drop between the source and the air that is worth showing."""
        sizes = {name: abs(drop) for name, drop in self.rating.drops().items()} if self.carries_heat else {}
        return {name: size for name, size in sizes.items() if size > NEGLIGIBLE * max(sizes.values())}

    @cached_property
    @np.errstate(all="ignore")
    def along_fin(self) -> Trace | None:
        """The steady temperature of a mean fin. Under pulses, that of one whose root stayed at its peak."""
        rating, fin = self.rating, self.rating.surface.fin
        if not (self.carries_heat and one(rating.surface.bodies)):
            return None
        reach = fin.length if fin.has_length else ENDLESS_REACH / rating.balance.shedding.fin.parameter
        distance = np.linspace(0, one(reach), CURVE_POINTS)
        return Trace(distance, np.ravel(rating.temperature_along(distance)))

    @cached_property
    @np.errstate(all="ignore")
    def face(self) -> FaceMap | None:
        """Under pulses, as one ends."""
        rating, load, base = self.rating, self.rating.load, self.rating.surface.base
        if not isinstance(load, Power) or rating.design.get("base.shape") != "plate":
            return None
        if not (load.spreads or rating.balance.cooling.stream()):
            return None
        face = Face(rating.surface, rating.balance.shedding, rating.balance.cooling)
        rise = face.map(load.sources, MAP_POINTS, load.timing)
        across, along = (np.linspace(0, one(span.length), MAP_POINTS) for span in (base.across, base.along))
        return FaceMap(across, along, self.ambient + rise)

    @cached_property
    @np.errstate(all="ignore")
    def along_flow(self) -> AlongFlow | None:
        if not (face := self.face) or not self.carries_heat:
            return None
        rise, balance = face.temperature - self.ambient, self.rating.balance
        if not (stream := balance.cooling.stream()) or one(stream.effectiveness) <= 0:
            return None
        mean, shedding = rise.mean(1), balance.shedding
        wall = (mean[1:] + mean[:-1]) / 2
        along = slice(None, None, -1 if one(stream.backwards) else 1)
        air = warming.air_along(wall[along] / wall.mean(), one(stream.effectiveness), one(stream.entry))
        outlet = one(stream.effectiveness * shedding.finned / (shedding.h * self.rating.surface.area) * balance.rise)
        air = air[along] / air[-1] * outlet
        extreme = face.temperature[np.arange(MAP_POINTS), np.abs(rise).argmax(axis=1)]
        return AlongFlow(face.along, extreme, face.temperature.mean(axis=1), self.ambient + air)

    @cached_property
    @np.errstate(all="ignore")
    def fan(self) -> FanCurves | None:
        return self.rating.balance.cooling.fan_curves()

    @cached_property
    def network(self) -> response.Network | None:
        return response.network(self.rating)

    @cached_property
    def step_response(self) -> Trace | None:
        """The rise for each watt, from the shortest time constant until the longest has died away."""
        if not (self.pulse and (network := self.network)):
            return None
        times = np.geomspace(network.time_constants[0], 8 * network.time_constants[-1], CURVE_POINTS)
        return Trace(times, network.step(times))

    @cached_property
    @np.errstate(all="ignore")
    def pulses(self) -> Pulses | None:
        """A few pulses of the settled train; or a single one from cold, with the cooling after it."""
        if not (self.pulse and (network := self.network)):
            return None
        duration, period = one(self.pulse.duration), one(self.pulse.period)
        if np.isfinite(period):
            pause, starts = period - duration, period * np.arange(PULSES_SHOWN)
        else:
            pause, starts = max(duration, 2 * one(self.rating.results["time_constant"])), np.zeros(1)
        shares = np.linspace(0, 1, CURVE_POINTS // 2) ** 3  # close together after each switching
        cycle = np.concatenate([duration * shares, duration + pause * (1 - 1e-9) * shares[1:]])
        rise = np.tile(network.pulsed(cycle, duration, period), len(starts))
        return Pulses(starts, duration, Trace(np.add.outer(starts, cycle).ravel(), self.ambient + rise))
