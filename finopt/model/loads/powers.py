"""Loads given as a power, with the spreading and the interfaces that lead to the fin roots."""

from functools import cache, partial, reduce
from typing import ClassVar

import numpy as np

from finopt.caching import cached_property
from finopt.model import transient
from finopt.model.bases import Plate, Tube
from finopt.model.convection.base import Cooling
from finopt.model.declare import Check, Design, Key, PerArea, at_most
from finopt.model.face import Face
from finopt.model.loads.base import Load
from finopt.model.results import Lazy
from finopt.model.surface import Shedding, Surface
from finopt.physics import Array, pulses, spreading

USUAL_RISE = 40.0  # K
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


class Power(Load):
    """One centred source."""

    name = "power"
    keys: ClassVar[tuple[Key, ...]] = (*SOURCE_KEYS, transient.PULSE)
    sets_temperature = False

    def __init__(self, design: Design, surface: Surface) -> None:
        super().__init__(design, surface)
        self.paths = self.source_paths(design)
        width, length = surface.base.across.length, surface.base.along.length
        whole = {"x": width / 2, "y": length / 2, "width": width, "length": length}
        self.sources = [
            spreading.Source(design[f"{path}.power"], *(design.get(f"{path}.{k}", v) for k, v in whole.items()))
            for path in self.paths
        ]
        self.power: Array = np.asarray(sum(source.power for source in self.sources))
        self.first_guess = np.where(self.power < 0, -USUAL_RISE, USUAL_RISE)
        self.pulse = transient.pulse_of(design)
        self.spreads = bool(self._footprint_keys(design))

    @classmethod
    def source_paths(cls, design: Design) -> list[str]:
        return ["load"]

    @classmethod
    def _footprint_keys(cls, design: Design) -> list[str]:
        names = [f"{path}.{key}" for path in cls.source_paths(design) for key in ("width", "length", "x", "y")]
        return [name for name in names if name in design]

    @classmethod
    def objection(cls, design: Design) -> tuple[str, str] | None:
        given = cls._footprint_keys(design)
        if given and design.get("base.shape") != "plate":
            return given[0], "a source has a size and a place only on a plate. Remove it to heat the whole base"
        return transient.objection(design)

    @cached_property
    def timing(self) -> pulses.Timing:
        if not self.pulse:
            return pulses.STEADY
        delays = pulses.DELAYS if self.spreads and len(self.sources) > 1 else pulses.DELAYS[:1]
        return pulses.timing(self.pulse.duration, self.pulse.period, delays)

    def _batched(self, values: Array, shedding: Shedding) -> Array:
        """`values` without its last axis, if no design differs from another."""
        varies = (
            shedding.conductance,
            self.power,
            *(self.pulse or ())[:2],
            *(each for s in self.sources for each in s),
        )
        return values if values.shape[-1] != 1 or any(np.ndim(each) for each in varies) else values[..., 0]

    def _mean_rise(self, shedding: Shedding, timing: pulses.Timing) -> Array:
        impedances = 1 / transient.admittance(self.surface, shedding, timing.rates)
        return self._batched(self.power * (timing.weights[0] * impedances).sum(0), shedding)

    def base_rise(self, shedding: Shedding) -> Array:
        if self.pulse:
            return self._mean_rise(shedding, self.timing)
        return np.asarray((self.power + shedding.offset) / shedding.conductance)

    def felt_rise(self, rise: Array, shedding: Shedding) -> Array:
        if not self.pulse:
            return rise
        return np.asarray(
            rise * pulses.felt_share(transient.lumped_time_constant(self.surface, shedding), *self.pulse[:2])
        )

    def tip_rise(self, steady: Array, rise: Array, shedding: Shedding) -> Array:
        """The tips peak after the pulse, once its heat has spread: as one lump of metal would."""
        if not self.pulse:
            return steady
        lump = pulses.peak_share(transient.lumped_time_constant(self.surface, shedding), *self.pulse[:2])
        return np.asarray(steady * np.minimum(self.power / shedding.conductance * lump / rise, 1))

    @cached_property
    def _conduction(self) -> Array:
        """The drop through the base if the heat came in evenly."""
        base = self.surface.base
        if isinstance(base, Tube):
            return np.asarray(self.power * base.wall_resistance())
        assert isinstance(base, Plate)
        return np.asarray(self.power * base.thickness / (base.conductivity * base.area))

    def peaks(self, shedding: Shedding, cooling: Cooling, timing: pulses.Timing) -> list[Array]:
        """The rise of the hottest point under each source."""
        on_plate, steady = self.design.get("base.shape") == "plate", timing is pulses.STEADY
        if self.spreads:
            return list(self._batched(Face(self.surface, shedding, cooling).peaks(self.sources, timing), shedding))
        if on_plate and (not steady or cooling.stream()):
            peak = self._batched(Face(self.surface, shedding, cooling).even_peak(self.power, timing), shedding)
        else:
            peak = (self.base_rise(shedding) if steady else self._mean_rise(shedding, timing)) + self._conduction
        return [peak] * len(self.sources)

    def step_response(self, times: Array, shedding: Shedding, cooling: Cooling) -> Array:
        """The rise under each source, (source, time), once every power is switched on; for a batch of one."""
        timing = pulses.timing(times, np.full((), np.inf))
        return np.array(self.peaks(shedding, cooling, timing)).reshape(len(self.sources), len(times))

    def instant_drops(self) -> list[Array]:
        """From each source's junction, or else its case, to the base."""
        junctions = self._junctions() or [np.zeros(())] * len(self.paths)
        return [inner + outer for inner, outer in zip(junctions, self._interfaces(), strict=True)]

    def _interfaces(self) -> list[Array]:
        drops = []
        for path, source in zip(self.paths, self.sources, strict=True):
            given = self.design.get(f"{path}.interface_resistance", 0.0)
            drops.append(
                source.power * np.asarray(given) / (source.width * source.length if isinstance(given, PerArea) else 1)
            )
        return drops

    def _junctions(self) -> list[Array] | None:
        shared = self.design.get("load.junction_resistance")
        given = [self.design.get(f"{path}.junction_resistance", shared) for path in self.paths]
        if all(each is None for each in given):
            return None
        return [source.power * (0 if each is None else each) for source, each in zip(self.sources, given, strict=True)]

    def results(self, rise: Array, shedding: Shedding, cooling: Cooling) -> dict[str, Lazy]:
        peaks = cache(partial(self.peaks, shedding, cooling, self.timing))

        def temperature(drops: list[Array], among: slice) -> Array:
            return np.asarray(self.ambient + reduce(np.maximum, map(np.add, peaks()[among], drops[among])))

        paths = {"source_temperature": self._interfaces()}
        if self._junctions():
            paths["junction_temperature"] = self.instant_drops()
        results: dict[str, Lazy] = {
            "thermal_resistance": lambda: reduce(np.maximum, (peak / self.power for peak in peaks())),
            "temperature_rise": lambda: temperature(paths["source_temperature"], slice(None)) - self.ambient,
        }
        for result, drops in paths.items():
            results[result] = partial(temperature, drops, slice(None))
            for place, path in enumerate(self.paths):
                if name := self.design.get(f"{path}.name"):
                    results[f"{result}.{name}"] = partial(temperature, drops, slice(place, place + 1))
        return results | {"heat_rate": self.power} if self.pulse else results

    def drops(self, rise: Array, shedding: Shedding, cooling: Cooling) -> dict[str, Array]:
        paths = zip(self.instant_drops(), self._interfaces(), self.peaks(shedding, cooling, self.timing), strict=True)
        instant, joint, peak = max(paths, key=lambda path: np.abs(path[0] + path[2]).max())
        through = np.zeros(()) if self.pulse else self._conduction
        cause = "spreading" if self.spreads else "along the flow" if cooling.stream() else "within the base"
        drops = {"junction to case": instant - joint, "interface": joint, cause: peak - rise - through}
        return drops | {"through the base": through}

    def checks(self) -> list[Check]:
        base = self.surface.base
        checks, covered = self.pulse.checks() if self.pulse else [], np.ones((), bool)
        if not (self.spreads and isinstance(base, Plate)):
            return checks
        smallest = reduce(
            np.minimum, (np.minimum(s.width / base.across.length, s.length / base.along.length) for s in self.sources)
        )
        checks.append(Check("range", "source size / base size", smallest, low=spreading.SMALLEST))
        for path, source in zip(self.paths, self.sources, strict=True):
            for key, centre, size, span in (
                ("x", source.x, source.width, base.across.length),
                ("y", source.y, source.length, base.along.length),
            ):
                side = "width" if key == "x" else "length"
                fault = f"the source does not fit: it overhangs base.{side}. Move or shrink it, or enlarge the base"
                blame = f"{path}.{key if f'{path}.{key}' in self.design else side}"
                checks.append(at_most(f"far edge of {path} / base.{side}", centre + size / 2, span, blame, fault))
                if f"{path}.{key}" in self.design:
                    checks.append(at_most(f"half {path}.{side} / {key}", size / 2, centre, blame, fault))
                covered = covered & (size >= span * (1 - 1e-9))

        def thin() -> str:
            return "heat cannot spread from a source in a base of no thickness. Give one, such as 5 mm"

        thickness = np.where(covered, 1.0, base.thickness)
        return [*checks, Check("fit", "base thickness", thickness, 1e-6, None, "length", "base.thickness", thin, 1e-3)]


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
