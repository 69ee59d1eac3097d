"""The live drawing and temperature map of one design."""

import base64
import io

import numpy as np
from markupsafe import Markup
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, to_hex
from matplotlib.image import imsave

from finopt.model.declare import one
from finopt.model.evaluator import Rating
from finopt.model.face import Face
from finopt.model.loads.powers import Power
from finopt.physics import Array
from finopt.report import words
from finopt.report.outlines import RINGS_SHOWN, Circle, Outline, Outlines, View, rectangle
from finopt.serve.svg import Figure, figure, tag, text
from finopt.study.study import Study

HEIGHT = 254
LEFT, TOP, ACROSS, DOWN = 10, 12, 325, 185  # the frame that a part fills
BAR = (90, 238, 260, 10)  # left, top, width and height of the scale of colours
COLOURS = ListedColormap(colormaps["inferno"](np.linspace(0, 0.88, 256)))  # its palest end is lost on white
SHADES = np.linspace(0, 1, 13)
MAP_POINTS = 41
MOST_FINS = 3000  # that a browser draws during a drag
LEAST_SPAN = 1.0  # K from one end of a scale to the other, so that rounding does not show as a pattern


def _corners(shape: Outline) -> Array:
    return (
        rectangle(shape.x - shape.radius, shape.y - shape.radius, *[2 * shape.radius] * 2)
        if isinstance(shape, Circle)
        else shape
    )


class Sheet:
    """Metres to the units of a picture, so that a view fills the frame."""

    def __init__(self, study: Study, view: View) -> None:
        points = np.vstack([_corners(shape) for shape in (*view.base, *view.fins)])
        self.study, self.low, self.size = study, points.min(0), np.ptp(points, axis=0)
        self.scale = float(1 / max(self.size / (ACROSS, DOWN)))
        self.width, self.height = (self.size * self.scale).tolist()
        self.left, self.top = LEFT + (ACROSS - self.width) / 2, TOP + (DOWN - self.height) / 2

    def at(self, points: Array) -> Array:
        return np.asarray((points - self.low) * (self.scale, -self.scale) + (self.left, self.top + self.height))

    def _path(self, shape: Outline) -> str:
        if not isinstance(shape, Circle):
            return "M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in self.at(shape).tolist()) + "Z"
        (x, y), r = self.at(np.array(shape[:2])), shape.radius * self.scale
        return f"M{x - r:.2f},{y:.2f}" + "".join(f"a{r:.2f},{r:.2f} 0 1 0 {way * r:.2f},0" for way in (2, -2))

    def draw(self, shapes: list[Outline], kind: str, fill: str = "none") -> Markup:
        return tag("path", d="".join(map(self._path, shapes)), class_=kind, fill=fill)

    def dimensions(self) -> list[Markup]:
        """The overall sizes of what is drawn."""
        right, below, show = self.left + self.width + 8, self.top + self.height + 8, self.study.display.show
        across, up = (show(float(size), "length") for size in self.size)
        lines = (
            f"M{self.left},{below - 3}v6m0,-3h{self.width}m0,-3v6M{right - 3},{self.top}h6m-3,0v{self.height}m-3,0h6"
        )
        return [
            tag("path", d=lines, class_="dimension"),
            text(across, self.left + self.width / 2, below + 19),
            text(up, right + 6, self.top + self.height / 2 + 4, "start"),
        ]


def _stops(shades: Array, start: float = 0) -> list[Markup]:
    offsets = start + (1 - start) * SHADES
    return [
        tag("stop", offset=f"{at:.4f}", stop_color=to_hex(COLOURS(float(s))))
        for at, s in zip(offsets, shades, strict=True)
    ]


def _scale(study: Study, name: str, low: float, high: float) -> list[Markup]:
    left, top, width, height = BAR
    ends = [words.amount(study, "base_temperature", end) for end in (low, high)]
    return [
        tag("linearGradient", *_stops(SHADES), id=name),
        tag("rect", x=left, y=top, width=width, height=height, fill=f"url(#{name})"),
        text(ends[0], left - 6, top + height, "end"),
        text(ends[1], left + width + 6, top + height, "start"),
    ]


def _section(study: Study, rating: Rating, outlines: Outlines) -> Figure:
    view, length, radius = outlines.section(), outlines.length, outlines.radius
    line: list[Outline] = [] if outlines.surface.alone else [rectangle(0, 0, outlines.across, 0)]
    view = View(view.base or line, view.fins)
    sheet, caption = Sheet(study, view), f"Seen along the {'tube' if radius else 'base'}"
    caption += ", with the start of an endless fin" * outlines.endless
    base, sizes = sheet.draw(view.base, "metal", "#d5dce3"), sheet.dimensions()
    if not outlines.count or (isinstance(rating.load, Power) and rating.load.pulse):  # no steady temperatures to show
        return figure([sheet.draw(view.fins, "metal", "#d5dce3"), base, *sizes], HEIGHT, f"{caption}.")
    along = np.ravel(rating.temperature_along(length * SHADES))
    low, high = (float(end(np.r_[along, one(rating.ambient)])) for end in (np.min, np.max))
    shades = (along - low) / max(high - low, LEAST_SPAN)
    (x, root), (_, tip) = sheet.at(np.array([[0, 0], [0, radius + length]])).tolist()
    place = {"cx": x, "cy": root, "r": root - tip} if radius else {"x1": 0, "x2": 0, "y1": root, "y2": tip}
    stops = _stops(shades, radius / (radius + length))
    paint = tag(
        "radialGradient" if radius else "linearGradient", *stops, id="fin", gradientUnits="userSpaceOnUse", **place
    )
    drawn = [paint, sheet.draw(view.fins, "metal", "url(#fin)"), base, *sizes, *_scale(study, "fin-scale", low, high)]
    if len(view.base) > 1:
        drawn.append(sheet.draw(view.base[1:], "metal", "white"))
    return figure(drawn, HEIGHT, f"{caption}, at a mean fin's temperature.")


def _image(sheet: Sheet, shades: Array) -> Markup:
    """The outer pixels are centred on the edges of the face."""
    file = io.BytesIO()
    imsave(file, COLOURS(shades[::-1], bytes=True), format="png")
    link = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    image = tag("image", href=link, width=MAP_POINTS, height=MAP_POINTS)
    place = {"x": sheet.left, "y": sheet.top, "width": sheet.width, "height": sheet.height}
    return tag("svg", image, viewBox=f"0.5 0.5 {MAP_POINTS - 1} {MAP_POINTS - 1}", preserveAspectRatio="none", **place)


def _face(study: Study, rating: Rating, load: Power, view: View) -> Figure:
    sheet, (cooling, shedding, *_) = Sheet(study, view), rating.balance
    face = one(rating.ambient) + Face(rating.surface, shedding, cooling).map(load.sources, MAP_POINTS, load.timing)
    high = float(face.max())
    low = min(float(face.min()), high - LEAST_SPAN)
    drawn = [_image(sheet, (face - low) / (high - low)), sheet.draw(view.fins, "behind")]
    for path, source in zip(load.paths, load.sources, strict=True) if load.spreads else ():
        x, y, width, length = map(one, source[1:])
        drawn.append(sheet.draw([rectangle(x - width / 2, y - length / 2, width, length)], "part"))
        middle, level = sheet.at(np.array([x, y])).tolist()
        drawn.append(text(rating.design.get(f"{path}.name", "")[:8], middle, level + 4, class_="name"))
    caption = "The mounting face" + " at the end of a pulse" * bool(load.pulse) + ". Interfaces come on top."
    return figure([*drawn, *sheet.dimensions(), *_scale(study, "face-scale", low, high)], HEIGHT, caption)


def _plan(study: Study, rating: Rating, outlines: Outlines) -> Figure:
    load, on_plate = rating.load, rating.design.get("base.shape") == "plate"
    if isinstance(load, Power) and on_plate and (load.spreads or rating.balance.cooling.stream()):
        return _face(study, rating, load, outlines.plan())
    if outlines.rings:
        view = outlines.ring_section(RINGS_SHOWN)
        caption = f"Cut along the tube: {min(RINGS_SHOWN, outlines.count)} of {outlines.count} rings."
    else:
        view, caption = outlines.plan(), "The tube unrolled." if outlines.radius else "Seen from the fin tips."
    sheet = Sheet(study, view)
    layers = ((view.base[:1], "#eef1f4"), (view.base[1:], "white"), (view.fins, "#aebac6"))
    return figure(
        [*(sheet.draw(shapes, "metal", fill) for shapes, fill in layers), *sheet.dimensions()], HEIGHT, caption
    )


def pictures(study: Study, rating: Rating) -> list[Figure]:
    outlines = Outlines(rating.surface)
    if max(outlines.count, one(outlines.fin.pieces)) > MOST_FINS:
        return [Figure("", f"More than {MOST_FINS} fins are not drawn here; the report has a drawing.")]
    return [_section(study, rating, outlines), _plan(study, rating, outlines)]
