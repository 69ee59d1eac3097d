"""Every kind of table, dressed at random: the clean result or a refusal that names the cause, never another number."""

import random
import re
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import pytest

import finopt
from tests.study.tables.spreadsheets import (
    BTU,
    DAMAGE,
    FULL,
    HEADERS,
    KEYS,
    PROFILE,
    RECORDS,
    UNITS,
    H,
    as_text,
    fan,
    points,
    profile,
    rows_of,
    save_book,
    table,
    typed_out,
    with_rows,
)

TITLES = [["Fan 4028", "12 V"], ["Test 3", "25 C", "1013 hPa"], ["Rev", 2, 2024], ["# scanned"], ["Speed", 9000], []]
NOTES = [["Measured at 25 C", "1013 hPa"], ["Rated voltage", 12], ["Source: page 3"], ["# 12, 40"], [], ["Max", 220]]
CURVES = {
    "fan": (fan, FULL, [["Flow", "Pressure"], ["Q", "dp"], ["Luftmenge", "Druck"]], {("CFM", "Pa"): (1, 1)}),
    "h": (table, H, [["N", "h"], ["Fin count", "HTC"]], {("-", "Btu/hr-ft2-F"): (1, 1)}),
    "profile": (
        profile,
        PROFILE,
        [["x", "t"], ["Position", "Thickness"]],
        {("-", "-"): (1, 1), ("%", "%"): (100, 100), ("mm", "mm"): (20, 2), ("mm", "-"): (20, 1)},
    ),
}

HEADLINES = [["Acme thermal products"], ["Project 4711", "rev B"], ["Rev", 2, 2024], ["# exported"], ["Parts"], []]
FOOTERS = [
    ["Source: Acme catalogue", "page 12"],
    ["Prices as of", 2024],
    ["# checked"],
    ["Page 1 of 1"],
    ["© Acme"],
    [],
]
IN_WORDS = {
    "stock": ["Base width", "Number of fins", "Fin Height", "fin_thickness", "Alloy"],
    "cases": ["T_amb", "Heat load", "Elevation", "Fan speed"],
    "measured": ["P", "Air temperature", "T_base", "dp"],
}
WITH_UNIT = ["{} ({})", "{} [{}]", "{}, {}", "{} / {}", "{} in {}", "{} {}"]
ASIDES = {"Supplier": "Acme, Inc.", "Date": "2024-03-01", "Notes": 'see p. 3; "new"', "Lead time": 4.25, "Qty": 12}
SPOILT = ["#REF!", "####", "=B2*2", "1O", "TBD", "10/20", "2024-03-01", "approx. 5"]


class Dressed(NamedTuple):
    study: Callable
    rows: list
    is_clean: Callable  # of the study
    sound: bool  # it may not be refused


def dressed_curve(kind, draw):
    study, clean, names, scales = CURVES[kind]
    names, (units, scale) = draw.choice(names), draw.choice(list(scales.items()))
    typed = [[round(x * scale[0], 6), round(y * scale[1], 6)] for x, y in clean]
    body = draw.choice([typed, typed[::-1], typed if kind == "profile" else draw.sample(typed, len(typed))])
    head = draw.choice([[names, list(units)], [[f"{name} ({unit})" for name, unit in zip(names, units, strict=True)]]])
    fault = draw.choice(["", "", "damage", "second curve"])
    if fault == "damage":
        body = body.copy()
        body[draw.randrange(len(body))] = draw.choice(DAMAGE)
    elif fault:
        body = [*body, *draw.choice([[["7 V"]], [[], *head], head]), *([x, y / 2] for x, y in typed)]
    rows = [row[::-1] for row in (*head, *body)] if draw.random() < 0.5 else [*head, *body]
    if draw.random() < 0.3:
        rows = [[place if place >= len(head) and row else "", *row] for place, row in enumerate(rows)]
    rows = [*draw.sample(TITLES, draw.randrange(4)), *rows, *draw.sample(NOTES, draw.randrange(3))]
    wanted = np.multiply(clean, [1, BTU if kind == "h" else 1])

    def is_clean(source):
        return (found := points(source)).shape == wanted.shape and np.allclose(found, wanted, rtol=1e-6)

    return Dressed(study, rows, is_clean, not fault)


@cache
def clean_rows(kind):
    return rows_of(typed_out(kind))


def dressed_records(kind, draw):
    names = [draw.choice(pair) for pair in zip(KEYS[kind], IN_WORDS[kind], strict=True)]
    form, blank = draw.choice([*WITH_UNIT, "own row"]), draw.choice(["", "", "-", "n/a"])
    columns = [[draw.choice(["name", HEADERS[kind][0]]), "", *(record[0] for record in RECORDS[kind])]]
    for index, (name, unit) in enumerate(zip(names, UNITS[kind], strict=True), 1):
        head = [form.format(name, unit), ""] if unit and form != "own row" else [name, unit]
        columns.append([*head, *(blank if record[index] == "" else record[index] for record in RECORDS[kind])])
    spoilt = draw.random() < 0.25
    if spoilt:
        draw.choice(columns[1:5])[draw.randrange(2, len(columns[0]))] = draw.choice(SPOILT)
    columns += [
        [name, "", *[ASIDES[name]] * len(RECORDS[kind])] for name in draw.sample(list(ASIDES), draw.randrange(4))
    ]
    if draw.random() < 0.5:
        draw.shuffle(columns)
    if draw.random() < 0.3:
        columns.insert(0, [draw.choice(["", "#", "No."]), "", *range(1, len(columns[0]) - 1)])
    heading, units, *body = map(list, zip(*columns, strict=True))
    head = [heading, units] if form == "own row" else [heading]
    between = draw.choice([[], [], [[]], [["Series B"]], [[], ["Second batch"]], head])
    total = ["Total" if cell == RECORDS[kind][0][0] else 99 if isinstance(cell, float) else "" for cell in body[0]]
    summary = draw.choice([[], [], [total]])
    above, below = draw.sample(HEADLINES, draw.randrange(3)), draw.sample(FOOTERS, draw.randrange(3))
    rows = [*above, *head, *body[:1], *between, *body[1:], *summary, *below]
    return Dressed(partial(with_rows, kind), rows, lambda study: rows_of(study) == clean_rows(kind), not spoilt)


def save(draw, path, rows, workbook):
    if workbook:
        return save_book(path, data=rows)
    if draw.random() < 0.5:  # a spreadsheet gives every row the same number of cells
        width = max(map(len, rows))
        rows = [[*row, *[""] * (width - len(row))] for row in rows]
    text = as_text(rows, draw.choice(",;\t|"), comma=draw.random() < 0.5)
    path.write_bytes(text.encode(draw.choice(["utf-8-sig", "utf-16", "cp1252"])))
    return path


@pytest.mark.parametrize("workbook", [False, True], ids=["csv", "xlsx"])
@pytest.mark.parametrize("kind", [*CURVES, *RECORDS])
def test_any_dress_gives_the_clean_result_or_a_refusal(tmp_path, kind, workbook):
    draw = random.Random(f"{kind} {workbook}")
    for _ in range(200 if kind in CURVES and not workbook else 60):
        dressed = (dressed_curve if kind in CURVES else dressed_records)(kind, draw)
        path = save(draw, tmp_path / "table", dressed.rows, workbook)
        try:
            assert dressed.is_clean(dressed.study(path)), dressed.rows
        except finopt.StudyError as error:
            assert not dressed.sound, (dressed.rows, str(error))
            assert re.search(r"line \d|table:\d", str(error)), (dressed.rows, str(error))
