"""The value with which a key starts when the page adds it. The user is always told of it."""

import re
from typing import Any

import numpy as np

from finopt.model.declare import Key, one
from finopt.model.loads.powers import SOURCE_KEYS
from finopt.serve.draft import Draft
from finopt.serve.entries import SOURCES, parts
from finopt.study.catalogue import CATALOGUES
from finopt.study.text.quantities import KINDS, Display, read_quantity
from finopt.study.writing import as_mapping

AS_NOW = {  # keys that start at a result or a size of the design on show
    "fins.count": "fins.count",
    "fins.columns": "fins.columns",
    "fins.rows": "fins.rows",
    "fins.length": "fins.length",
    "fins.outer_diameter": "total_height",
    "load.power": "heat_rate",
    "load.temperature": "base_temperature",
    "convection.h": "h",
    "convection.h_max": "h",
    "convection.flow_rate": "flow_rate",
}
USUAL: dict[str, Any] = {  # by key, or else by kind
    "base.width": "80 mm",
    "base.length": "80 mm",
    "base.thickness": "5 mm",
    "base.diameter": "25 mm",
    "base.inner_diameter": "20 mm",
    "fins.length": "20 mm",
    "fins.thickness": "1.5 mm",
    "fins.tip_thickness": "0.5 mm",
    "fins.diameter": "3 mm",
    "fins.gap": "6 mm",
    "fins.area": "6 mm2",
    "fins.profile": [[0, 1], [1, 0.5]],
    "load.h": "3000 W/m2K",
    "load.pulse.period": "60 s",
    "load.sources.name": "part",
    "convection.n_max": 100,
    "convection.points": [[0, "50 W/m2K"], [100, "10 W/m2K"]],
    "convection.duct.width": "100 mm",
    "convection.duct.height": "50 mm",
    "convection.transverse_pitch": "80 mm",
    "convection.longitudinal_pitch": "80 mm",
    "convection.fan.points": [["0 m3/h", "50 Pa"], ["30 m3/h", "30 Pa"], ["60 m3/h", "0 Pa"]],
    "convection.fan.size": "80 mm",
    "ambient.pressure": "101325 Pa",
    "process.min_thickness": "1 mm",
    "process.min_gap": "2 mm",
    "process.max_aspect_ratio": 10,
    "confidence": "95 %",
    "length": "10 mm",
    "pitch": "8 mm",
    "count": 5,
    "number": 0.5,
    "temperature": "80 degC",
    "altitude": "1000 m",
    "power": "20 W",
    "h": "25 W/m2K",
    "interface": "0.3 K/W",
    "resistance": "0.5 K/W",
    "area_resistance": "1 cm2K/W",
    "velocity": "2 m/s",
    "flow": "50 m3/h",
    "pressure": "40 Pa",
    "time": "10 s",
    "density": "2700 kg/m3",
    "specific_heat": "900 J/kgK",
    "expression": "50 / (1 + N / 20)",
}


def rounded(display: Display, value: float, kind: str) -> str:
    """As someone would type it."""
    return f"{display.number(value, kind, 3)} {display.unit(kind)}".strip()


def usual(name: str, key: Key) -> Any:
    return USUAL.get(
        re.sub(r"\.\d+", "", name), USUAL.get(key.kind, f"1 {KINDS[key.kind].si}" if key.kind in KINDS else key.name)
    )


@np.errstate(all="ignore")
def starter(draft: Draft, name: str, key: Key) -> Any:
    """A key that holds others gets the first that it needs; mending adds the rest."""
    if key.kind in CATALOGUES:
        return {"name": next(iter(CATALOGUES[key.kind]))}
    if name == SOURCES:
        load = as_mapping(draft.design)["load"]  # a lone part becomes the first
        return [{"name": "part 1", **{each.name: load[each.name] for each in SOURCE_KEYS if each.name in load}}]
    if inner := parts(name, key):
        first = next(part for part in inner if part.kind in KINDS)
        return {first.name: starter(draft, f"{name}.{first.name}", first)}
    if key.kind not in KINDS:
        return key.choices[0] if key.choices else usual(name, key)
    now = one(draft.assessment.rating.values.get(AS_NOW.get(re.sub(r"\.\d+", "", name), ""), np.zeros(())))
    return rounded(
        draft.study.display, now if 0 < now < np.inf else read_quantity(usual(name, key), key.kind), key.kind
    )
