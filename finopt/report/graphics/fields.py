"""A value over a plane, shown in bands of colour."""

import numpy as np
from contourpy import contour_generator

from finopt.physics import Array
from finopt.report.graphics.chart import ColourBar, Region
from finopt.report.graphics.colours import shades
from finopt.report.graphics.scene import Pen, rectangle
from finopt.report.graphics.ticks import round_levels


def colour_bar(label: str, low: float, high: float, colour_map: str, most: int = 20) -> ColourBar:
    """At most about this many bands, between round numbers."""
    levels = round_levels(low, high, most)
    return ColourBar(label, levels, shades(colour_map, np.linspace(0, 1, len(levels) - 1)))


def band_of(values: Array, bar: ColourBar) -> Array:
    """The place of each value's colour in the bar; -1 for NaN."""
    return np.where(np.isnan(values), -1, np.digitize(values, bar.levels[1:-1]))


def contours(x: Array, y: Array, values: Array, bar: ColourBar) -> list[Region]:
    """Of a smooth field, with a row of `values` for each y. Each band lies on all the lower ones, so no seam shows."""
    field = contour_generator(x, y, values, fill_type="OuterOffset")
    regions = [Region([rectangle(x[0], y[0], x[-1] - x[0], y[-1] - y[0])], bar.colours[0])]
    for level, colour in zip(bar.levels[1:-1], bar.colours[1:], strict=True):
        pieces, starts = field.filled(level, np.inf)[:2]
        rings = [
            ring
            for points, offsets in zip(pieces, starts, strict=True)
            for ring in np.split(np.asarray(points), np.asarray(offsets)[1:-1])
        ]
        regions.append(Region(rings, colour))
    return regions


def cell_edges(centres: Array) -> Array:
    """
    >>> cell_edges(np.array([1, 2, 4])).tolist()
    [0.5, 1.5, 3.0, 5.0]
    """
    between = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - between[0]], between, [2 * centres[-1] - between[-1]]])


def cells(x: Array, y: Array, values: Array, bar: ColourBar) -> list[Region]:
    """A flat cell round each value, and none round NaN. Neighbours of one colour in a row are joined."""
    xs, ys, bands = cell_edges(x), cell_edges(y), band_of(values, bar)
    regions = []
    for band, colour in enumerate(bar.colours):
        change = np.diff((bands == band).astype(int), axis=1, prepend=0, append=0)
        runs = zip(np.argwhere(change == 1), np.argwhere(change == -1), strict=True)
        boxes = [
            rectangle(xs[start], ys[row], xs[end] - xs[start], ys[row + 1] - ys[row]) for (row, start), (_, end) in runs
        ]
        regions.append(Region(boxes, colour, Pen(colour, 0.8)))  # the pen closes the seams
    return regions
