"""Made-up tables of every kind, the studies that use them, and ways to save them."""

import csv
import datetime
import io

import numpy as np
import openpyxl
import pytest

import finopt
from tests.helpers import SINK, WALL, changed

CFM, BTU = 0.3048**3 / 60, 5.678263  # in m³/s and W/m²K
HEAD = ["Flow (CFM)", "Pressure (Pa)"]
FULL = [[0, 220], [5, 180.5], [10, 130], [15, 100], [20, 55], [24, 0]]
H = [[2, 10], [6, 9], [10, 6.5], [14, 4]]
PROFILE = [[0, 1], [0.4, 0.7], [0.8, 0.5], [1, 0.4]]
DAMAGE = [
    ["#REF!", "#REF!"],
    ["#BEZUG!", 3],
    ["####", "####"],
    ["#####", 3],
    [datetime.date(2024, 1, 5), datetime.date(2024, 9, 1)],
    ["05-Jan", "Feb-03"],
    ["=A2+1", "=B2*0.9"],
    ["n/a", "n/a"],
    ["1O", 3],
    [1, "not measured"],
    [1, ""],
    ["", 3],
]

FANNED = changed(SINK, load={"power": "40 W"}, convection={"fan": {"max_flow": "40 m3/h", "max_pressure": 60}})
KEYS = {
    "stock": ["base.width", "fins.count", "fins.length", "fins.thickness", "material"],
    "cases": ["ambient.temperature", "load.power", "ambient.altitude", "convection.fan.speed"],
    "measured": ["load.power", "ambient.temperature", "base_temperature", "pressure_drop"],
}
UNITS = {"stock": ["mm", "", "mm", "mm", ""], "cases": ["°C", "W", "m", "%"], "measured": ["W", "°C", "°C", "Pa"]}
HEADERS = {
    "stock": ["Part", "Width (mm)", "Fins", "Fin height (mm)", "Fin thickness (mm)", "Material"],
    "cases": ["Case", "Ambient (°C)", "Power (W)", "Altitude (m)", "Fan speed (%)"],
    "measured": ["Sample", "Power (W)", "Ambient (°C)", "Base temperature (°C)", "Pressure drop (Pa)"],
}
RECORDS = {
    "stock": [["X-80", 80, 10, 35, 1.6, ""], ["X-80C", 80, 19, 25.5, 1.2, "copper"], ["X-100", 100, 11, 44, 2, ""]],
    "cases": [["hot day", 45.5, 40, "", 100], ["high up", 25, 42.5, 3000, ""], ["slow fan", 30, 35, 0, 60]],
    "measured": [["run A", 40, 24.5, 45.2, 14.5], ["run B", 60, 25.1, 56.3, 14.7]],
}


def as_text(rows, separator=",", comma=False):
    text = io.StringIO()
    cells = [[str(c).replace(".", ",") if comma and isinstance(c, float) else c for c in row] for row in rows]
    csv.writer(text, delimiter=separator).writerows(cells)
    return text.getvalue()


def book_of(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    return book


def save_book(path, **sheets):
    book_of(**sheets).save(path)
    return path


@pytest.fixture(params=["csv", "xlsx"])
def saved(request, tmp_path):
    def save(rows):
        path = tmp_path / f"table.{request.param}"
        if request.param == "xlsx":
            return save_book(path, data=rows)
        path.write_bytes(as_text(rows).encode())
        return path

    return save


def fan(path, **keys):
    return changed(SINK, convection={"model": "forced", "fan": {"file": path, **keys}})


def table(path, **keys):
    return changed(WALL, convection={"model": "table", "file": path, **keys})


def profile(path, **keys):
    return changed(WALL, fins__profile={"file": path, **keys})


def points(study):
    """In CFM and Pa, in count and W/m²K, or in shares."""
    values = finopt.load(study).values
    if "convection.fan.points" in values:
        return np.unique(values["convection.fan.points"].points, axis=0) / [CFM, 1]
    return values["convection.points"] if "convection.points" in values else values["fins.profile"].points


def with_rows(kind, path, **keys):
    return changed(FANNED, **{kind: {"file": path, **keys}})


def typed_out(kind, records=None):
    """The study with these records written in it, key by key: what every table of them must come to."""
    rows = []
    for name, *cells in records or RECORDS[kind]:
        triples = zip(KEYS[kind], cells, UNITS[kind], strict=True)
        rows.append({"name": name} | {key: f"{cell} {unit}".strip() for key, cell, unit in triples if cell != ""})
    return changed(FANNED, **{kind: rows})


def rows_of(study):
    """The name and the numbers of each part, case and sample."""
    study = finopt.load(study) if isinstance(study, dict) else study
    parts = study.variables["stock"].options if "stock" in study.variables else ()
    named = [
        *((part.label, study.values | part.values) for part in parts),
        *((name, case.values) for name, case in study.cases),
        *((sample.name, sample.study.values | sample.measured) for sample in study.samples),
    ]
    return [(name, {k: float(f"{v:.9g}") for k, v in values.items() if isinstance(v, float)}) for name, values in named]


def cases(named):
    return [pytest.param(*case, id=name) for name, case in named.items()]
