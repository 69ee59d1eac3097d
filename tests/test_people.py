"""What people read: plain words, notebooks, spreadsheets and inches."""

import csv
import io
import json
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from openpyxl import load_workbook

import finopt
from finopt.report.decimals import formatted
from tests.helpers import HEATSINK, NATURAL, PIPE, SINK, WALL, WALL_HEAT, between, changed

PART = changed(SINK, load={"power": "40 W", "width": "20 mm", "length": "20 mm"}, fins__count=between(6, 20))
PART |= {"objectives": [{"minimize": "mass"}], "constraints": ["source_temperature <= 55 degC"]}
CODE_WORD = re.compile(r"\b(?:fins|base|load)\.[a-z]+|\b[a-z]+_(?:rate|temperature|drop|resistance|6063)\b")


def test_the_terminal_and_the_figures_use_plain_words(cli):
    text = cli("run", PART, "--out", "out").stdout
    figures = "".join(path.read_text("utf-8") for path in Path("out/figures").glob("*.svg"))
    labels = " ".join(re.findall(r"<text[^>]*>([^<]*)", figures))
    assert "hottest part" in text
    assert "fin height" in labels
    assert CODE_WORD.findall(text.partition("Files in")[0].partition("Warning")[0] + labels) == []
    assert "source_temperature" in Path("out/pareto.csv").read_text("utf-8")


def test_the_verdict_answers_four_questions_in_the_digits_that_the_model_supports(cli):
    text = cli("run", PART).stdout
    assert re.search(r"(?s)For the least mass:.*How hot:.*How sure:.*Assumed:", text)
    assert not re.search(r"\d\.\d\d+ °C", text)


def test_inches_keep_watts_and_celsius(cli):
    text = cli("run", changed(SINK, units="inch", fins__length="25.4 mm")).stdout
    assert re.search(r"(?s) 1 in high.*70 °C.* CFM", text)
    assert not re.search(r"Btu|°F| mm", text)


def test_a_sweep_as_xlsx_holds_numbers_and_keeps_names_as_text(cli):
    metal = {"name": "=1+1", "conductivity": 237}
    cli("sweep", changed(WALL, material=[metal, "copper"]), "--format", "xlsx", "--out", "out")
    head, first, _ = load_workbook("out/sweep.xlsx").active.iter_rows()
    cells = {name.value: cell for name, cell in zip(head, first, strict=True)}
    assert cells["heat_rate [W]"].value == pytest.approx(WALL_HEAT, rel=1e-5)
    assert cells["base_temperature [°C]"].value == pytest.approx(95)
    assert (cells["material"].value, cells["material"].data_type) == ("=1+1", "s")


def test_the_front_is_the_same_in_csv_and_xlsx(cli):
    cli("run", HEATSINK, "--out", "out")
    head, *rows = csv.reader(io.StringIO(Path("out/pareto.csv").read_text("utf-8")))
    sheet_head, *sheet = load_workbook("out/pareto.xlsx").active.values
    column = head.index("mass [g]")
    assert list(sheet_head) == head
    assert [row[column] for row in sheet] == pytest.approx([float(row[column]) for row in rows], rel=1e-9)


def test_columns_are_formatted_as_python_would():
    random = np.random.default_rng(0)
    edges = [0.0, -0.0, 1e-4, 9.9999999995e-5, 9999999999.5, 1e10, 0.1 + 0.2, 1.0000000005, np.inf, 5e-324, 1e300]
    columns = [
        random.normal(size=20_000) * 10.0 ** random.integers(-30, 30, 20_000),
        random.integers(-(10**6), 10**6, 5000) / 1000,
        np.array([*edges, *10.0 ** np.arange(-12, 13)]),
    ]
    for column in columns:
        texts = [row.tobytes().replace(b"\0", b"") for row in np.array(formatted(column)).T]
        assert texts == [b"%.10g" % value for value in column]


def test_a_result_saves_what_the_command_writes(cli):
    cli("run", PART, "--out", "out")
    saved = finopt.optimize(finopt.load("study.yaml")).save("saved")
    theirs = {path.relative_to("out") for path in Path("out").rglob("*.*")}
    assert {path.relative_to("saved") for path in saved} == theirs
    first, second = (json.loads(Path(folder, "result.json").read_text("utf-8")) for folder in ("out", "saved"))
    assert first["best"] == second["best"]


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
    drawn = plan.axes[0].dataLim
    assert drawn.height < 6 * drawn.width
    assert any("6000" in text.get_text().replace(",", "") for text in plan.axes[0].texts)


def test_the_best_of_each_competing_metal_is_shown(cli):
    study = changed(PART, convection=NATURAL, load__power="15 W", material=["aluminum_6063", "copper"])
    cli("run", study | {"constraints": ["source_temperature <= 90 degC"]}, "--out", "out")
    assert "copper" in Path("out/report.html").read_text("utf-8")
