"""The outlines of one design, in metres. The drawing and the DXF file are both made from them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from finopt.model.declare import one
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.report.graphics.scene import Circle, Outline, rectangle

RINGS_SHOWN = 12  # in a cut along a tube
ROUND_CORNERS = 12  # of a polygon that stands for a round pin
MAX_FINS = 20_000
MAX_CORNERS = 20_000  # on one side of all the fins together


class View(NamedTuple):
    base: list[Outline]  # a second outline is a bore
    fins: list[Outline]


def without_middle(view: View, length: float, kept: float) -> View:
    """A plan of this length, shortened to `kept` by taking out its middle."""

    def moved(y: Array) -> Array:
        return np.asarray(y - np.clip(y - kept / 2, 0, length - kept))

    def shortened(shapes: list[Outline]) -> Iterator[Outline]:
        for shape in shapes:
            if not isinstance(shape, Circle):
                yield np.column_stack([shape[:, 0], moved(shape[:, 1])])
            elif min(shape.y, length - shape.y) < kept / 2:
                yield shape._replace(y=float(moved(np.array(shape.y))))

    return View(list(shortened(view.base)), list(shortened(view.fins)))


class Outlines:
    def __init__(self, surface: Surface) -> None:
        self.surface, self.fin, self.base = surface, surface.fin, surface.base
        self.count, self.size = int(one(surface.arrangement.count)), one(self.fin.size)
        self.endless = not self.fin.has_length
        self.length = 6 * self.size if self.endless else one(self.fin.length)
        self.pins = self.fin.form == "pin"
        self.rings = self.fin.form == "ring"
        self.across, self.along = one(self.base.across.length), one(self.base.along.length)
        if surface.alone:
            self.across, self.along = self.size, self.size if self.pins else one(self.fin.width)
        self.thickness, self.radius, self.bore = map(
            one, (self.base.thickness, self.base.radius, self.base.bore_radius)
        )

    @property
    def most_shapes(self) -> int:
        """In any one view: the fins, or the blades of one ring."""
        return max(self.count, int(one(self.fin.pieces)))

    @property
    def drawable(self) -> bool:
        return self.most_shapes <= MAX_FINS

    def centres(self) -> Array:
        """Of the fin roots, across and along the base; a tube is unrolled."""
        return self.surface.arrangement.centres()

    def blade(self, thickness: float | None = None) -> Array:
        """One fin's profile, its root centred on the origin: up the left side and down the right."""
        share, most = self.fin.corners(), int(np.clip(MAX_CORNERS / max(self.count, 1), 12, 100))
        if share is None or len(share) > max(most, MAX_CORNERS / max(self.count, 1)):
            share = np.linspace(0, 1, most)
        side = np.column_stack([(thickness or self.size) / 2 * self.fin.taper(share), self.length * share])
        return np.vstack([side * [-1, 1], side[-2 if side[-1, 0] == 0 else -1 :: -1]])

    def section(self) -> View:
        """Looking along the base."""
        across = np.unique(self.centres()[:, 0])
        if not self.radius:
            plate: list[Outline] = (
                [rectangle(0, -self.thickness, self.across, self.thickness)] if self.thickness else []
            )
            return View(plate, [self.blade() + np.array([x, 0]) for x in across])
        tube: list[Outline] = [Circle(0, 0, r) for r in dict.fromkeys((self.radius, self.bore)) if r]
        blade, turns = self.blade(), (across - across[:1]) / self.radius
        if self.rings and not self.fin.blades:
            return View(tube, [Circle(0, 0, self.radius + self.length)] if self.count else [])
        if self.rings:
            blade = self.blade(one(self.fin.width))
            turns = np.linspace(0, 2 * np.pi, int(one(self.fin.pieces)) if self.count else 0, endpoint=False)
        blade = blade + np.array([0, self.radius])
        return View(tube, [blade @ np.array([[np.cos(a), -np.sin(a)], [np.sin(a), np.cos(a)]]) for a in turns])

    def plan(self) -> View:
        """The fin roots from above; a tube is unrolled."""
        base: list[Outline] = [] if self.surface.alone else [rectangle(0, 0, self.across, self.along)]
        if self.fin.round:
            return View(base, [Circle(x, y, self.size / 2) for x, y in self.centres()])
        run = self.size if self.pins else one(self.fin.width)
        return View(base, [rectangle(x - self.size / 2, y - run / 2, self.size, run) for x, y in self.centres()])

    def roots(self) -> list[Array]:
        """The fins of the plan, each as a polygon."""
        turn = np.linspace(0, 2 * np.pi, ROUND_CORNERS, endpoint=False)
        ring = np.column_stack([np.cos(turn), np.sin(turn)])
        return [
            each.radius * ring + (each.x, each.y) if isinstance(each, Circle) else each for each in self.plan().fins
        ]

    def ring_section(self, count: int) -> View:
        """A cut along the tube through its first `count` rings."""
        along = self.centres()[:count, 1]
        span = self.along * min(count / max(self.count, 1), 1)
        tube: list[Outline] = [rectangle(0, -r, span, 2 * r) for r in dict.fromkeys((self.radius, self.bore)) if r]
        blade = self.blade()
        return View(tube, [(blade + np.array([x, self.radius])) * [1, side] for x in along for side in (1, -1)])
