"""A surface in the terms of the fluid's physics: tapered fins count by their mean section."""

from typing import Any, cast

import numpy as np

from finopt.model.arrangements import PinGrid
from finopt.model.bases import Plate
from finopt.model.shapes.fin import TOUCHING
from finopt.model.surface import Surface
from finopt.physics import Array
from finopt.physics.sink import Pins, Plates, Sink

LEAST_PIN_GAP = 1e-3  # in pin sizes. Pins that touch fail a check of their own; this keeps their numbers finite


def _widened(gap: Array, surface: Surface) -> Array:
    """A gap between roots, as it is between mean sections."""
    size, mean_size = surface.fin.size, surface.fin.mean_size
    return gap if mean_size is size else gap + (size - mean_size)


def mean_gap(surface: Surface) -> Array:
    """Between plates or rings. Fins that touch fail a check of their own; this keeps their numbers finite."""
    return np.maximum(_widened(surface.arrangement.gap, surface), TOUCHING)


def _base_sizes(surface: Surface) -> dict[str, Any]:
    base = cast(Plate, surface.base)
    return {"width": base.across.length, "length": base.along.length, "base": base.thickness}


def plain_plate_of(surface: Surface) -> Sink:
    sizes, none = _base_sizes(surface), np.zeros(())
    return Sink(**sizes, height=none, size=none, count=none, gap=sizes["width"])


def plates_of(surface: Surface) -> Plates:
    fin = surface.fin
    return Plates(
        **_base_sizes(surface),
        height=fin.length,
        size=fin.mean_size,
        count=surface.arrangement.count,
        gap=mean_gap(surface),
        wet_tips=fin.tip != "adiabatic",
        wet_ends=surface.design.get("fins.edges") == "convective",
    )


def pins_of(surface: Surface) -> Pins:
    fin, grid = surface.fin, cast(PinGrid, surface.arrangement)
    columns, rows, least = np.maximum(grid.columns, 1), np.maximum(grid.rows, 1), LEAST_PIN_GAP * fin.mean_size
    across, along = (np.maximum(_widened(gap, surface), least) for gap in grid.gaps(columns, rows))
    return Pins(
        **_base_sizes(surface),
        height=fin.length,
        size=fin.mean_size,
        count=grid.count,
        gap=across,
        columns=columns,
        rows=rows,
        gap_along=along,
        round=fin.round,
        staggered=grid.staggered,
    )
