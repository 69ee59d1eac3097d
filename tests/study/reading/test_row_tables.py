"""Tables of parts, cases and samples as people keep them, against the same rows typed out in the study."""

import datetime

import pytest

import finopt
from tests.helpers import changed, refusal
from tests.study.tables import spreadsheets
from tests.study.tables.spreadsheets import FANNED, HEADERS, RECORDS, as_text, cases, rows_of, typed_out, with_rows

saved = spreadsheets.saved
PARTS, CASES, SAMPLES = RECORDS.values()
PART, CASE, SAMPLE = HEADERS.values()


def beside(header, records, **columns):
    """With more columns on the right, each with one value for every row."""
    return [[*header, *columns], *([*record, *columns.values()] for record in records)]


def renamed(records, *names):
    return [[name, *record[1:]] for name, record in zip(names, records, strict=True)]


def emptied(records, sign):
    return [[sign if cell == "" else cell for cell in record] for record in records]


HEADED = {
    "stock": [
        "name|base.width (mm)|fins.count|Fins.Height (mm)|fins.thickness [mm]|material",
        "name|base.width / mm|fins.count|fins.length, mm|fins.thickness in mm|material",
        "Part Number|Width (mm)|No. of Fins|Fin Height (mm)|Fin Thickness (mm)|Alloy",
        "part_no|width_mm|n_fins|fin_height_mm|fin_thickness_mm|material",
        "PartNumber|BaseWidth [mm]|FinCount|FinHeight [mm]|FinThk [mm]|Metal",
        "P/N|W mm|# fins|Fin length mm|Fin t mm|Material",
        "Profile|Base width (mm)|Number of fins|Height of fins (mm)|Thickness of the fin (mm)|Material",
        "Artikel|Breite [mm]|Rippenzahl|Rippenhöhe [mm]|Rippendicke [mm]|Werkstoff",
        "Model|Heatsink width (mm)|Fins (pcs)|fins.length_mm|Fin thickness/mm|Material",
        "|Width (mm)|Fins [-]|Fin height (mm)|Fin thickness (mm)|Material",
    ],
    "cases": [
        "name|ambient.temperature (°C)|load.power (W)|ambient.altitude (m)|convection.fan.speed (%)",
        "Scenario|Ambient temperature, °C|Heat load / W|Elevation in m|Fan %",
        "Condition|T_amb [degC]|P [W]|Altitude [m]|Speed [%]",
        "case|ambient_c|power_w|altitude_m|fan_speed_percent",
        "Operating point|Ta (℃)|Q (W)|Altitude (m)|Fan speed %",
        "Load case|Max. ambient (°C)|Power dissipation (W)|Altitude (m)|Fan (%)",
        "Mode|Temperature (°C)|TDP (W)|Altitude (m)|Fan speed (%)",
        "Name|Inlet air temp. (deg C)|Power|Altitude (m)|Fan speed (%)",
    ],
    "measured": [
        "name|load.power (W)|ambient.temperature (°C)|base_temperature (°C)|pressure_drop (Pa)",
        "Run|P (W)|T_amb (°C)|T_base (°C)|dp (Pa)",
        "Test|Heater power (W)|Room temp (°C)|Heat sink temperature (°C)|Δp (Pa)",
        "Test ID|Q [W]|Tamb [C]|Tbase [C]|Delta P [Pa]",
        "Sample|Input power, W|Ambient, °C|Base, °C|Pressure loss, Pa",
        "Run no.|power_W|T_in_C|T_sink_C|dP_Pa",
    ],
}


@pytest.mark.parametrize(("kind", "header"), [(kind, header) for kind in HEADED for header in HEADED[kind]])
def test_headings_in_peoples_words(saved, kind, header):
    study = finopt.load(with_rows(kind, saved([header.split("|"), *RECORDS[kind]])))
    assert rows_of(study) == rows_of(typed_out(kind))
    assert not [warning for warning in study.warnings if "table." in warning]


BARE = ["Part", "Width", "Fins", "Fin height", "Fin thickness", "Material"]
DRESSED = {
    "a title": ("stock", [["Acme extrusions", 2024], ["Fins"], [], PART, *PARTS]),
    "a row of units": ("stock", [BARE, ["", "mm", "", "mm", "mm", ""], *PARTS]),
    "units in brackets": ("stock", [BARE, ["[-]", "[mm]", "[pcs]", "[mm]", "[mm]", "[-]"], *PARTS]),
    "a labelled row of units": ("cases", [[h.split(" (")[0] for h in CASE], ["Unit", "°C", "W", "m", "%"], *CASES]),
    "units twice": ("cases", [CASE, ["", "-", "W", "m", "%"], *CASES]),
    "titles that set nothing": (
        "cases",
        [["Fan", 4028], ["Heater 2"], ["Fan: Acme"], ["Max power: 90 W"], CASE, *CASES],
    ),
    "units in the title": ("stock", [["All dimensions in mm"], BARE, *PARTS]),
    "units in a footer": ("stock", [BARE, *PARTS, [], ["Dimensions in mm"]]),
    "units in the cells": ("stock", [BARE, *([n, f"{w} mm", c, f"{h}mm", f"{t} mm", m] for n, w, c, h, t, m in PARTS)]),
    "each size twice": (
        "stock",
        [[*PART[:1], "Width", *PART[2:]], *([n, f'{w / 25.4:.3f}" ({w:.2f}mm)', *r] for n, w, *r in PARTS)],
    ),
    "a column in two units": ("stock", [[*PART, "Width (in)"], *([*p, round(p[1] / 25.4, 2)] for p in PARTS)]),
    "groups over headings": (
        "stock",
        [
            ["", "Base", "Fins", "", "", ""],
            ["Part", "Width (mm)", "Count", "Height (mm)", "Thickness (mm)", "Material"],
            *PARTS,
        ],
    ),
    "a distributor's columns": (
        "stock",
        beside(PART, PARTS, Supplier="Acme, Inc.", Link="https://example.com/a#b", Pricing=4.2, Stock=120, MOQ=10),
    ),
    "a catalogue's ratings": (
        "stock",
        beside(
            PART, PARTS, **{"Weight (g)": 300, "Thermal resistance (°C/W)": 1.2, "Height (mm)": 49, "Rth @ 200 LFM": 1}
        ),
    ),
    "a pitch beside the count": ("stock", beside(PART, PARTS, **{"Pitch (mm)": 8.7})),
    "a ditto mark": ("stock", [PART, PARTS[0], ["X-80C", '"', *PARTS[1][2:]], PARTS[2]]),
    "an index": ("stock", [["", *PART], *([n, *p] for n, p in enumerate(PARTS))]),
    "an index headed #": ("cases", [["#", *CASE], *([n, *p] for n, p in enumerate(CASES, 1))]),
    "a date and a note": ("measured", beside(SAMPLE, SAMPLES, Date=datetime.date(2024, 3, 1), Notes="fan #2, 12 V")),
    "an empty first column": ("cases", [["", *row] for row in (CASE, *CASES)]),
    "dashes": ("stock", [PART, *emptied(PARTS, "-")]),
    "n/a": ("cases", [CASE, *emptied(CASES, "n/a")]),
    "a header on every page": ("stock", [PART, PARTS[0], ["Page 1 of 2"], PART, *PARTS[1:]]),
    "a footer cut by a comma": ("stock", [PART, *PARTS, [], ["Source: Acme catalogue", "page 12"]]),
    "a footer with a number": ("stock", [PART, *PARTS, ["Prices as of", 2024]]),
    "a footer under cases": ("cases", [CASE, *CASES, [], ["Rev", 2, 2024], ["Checked by J. Doe"]]),
    "sub-headings": ("stock", [PART, ["Series A"], *PARTS[:2], [], ["Series B"], PARTS[2]]),
    "sub-headings among cases": ("cases", [CASE, ["Summer"], *CASES[:2], ["Faults"], CASES[2]]),
    "a count of the rows": ("stock", [PART, *PARTS, [], ["Count:", 3]]),
    "a total": ("stock", [PART, *PARTS, ["Total", 260, 40]]),
    "an average": ("measured", [SAMPLE, *SAMPLES, ["Avg", 50, 24.8, 50.8, 14.6], ["Std dev", 14, 0.4, 7.8, 0.1]]),
    "an average with no label": ("measured", [SAMPLE, *SAMPLES, ["", 50, 24.8, 50.75, 14.6]]),
    "a maximum": ("cases", [CASE, *CASES, ["Max", 45.5, 42.5, 3000, 100]]),
    "a row switched off": ("stock", [PART, *PARTS, ["# X-60", 60, 8, 20, 1, ""]]),
    "a header as a comment": ("cases", [["# " + CASE[0], *CASE[1:]], *CASES]),
    "cases in columns": ("cases", list(zip(CASE, *CASES, strict=True))),
}


@pytest.mark.parametrize(("kind", "rows"), cases(DRESSED))
def test_a_dressed_table_gives_the_rows_as_typed_out(saved, kind, rows):
    assert rows_of(with_rows(kind, saved(rows))) == rows_of(typed_out(kind))


@pytest.mark.parametrize(
    "dress", ["sub-headings", "a total", "a maximum", "a row switched off", "a footer with a number"]
)
def test_a_row_that_is_passed_over_is_named(saved, dress):
    kind, rows = DRESSED[dress]
    line = 2 if dress == "sub-headings" else 5
    assert f"line {line}" in " ".join(finopt.load(with_rows(kind, saved(rows))).warnings)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("stock", ["#1", "#2 wide", "#A-7"]),
        ("stock", ["0080", "6063", "1.50"]),
        ("stock", ["SK 92 100", "P 60 40", "Max 100"]),
        ("cases", ["# 1", "max", "average"]),
        ("cases", ["Altitude", "Note 2", "Rev B"]),
        ("measured", ["min", "max"]),
    ],
    ids=str,
)
def test_any_name_is_a_name(saved, kind, names):
    records = renamed(RECORDS[kind], *names)
    assert rows_of(with_rows(kind, saved([HEADERS[kind], *records]))) == rows_of(typed_out(kind, records))


def test_a_line_break_in_a_name(saved):
    path = saved([CASE, *renamed(CASES, "hot day\nin the cab", "b", "c")])
    assert rows_of(with_rows("cases", path)) == rows_of(
        typed_out("cases", renamed(CASES, "hot day in the cab", "b", "c"))
    )


def test_a_case_may_be_the_study_as_written(saved):
    records = [["nominal", "", "", "", ""], *CASES]
    assert rows_of(with_rows("cases", saved([CASE, *records]))) == rows_of(typed_out("cases", records))


@pytest.mark.parametrize(
    "alloy", [6061, "6061", "6061.0", "EN AW-6061", "AL6061-T6", "Aluminium alloy 6061 T6", "AA 6061"]
)
def test_an_alloy_by_its_number(saved, alloy):
    (_, part), *_ = rows_of(with_rows("stock", saved([PART, [*PARTS[0][:5], alloy], PARTS[1]])))
    assert part["material.conductivity"] == 167


@pytest.mark.parametrize(
    "setting",
    [["load.power (W)", 60], ["Power", 60, "W"], ["Heater power: 60 W"], ["# P = 60 W"], ["Rig 2", "Power", "60 W"]],
    ids=str,
)
@pytest.mark.parametrize("above", [True, False])
def test_a_setting_outside_the_table_holds_for_every_row(saved, setting, above):
    rows = [[name, *rest] for name, _, *rest in (SAMPLE, *SAMPLES)]
    study = finopt.load(with_rows("measured", saved([setting, [], *rows] if above else [*rows, [], setting])))
    assert rows_of(study) == rows_of(typed_out("measured", [[name, 60, *rest] for name, _, *rest in SAMPLES]))
    assert "For all of them: load.power 60 W" in study.tables[0].account


def test_a_value_in_a_title_that_is_not_understood_gets_a_warning(saved):
    rows = [["Bench test with 60W applied"], ["Sample", "T_base (°C)"], ["A", 50]]
    assert "If it matters" in " ".join(finopt.load(with_rows("measured", saved(rows))).warnings)


def test_what_was_read_names_every_column(saved):
    study = finopt.load(with_rows("stock", saved(beside(PART, PARTS, Supplier="Acme", Grade=7))))
    told = ["3 rows", "fins.length [mm] ('Fin height (mm)')", "for 2 of them", "Passed over: 'Supplier', 'Grade'"]
    assert [words for words in told if words not in study.tables[0].account] == []
    assert "under 'Grade' was passed over" in " ".join(study.warnings)


UNCLEAR = {
    "overall or of the fin": ("stock", 3, "Height (mm)", "fins.length"),
    "another language": ("stock", 3, "Hauteur (mm)", "fins.length"),
    "a slip": ("stock", 4, "Fin thikness (mm)", "fins.thickness"),
    "a metal": ("stock", 5, "Matériau", "material"),
    "a temperature": ("measured", 3, "TC1 (°C)", "base_temperature"),
    "of the base or the part": ("measured", 3, "T in °C", "base_temperature"),
    "a pulse width": ("cases", 4, "Fan PWM (%)", "convection.fan.speed"),
}


@pytest.mark.parametrize(("kind", "place", "heading", "key"), cases(UNCLEAR))
def test_an_unclear_column_gets_one_message_with_the_line_to_paste(saved, kind, place, heading, key):
    path = saved([[*HEADERS[kind][:place], heading, *HEADERS[kind][place + 1 :]], *RECORDS[kind]])
    (message,) = refusal(with_rows(kind, path)).splitlines()
    assert f'columns: {{"{heading}": ' in message
    assert rows_of(with_rows(kind, path, columns={heading: key})) == rows_of(typed_out(kind))
    assert f"Passed over: '{heading}'" in finopt.load(with_rows(kind, path, columns={heading: None})).tables[0].account


def test_columns_may_give_a_unit_and_go_by_number(saved):
    path = saved([["Tuote", "a", "b", "c", "d", "e"], *PARTS])
    named = {
        "Tuote": "name",
        "a": "base.width (mm)",
        3: "fins.count",
        "c": "fin height in mm",
        "d": "fins.thickness [mm]",
    }
    assert rows_of(with_rows("stock", path, columns=named | {"e": "material"})) == rows_of(typed_out("stock"))
    assert "has no column 'z'" in refusal(with_rows("stock", path, columns=named | {"z": None}))
    assert "not one key" in refusal(with_rows("stock", path, columns=named | {"e": "height"}))


REFUSED = {
    "a fraction of a fin": ("stock", [PART, PARTS[0], ["b", 80, 8.5, 35, 1]], ":3: fins.count"),
    "no unit": ("stock", [BARE, *PARTS], ":2: fins.length: 35 needs a unit. Put it in the heading"),
    "a unit of something else": ("stock", [["name", "fins.length (kg)"], ["a", 3]], "measures a mass"),
    "an error value": ("stock", [PART, PARTS[0], ["b", 80, "#REF!", 35, 1]], ":3: fins.count: '#REF!'"),
    "words for a number": ("cases", [CASE, *CASES, ["worst", "TBD"]], ":5: ambient.temperature"),
    "one name twice": ("stock", [PART, *renamed(PARTS, "a", "a", "b")], ":3: stock: 'a' is the name of an earlier"),
    "one key twice": ("cases", beside(CASE, CASES, **{"Heat load (W)": 9}), "gives load.power twice"),
    "a mistyped key": ("stock", [["name", "fins.count", "fins.lenght (mm)"], ["a", 8, 45]], "mean length"),
    "no header": ("stock", PARTS, "no header"),
    "no rows": ("stock", [PART], "no rows"),
    "too many": ("stock", [PART[:3], *([f"p{n}", 80, 8] for n in range(2001))], "1 to 2000 rows"),
    "two powers in a cell": ("cases", [CASE, ["a", 25, "10/20 W"]], "a fraction or two values"),
    "a metal as a sub-heading": ("stock", [PART[:5], ["Copper"], PARTS[1][:5]], "line 2, 'Copper', seems to hold"),
    "a power as a sub-heading": ("cases", [CASE[:2], ["a", 30], ["At 60 W"], ["b", 35]], "line 3"),
    "a share for a power": ("cases", [["Case", "Power %"], ["half", 50]], "may matter"),
    "an outline for a shape": ("stock", beside(PART, PARTS, Shape="Square, Fins"), "columns: {7: null}"),
    "only the overall height": ("stock", [["Part", "Overall height (mm)", "Fins"], ["a", 40, 9]], "the fins' own"),
    "sizes in one cell": ("stock", beside(PART, PARTS, Size="80 x 100"), "several sizes in a cell"),
    "a limit on what": ("cases", beside(CASE, CASES, **{"Limit (°C)": 90}), "max source_temperature"),
    "a rated power": ("stock", beside(PART, PARTS, **{"Power (W)": 20}), "the maker's rating"),
    "a result among cases": ("cases", beside(CASE, CASES, **{"T_base (°C)": 80}), "max base_temperature"),
    "a second table": ("cases", [CASE, *CASES, [], ["Case", "Power (W)", "Ambient (°C)"], ["b", 30, 50]], "line 6"),
}


@pytest.mark.parametrize(("kind", "rows", "words"), cases(REFUSED))
def test_a_refusal_names_its_cause(saved, kind, rows, words):
    assert words in refusal(with_rows(kind, saved(rows)))


def test_a_part_that_lacks_a_size_is_refused_by_line(saved):
    study = changed(with_rows("stock", saved([PART, PARTS[0], ["b", 80, "", 35, 1]])), fins__count=None)
    assert ":3: fins: needs one of count" in refusal(study)
    study = finopt.load(with_rows("stock", saved([PART, PARTS[0], ["b", 80, 9, "-", 1]])))
    assert "fins.length is empty, and so the study's own, at line 3" in " ".join(study.warnings)


def test_decimal_commas_need_semicolons(tmp_path):
    (path := tmp_path / "parts.csv").write_text("name,fins.count,fins.length (mm)\na,8,45\nb,9,45,5")
    assert "line 3" in refusal(with_rows("stock", path))


def test_a_point_among_semicolons(tmp_path):
    path, whole = tmp_path / "cases.csv", [["high up", 25, 42, "3.000", ""]]
    path.write_text(as_text([CASE, *whole], ";"), "utf-8")
    assert "could mean 3000 or 3" in refusal(with_rows("cases", path))
    path.write_text(as_text([CASE, *CASES], ";", comma=True).replace("3000", "3.000"), "utf-8")
    assert rows_of(with_rows("cases", path)) == rows_of(typed_out("cases"))


def test_a_fault_in_five_hundred_rows_is_told_once(saved):
    rows = [[f"P{n}", 80, 10, 35, 1.5, "copper" if n < 3 else f"steel {n}"] for n in range(500)]
    (message,) = refusal(with_rows("stock", saved([PART, *rows]))).splitlines()
    assert ":5: material: 'steel 3'" in message
    assert message.endswith("Likewise at lines 6, 7, 8, 9, 10 and 491 more")


def test_a_part_may_be_listed_twice_and_a_sample_measured_twice(saved):
    assert rows_of(with_rows("stock", saved([PART, *PARTS, PARTS[0]]))) == rows_of(typed_out("stock"))
    path = saved([SAMPLE, *renamed(SAMPLES, "A", "A")])
    assert rows_of(with_rows("measured", path)) == rows_of(typed_out("measured", renamed(SAMPLES, "A", "A (2)")))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Limit", "base_temperature <= 90 °C"), ("constraints", "base_temperature <= 90 °C"), ("Max base temp (°C)", 90)],
)
def test_a_column_of_limits(saved, heading, cell):
    study = finopt.load(with_rows("cases", saved([[*CASE, heading], [*CASES[0], cell], CASES[1]])))
    assert [(each.case, each.name, each.limit) for each in study.constraints] == [
        ("hot day", "base_temperature", 363.15)
    ]


def test_a_heading_is_a_key_or_a_result_as_the_study_has_it(saved):
    path = saved([["Power (W)", "Base temperature (°C)"], [80, 65]])
    (by_power,) = finopt.load(with_rows("measured", path)).samples
    (by_temperature,) = finopt.load(changed(with_rows("measured", path), load="70 degC")).samples
    assert (by_power.study.values["load.power"], by_power.measured) == (80, {"base_temperature": 338.15})
    assert (by_temperature.study.values["load.temperature"], by_temperature.measured) == (338.15, {"heat_rate": 80})


def test_a_source_by_its_name_and_a_sample_by_its_part(saved):
    sources = [{"name": name, "power": 9, "width": "9 mm", "x": x} for name, x in [("Q1", "20 mm"), ("Q2", "60 mm")]]
    path = saved([["Part", "Q2 power (W)", "T_Q2 (°C)"], ["X-80", 20, 55]])
    study = changed(typed_out("stock"), load={"sources": sources}, measured=str(path))
    (sample,) = finopt.load(study).samples
    assert [sample.study.values[name] for name in ("fins.count", "load.sources.1.power")] == [10, 20]
    assert sample.measured == {"source_temperature.Q2": 328.15}


@pytest.mark.parametrize("heading", ["FPI", "Fins per inch", "Fin density (fins/in)"])
def test_fins_per_inch(saved, heading):
    (_, part), _ = rows_of(with_rows("stock", saved([["Part", heading], ["a", 4], ["b", 5]])))
    assert part["fins.pitch"] == 0.00635


def test_a_fan_that_is_on_or_off(saved):
    study = finopt.load(with_rows("cases", saved([["Case", "Fan", "Power (W)"], ["a", "on", 50], ["b", "Off", 10]])))
    assert [case.values["convection.fan.speed"] for _, case in study.cases] == [1, 0]


def test_rows_of_one_value_each_and_no_names(saved):
    (_, hot), (_, peak) = rows_of(with_rows("cases", saved([["Ambient (°C)", "Power (W)"], [45, ""], ["", 60]])))
    assert (hot["ambient.temperature"], hot["load.power"], peak["load.power"]) == (318.15, 40, 60)


@pytest.mark.parametrize(("heading", "cell"), [("Rated power (W)", 90), ("Fan setting", "slow"), ("Voltage", 12)])
def test_a_column_that_may_be_meant_is_not_passed_over_in_silence(saved, heading, cell):
    study = finopt.load(with_rows("cases", saved(beside(CASE, CASES, **{heading: cell}))))
    assert f"under '{heading}' was passed over" in " ".join(study.warnings)


def test_a_table_of_words_alone(saved):
    study = finopt.load(with_rows("cases", saved([["Case", "Cooling"], ["fan off", "natural"], ["breeze", "1 m/s"]])))
    assert [case.values["convection.model"] for _, case in study.cases] == ["natural", "forced"]


def test_the_winner_comes_from_the_file_and_the_terminal_says_so(cli, saved):
    path = saved([PART, *PARTS])
    shown = " ".join(cli("run", with_rows("stock", path.name)).stdout.split())
    assert f"Read {path.name}" in shown
    assert finopt.optimize(finopt.load(typed_out("stock"))).best["stock"] in shown


WARMING = [35.2, 41.5, 45.4, 47.8, 49.3, 50.2, 50.8, 51.1]


@pytest.mark.parametrize(
    "readings", [WARMING, WARMING[:3], [*WARMING, *[51.2] * 200], WARMING + WARMING[::-1]], ids=len
)
def test_a_warm_up_is_no_steady_sample(saved, readings):
    rows = [[60 * n, 25 + n % 3 / 10, reading] for n, reading in enumerate(readings)]
    assert "a log of a warm-up" in refusal(
        with_rows("measured", saved([["Time (s)", "T_amb (°C)", "T_base (°C)"], *rows]))
    )


def test_repeated_readings_are_samples(saved):
    path = saved([["Time", "T_base (°C)"], ["10:30", 45.1], ["10:40", 45.4], ["10:50", 45.9]])
    assert len(finopt.load(changed(FANNED, measured=str(path))).samples) == 3
