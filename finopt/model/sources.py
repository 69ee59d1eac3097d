"""Where the parts sit on a plate, and whether they fit."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from finopt.caching import cached_property
from finopt.model.bases import Base
from finopt.model.declare import Check, Design, at_most, is_same, one
from finopt.model.shapes.fin import TOUCHING
from finopt.physics import Array
from finopt.physics.batches import squeezed, stacked
from finopt.physics.cosine_series import SMALLEST, Layout, Patches

PLACE_KEYS = ("width", "length", "x", "y")
LEAST_THICKNESS = 1e-6  # m, of a base in which heat must spread


class Source(NamedTuple):
    """A part that heats a patch of the base with a uniform flux, in W and m."""

    power: Array
    x: Array  # of its centre, from a corner along the width
    y: Array
    width: Array
    length: Array


def source_at(design: Design, path: str, base: Base) -> Source:
    """The source whose keys begin with `path`. By default it is centred, and as large as the base."""
    width, length = base.across.length, base.along.length
    x, y = design.get(f"{path}.x"), design.get(f"{path}.y")
    return Source(
        power=design[f"{path}.power"],
        x=width / 2 if x is None else x,
        y=length / 2 if y is None else y,
        width=design.get(f"{path}.width", width),
        length=design.get(f"{path}.length", length),
    )


class _Reach(NamedTuple):
    """How far a source reaches towards one edge of the base, and how far it may."""

    path: str
    distance: Array
    room: Array


class Placement:
    """The sources' places and sizes on a base. It holds nothing that depends on their powers, the fins or the air."""

    def __init__(self, base: Base, sources: Sequence[Source]) -> None:
        self.width, self.length = base.across.length, base.along.length
        self.places = {key: [getattr(source, key) for source in sources] for key in PLACE_KEYS}
        self._layouts: dict[bool, Layout] = {}

    def is_like(self, other: "Placement") -> bool:
        return (
            is_same(self.width, other.width)
            and is_same(self.length, other.length)
            and len(self.places["x"]) == len(other.places["x"])
            and all(all(map(is_same, self.places[key], other.places[key])) for key in PLACE_KEYS)
        )

    @cached_property
    def patches(self) -> Patches:
        return Patches(**{key: stacked(values) for key, values in self.places.items()})

    def layout(self, skewed: bool) -> Layout:
        """With a group of probes under each source."""
        if skewed not in self._layouts:
            self._layouts[skewed] = Layout(self.width, self.length, self.patches, skewed)
        return self._layouts[skewed]

    def overlaps(self) -> bool:
        """Whether any two sources do, for a batch of one."""
        x, y, width, length = (self.places[key] for key in ("x", "y", "width", "length"))
        return any(
            one((width[a] + width[b]) / 2 - abs(x[a] - x[b])) > TOUCHING
            and one((length[a] + length[b]) / 2 - abs(y[a] - y[b])) > TOUCHING
            for a, b in itertools.combinations(range(len(x)), 2)
        )

    def checks(self, design: Design, paths: Sequence[str], thickness: Array) -> list[Check]:
        def too_thin() -> str:
            return "heat cannot spread from a source in a base of no thickness. Give one, such as 5 mm"

        shares = np.minimum(self.patches.width / self.width, self.patches.length / self.length)
        smallest = squeezed(shares.min(0))
        needed = np.where(smallest >= 1 - 1e-9, 1.0, thickness)  # a source over the whole base needs none
        return [
            Check("range", "source size / base size", smallest, low=SMALLEST),
            *self._edge_checks(design, paths, "x", "width", self.width),
            *self._edge_checks(design, paths, "y", "length", self.length),
            Check(
                "fit",
                "base thickness",
                needed,
                low=LEAST_THICKNESS,
                kind="length",
                key="base.thickness",
                fault=too_thin,
                scale=1e-3,
            ),
        ]

    def _edge_checks(self, design: Design, paths: Sequence[str], axis: str, side: str, span: Array) -> list[Check]:
        fault = f"the source does not fit: it overhangs base.{side}. Move or shrink it, or enlarge the base"
        placed = {path for path in paths if f"{path}.{axis}" in design}
        far, near = [], []
        for path, centre, size in zip(paths, self.places[axis], self.places[side], strict=True):
            far.append(_Reach(path, centre + size / 2, span))
            if path in placed:
                near.append(_Reach(path, size / 2 / centre, np.ones(())))

        def check(name: str, reach: _Reach) -> Check:
            key = f"{reach.path}.{axis if reach.path in placed else side}"
            return at_most(name, reach.distance, reach.room, key, fault)

        return [
            *(check(f"far edge of {reach.path} / base.{side}", reach) for reach in _deciding(far)),
            *(check(f"half {reach.path}.{side} / {axis}", reach) for reach in _deciding(near)),
        ]


def _deciding(reaches: list[_Reach]) -> list[_Reach]:
    """Those that differ from design to design; and of the others, just the farthest."""
    fixed = [reach for reach in reaches if not reach.distance.ndim]
    varying = [reach for reach in reaches if reach.distance.ndim]
    return [max(fixed, key=lambda reach: float(reach.distance)), *varying] if fixed else varying
