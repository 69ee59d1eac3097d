"""Bands of colour cover the places that have their values."""

import numpy as np
import pytest
from matplotlib.path import Path

from finopt.report.graphics import fields
from finopt.report.graphics.colours import INFERNO


def test_the_contours_of_a_cone_are_circles_round_its_peak():
    x, y = np.linspace(0, 10, 101), np.linspace(0, 20, 201)
    cone = 12 - np.hypot(x - 5, y[:, None] - 14)
    bar = fields.colour_bar("", 0, 12, INFERNO, most=6)
    assert bar.levels.tolist() == [0, 2, 4, 6, 8, 10, 12]
    *_, second, top = fields.contours(x, y, cone, bar)
    for region, radius in ((top, 2), (second, 4)):
        assert np.hypot(*(region.polygons[0] - (5, 14)).T) == pytest.approx(radius, rel=0.01)
    assert top.fill == INFERNO.split()[-1]


def test_each_cell_has_the_colour_of_its_value_and_nan_has_none():
    x, y, values = np.array([1.0, 2, 5]), np.array([10.0, 20]), np.array([[0, 0.5, 2], [1.5, np.nan, 0]])
    regions = fields.cells(x, y, values, fields.colour_bar("", 0, 2, "#000000 #ffffff", most=2))

    def colours(point):
        return [each.fill for each in regions for box in each.polygons if Path(box).contains_point(point)]

    black, white = ["#000000"], ["#ffffff"]
    assert [[colours((across, up)) for across in x] for up in y] == [[black, black, white], [white, [], black]]
