"""The surfaces that carry fins."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from finopt.model.declare import Check, Design, Key, Part
from finopt.physics import Array

MATERIAL = Key("material", "material", "of the base; by default that of the fins", words="base metal")


class Span(NamedTuple):
    """One direction of a base. On a plate the outer fins are flush with the edges; on a tube each
    fin stands in the middle of its own pitch."""

    length: Array
    flush: bool

    def gap(self, count: Array, size: Array) -> Array:
        """The clear distance between neighbours; the free length if there are none."""
        return np.asarray((self.length - count * size) / np.maximum(count - self.flush, 1))

    def capacity(self, size: Array, gap: Array) -> Array:
        """How many fit with this gap between them, before rounding down."""
        return np.asarray((self.length + self.flush * gap) / (size + gap))

    def centres(self, count: int, size: float) -> Array:
        """Where the fins of one design stand."""
        length = float(np.ravel(self.length)[0])
        if self.flush and count > 1:
            return np.linspace(size / 2, length - size / 2, count)
        return (np.arange(count) + 0.5) * length / max(count, 1)


class Base(Part, ABC):
    """What the fins stand on. A tube is thought of as unrolled, with its circumference across."""

    flat: ClassVar[bool] = True
    has_face: ClassVar[bool] = False  # a mounting face, on which a source has a size and a place
    across: Span
    along: Span
    metal_volume: Array
    thickness: Array = np.zeros(())  # of a plate
    radius: Array = np.zeros(())  # of a tube
    bore_radius: Array = np.zeros(())
    back_area: Array | None = None  # the mounting face and the edges, if they shed heat

    def __init__(self, design: Design) -> None:
        self.area: Array = self.across.length * self.along.length
        self.conductivity: Array = design.get("base.material.conductivity", design["material.conductivity"])

    @abstractmethod
    def wall_resistance(self) -> Array:
        """From the mounting face or the bore to the fin roots, for heat that comes in evenly, K/W."""

    @abstractmethod
    def total_height(self, fin_length: Array) -> Array:
        """Over the base and the fins; on a tube, the diameter over the fins."""

    @abstractmethod
    def envelope(self, fin_length: Array) -> Array:
        """Volume of the bounding box or cylinder."""

    @abstractmethod
    def envelope_faces(self, fin_length: Array) -> tuple[Array, Array]:
        """Areas of the envelope over the fin tips and round the sides."""

    def checks(self) -> list[Check]:
        return []


class Plate(Base):
    name = "plate"
    has_face = True
    keys: ClassVar[tuple[Key, ...]] = (
        Key("width", "length", "across the fins", words="base width", required=True, typical=(0.06, 0.14)),
        Key(
            "length", "length", "along the fins and the flow", words="base length", required=True, typical=(0.06, 0.14)
        ),
        Key(
            "thickness",
            "length",
            "of the plate",
            words="base thickness",
            default=0.0,
            zero=True,
            typical=(0.003, 0.008),
        ),
        Key(
            "back",
            "choice",
            "whether the mounting face and the edges shed heat too, as catalogues assume",
            words="back of the base",
            default="insulated",
            choices=("insulated", "exposed"),
        ),
        MATERIAL,
    )

    def __init__(self, design: Design) -> None:
        self.across, self.along = Span(design["base.width"], True), Span(design["base.length"], True)
        super().__init__(design)
        self.thickness = design["base.thickness"]
        self.metal_volume = self.area * self.thickness
        if design.get("base.back") == "exposed":
            self.back_area = self.area + 2 * self.thickness * (self.across.length + self.along.length)

    def wall_resistance(self) -> Array:
        return np.asarray(self.thickness / (self.conductivity * self.area))

    def total_height(self, fin_length: Array) -> Array:
        return np.asarray(self.thickness + fin_length)

    def envelope(self, fin_length: Array) -> Array:
        return np.asarray(self.area * self.total_height(fin_length))

    def envelope_faces(self, fin_length: Array) -> tuple[Array, Array]:
        return self.area, 2 * (self.across.length + self.along.length) * fin_length


class Tube(Base):
    name = "tube"
    flat = False
    keys = (
        Key(
            "diameter",
            "length",
            "outer diameter of the bare tube",
            words="tube diameter",
            required=True,
            typical=(0.02, 0.03),
        ),
        Key("length", "length", "of the tube", words="tube length", required=True, typical=(0.1, 0.3)),
        Key(
            "inner_diameter",
            "length",
            "for the wall's mass and resistance",
            words="bore",
            zero=True,
            typical=(0.014, 0.018),
        ),
        MATERIAL,
    )

    def __init__(self, design: Design) -> None:
        self.diameter: Array = design["base.diameter"]
        self.across, self.along = Span(np.pi * self.diameter, False), Span(design["base.length"], False)
        super().__init__(design)
        self.inner: Array = design.get("base.inner_diameter", self.diameter)
        self.radius, self.bore_radius = self.diameter / 2, self.inner / 2
        self.metal_volume = np.pi / 4 * (self.diameter**2 - self.inner**2) * self.along.length

    def wall_resistance(self) -> Array:
        """ln(D / d) / (2π k L); none in a solid rod."""
        ratio = self.diameter / np.where(self.inner > 0, self.inner, self.diameter)
        return np.asarray(np.log(ratio) / (2 * np.pi * self.conductivity * self.along.length))

    def total_height(self, fin_length: Array) -> Array:
        return np.asarray(self.diameter + 2 * fin_length)

    def envelope(self, fin_length: Array) -> Array:
        return np.asarray(np.pi / 4 * self.total_height(fin_length) ** 2 * self.along.length)

    def envelope_faces(self, fin_length: Array) -> tuple[Array, Array]:
        outer = self.total_height(fin_length)
        return np.pi * outer * self.along.length, np.pi / 2 * (outer**2 - self.diameter**2)

    def checks(self) -> list[Check]:
        def fault() -> str:
            return "the bore is wider than the tube. Make it smaller than base.diameter"

        bore = self.inner / self.diameter
        return [Check("fit", "bore / diameter", bore, high=1, key="base.inner_diameter", fault=fault)]


class NoBase(Base):
    """Under a fin on its own there is just its root: no metal, and no surface to shed heat."""

    name = "none"
    metal_volume = np.zeros(())

    def __init__(self, design: Design, root_area: Array) -> None:
        self.across = self.along = Span(np.sqrt(root_area), flush=True)
        super().__init__(design)
        self.area = root_area

    def wall_resistance(self) -> Array:
        return np.zeros(())

    def total_height(self, fin_length: Array) -> Array:
        return fin_length

    def envelope(self, fin_length: Array) -> Array:
        return np.asarray(self.area * fin_length)

    def envelope_faces(self, fin_length: Array) -> tuple[Array, Array]:
        return self.area, 4 * self.across.length * fin_length


BASES: dict[str, type[Base]] = {base.name: base for base in (Plate, Tube)}
"""Those that a study may name."""


def base_type(design: Design) -> type[Base]:
    return BASES.get(design.get("base.shape", NoBase.name), NoBase)
