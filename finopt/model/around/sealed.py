"""A sealed box round the sink. All the heat that is made inside it crosses its walls."""

from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from finopt.caching import cached_property
from finopt.model.around.base import AirAround, Warming
from finopt.model.balance import BUOYANT_SLOPE, LINEAR_RISE
from finopt.model.declare import Check, Design, Factors, at_most
from finopt.model.enclosure import SIDES, USUAL_H, inside_h, other_power
from finopt.model.results import Lazy
from finopt.model.state import Balance
from finopt.model.surface import Surface
from finopt.model.surroundings import surroundings_of
from finopt.physics import Array, box, radiation
from finopt.physics.natural import Buoyancy
from finopt.physics.roots import solve_rising

BOX_ERROR = 0.4  # of the conductance from air to air. No measurement is at hand: it spans the usual 3 to 7 W/m²K
MOST_FILLED = 0.25  # share of the box that the sink may take up, and still have air round it; a judgement
_OUTSIDE = ("enclosure.finish", "ambient.sun", "ambient.sky")  # keys that act on the box, and not on the sink


class _Box(AirAround):
    def local(self, rise: Array) -> Design:
        inside = {name: value for name, value in self.design.items() if not name.startswith(_OUTSIDE)}
        return inside | {"ambient.temperature": self.room + rise}

    @abstractmethod
    def shedding(self, heat: Array) -> Warming:
        """With this much heat made inside, W."""

    def beforehand(self, power: Array) -> Warming:
        return self.shedding(power + other_power(self.design))

    def warming(self, balance: Balance) -> Warming:
        return self.beforehand(balance.shedding.heat_rate(balance.rise))

    def results(self, warming: Warming) -> dict[str, Lazy]:
        return {"enclosure_temperature": self.room + warming.rise}

    def gains(self) -> dict[tuple[str, str], Array]:
        return {("other heat in the box", "air"): other_power(self.design)}

    def notes(self) -> list[str]:
        if "convection.fan.count" not in self.design or "enclosure.power" in self.design:
            return []
        return ["A fan's own power warms a sealed box too, and is not counted. Give it as enclosure.power."]

    def assumptions(self) -> list[str]:
        pulsed = any(name.startswith("load.pulse.") for name in self.design)
        storage = ["a box that stores no heat, which errs on the hot side"] if pulsed else []
        return ["evenly warm air in the box", *storage]


class KnownBox(_Box):
    """One whose resistance from air to air is given."""

    @staticmethod
    def applies_to(design: Design) -> bool:
        return "enclosure.resistance" in design

    def shedding(self, heat: Array) -> Warming:
        return Warming({"box": heat * self.design["enclosure.resistance"] / self.factors.box}, {"box": heat})

    def assumptions(self) -> list[str]:
        return ["a sealed box of the given resistance", *super().assumptions()]


def _rise_for(flux: Array, shed: Callable[[Array], tuple[Array, Array]]) -> tuple[Array, Array]:
    """The θ at which h θ − offset is this flux, and whether it was found. `shed` gives h and the offset at any θ."""

    def residual(unknown: Array, _: None) -> tuple[Array, None]:
        h, offset = shed(LINEAR_RISE * np.sinh(unknown))
        return unknown - np.arcsinh((flux + offset) / h / LINEAR_RISE), None

    root = solve_rising(residual, np.arcsinh(flux / USUAL_H / LINEAR_RISE), BUOYANT_SLOPE)
    return LINEAR_RISE * np.sinh(root.x), root.found


class SealedBox(_Box):
    """Three resistances in series: from the air and the contents to the wall, through it, and on to the room.

    The walls are evenly warm, and stand free in still air.
    """

    def __init__(self, design: Design, factors: Factors) -> None:
        super().__init__(design, factors)
        self.sides = [design[side] for side in SIDES]
        self.area, self.outside = box.area(*self.sides), surroundings_of(design)
        self.emissivity = design["enclosure.finish.emissivity"]
        self.walls_resist = "enclosure.material.conductivity" in design and "enclosure.thickness" in design

    @staticmethod
    def applies_to(design: Design) -> bool:
        return "enclosure.width" in design

    @cached_property
    def sunshine(self) -> Array:
        """What the box absorbs, with the sun square on its largest face, W."""
        if "ambient.sun" not in self.design:
            return np.zeros(())
        width, length, height = self.sides
        largest = np.maximum(width * length, np.maximum(width, length) * height)
        return np.asarray(self.design["ambient.sun"] * self.design["enclosure.finish.absorptance"] * largest)

    def _to_the_room(self, rise: Array) -> tuple[Array, Array]:
        sky, factor = self.outside.half_sky, self.factors.box
        convective = box.still_air_h(Buoyancy(self.outside.film(rise), rise), *self.sides)
        radiative = self.emissivity * radiation.black_coefficient(self.room + rise, sky)
        return factor * (convective + radiative), factor * radiative * (sky - self.room)

    def shedding(self, heat: Array) -> Warming:
        flux, design = heat / self.area, self.design
        outer, outer_found = _rise_for(flux + self.sunshine / self.area, self._to_the_room)
        through = np.zeros(())
        if self.walls_resist:
            through = flux * design["enclosure.thickness"] / design["enclosure.material.conductivity"]
        wall = self.room + outer + through

        def to_the_wall(rise: Array) -> tuple[Array, Array]:
            return self.factors.box * inside_h(self.outside, wall, rise, self.sides, self.emissivity), np.zeros(())

        inner, inner_found = _rise_for(flux, to_the_wall)
        return Warming(
            drops={"air to wall": inner, "through the wall": through, "wall to room": outer},
            heats={"air to wall": heat, "through the wall": heat, "wall to room": heat + self.sunshine},
            found=outer_found & inner_found,
        )

    def checks(self, surface: Surface) -> list[Check]:
        """The sink may lie any way round, so the two are compared side by side in order of size."""
        if not (surface.has_shape and surface.fin.has_length):
            return []
        base, height = surface.base, surface.base.total_height(surface.height)
        of_sink = np.sort(
            np.broadcast_arrays(base.across.length if base.flat else height, base.along.length, height), 0
        )
        of_box = np.sort(np.broadcast_arrays(*self.sides), 0)
        fault = "the sink does not fit in the box. Enlarge the box, or shrink the sink"
        fits = [
            at_most(f"sink's {which} side / box's", own, room, "enclosure", fault)
            for which, own, room in zip(("shortest", "middle", "longest"), of_sink, of_box, strict=True)
        ]
        filled = base.envelope(surface.height) / of_box.prod(0)
        return [*fits, Check("range", "share of the box that the sink fills", filled, high=MOST_FILLED)]

    def uncertainty(self) -> dict[str, Array | float]:
        return {"box": BOX_ERROR}

    def gains(self) -> dict[tuple[str, str], Array]:
        return super().gains() | {("sun", "outside of the wall"): self.sunshine}

    def assumptions(self) -> list[str]:
        finish = self.design.get("enclosure.finish.name")
        words = [
            f"a sealed{f', {finish}' if finish else ''} box with still air on all six faces, inside and out",
            *([] if self.walls_resist else ["walls of thin metal"]),
            *super().assumptions(),
            f"the box's conductance good to ±{100 * BOX_ERROR:.0f} %, with no measurement behind it",
        ]
        if np.any(self.sunshine):
            words.append("the sun square on the box's largest face")
        if "ambient.sky" in self.design:
            words.append("the box facing half sky, and half ground at the air's temperature")
        return words
