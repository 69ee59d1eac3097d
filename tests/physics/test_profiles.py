"""The quick ways to a sliced fin's conductance, against the plain ladder."""

import numpy as np
import pytest

from finopt.physics import profiles

TABLES = [
    [[0, 1], [0.3, 0.5], [0.7, 0.6], [1, 0.2]],
    [[0, 1], [0.2, 0.4], [1, 0]],
    [[0, 1], [0.4, 1], [0.41, 0.02], [1, 0.2]],
    [[0, 1], [0.1, 9], [1, 1]],
]


@pytest.mark.parametrize("designs", [1, 3, 500])
@pytest.mark.parametrize("points", TABLES, ids=str)
def test_every_way_gives_the_ladders_conductance(points, designs):
    slices = profiles.sliced(np.array(points, float))
    run = np.diff(slices.cuts)[:, None] * np.linspace(1, 3, designs)
    slenderness, faces = run * slices.inverse_square[:, None], run * slices.mean[:, None]
    tip_area = np.full(designs, 0.01 * points[-1][1] ** 2)
    fin = profiles.SlicedFin(slenderness, faces, tip_area)
    for h in (np.geomspace(1e-12, 1e-2, 5), np.geomspace(0.1, 1e8, 23)):  # the second needs further pieces
        exact, _ = profiles.ladder(slenderness[:, None] / 2, faces[:, None] * h[:, None], h[:, None] * tip_area)
        np.testing.assert_allclose(fin.conductance(h[:, None], np.array(2.0)), exact, rtol=1e-9)
        np.testing.assert_allclose(fin.conductance(h[3], np.array(2.0)), exact[3], rtol=1e-9)
