"""Loads given as a power, with the spreading and the interfaces that lead to the fin roots.

Arrays over the sources are (source, design). Either axis has length 1 where the value is shared.
"""

from collections.abc import Iterator
from functools import cache, partial
from typing import ClassVar

import numpy as np

from finopt.caching import cached_property
from finopt.model import transient
from finopt.model.bases import base_type
from finopt.model.declare import PER_AREA, Check, Design, Key, one
from finopt.model.face import Face
from finopt.model.loads.base import Footprint, Load, StepResponse
from finopt.model.results import Lazy
from finopt.model.sources import PLACE_KEYS, Placement, source_at
from finopt.model.state import Balance
from finopt.model.surface import Shedding, Surface
from finopt.physics import Array, pulses
from finopt.physics.batches import ratio, squeezed, stacked

USUAL_RISE = 40.0  # K
THIN_BASE = 4  # fin pitch over base thickness, beyond which the fins show through on the mounting face
EARLIEST, LATEST, STEP_TIMES = 1e-4, 30, 70  # of a step response: its span in lumped time constants, and its points
JUNCTION = Key(
    "junction_resistance", "resistance", "junction to case, for junction_temperature", zero=True, typical=(0.1, 1)
)
SOURCE_KEYS = (
    Key("power", "power", "heat put in; below zero, heat drawn out", required=True, negative=True, typical=(8, 40)),
    Key("width", "length", "of the source; by default the whole base", words="part width", typical=(0.01, 0.025)),
    Key("length", "length", "of the source; by default the whole base", words="part length", typical=(0.01, 0.025)),
    Key("interface_resistance", "interface", "source to base, in K/W or per area", zero=True, typical=(0.05, 0.5)),
    JUNCTION,
)
PLACED_SOURCE_KEYS = (
    Key("name", "text", "what the source is called", words="part name"),
    *SOURCE_KEYS,
    Key(
        "x",
        "length",
        "centre, from a corner along the width; by default the middle",
        words="place across",
        typical=(0.015, 0.045),
    ),
    Key(
        "y",
        "length",
        "centre, from that corner along the length; by default the middle",
        words="place along",
        typical=(0.015, 0.045),
    ),
)


def _place_keys(design: Design, paths: list[str]) -> Iterator[str]:
    """The keys that give a source a size or a place."""
    names = (f"{path}.{key}" for path in paths for key in PLACE_KEYS)
    return (name for name in names if name in design)


class Power(Load):
    """One centred source."""

    name = "power"
    keys: ClassVar[tuple[Key, ...]] = (*SOURCE_KEYS, transient.PULSE)
    sets_temperature = False

    def __init__(self, design: Design, surface: Surface) -> None:
        super().__init__(design, surface)
        self.paths = self.source_paths(design)
        self.sources = [source_at(design, path, surface.base) for path in self.paths]
        self.powers = stacked([source.power for source in self.sources])
        self.power = squeezed(self.powers.sum(0))
        self.first_guess = np.where(self.power < 0, -USUAL_RISE, USUAL_RISE)
        self.pulse = transient.pulse_of(design)
        if any(_place_keys(design, self.paths)):
            self.placement = Placement(surface.base, self.sources)

    @classmethod
    def source_paths(cls, design: Design) -> list[str]:
        """What the keys of each source begin with."""
        return ["load"]

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        given = list(_place_keys(design, cls.source_paths(design)))
        if given and not base_type(design).has_face:
            return given[0], "a source has a size and a place only on a plate. Remove it to heat the whole base"
        return transient.objection(design)

    @classmethod
    def result_words(cls, design: Design) -> dict[str, str]:
        """A part counts by its hottest point, or by its coldest if it draws heat out. The result is their highest."""
        drawn_out = [np.asarray(design[f"{path}.power"]) < 0 for path in cls.source_paths(design)]
        several = len(drawn_out) > 1
        words = {} if several else {"junction_temperature": "junction"}
        if all(each.all() for each in drawn_out):
            words["source_temperature"] = "warmest part's coldest point" if several else "part's coldest point"
        elif any(each.any() for each in drawn_out):
            words["source_temperature"] = "warmest part" if several else "part's extreme point"
        if several and "source_temperature" in words:
            words["junction_temperature"] = "warmest junction"
        if transient.pulse_of(design):
            words["thermal_resistance"] = "peak rise per watt"
        return words

    @cached_property
    def timing(self) -> pulses.Timing:
        """Of the instants at which a part may be at its peak."""
        if not self.pulse:
            return pulses.STEADY
        delays = pulses.AND_AFTER if self.spreads and len(self.sources) > 1 else pulses.AT_THE_END
        return pulses.timing(self.pulse.duration, self.pulse.period, delays)

    def _mean_rise(self, shedding: Shedding, timing: pulses.Timing) -> Array:
        """Of the base, at the first instant."""
        if timing is pulses.STEADY:
            rise = self.power / shedding.conductance
        else:
            admittances = transient.admittance(self.surface, shedding, timing.s)
            rise = self.power * squeezed((timing.weights[0] / admittances).sum(0))
        return np.asarray(rise if shedding.offset is None else rise + shedding.unloaded_rise)

    def base_rise(self, shedding: Shedding) -> Array:
        return self._mean_rise(shedding, self.timing)

    def equivalent_rise(self, rise: Array, shedding: Shedding) -> Array:
        if not self.pulse:
            return rise
        time_constant, unloaded = transient.lumped_time_constant(self.surface, shedding), shedding.unloaded_rise
        share = pulses.equivalent_rise_share(time_constant, self.pulse.duration, self.pulse.period)
        return np.asarray(unloaded + (rise - unloaded) * share)

    def tip_share(self, balance: Balance) -> Array | float:
        """The tips peak after the pulse, once its heat has spread: as one lump of metal would."""
        if not self.pulse:
            return 1.0
        shedding = balance.shedding
        lump = shedding.unloaded_rise + self.power * transient.lumped_peak(self.surface, shedding, self.pulse)
        return np.asarray(np.fmin(shedding.excess(lump) / shedding.excess(balance.rise), 1))

    def _face(self, balance: Balance) -> Face:
        return Face(self.surface, balance.shedding, balance.cooling)

    def peaks(self, balance: Balance, timing: pulses.Timing) -> Array:
        """The rise of the face under each source, at its hottest point or, if it draws heat out, at its coldest."""
        if self.placement:
            return self._face(balance).peaks(self.placement, self.powers, timing)
        if self.surface.base.has_face and (timing is not pulses.STEADY or balance.cooling.stream()):
            return self._face(balance).even_peak(self.power, timing).reshape(1, -1)
        through_base = self.power * self.surface.base.wall_resistance()
        return np.reshape(self._mean_rise(balance.shedding, timing) + through_base, (1, -1))

    @cached_property
    def _interface_drops(self) -> Array:
        """From each source's case to the base."""
        resistances = []
        for path, source in zip(self.paths, self.sources, strict=True):
            key = f"{path}.interface_resistance"
            given = self.design.get(key, 0.0)
            per_area = key + PER_AREA in self.design
            resistances.append(given / (source.width * source.length) if per_area else given)
        return np.asarray(self.powers * stacked(resistances))

    @cached_property
    def _junction_resistances(self) -> list[Array | None]:
        shared = self.design.get("load.junction_resistance")
        return [self.design.get(f"{path}.junction_resistance", shared) for path in self.paths]

    @property
    def _has_junctions(self) -> bool:
        return any(each is not None for each in self._junction_resistances)

    @cached_property
    def _instant_drops(self) -> Array:
        """From each source's junction, or else its case, to the base."""
        resistances = stacked([0.0 if each is None else each for each in self._junction_resistances])
        return np.asarray(self.powers * resistances + self._interface_drops)

    def _name(self, path: str) -> str:
        return str(self.design.get(f"{path}.name", ""))

    def results(self, balance: Balance) -> dict[str, Lazy]:
        peaks = cache(partial(self.peaks, balance, self.timing))
        rises = {"source_temperature": cache(lambda: peaks() + self._interface_drops)}
        if self._has_junctions:
            rises["junction_temperature"] = cache(lambda: peaks() + self._instant_drops)

        def resistance(peaks: Array) -> Array:
            return squeezed(ratio(peaks, self.power).max(0))

        def temperature(result: str, source: int | None) -> Array:
            each = rises[result]()
            return np.asarray(self.ambient + squeezed(each.max(0) if source is None else each[source]))

        results: dict[str, Lazy] = {
            "thermal_resistance": lambda: resistance(peaks()),
            "temperature_rise": lambda: squeezed(rises["source_temperature"]().max(0)),
        }
        for result in rises:
            results[result] = partial(temperature, result, None)
            for source, path in enumerate(self.paths):
                if name := self._name(path):
                    results[f"{result}.{name}"] = partial(temperature, result, source)
        if self.pulse:
            results["heat_rate"] = self.power
            results["steady_resistance"] = lambda: resistance(self.peaks(balance, pulses.STEADY))
        return results

    def checks(self) -> list[Check]:
        checks = self.pulse.checks() if self.pulse else []
        if self.placement:
            checks += self.placement.checks(self.design, self.paths, self.surface.base.thickness)
        return checks

    def _farthest_source(self, peaks: Array) -> int:
        """The one whose junction, or else case, is farthest from the ambient temperature."""
        return int(np.abs(peaks + self._instant_drops)[:, 0].argmax())

    def drops(self, balance: Balance) -> dict[str, Array]:
        peaks = np.broadcast_to(self.peaks(balance, self.timing), self.powers.shape)
        source = self._farthest_source(peaks)
        through_base = np.zeros(()) if self.pulse else self.power * self.surface.base.wall_resistance()
        cause = "spreading" if self.spreads else "along the flow" if balance.cooling.stream() else "within the base"
        return {
            "junction to case": self._instant_drops[source] - self._interface_drops[source],
            "interface": self._interface_drops[source],
            cause: peaks[source] - balance.rise - through_base,
            "through the base": through_base,
        }

    def footprints(self) -> list[Footprint]:
        if not self.spreads:
            return []
        return [
            Footprint(self._name(path), one(source.x), one(source.y), one(source.width), one(source.length))
            for path, source in zip(self.paths, self.sources, strict=True)
        ]

    def face_map(self, balance: Balance, points: int) -> Array | None:
        if not (self.spreads or (self.surface.base.has_face and balance.cooling.stream())):
            return None
        return self._face(balance).map(self.sources, points, self.timing)

    def step_response(self, balance: Balance) -> StepResponse | None:
        """None without a heat capacity; and where sources of both signs, or held tips, leave no single response."""
        both_signs = (self.powers > 0).any() and (self.powers < 0).any()
        if both_signs or not (self.surface.stores_heat and balance.shedding.fin.offset is None):
            return None
        lumped, power = one(transient.lumped_time_constant(self.surface, balance.shedding)), one(self.power)
        if not 0 < lumped < np.inf:
            return None
        earliest = min(EARLIEST * lumped, one(self.pulse.duration) / 10 if self.pulse else np.inf)
        times = np.geomspace(earliest, LATEST * lumped, STEP_TIMES)
        source = self._farthest_source(self.peaks(balance, self.timing))
        row = source if self.spreads else 0
        rises = self.peaks(balance, pulses.timing(times, np.full((), np.inf)))[row]
        rises[-1] = one(self.peaks(balance, pulses.STEADY)[row])
        name, instant = self._name(self.paths[source]) or "the part", one(self._instant_drops[source]) / power
        return StepResponse(name, power, instant, times, (rises - balance.shedding.unloaded_rise) / power)

    def _may_sit_between_fins(self) -> bool:
        surface = self.surface
        if not (self.spreads and one(surface.bodies)):
            return False
        pitch = one(surface.arrangement.gap + surface.fin.size)
        narrowest = min(one(source.width) for source in self.sources)
        return pitch > narrowest and pitch > THIN_BASE * one(surface.base.thickness)

    def notes(self) -> list[str]:
        notes = []
        if self._may_sit_between_fins():
            notes.append(
                "A part is narrower than the fins' pitch, on a thin base. The model spreads the fins evenly, so a part "
                "that sits between two can run several percent hotter than stated. Put it under a fin."
            )
        if self.pulse and self._has_junctions:
            notes.append(
                "The junction resistance acts at once. For pulses under a second or so, that errs on the hot side."
            )
        if (self.placement or Placement(self.surface.base, self.sources)).overlaps():
            notes.append(
                "Some sources overlap, and their heat is added. Check each x and y: the default is the middle."
            )
        return notes


class Sources(Power):
    """Several sources, anywhere on the base."""

    name = "sources"
    keys = (
        Key("sources", "sources", "a list of sources, each with a power and a place", required=True),
        JUNCTION,
        transient.PULSE,
    )

    @classmethod
    def source_paths(cls, design: Design) -> list[str]:
        powers = (name for name in design if name.startswith("load.sources.") and name.endswith(".power"))
        return sorted((name.removesuffix(".power") for name in powers), key=lambda path: (len(path), path))
