"""Drawings to scale, with a break in what is long and thin."""

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.model.loads.powers import Power
from finopt.physics import Array
from finopt.report import words
from finopt.report.figures import ACCENT, INK, MAIN, METAL, WIDTH, Picture, picture, shortened
from finopt.report.outlines import RINGS_SHOWN, Circle, Outline, Outlines, View, rectangle, without_middle
from finopt.study.study import Study

LONGEST = 3  # a plan's length over its width, beyond which it is drawn with a break
_SIDE, _ABOVE, _BELOW, _TALLEST = 88, 46, 58, 170  # points
_TURN = np.linspace(0, 2 * np.pi, 72, endpoint=False)


def _corners(shape: Outline) -> Array:
    if isinstance(shape, Circle):
        return np.column_stack([shape.x + shape.radius * np.cos(_TURN), shape.y + shape.radius * np.sin(_TURN)])
    return shape


class Sheet:
    """One view. The part fills the middle, and each label has a place of its own in the margins."""

    def __init__(self, view: View) -> None:
        fins, base = ([_corners(shape) for shape in shapes] for shapes in (view.fins, view.base))
        points = np.vstack([*fins, *base])
        (self.left, self.bottom), (self.right, self.top) = points.min(0), points.max(0)
        width, height = self.right - self.left, self.top - self.bottom
        self.pt = pt = max(width / (72 * WIDTH - 2 * _SIDE), height / _TALLEST)  # metres to a point
        self.figure = Figure((WIDTH, (height / pt + _ABOVE + _BELOW) / 72))
        self.axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()
        self.middle = (self.left + self.right) / 2
        self.axes.set_xlim(self.middle - 36 * WIDTH * pt, self.middle + 36 * WIDTH * pt)
        self.axes.set_ylim(self.bottom - _BELOW * pt, self.top + _ABOVE * pt)
        round_base = bool(view.base) and isinstance(view.base[0], Circle)
        under = [("#eef1f4", base[:1]), ("white", base[1:])]
        layers = [(METAL, fins), *under] if round_base else [*under, (METAL, fins)]
        for colour, shapes in layers:
            line = 0.6 if len(shapes) < 60 else 0.2
            many = sum(map(len, shapes)) > 8000
            self.axes.add_collection(
                PolyCollection(shapes, facecolors=colour, edgecolors=INK, linewidths=line, rasterized=many)
            )

    def _line(self, xs: list[float], ys: list[float], marker: str = "") -> None:
        self.axes.plot(xs, ys, color=MAIN, linewidth=0.8 if marker else 0.4, marker=marker, markersize=6)

    def _text(self, x: float, y: float, text: str, ha: str, va: str, colour: str = MAIN) -> None:
        self.axes.text(x, y, text, ha=ha, va=va, color=colour, fontsize=9)

    def below(self, start: float, end: float, label: str, origin: float | None = None) -> None:
        y = self.bottom - 10 * self.pt
        self._line([start, end], [y, y], "|")
        for x in (start, end):
            self._line([x, x], [y, self.bottom if origin is None else origin])
        self._text((start + end) / 2, y - 6 * self.pt, label.replace("\n", " "), "center", "top")

    def beside(self, start: float, end: float, label: str, right: bool, origin: float | None = None) -> None:
        edge, out = (self.right, self.pt) if right else (self.left, -self.pt)
        self._line([edge + 8 * out] * 2, [start, end], "_")
        for y in (start, end):
            self._line([edge if origin is None else origin, edge + 8 * out], [y, y])
        self._text(edge + 13 * out, (start + end) / 2, label, "left" if right else "right", "center")

    def callout(self, start: float, end: float, y: float, label: str, right: bool) -> None:
        """A small width, named above the part on one side."""
        x, out = (start + end) / 2, self.pt if right else -self.pt
        anchor = max(x, self.middle) + 14 * out if right else min(x, self.middle) + 2 * out
        self.axes.plot([start, end], [y, y], color=ACCENT, linewidth=1.5, solid_capstyle="butt")
        self._line([x, x, anchor], [y, self.top + 8 * self.pt, self.top + 16 * self.pt])
        self._text(anchor, self.top + 17 * self.pt, label, "left" if right else "right", "bottom")

    def broken(self, at: float, upright: bool) -> None:
        """The mark of a break: a white band between two zigzags, across the whole part."""
        ends = (self.left, self.right) if upright else (self.bottom, self.top)
        across = np.linspace(ends[0] - 4 * self.pt, ends[1] + 4 * self.pt, 9)
        sides = [
            np.column_stack([at + self.pt * (side + 3 * (-1) ** np.arange(9)), across])[:, :: -1 if upright else 1]
            for side in (-4, 4)
        ]
        self.axes.fill(*np.vstack([sides[0], sides[1][::-1]]).T, color="white", linewidth=0)
        for side in sides:
            self.axes.plot(*side.T, color=INK, linewidth=0.6)

    def direction(self, text: str) -> None:
        self._text(self.middle, self.bottom - 46 * self.pt, text, "center", "center", ACCENT)


class Drawing:
    def __init__(self, study: Study, rating: Rating) -> None:
        self.study, self.rating, self.design = study, rating, rating.design
        self.outlines = Outlines(rating.surface)
        self.gap = one(rating.surface.arrangement.gap)

    def label(self, key: str, value: float | None = None) -> str:
        shown = words.amount(self.study, key, one(self.design[key]) if value is None else value)
        return f"{words.label(self.study, key)}\n{shown}"

    def _air(self, along: str, across: str, down: str) -> str:
        """Gravity or the airflow, given how this view shows the base's length, a crossflow, and down."""
        model, tube = self.design["convection.model"], bool(self.outlines.radius)
        orientation = self.design.get("convection.orientation")
        if self.design.get("convection.direction") == "down":
            return f"airflow {down}"
        if model == "forced":
            return f"airflow {across if tube else along}"
        up = {"↓": "↑", "⊗ into the page": "⊙ out of the page"}[down]
        ways = {"vertical": along.replace("↑", "↓"), "fins_down": up, "sideways": "→"}
        return f"gravity {ways.get(str(orientation), down)}" if model == "natural" else ""

    def _fin_length(self) -> str:
        return "endless" if self.outlines.endless else self.label("fins.length", self.outlines.length)

    def _size(self) -> str:
        key = self.outlines.fin.size_key
        extra = [k for k in ("fins.tip_thickness", "fins.perimeter") if k in self.design]
        return "\n".join(self.label(k).replace("\n", " ") for k in (key, *extra)) if extra else self.label(key)

    def _spacing(self, sheet: Sheet, centres: Array, y: float, gap: bool = True) -> None:
        half = self.outlines.size / 2
        if len(centres) and self.outlines.count:
            sheet.callout(centres[0] - half, centres[0] + half, y, self._size(), right=False)
        if len(centres) > 1 and gap:
            sheet.callout(centres[-2] + half, centres[-1] - half, y, self.label("gap", self.gap), right=True)

    def _plate_section(self) -> Picture:
        o = self.outlines
        view = o.section()
        line: list[Outline] = [] if o.surface.alone else [rectangle(0, 0, o.across, 0)]
        sheet = Sheet(View(view.base or line, view.fins))
        if o.count:
            sheet.beside(0, o.length, self._fin_length(), right=True)
        if o.thickness:
            sheet.beside(-o.thickness, 0, self.label("base.thickness"), right=False)
        if not o.surface.alone:
            sheet.below(0, o.across, self.label("base.width"))
        level = o.length if one(o.fin.taper(np.ones(1))) == 1 else 0
        self._spacing(sheet, np.unique(o.centres()[:, 0]), level, gap=not o.pins)
        sheet.direction(self._air("⊗ into the page", "", "↓"))
        return picture("drawing_section", "Seen along the base.", sheet.figure)

    def _tube_end(self) -> Picture:
        o = self.outlines
        sheet = Sheet(o.section())
        sheet.below(-o.radius, o.radius, self.label("base.diameter"), origin=0)
        if "base.inner_diameter" in self.design and o.bore:
            sheet.beside(-o.bore, o.bore, self.label("base.inner_diameter"), right=False, origin=0)
        if o.count:
            sheet.beside(o.radius, o.radius + o.length, self._fin_length(), right=True, origin=0)
            if not o.rings:
                self._spacing(sheet, np.zeros(1), o.radius)
            elif "fins.width" in self.design:
                half = one(self.design["fins.width"]) / 2
                sheet.callout(-half, half, o.radius + o.length, self.label("fins.width"), right=False)
        sheet.direction(self._air("", "→", "↓"))
        return picture("drawing_section", "Seen along the tube.", sheet.figure)

    def _ring_section(self) -> Picture:
        o = self.outlines
        sheet = Sheet(o.ring_section(RINGS_SHOWN))
        self._spacing(sheet, o.centres()[:RINGS_SHOWN, 1], o.radius + o.length)
        if o.count > RINGS_SHOWN:  # the rings are evenly spaced, so the first few and the last few look like these
            sheet.broken((sheet.left + sheet.right) / 2, upright=False)
        sheet.below(sheet.left, sheet.right, self.label("base.length"))
        sheet.direction(self._air("", "⊗ into the page", "↓"))
        return picture("drawing_plan", f"Cut along the tube: {o.count} rings.", sheet.figure)

    def _plan(self) -> Picture:
        o = self.outlines
        short = LONGEST * o.across if o.radius and o.along > 1.2 * LONGEST * o.across else None
        sheet = Sheet(without_middle(o.plan(), o.along, short) if short else o.plan())
        if short:
            sheet.broken(short / 2, upright=True)
        if not o.surface.alone:
            sheet.below(
                0,
                o.across,
                f"circumference\n{words.amount(self.study, 'gap', o.across)}" if o.radius else self.label("base.width"),
            )
            sheet.beside(0, short or o.along, self.label("base.length"), right=True)
        elif o.pins:
            sheet.below(0, o.size, self.label(o.fin.size_key))
        if "fins.width" in self.design and not (o.pins or short):
            run = one(self.design["fins.width"])
            sheet.beside((o.along - run) / 2, (o.along + run) / 2, self.label("fins.width"), right=False)
        if isinstance(load := self.rating.load, Power) and load.spreads:
            for path, source in zip(load.paths, load.sources, strict=True):
                x, y, width, length = map(one, source[1:])
                box = rectangle(x - width / 2, y - length / 2, width, length)
                sheet.axes.fill(*box.T, facecolor=f"{ACCENT}33", edgecolor=ACCENT, linestyle="--", linewidth=0.9)
                if f"{path}.name" in self.design and len(load.paths) < 9:
                    sheet.axes.text(
                        x, y, shortened(self.design[f"{path}.name"], 8), ha="center", va="center", fontsize=8
                    )
        sheet.direction(self._air("↑", "", "⊗ into the page"))
        caption = "The tube unrolled" if o.radius else "Seen from the fin tips"
        if not o.surface.alone:
            caption += "".join(
                f", {words.label(self.study, name)} {one(n):.0f}" for name, n in o.surface.arrangement.counts().items()
            )
            caption += f", gap {words.amount(self.study, 'gap', self.gap)}" * (o.count > 1)
        caption += ". The section is drawn as a square of the same area" * ("fins.area" in self.design)
        dashed = isinstance(load, Power) and load.spreads
        return picture(
            "drawing_plan", caption + (". Dashed: heat sources, on the far face." if dashed else "."), sheet.figure
        )

    def pictures(self) -> list[Picture]:
        o = self.outlines
        if not (o.drawable and self.rating.passes("fit").all()):
            return []
        return [
            self._tube_end() if o.radius else self._plate_section(),
            self._ring_section() if o.rings else self._plan(),
        ]
