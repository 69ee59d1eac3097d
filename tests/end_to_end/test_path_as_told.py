"""What people read and get of a study with a pad, a board, a bought sink, no sink or a box."""

import json
import re

import pytest

import finopt
from finopt import pipeline
from finopt.report import figures, verdict
from finopt.study.writing import as_yaml
from tests.helpers import changed
from tests.paths import BOUGHT, FINNED, NEEDED, ON_A_BOARD, OUTDOORS, PATHS

SLIPS = re.compile(r"\b(nan|inf|None)\b")


def answers(study):
    return dict(verdict.answers(pipeline.solve(finopt.load(study))))


@pytest.mark.parametrize("name", PATHS)
def test_every_output_is_whole(name, cli, tmp_path):
    study = finopt.load(PATHS[name])
    (tmp_path / "study.yaml").write_text(as_yaml(study), encoding="utf-8")
    for command in ("run", "sweep"):
        assert not SLIPS.search(cli(command, "study.yaml", "--out", command).stdout)
        assert not SLIPS.search((tmp_path / command / "report.html").read_text("utf-8"))
    saved = json.loads((tmp_path / "run/result.json").read_text("utf-8"))
    has_fins = study.sink_kind == "finned"
    assert ("best.dxf" in saved["files"]) == ("figures/drawing_plan.svg" in saved["files"]) == has_fins
    assert (saved["best"]["fin_efficiency"] is not None) == has_fins

    result, again = finopt.optimize(study), finopt.optimize(finopt.load(tmp_path / "run/best.yaml"))
    assert again.best[study.headline] == pytest.approx(result.best[study.headline])
    assert "<svg" in result._repr_html_()
    assert result.figure("heat_path").axes


def test_the_path_is_drawn_with_its_temperatures():
    """18 W divide between 9 K/W of board, and 0.6 + 0.3 + 2.5 K/W: 13.06 W take the second way."""
    (picture,) = figures.of_run(pipeline.solve(finopt.load(BOUGHT)), "heat_path")
    for text in ("74.4 °C", "66.6 °C", "62.7 °C", "30.0 °C", "4.94 W", "13.1 W × 2.5 K/W"):
        assert text in picture.svg


def test_a_wall_that_faces_the_tips_is_drawn_to_scale_unless_it_is_far():
    near, far = (
        figures.of_run(pipeline.solve(finopt.load(study)), "drawing_section")[0]
        for study in (PATHS["under a lid"], changed(PATHS["under a lid"], convection__clearance="500 mm"))
    )
    assert "clearance" in near.svg
    assert ["nearer than it is" in each.caption for each in (near, far)] == [False, True]
    assert far.shows.height < 1.5 * near.shows.height


def test_a_bare_study_is_told_the_resistance_and_whether_its_board_will_do():
    assert "A sink of 3.54 K/W or less" in answers(NEEDED)["What is needed"]  # 80 / 18 − 0.9
    assert "give the part's board_resistance" in answers(NEEDED)["Without a sink"]
    assert answers(ON_A_BOARD)["Without a sink"] == "The board alone will not do. The junction would be 192 °C."
    assert answers(changed(ON_A_BOARD, load__power="5 W"))["What is needed"].startswith("No sink.")


def test_the_catalogue_rating_that_is_told_will_do():
    study = changed(NEEDED, constraints=["junction_temperature <= 70 degC"])
    rating = float(re.search(r"look for ([\d.]+)", answers(study)["What is needed"])[1])
    hot = finopt.evaluate(finopt.load(study | {"sink": {"resistance": rating, "rise": "75 K"}})).junction_temperature
    assert 69.7 < hot[0] - 273.15 <= 70


@pytest.mark.parametrize("name", ["needed", "needed, on a board", "needed, in a box and in cases"])
def test_the_size_that_is_told_will_do_and_a_much_smaller_one_will_not(name):
    sizes = pipeline.solve(finopt.load(PATHS[name])).need.sizes
    airs = {"still_air": "natural", "breeze": {"model": "forced", "velocity": "2 m/s", "duct": "open"}}
    for air, convection in airs.items():
        size = sizes[air]
        for scale, passes in ((1, True), (0.7, False)):
            side = f"{scale * size.side} m"
            sink = {
                "base": {"width": side, "length": side, "thickness": f"{size.base_thickness} m"},
                "fins": {
                    "shape": "rectangular",
                    "count": round(scale * size.fin_count),
                    "length": f"{scale * size.fin_length} m",
                    "thickness": f"{size.fin_thickness} m",
                },
                "material": "aluminum_6063",
                "finish": "anodized",
                "convection": convection,
            }
            assert finopt.evaluate(finopt.load(PATHS[name] | sink)).feasible[0] == passes


def test_it_is_said_when_no_sink_can_do_it():
    with pytest.raises(finopt.InfeasibleError, match="No sink can do it"):
        finopt.optimize(finopt.load(changed(NEEDED, load__power="90 W")))  # 81 K are gone before the sink
    assert answers(changed(NEEDED, load__power="86 W"))["How large"].count("no such sink") == 2


def test_a_sink_is_shown_beside_what_is_allowed():
    assert "The sink has 2.5 K/W, and the limits allow 7.88 K/W." in answers(BOUGHT)["How hot"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("bought for still air", ["maker", "still air", "board"]),
        ("a pad and a board", ["pad", "board"]),
        ("in a box outdoors", ["box", "sun", "sky"]),
        ("a wall of a box", ["wall of a sealed box", "sun", "sky"]),
        ("under a lid", ["lid", "radiation", "8 mm"]),
        ("downstream", ["upstream"]),
    ],
)
def test_what_is_in_play_is_named(name, words):
    assumed = answers(PATHS[name])["Assumed"]
    assert [each for each in words if each not in assumed] == []


def test_pulses_in_the_sun_are_drawn_up_to_their_peak():
    pulsed = changed(
        FINNED, load__pulse={"duration": "20 s", "period": "200 s"}, ambient=OUTDOORS, finish="black paint"
    )
    findings = pipeline.solve(finopt.load(pulsed))
    peak = findings.details.pulses.temperature.values.max()
    assert peak == pytest.approx(findings.best["junction_temperature"], abs=0.1)
