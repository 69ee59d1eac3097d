"""Tables with titles, notes, several curves or damage: the clean result or a refusal, never another number."""

import datetime
from pathlib import Path

import numpy as np
import pytest

import finopt
from finopt.study.tables.rows import read_sheet
from tests.helpers import refusal
from tests.study.tables import spreadsheets
from tests.study.tables.spreadsheets import (
    BTU,
    DAMAGE,
    FULL,
    HEAD,
    PROFILE,
    H,
    as_text,
    cases,
    fan,
    points,
    profile,
    save_book,
    table,
)

saved = spreadsheets.saved
SLOW = [[0, 79], [3, 65], [6, 47], [9, 36], [14, 0]]
UNITS = {"flow_unit": "CFM", "pressure_unit": "Pa"}
GERMAN = [[p, q] for q, p in FULL]
BESIDE = [[*a, *b] for a, b in zip(FULL, [*SLOW, ["", ""]], strict=True)]
BY_SPEED = [*([9000, *p] for p in FULL), *([5400, *p] for p in SLOW)]


READ = {
    "title with numbers": ([["Test 3", "25 C", "1013 hPa"], HEAD, *FULL], {}),
    "title of bare numbers": ([[4028, 12], HEAD, *FULL], {}),
    "title and no header": ([["Test 3", "25 C", "1013 hPa"], *FULL], UNITS),
    "title cut by a comma": ([["Fan 4028", "12 V"], *FULL], UNITS),
    "ratings above": ([["Model", "Volts", "rpm"], ["A", 12, 9000], ["B", 24, 9000], [], HEAD, *FULL], {}),
    "ratings below": ([HEAD, *FULL, [], ["Volts", "Speed"], [12, 9000]], {}),
    "footer": ([HEAD, *FULL, ["Measured at 25 C", "1013 hPa"]], {}),
    "footer with a bare number": ([HEAD, *FULL, ["Rated voltage", 12]], {}),
    "footer set apart": ([HEAD, *FULL, [], ["Speed", 9000]], {}),
    "a date below": ([HEAD, *FULL, [datetime.date(2024, 3, 1)]], {}),
    "a row of totals": ([["", *HEAD], *([n, *p] for n, p in enumerate(FULL)), ["Total", 74, 685]], {}),
    "line breaks in cells": ([["Flow\n(CFM)", "Pressure\n(Pa)"], *FULL], {}),
    "a row of units": ([["Pressure", "Flow"], ["Pa", "CFM"], *GERMAN], {}),
    "units in the title": ([["Flow in CFM and pressure in Pa"], ["Q", "P"], *FULL], {}),
    "a number in a heading": ([["Airflow at 100% PWM (CFM)", "Fan 40x10 (Pa)"], *FULL], {}),
    "German": ([["Druck", "Luftmenge"], *GERMAN], UNITS),
    "Japanese": ([["静圧 [Pa]", "風量 [CFM]"], *GERMAN], {}),
    "x and y": ([["x", "y"], *FULL], UNITS),
    "an index": ([["", "flow", "pressure"], *([n, *p] for n, p in enumerate(FULL))], UNITS),
    "an index headed #": ([["#", *HEAD], *([n, *p] for n, p in enumerate(FULL))], {}),
    "a header on every page": ([HEAD, *FULL[:3], ["Page 2"], HEAD, *FULL[3:]], {}),
    "one speed": ([["RPM", *HEAD], *BY_SPEED[:6]], {}),
    "total pressure beside": ([[*HEAD, "Total pressure (Pa)"], *([q, p, p + q] for q, p in FULL)], {}),
    "two units": ([[*HEAD, "Pressure (mmH2O)"], *([q, p, round(p / 9.81, 1)] for q, p in FULL)], {}),
    "headings chosen": ([["Paine", "Virtaus"], *GERMAN], UNITS | {"flow_column": "virtaus", "pressure_column": 1}),
}


@pytest.mark.parametrize(("rows", "keys"), cases(READ))
def test_a_dressed_curve_is_read(saved, rows, keys):
    np.testing.assert_allclose(points(fan(saved(rows), **keys)), FULL)


REFUSED = {
    "unknown headings": ([["Paine", "Virtaus"], *GERMAN], ["Paine", "flow_column"]),
    "an index for a flow": ([["Point", "Pressure"], *([n, p] for n, (_, p) in enumerate(FULL))], ["flow_column"]),
    "a speed for a flow": ([["V (m/s)", "Pressure"], *FULL], ["flow_column"]),
    "a multiplier": ([["Flow (x10 CFM)", "Pressure"], *FULL], ["multiplier"]),
    "a power of ten": ([["Flow [10⁻³ m³/s]", "Pressure"], *FULL], ["multiplier"]),
    "a multiplier below": ([["Flow", "Pressure"], ["CFM", "Pa x 10"], *FULL], ["multiplier"]),
    "words for the last flow": ([HEAD, *FULL[:-1], ["free air", 0]], ["line 7"]),
    "a note inside": ([HEAD, *FULL[:3], ["stall"], *FULL[3:]], ["line 5"]),
    "a working point": ([HEAD, *FULL, [], ["Operating point"], [12, 40]], ["line 9"]),
    "an unlabelled one": ([HEAD, *FULL, [12, 40]], ["line 8", "off the curve"]),
    "numbered columns": ([[0, 1], *FULL], ["line 1"]),
    "stacked with nothing between": ([HEAD, *FULL, [], *SLOW], ["several", "from line 2", "from line 9"]),
}


@pytest.mark.parametrize(("rows", "words"), cases(REFUSED))
def test_what_is_not_understood_is_asked(saved, rows, words):
    message = refusal(fan(saved(rows), **UNITS))
    assert all(word in message for word in words), message


SEVERAL = {
    "pairs side by side": ([["12 V", "", "7 V", ""], HEAD * 2, *BESIDE], "pressure_column", "7 V"),
    "one flow": (
        [["Flow (CFM)", "Full (Pa)", "Slow (Pa)"], *([q, 220 - 9 * q, p] for q, p in SLOW), [24, 0, ""]],
        "pressure_column",
        "Slow",
    ),
    "a merged heading": (
        [[*HEAD, ""], ["", "12 V", "7 V"], *([q, 3 * p, p] for q, p in SLOW)],
        "pressure_column",
        "7 V",
    ),
    "stacked": ([["12 V"], HEAD, *FULL, ["7 V"], HEAD, *SLOW], "curve", "7 V"),
    "stacked under one header": ([HEAD, ["12 V"], *FULL, ["7 V"], *SLOW], "curve", "7 V"),
    "stacked under comments": ([HEAD, ["# fast"], *FULL, ["# slow"], *SLOW], "curve", "slow"),
    "a column of speeds": ([["RPM", *HEAD], *BY_SPEED], "curve", "5400"),
    "speeds sorted by flow": ([["RPM", *HEAD], *sorted(BY_SPEED, key=lambda row: row[1])], "curve", "5400"),
}


@pytest.mark.parametrize(("rows", "key", "name"), cases(SEVERAL))
def test_several_curves_are_named_and_the_study_chooses(saved, rows, key, name):
    message = refusal(fan(saved(rows)))
    assert all(word in message for word in ("several curves", name, f"with {key}")), message
    np.testing.assert_allclose(points(fan(saved(rows), **{key: name})), SLOW)
    assert "'nonesuch'" in refusal(fan(saved(rows), **{key: "nonesuch"}))


def test_sheets(tmp_path):
    path = save_book(tmp_path / "a.xlsx", hidden=[HEAD, *SLOW], notes=[["About"]], shown=[HEAD, *FULL])
    np.testing.assert_allclose(points(fan(path)), FULL)
    path = save_book(tmp_path / "b.xlsx", fast=[HEAD, *FULL], slow=[HEAD, *SLOW])
    assert "'fast', 'slow'. Choose one with sheet" in refusal(fan(path))
    np.testing.assert_allclose(points(fan(path, sheet="Slow")), SLOW)
    path = save_book(tmp_path / "c.xlsx", hidden=[HEAD, *SLOW], shown=[HEAD, *[["=1+1", "=2*3"]] * 3])
    assert "formulas" in refusal(fan(path))


@pytest.mark.parametrize("damage", DAMAGE, ids=str)
@pytest.mark.parametrize(
    ("study", "head", "rows"), [(fan, HEAD, FULL), (table, ["N", "h"], H), (profile, ["x/L", "t/t0"], PROFILE)]
)
def test_a_damaged_row_is_refused_by_line(saved, damage, study, head, rows):
    for place in (0, 2, len(rows)):
        assert f"line {place + 2}" in refusal(study(saved([head, *rows[:place], damage, *rows[place:]])))


@pytest.mark.parametrize(
    "rows",
    [
        [["N", "h"], ["", "Btu/hr-ft2-F"], *H],
        [["N", "h"], ["[-]", "[Btu/(h·ft²·°F)]"], *H],
        [["h in Btu/hr-ft2-F"], ["N", "h"], *H],
        [["h in Btu/hr-ft2-F"], *H],
        [["Number of fins", "h"], *H, [], ["# h is in Btu/hr-ft2-F"]],
    ],
    ids=lambda rows: str(rows[:2]),
)
def test_the_unit_of_h_is_found_wherever_it_stands(saved, rows):
    np.testing.assert_allclose(points(table(saved(rows))), np.multiply(H, [1, BTU]), rtol=1e-6)
    assert "but the study says" in refusal(table(saved(rows), h_unit="W/m2K"))


@pytest.mark.parametrize(
    ("head", "keys", "words"),
    [
        ([["velocity", "h"]], {}, "count_column"),
        ([["gap", "h"]], {}, "count_column"),
        ([["Fins per inch", "h"]], {}, "count_column"),
        ([["Reynolds number", "h"]], {}, "count_column"),
        ([["N", "Nu"]], {}, "h_column"),
        ([["N", "Nu at 2 m/s"]], {}, "h_column"),
        ([["Fins per m", "h"]], {}, "count_column"),
        ([["Fins/cm", "h"]], {}, "count_column"),
        ([["N", "h (mm)"]], {}, "h_column"),
        ([["pitch (mm)", "h"]], {"against": "gap"}, "gap_column"),
        ([["N", "h"], ["", "Btu"]], {}, "h_unit"),
        ([["All in English units"], ["N", "h"]], {}, "h_unit"),
    ],
    ids=str,
)
def test_an_h_table_of_something_else_is_refused(saved, head, keys, words):
    assert words in refusal(table(saved([*head, *H]), **keys))


def test_h_at_several_speeds(saved):
    path = saved([["N", "1 m/s", "2 m/s"], *([n, h / 2, h] for n, h in H)])
    assert "'1 m/s', 3 '2 m/s'" in refusal(table(path))
    np.testing.assert_allclose(points(table(path, h_column="2 m/s", h_unit="W/m2K")), H)


def test_a_profile_between_a_title_and_a_note(saved):
    rows = [
        ["Rev", 2, 2024],
        ["x/L", "t/t0"],
        ["-", "-"],
        *([*p, "ok"] for p in PROFILE),
        ["Measured on 3 samples", "25 C"],
    ]
    np.testing.assert_allclose(points(profile(saved(rows))), PROFILE)


@pytest.mark.parametrize(
    "text",
    [
        "Static pressure (Pa) Air flow (CFM)\n220 0\n0 24",
        "Flow CFM Pressure Pa\n0 220\n24 0",
        "Flow (CFM) Static pressure (Pa)\n0 220\n24 0",
        'Flow (CFM),Pressure (Pa),note\n0,220,"\n24,0,"',
    ],
)
def test_text_that_is_hard_to_split(tmp_path, text):
    (tmp_path / "fan.txt").write_text(text)
    np.testing.assert_allclose(points(fan(tmp_path / "fan.txt")), [[0, 220], [24, 0]])


def test_a_printed_index_does_not_shift_the_columns(tmp_path):
    (tmp_path / "fan.txt").write_text("   pressure  flow\n0  220  0\n1  130  10\n2  0  24\n")
    assert "more numbers than the header" in refusal(fan(tmp_path / "fan.txt", **UNITS))


def read_rows(path):
    return [row for row in read_sheet(path).rows if not row.comment]


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("names", [["low", "tall"], ["SK 92 100", "P 60 40"]])
def test_a_table_of_names_and_one_number(tmp_path, separator, names):
    rows = [["name", "fins.length (mm)"], [names[0], 12.5], [names[1], 45.5]]
    comma = separator != ","
    (tmp_path / "stock.csv").write_text("# in stock\n" + as_text(rows, separator, comma), newline="")
    lengths = ["12,5", "45,5"] if comma else ["12.5", "45.5"]
    expected = [(2, rows[0]), (3, [names[0], lengths[0]]), (4, [names[1], lengths[1]])]
    assert [(row.line, row.cells) for row in read_rows(tmp_path / "stock.csv")] == expected
    assert [row.cells for row in read_rows(save_book(tmp_path / "stock.xlsx", about=[["x"]], stock=rows))] == rows


def test_the_terminal_and_the_report_say_what_was_read(cli, saved):
    path = saved([["Pressure <b> (Pa)", "Flow (CFM)"], *GERMAN, ["Rated voltage", 12]])
    shown = " ".join(cli("run", fan(path.name)).stdout.split())
    page = Path("results/study/report.html").read_text("utf-8")
    told = [path.name, "6 points", "flow [CFM] from column 2", "from 220 Pa at 0 CFM to 0 Pa at 24 CFM", "for a note"]
    assert [words for words in told if words not in shown or words not in page] == []
    assert "Pressure &lt;b&gt;" in page


@pytest.mark.parametrize(
    ("study", "head", "rows", "keys"),
    [
        (fan, ["Var1", "Var2"], FULL, UNITS),
        (fan, ["V1", "V2"], FULL[::-1], UNITS),
        (fan, ["Column A", "Column B"], FULL[::-1], UNITS),
        (fan, ["Virtaus", "Paine"], FULL, UNITS),
        (fan, ["Air", "Pa"], FULL, UNITS),
        (fan, ["CFM", "3000 rpm"], FULL, UNITS),
        (table, ["N", "U"], H, {}),
        (table, ["Lamellen", "h"], H, {}),
        (profile, ["a", "b"], PROFILE, {}),
    ],
    ids=lambda value: str(value)[:20] if isinstance(value, list) else "",
)
def test_headings_that_contradict_nothing_are_read_by_place_with_a_warning(saved, study, head, rows, keys):
    source = study(saved([head, *rows]), **keys)
    np.testing.assert_allclose(points(source), sorted(rows))
    assert "by its place" in " ".join(finopt.load(source).warnings)


def test_standard_cubic_feet_name_the_flow(saved):
    np.testing.assert_allclose(points(fan(saved([["Pa", "SCFM"], *GERMAN]))), FULL)


def test_a_title_that_puts_the_pressure_first(saved):
    for title, rows in [("Pressure (Pa) vs flow (CFM)", GERMAN[::-1]), ("Static pressure against airflow", GERMAN)]:
        assert "puts the pressure first" in refusal(fan(saved([[title], *rows]), **UNITS))
    assert "puts the pressure first" in finopt.load(fan(saved([["P-Q curve"], *FULL]), **UNITS)).warnings[0]


def test_columns_names_a_heading_or_passes_it_over(saved):
    path = saved([["Paine", "Virtaus"], *GERMAN])
    np.testing.assert_allclose(points(fan(path, columns={"Paine": "pressure", "Virtaus": "flow"}, **UNITS)), FULL)
    assert "Use one of: flow, pressure" in refusal(fan(path, columns={"Paine": "paine"}, **UNITS))
    path = saved([["a", "b", "c"], *([7, h, n] for n, h in H)])
    np.testing.assert_allclose(points(table(path, columns={"b": "h", 3: "count"})), H)
    path = saved([[*HEAD, "Old (Pa)"], *([q, p, p / 2] for q, p in FULL)])
    np.testing.assert_allclose(points(fan(path, columns={"Old (Pa)": None})), FULL)
