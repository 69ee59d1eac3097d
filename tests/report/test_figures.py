"""The figures of a run, by name."""

import pytest
from matplotlib.figure import Figure

import finopt
from tests.helpers import HEATSINK, PIPE, changed


def test_a_result_gives_its_figures_and_shows_itself():
    result = finopt.optimize(finopt.load(HEATSINK, {"name": "<b>mine</b>"}))
    assert isinstance(front := result.figure("front"), Figure)
    assert {front.axes[0].get_xlabel(), front.axes[0].get_ylabel()} == {"heat [W]", "mass [g]"}
    with pytest.raises(finopt.StudyError, match="drawing_section"):
        result.figure("map")
    assert "44.4 W" in result._repr_html_()
    assert "<b>mine" not in result._repr_html_()


def test_a_long_thin_tube_is_drawn_with_a_break():
    fins = {"shape": "rectangular", "count": 6, "length": "10 mm", "thickness": "1 mm"}
    plan = finopt.optimize(finopt.load(changed(PIPE, fins=fins, base__length="6 m"))).figure("drawing_plan")
    drawn = max((patch.get_path().get_extents() for patch in plan.axes[0].patches), key=lambda box: box.height)
    assert drawn.height < 4 * drawn.width
    assert any("6000" in text.get_text().replace(",", "") for text in plan.axes[0].texts)
