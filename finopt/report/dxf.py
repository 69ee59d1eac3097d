"""best.dxf: closed outlines in millimetres."""

import io
from pathlib import Path
from typing import Any

import numpy as np

from finopt.model.surface import Surface
from finopt.report.graphics.scene import Circle, Outline
from finopt.report.outlines import Outlines


def _layers(outlines: Outlines) -> dict[str, list[Outline]]:
    """Plate fins on a base with thickness make one outline, as an extruder wants it."""
    view = outlines.plan() if outlines.pins else outlines.section()
    if outlines.pins or not outlines.thickness:
        layers = {"BASE": view.base, "FINS": view.fins}
        if "fins.profile" in outlines.surface.design and (outlines.pins or outlines.rings):
            # The view from above hides the profile, so one fin's section stands to its right.
            beside = outlines.radius + outlines.length if outlines.rings else outlines.across
            layers["SECTION"] = [outlines.blade() + np.array([beside + 2 * outlines.size * outlines.fin.bulge, 0])]
        return layers
    width, depth = outlines.across, -outlines.thickness
    parts: list[Any] = [[[0, depth], [0, 0]], *view.fins, [[width, 0], [width, depth]]]
    corners = np.vstack(parts)
    moved = np.abs(corners - np.roll(corners, 1, 0)).max(1) > 1e-12
    return {"PROFILE": [corners[moved]]}


def has_outline(surface: Surface) -> bool:
    if not surface.has_shape:
        return False
    outlines = Outlines(surface)
    return outlines.drawable and (outlines.pins or not outlines.endless)


def as_dxf(surface: Surface) -> str:
    from ezdxf import units
    from ezdxf.filemanagement import new

    drawing = new("R2010", units=units.MM)
    space = drawing.modelspace()
    for layer, shapes in _layers(Outlines(surface)).items():
        drawing.layers.add(layer)
        for shape in shapes:
            if isinstance(shape, Circle):
                space.add_circle((1000 * shape.x, 1000 * shape.y), 1000 * shape.radius, {"layer": layer})
            else:
                line = space.add_lwpolyline([], close=True, dxfattribs={"layer": layer})
                line.lwpoints.set(np.c_[1000 * shape, np.zeros((len(shape), 3))])  # adding one by one is quadratic
    drawing.write(text := io.StringIO())
    return text.getvalue()


def write_dxf(surface: Surface, path: Path) -> None:
    """Writes nothing for a design that has no finite outline."""
    if has_outline(surface):
        path.write_text(as_dxf(surface), encoding="utf-8")
