"""A surface on a plate, in the terms of the air's physics."""

import numpy as np

from finopt.model.arrangements import PinGrid
from finopt.model.bases import Plate
from finopt.model.shapes.fin import TOUCHING
from finopt.model.surface import Surface
from finopt.physics.sink import Pins, Plates


def sink_of(surface: Surface) -> Plates | Pins:
    base, fin, arrangement = surface.base, surface.fin, surface.arrangement
    assert isinstance(base, Plate)
    size = fin.mean_size
    thinner = 0 if size is fin.size else fin.size - size
    box = base.across.length, base.along.length, base.thickness, fin.length, size, arrangement.count
    if not isinstance(arrangement, PinGrid):
        wet = fin.tip != "adiabatic", surface.design.get("fins.edges") == "convective"
        return Plates(*box, np.maximum(arrangement.gap + thinner, TOUCHING), *wet)
    columns, rows = np.maximum(arrangement.columns, 1), np.maximum(arrangement.rows, 1)
    across, along = (np.maximum(gap + thinner, size / 1000) for gap in arrangement.gaps(columns, rows))
    return Pins(*box, across, columns, rows, along, fin.round, arrangement.staggered)
