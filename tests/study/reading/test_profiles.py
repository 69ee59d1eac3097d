"""A fin's profile in shares, percent or lengths."""

import numpy as np
import pytest

import finopt
from tests.helpers import WALL, changed, refusal
from tests.study.tables import spreadsheets
from tests.study.tables.spreadsheets import PROFILE, points, profile

saved = spreadsheets.saved
IN_MM = [[0, 2], [8, 1.4], [16, 1], [20, 0.8]]  # of the wall's fins, which are 20 mm by 2 mm


@pytest.mark.parametrize(
    "rows",
    [
        [["x (mm)", "thickness (mm)"], *IN_MM],
        [["Dimensions in mm"], ["x", "t"], *IN_MM],
        [["Thickness [mm]", "Distance from root [cm]"], *([t, x / 10] for x, t in IN_MM[::-1])],
        [["Position (%)", "Thickness (%)"], [0, 100], [40, 70], [80, 50], [100, 40]],
        [[0, 100], [40, 70], [80, 50], [100, 40]],
    ],
    ids=lambda rows: str(rows[0]),
)
def test_a_profile_in_a_file(saved, rows):
    np.testing.assert_allclose(points(profile(saved(rows))), PROFILE)
    assert finopt.load(profile(saved(rows))).warnings == ()


def test_a_profile_typed_in_millimetres():
    typed = [[f"{x} mm", f"{t} mm"] for x, t in IN_MM]
    np.testing.assert_allclose(points(changed(WALL, fins__profile=typed)), PROFILE)
    (warning,) = finopt.load(changed(WALL, fins__profile=typed, fins__length="30 mm")).warnings
    assert "its fins.length of 20 mm is scaled" in warning
    assert "lengths and shares" in refusal(WALL, fins__profile=[*typed[:3], [1, 0.4]])
    assert "Lengths need a unit" in refusal(WALL, fins__profile=IN_MM)


def test_a_profile_names_its_columns_and_its_file_alone_will_do(saved):
    path = saved([["a", "b", "c"], *([t, 9, x] for x, t in PROFILE)])
    assert "columns: {COLUMN: position}" in refusal(profile(path))
    np.testing.assert_allclose(points(profile(path, columns={"c": "position", "a": "thickness"})), PROFILE)
    np.testing.assert_allclose(points(changed(WALL, fins__profile=str(saved(PROFILE)))), PROFILE)
