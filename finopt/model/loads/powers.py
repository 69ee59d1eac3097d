"""Loads given as a power, with the spreading and the interfaces that lead to the fin roots."""

from functools import cached_property, reduce
from typing import ClassVar

import numpy as np

from finopt.model.bases import Plate, Tube
from finopt.model.declare import Check, Design, Key, PerArea, at_most
from finopt.model.loads.base import Load
from finopt.model.surface import Shedding, Surface
from finopt.physics import Array, spreading

USUAL_RISE = 40.0  # K
JUNCTION = Key("junction_resistance", "resistance", "junction to case, for junction_temperature", zero=True)
SOURCE_KEYS = (
    Key("power", "power", "heat put in; below zero, heat drawn out", required=True, negative=True),
    Key("width", "length", "of the source; by default the whole base"),
    Key("length", "length", "of the source; by default the whole base"),
    Key("interface_resistance", "interface", "source to base, in K/W or per area", zero=True),
    JUNCTION,
)
PLACED_SOURCE_KEYS = (
    Key("name", "text", "what the source is called"),
    *SOURCE_KEYS,
    Key("x", "length", "centre, from a corner along the width; by default the middle"),
    Key("y", "length", "centre, from that corner along the length; by default the middle"),
)


class Power(Load):
    """One centred source."""

    name = "power"
    keys: ClassVar[tuple[Key, ...]] = SOURCE_KEYS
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
        return None

    def base_rise(self, shedding: Shedding) -> Array:
        return np.asarray((self.power + shedding.offset) / shedding.conductance)

    @cached_property
    def _conduction(self) -> Array:
        """The drop through the base if the heat came in evenly."""
        base = self.surface.base
        if isinstance(base, Tube):
            return np.asarray(self.power * base.wall_resistance())
        assert isinstance(base, Plate)
        return np.asarray(self.power * base.thickness / (base.conductivity * base.area))

    def face(self, rise: Array) -> spreading.Plate:
        """The mounting face, with the fins as an even h behind it."""
        base = self.surface.base
        assert isinstance(base, Plate)
        h = np.abs(self.power / (rise * base.area))
        thickness = np.maximum(base.thickness, 1e-9)
        return spreading.Plate(base.across.length, base.along.length, thickness, base.conductivity, h, self.sources)

    def _hot_spots(self, face: spreading.Plate) -> Array:
        return face.rise(face.all.x, face.all.y)

    def _peaks(self, rise: Array) -> list[Array]:
        """The hottest point under each source, over the fin roots."""
        if not self.spreads:
            return [self._conduction for _ in self.sources]
        return list(self._hot_spots(self.face(rise)))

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

    def _each_and_hottest(self, result: str, temperatures: list[Array]) -> dict[str, Array]:
        names = (self.design.get(f"{path}.name") for path in self.paths)
        named = {f"{result}.{name}": each for name, each in zip(names, temperatures, strict=True) if name}
        return {result: reduce(np.maximum, temperatures), **named}

    def results(self, rise: Array, conductance: Array) -> dict[str, Array]:
        peaks = self._peaks(rise)
        cases = [self.ambient + rise + peak + joint for peak, joint in zip(peaks, self._interfaces(), strict=True)]
        results = self._each_and_hottest("source_temperature", cases)
        if junctions := self._junctions():
            inside = [case + drop for case, drop in zip(cases, junctions, strict=True)]
            results |= self._each_and_hottest("junction_temperature", inside)
        return results | {
            "thermal_resistance": 1 / conductance + reduce(np.maximum, (peak / self.power for peak in peaks)),
            "temperature_rise": results["source_temperature"] - self.ambient,
        }

    def drops(self, rise: Array, heat: Array) -> dict[str, Array]:
        paths = zip(
            self._junctions() or [np.zeros(())] * len(self.paths), self._interfaces(), self._peaks(rise), strict=True
        )
        junction, joint, peak = max(paths, key=lambda drops: np.abs(sum(drops)).max())
        return {
            "junction to case": junction,
            "interface": joint,
            "spreading": peak - self._conduction,
            "through the base": self._conduction,
        }

    def checks(self) -> list[Check]:
        base = self.surface.base
        if not (self.spreads and isinstance(base, Plate)):
            return []
        checks, covered = [], np.ones((), bool)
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
    keys = (Key("sources", "sources", "a list of sources, each with a power and a place", required=True), JUNCTION)

    @classmethod
    def source_paths(cls, design: Design) -> list[str]:
        powers = (name for name in design if name.startswith("load.sources.") and name.endswith(".power"))
        return sorted((name.removesuffix(".power") for name in powers), key=lambda path: (len(path), path))

    def _hot_spots(self, face: spreading.Plate) -> Array:
        return face.peaks()
