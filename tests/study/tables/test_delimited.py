"""Fan curves and h tables as spreadsheets and digitisers write them."""

import numpy as np
import openpyxl
import pytest

import finopt
from tests.helpers import SINK, WALL, WALL_HEAT, changed, rate, refusal

CURVE = [[0, 52.5], [0.01, 30.25], [0.02, 0]]  # m³/s and Pa
UNITS = {"flow_unit": "l/s", "pressure_unit": "Pa"}


def with_fan(folder, content, keys, encoding="utf-8"):
    (path := folder / "fan.csv").write_bytes(content.encode(encoding) if isinstance(content, str) else content)
    return changed(SINK, convection={"model": "forced", "fan": {"file": path, **keys}})


def points(study):
    return np.unique(finopt.load(study).values["convection.fan.points"].points, axis=0)


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("0,52.5\n10,30.25\n20,0", UNITS),
        ("0; 52,5\n10,0; 30,25\n20; 0\n", UNITS),
        ("20\t0\r\n0\t52,5\r\n\r\n10\t30,250\r\n", UNITS),
        ("0 52,5\n10   30,25\n20 0", UNITS),
        ('"0","52,5"\n"10","30,25"\n"20","0"', UNITS),
        ("flow_m3_min,pressure_pa\n0,52.5\n0.6,30.25\n1.2,0", {}),
        ("Fan 4028, 12 V\nSpeed;3000\n\nStatic pressure [Pa];Air flow (m³/h);\n52,5;0;\n30,25;36;\n0;72;\n;;\nend", {}),
        ("sep=;\nQ;P\nl/s;hPa\n0;0,525\n10;0,3025\n20;0", {}),
        ("# digitised\n# Pressure (Pa), Flow (l/s)\n52.5, 0\n# 40, 5\n30.25, 10  # knee\n0, 20", {}),
        ("pressure,flow\n52.5,0\n30.25,10\n0,20", UNITS),
        ("Flow (l/s)  Static pressure (Pa)\n0  52.5\n10  30.25\n20  0", {}),
        ("| flow l/s | dp Pa |\n|---|---|\n| 0 | 52.5 |\n| 10 | 30.25 |\n| 20 | 0 |", {}),
        ("52.5 Pa,0 l/s\n30.25 Pa,10 l/s\n0 Pa,20 l/s", {}),
        (",flow (l/s),pressure (Pa),note\n1,0,52.5,shut\n2,10,30.25,\n3,20,0,free", {}),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_forms_of_one_curve(tmp_path, text, keys, encoding):
    np.testing.assert_allclose(points(with_fan(tmp_path, text, keys, encoding)), CURVE)


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("curve")
    for row in (["My fan"], [], [None, "Pa", "l/s"], [None, 52.5, 0], [None, "30,25", 10], [None, 0, 20]):
        sheet.append(row)
    book.save(tmp_path / "fan.xlsx")
    np.testing.assert_allclose(points(with_fan(tmp_path, (tmp_path / "fan.xlsx").read_bytes(), {})), CURVE)


@pytest.mark.parametrize(
    ("content", "keys", "words"),
    [
        ("0,52.5\n20,0", {}, "add flow_unit"),
        ("0,52.5\n20,0", {"flow_unit": "CFM"}, "add pressure_unit"),
        ("flow (CFM),p\n0,52.5\n20,0", UNITS, "but the study says l/s"),
        ("flow (l/s),p (10 Pa)\n0,5\n20,0", {}, "has a multiplier"),
        ("0,52.5\n1O,30\n20,0", UNITS, "line 2"),
        ("flow,p\n#DIV/0!,52.5\n10,30\n20,0", UNITS, "line 2"),
        ("O,52.5\n10,30\n20,0", UNITS, "line 1"),
        ("0,52.5\n10,\n20,0", UNITS, "line 2"),
        ("0,0,52,5\n10,0,30,25\n20,0,0,0", UNITS, "decimal commas"),
        ("0,52\n10,30,25\n20,0", UNITS, "line 2"),
        ("0;1,250\n20;0", UNITS, "1250 or 1.25"),
        ("flow,p low,p high\n0,20,50\n20,0,9", UNITS, "not clear which"),
        ("0,0\n20,50", UNITS, "must fall"),
        ("1,1\n" * 30_000, UNITS, "more than 20000 rows"),
        (b"PK\x03\x04 not a workbook", UNITS, "not a readable"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\x81", UNITS, "not a text file"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_refusals(tmp_path, content, keys, words):
    assert words in refusal(with_fan(tmp_path, content, keys))


@pytest.mark.parametrize(
    ("text", "against"),
    [
        ("N,h\n10,0\n0,50", "count"),
        ("h (Btu/h·ft²·°F);fins\n8,805509;0\n0;10", "count"),
        ("gap (mm),h\n1,14\n2,24", "gap"),
    ],
)
def test_h_tables_beside_the_study(cli, tmp_path, text, against):
    (tmp_path / "h.csv").write_text(text, "utf-8")
    study = changed(WALL, convection={"model": "table", "file": "h.csv", "against": against})
    assert rate(study)["heat_rate"] == pytest.approx(WALL_HEAT)
    cli("run", study)
    (tmp_path / "h.csv").unlink()
    assert rate(tmp_path / "results/study/best.yaml")["heat_rate"] == pytest.approx(WALL_HEAT)
