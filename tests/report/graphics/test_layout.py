"""A chart on its sheet: each mark lies where the ticks say that it does."""

from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from finopt.report.graphics.chart import Axis, Chart, Curve, Dots, Panel
from finopt.report.graphics.colours import MAIN
from finopt.report.graphics.layout import laid_out
from finopt.report.graphics.picture import Picture
from finopt.report.graphics.scene import WIDTH, Pen, Target, Text, Window


def of_kind(scene, kind):
    return [item for item in scene.items if isinstance(item, kind)]


@pytest.mark.parametrize("log", [False, True])
def test_a_dot_lies_at_the_ticks_of_its_values(log):
    dots = Dots(np.array([1.0, 100, 1000 if log else 400]), np.array([-0.2, 0.4, 0.8]), MAIN, 3, tips="abc")
    scene = laid_out(Chart(Axis("y"), [Panel(Axis("x", log=log), [dots])]))
    texts, targets = ({item.text: item for item in of_kind(scene, kind)} for kind in (Text, Target))
    assert (targets["b"].x, targets["b"].y) == pytest.approx((texts["100"].x, texts["0.4"].y))
    assert targets["a"].y == pytest.approx(texts["−0.2"].y)
    assert targets["a"].x < targets["b"].x and targets["a"].y > targets["b"].y  # y runs down the sheet


def test_a_curve_is_broken_where_it_has_no_value():
    curve = Curve(np.arange(7.0), np.array([1, 2, np.nan, 3, 4, 5, np.inf]), Pen(MAIN))
    (window,) = of_kind(laid_out(Chart(Axis("y"), [Panel(Axis("x"), [curve])])), Window)
    assert [len(stroke) for stroke in window.contents[0].strokes] == [2, 3]


NUMBERS = st.floats(-1e12, 1e12).map(lambda value: round(value, 15)) | st.just(np.nan)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=4), st.text(max_size=8), st.booleans())
def test_any_numbers_and_any_name_make_sound_svg(points, name, whole):
    x, y = np.array(points).T
    chart = Chart(Axis("y"), [Panel(Axis("x", whole=whole), [Curve(x, y, Pen(MAIN), name, dots=3)])])
    svg = ElementTree.fromstring(Picture("any", name, chart).svg)
    assert not any("nan" in element.get("d", "") for element in svg.iter())
    assert all(0 <= text.x <= WIDTH and 0 <= text.y <= chart.height for text in of_kind(laid_out(chart), Text))
