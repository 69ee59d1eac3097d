"""Operating cases, confidence, stock and measured samples."""

import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import finopt
from tests.helpers import NATURAL, SINK, between, changed, rate, refusal, solve

LIMIT = 363.15
LIGHTEST = changed(
    SINK,
    fins__count=between(4, 20),
    fins__length=between("5 mm", "60 mm"),
    load={"power": 30},
    convection={"model": "constant", "h": 14},
    objectives=["minimize mass"],
    constraints=["source_temperature <= 90 C"],
)
FAN = {"model": "forced", "fan": {"max_flow": "30 m3/h", "max_pressure": 40}}
BLOWN = changed(LIGHTEST, convection=FAN, load__power=90, finish="anodized")
CASES = [
    {"name": "hot day", "ambient.temperature": "40 C", "convection.fan.speed": "80 %"},
    {"name": "stopped", "convection": NATURAL, "load.power": 25},
]
PARTS = [
    {"name": "low", "fins.count": 9, "fins.length": "4 mm", "fins.thickness": "1.5 mm"},
    {"name": "tall", "fins.count": 8, "fins.length": "45 mm", "fins.thickness": "1.2 mm"},
    {"name": "dense", "fins.count": 13, "fins.length": "30 mm", "fins.thickness": "1.6 mm"},
    {"name": "crammed", "fins.count": 90, "fins.length": "30 mm", "fins.thickness": "1 mm"},
]
CUT = changed(LIGHTEST, fins={"shape": "rectangular"}, base__length=between("20 mm", "150 mm"))
SAMPLE = {"fins.count": 10, "fins.length": "30 mm"}


def run(cli, study, *more):
    return json.loads(cli("run", study, "--json", *more).stdout)


def least(studies, grid, free, ends):
    """The least mass that meets the limit in every study: bisection on `free`, at every point of `grid`."""
    studies = [finopt.load(study) for study in studies]
    low, high = (np.full(len(next(iter(grid.values()))), end) for end in ends)

    def holds(value):
        return np.all(
            [finopt.evaluate(study, grid | {free: value}).source_temperature <= LIMIT for study in studies], 0
        )

    for _ in range(24):
        good = holds(middle := (low + high) / 2)
        low, high = np.where(good, low, middle), np.where(good, middle, high)
    return finopt.evaluate(studies[0], grid | {free: high}).mass.where(holds(high))


@pytest.mark.parametrize("method", ["scipy", "optuna"])
def test_every_case_holds_at_the_least_mass(method):
    each = [
        BLOWN,
        changed(BLOWN, ambient__temperature="40 C", convection__fan__speed=0.8),
        changed(BLOWN, convection=NATURAL, load__power=25),
    ]
    masses = least(each, {"fins.count": np.arange(4, 21)}, "fins.length", (0.005, 0.06))
    best = rate(BLOWN, cases=CASES, search={"method": method})
    assert (best["fins.count"], best["mass"]) == (4 + masses.idxmin(), pytest.approx(masses.min(), rel=1e-4))
    assert best["heat_rate"] == pytest.approx(90)


def test_each_case_is_shown_and_the_deciding_one_named(cli):
    study = changed(LIGHTEST, cases=[{"name": "cold", "ambient.temperature": "0 C"}, {"name": "hot", "load.power": 40}])
    text, found = cli("run", study, "--out", "out").stdout, json.loads(Path("out/result.json").read_text())
    assert [(case["case"], bool(case["decides"])) for case in found["cases"]] == [
        ("as written", False),
        ("cold", False),
        ("hot", True),
    ]
    assert found["cases"][2]["source_temperature"] == pytest.approx(LIMIT, abs=1e-3)
    assert all(
        "The case 'hot' decides" in each.replace("&#39;", "'")
        for each in (text, Path("out/report.html").read_text("utf-8"))
    )
    assert solve(study).cases.case.tolist() == ["as written", "cold", "hot"]
    rows = finopt.sweep(finopt.load(study))
    assert rows.feasible.tolist() == (298.15 + rows.temperature_rise * 40 / 30 <= LIMIT).tolist()


def test_a_case_that_cannot_be_met_is_named():
    with pytest.raises(finopt.InfeasibleError, match="in the case 'oven'"):
        solve(LIGHTEST, cases=[{"name": "oven", "ambient.temperature": "89 C"}])


def test_a_worn_fan_is_each_fan_of_a_list():
    fans = [FAN["fan"] | {"name": "a"}, {"name": "b", "max_flow": "50 m3/h", "max_pressure": 20}]
    slow = changed(BLOWN, convection__fan=[fan | {"speed": 0.7} for fan in fans])
    worn = changed(BLOWN, convection__fan=fans, cases=[{"convection.fan.speed": "70 %"}])
    assert rate(worn)["mass"] == pytest.approx(rate(slow)["mass"], rel=1e-5)


def test_weather_left_to_the_search_is_warned_of():
    assert any("cases" in each for each in solve(LIGHTEST, ambient__temperature=["25 C", "45 C"]).warnings)
    asked = solve(LIGHTEST, ambient__temperature=between("25 C", "80 C"), objectives=["maximize ambient.temperature"])
    assert not any("cases" in each for each in asked.warnings)


def test_one_uncertain_input_is_its_percentile():
    sure = rate(LIGHTEST, tolerances={"h": "20 %"}, confidence="95 %")
    assert sure["mass"] == pytest.approx(rate(LIGHTEST, convection__h=14 * 0.82)["mass"], rel=3e-3)


@pytest.mark.parametrize("confidence", [0.8, 0.95])
def test_the_front_meets_each_constraint_at_its_confidence(confidence):
    """Each row is checked by a Monte Carlo of this test's own, through `evaluate`."""
    tolerances = {
        "convection.h": "20 %",
        "ambient.temperature": "6 K",
        "fins.thickness": "0.2 mm",
        "load.power": "10 %",
    }
    study = changed(
        LIGHTEST,
        fins__thickness=between("0.5 mm", "2 mm"),
        tolerances=tolerances,
        objectives=["minimize mass", "minimize total_height"],
    )
    study["constraints"].append("gap >= 3.5 mm")
    front = solve(study, confidence=confidence).pareto
    draws, plain, least_chances = np.random.default_rng(1).uniform(-1, 1, (4, 40_000)), finopt.load(study), []
    for row in front.iloc[:: len(front) // 8].to_dict("records"):
        values = {
            "convection.h": 14 + 2.8 * draws[0],
            "ambient.temperature": 298.15 + 6 * draws[1],
            "load.power": 30 + 3 * draws[2],
        }
        made = finopt.evaluate(plain, row | values | {"fins.thickness": row["fins.thickness"] + 2e-4 * draws[3]})
        least_chances.append((made.source_temperature <= LIMIT).mean())
        assert (made.gap >= 3.5e-3).mean() >= confidence - 0.01
    assert least_chances == pytest.approx([confidence] * len(least_chances), abs=0.01)


def test_the_verdict_says_how_sure_and_what_it_cost(cli):
    study = changed(LIGHTEST, convection=NATURAL, finish="anodized")
    assert "about half the time" in " ".join(cli("run", study).stdout.split())
    text, more = (
        " ".join(cli("run", study | {"confidence": "90 %"}).stdout.split()),
        rate(study, confidence=0.9)["mass"] / rate(study)["mass"] - 1,
    )
    assert f"costs {100 * more:.2g} %" in text
    assert run(cli, study | {"confidence": "90 %"})["uncertainty"]["constraints"][0]["probability"] == pytest.approx(
        0.9, abs=0.01
    )


def test_a_band_of_no_width_is_not_printed(cli):
    assert " to " not in cli("run", changed(SINK, convection={"h": 9}, tolerances={"material.density": "5 %"})).stdout


def test_the_best_of_a_stock_against_brute_force(cli):
    parts = [
        changed(CUT, **{key.replace(".", "__"): value for key, value in part.items() if key != "name"})
        for part in PARTS[:3]
    ]
    masses = [least([part], {"load.power": [30]}, "base.length", (0.02, 0.15))[0] for part in parts]
    found = run(cli, changed(CUT, stock=PARTS))
    assert (found["best"]["stock"], found["best"]["fins.length"]) == ("tall", 0.045)
    assert [row["stock"] for row in found["stock"]] == ["tall", "dense", "low", "crammed"]
    assert [row["mass"] for row in found["stock"][:2]] == pytest.approx(masses[1:], rel=1e-4)
    assert "is missed by" in found["stock"][2]["blocked_by"][0]
    assert "do not fit" in found["stock"][3]["blocked_by"][0]


def test_hundreds_of_parts_against_brute_force():
    random = np.random.default_rng(2)
    sizes = {
        "fins.count": random.integers(4, 25, 400),
        "fins.length": random.uniform(0.01, 0.05, 400),
        "fins.thickness": random.uniform(1e-3, 2e-3, 400),
    }
    stock = [
        {"name": f"P{n}", "fins.count": count, "fins.length": f"{a} m", "fins.thickness": f"{b} m"}
        for n, (count, a, b) in enumerate(zip(*sizes.values(), strict=True))
    ]
    masses = least([changed(CUT, fins=SINK["fins"])], sizes, "base.length", (0.02, 0.15))
    best = rate(CUT, stock=stock)
    assert (best["stock"], best["mass"]) == (f"P{masses.idxmin()}", pytest.approx(masses.min(), rel=1e-4))


TABLE = [
    ["Made-up parts, 2 sheets"],
    ["Part", "fins.count", "Fins.Height (mm)", "fins.thickness [in]", "material"],
    ["low", 9, 4, 0.06, "copper"],
    ["tall", 8, 45.5, 0.05, ""],
]


@pytest.mark.parametrize("kind", ["csv", "semicolons", "xlsx"])
def test_a_stock_in_a_file(cli, kind):
    book = openpyxl.Workbook()
    for row in TABLE:
        book.active.append(row)
    book.save("parts")
    if kind != "xlsx":
        cells = [
            [
                str(cell).replace(".", ",") if kind == "semicolons" and isinstance(cell, float) else str(cell)
                for cell in row
            ]
            for row in TABLE
        ]
        Path("parts").write_text("\n".join((";" if kind == "semicolons" else ",").join(row) for row in cells))
    rows = finopt.sweep(finopt.load(changed(CUT, stock={"file": "parts"}, base__length="0.1 m")))
    assert rows.stock.tolist() == ["low", "tall"]
    assert rows[["fins.length", "fins.thickness", "material.density"]].to_numpy().tolist() == [
        [0.004, 0.001524, 8933],
        [0.0455, 0.00127, 2700],
    ]
    assert "Read parts" in cli("run", changed(CUT, stock={"file": "parts"})).stdout


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,fins.count,fins.length (mm)\na,8,45\nb,8.5,45", "parts.csv:3: fins.count"),
        ("name,fins.count,fins.length\na,8,45\nb,9,45", "parts.csv:2: fins.length: 45 needs a unit"),
        ("name,fins.count,fins.length (mm)\na,8,45\nb,#REF!,45", "line 3: fins.count"),
        ("name,fins.count,fins.length (mm)\na,8,45\nTotal,8,45", "summary"),
        ("name,fins.count,fins.length (mm)\na,8,45\nb,,45", "parts.csv:3"),
        ("name,fins.count,fins.length (mm)\na,8,45\na,9,45", "parts.csv:3: stock: 'a' is the name of an earlier"),
        ("name,fins.count,fins.length (mm)\na,8,45\nb,9,45,5", "line 3"),
        ("name,fins.count,fins.lenght (mm)\na,8,45", "mean length"),
        ("name,fins.count,fins.length (mm),colour\na,8,45,red", "colour: is not a key"),
        ("a,8,45", "no header"),
        ("name,fins.count,fins.length (mm)\n" + "".join(f"p{n},8,45\n" for n in range(2001)), "1 to 2000 rows"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_bad_row_is_refused_by_file_line_and_key(cli, text, words):
    Path("parts.csv").write_text(text)
    assert words in refusal(CUT, fins__thickness="1 mm", stock={"file": "parts.csv"})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cases": [{"fins.length": "9 mm"}]}, "may not change the metal"),
        ({"cases": [{"material": "copper"}]}, "may not change the metal"),
        ({"cases": [{"load.power": [1, 2]}]}, "a case has fixed values"),
        ({"cases": [{"constraints": []}]}, "not a key that a row can set"),
        ({"cases": ["hot"]}, "must be a mapping"),
        ({"cases": [{"load.power": 1}] * 21}, "1 to 20 rows"),
        ({"stock": [{"fins.count": 5}, {"fins.length": "9 mm"}]}, "fixed by some parts"),
        ({"confidence": 95}, "like 95 %"),
        ({"measured": [{"fins.count": 6, "base_temperature": "60 C"}]}, "fins.length: varies in the study"),
        ({"measured": [SAMPLE]}, "needs a result"),
        ({"measured": [SAMPLE | {"base_temperature": "20 C"}]}, "no factor on h reaches"),
        ({"measured": [SAMPLE | {"heat_rate": 30}]}, "tells nothing"),
        ({"measured": [SAMPLE | {"pressure_drop": 30}]}, "neither a key nor a result"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(LIGHTEST, **changes)


def test_a_sample_gives_back_the_true_h(cli):
    truth = changed(LIGHTEST, convection__h=10)
    seen = finopt.evaluate(finopt.load(truth), SAMPLE).base_temperature[0]
    found = run(cli, changed(LIGHTEST, measured=[SAMPLE | {"base_temperature": f"{seen} K"}]))
    assert found["best"]["mass"] == pytest.approx(rate(truth)["mass"], rel=1e-6)
    (row,) = found["measured"]
    assert (row["factor"], row["after"]) == pytest.approx((10 / 14, seen))
    assert row["before"] < seen - 5
    assert any(
        "something else is wrong" in each
        for each in solve(LIGHTEST, measured=[SAMPLE | {"base_temperature": "160 C"}]).warnings
    )


def test_a_sample_narrows_the_error_bar_only_near_itself(cli):
    study = changed(SINK, convection__duct="tight", load={"power": 60})
    plain = rate(study)
    sample = {
        "base_temperature": f"{298.15 + 1.1 * (plain['base_temperature'] - 298.15)} K",
        "pressure_drop": 1.3 * plain["pressure_drop"],
    }

    def error(sample, **changes):
        return run(
            cli, changed(study, measured=sample and [sample], **changes) if sample else changed(study, **changes)
        )["uncertainty"]["inputs"]["model of h"]["tolerance"]

    assert rate(study, measured=[sample])["pressure_drop"] == pytest.approx(1.3 * plain["pressure_drop"])
    assert error(sample) == pytest.approx(0.03, abs=1e-3)
    assert error(sample | {"fins.count": 12}, fins__count=36) == pytest.approx(error(None, fins__count=36), rel=0.02)
    assert error(sample | {"convection.duct": "tight"}, convection__duct="open") == pytest.approx(
        error(None, convection__duct="open"), rel=0.01
    )


@pytest.mark.parametrize("method", ["scipy", "optuna"])
def test_all_four_together_and_in_best_yaml(cli, method):
    sample = {"stock": "dense", "base.length": "80 mm", "base_temperature": "62 C"}
    study = changed(CUT, convection=FAN, load__power=90, finish="anodized", stock=PARTS, cases=CASES, measured=[sample])
    study |= {"confidence": "90 %", "search": {"method": method, "trials": 60, "storage": "trials.log"}}
    first = run(cli, study, "--out", "out")
    again = run(cli, "out/best.yaml")
    assert min(each["probability"] for each in first["uncertainty"]["constraints"]) == pytest.approx(0.9, abs=0.01)
    for before, after in zip([first["best"], *first["cases"]], [again["best"], *again["cases"]], strict=True):
        assert after["source_temperature"] == pytest.approx(before["source_temperature"], rel=1e-8)
    assert (again["best"]["stock"], again["best"]["feasible"]) == (first["best"]["stock"], True)
    assert run(cli, study)["best"]["mass"] == pytest.approx(first["best"]["mass"], rel=1e-6)
    rows = finopt.sweep(finopt.load(study, {"search": None}))
    assert first["best"]["mass"] <= rows[rows.feasible].mass.min() < 1.3 * first["best"]["mass"]


def test_a_stock_may_have_a_row_of_units_and_a_column_of_notes(tmp_path):
    (table := tmp_path / "parts.csv").write_text("name,fins.count,fins.length,Notes\n,,in,\na,8,2,on order")
    study = finopt.load(changed(CUT, fins__thickness="1 mm", stock={"file": str(table)}))
    assert finopt.optimize(study).best["total_height"] == pytest.approx(0.0508 + 0.005)
