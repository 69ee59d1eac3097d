"""Tables of designs for spreadsheets."""

import csv
import io
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.helpers import HEATSINK, WALL, WALL_HEAT, changed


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
