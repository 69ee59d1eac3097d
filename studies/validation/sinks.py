"""Whole sinks, and single channels, against CFD: each family of cases as one batch of a study."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
import pandas as pd

import finopt

FILM = 318.15  # K: the CFD's air has the properties of this temperature
MEANT = "Check the value and unit"  # how finopt warns of isothermal metal and endless rows, which are no slips here
ROW = 2001  # fins that stand in for an endless row


class Family(NamedTuple):
    flow: str
    pins: bool
    faced: bool = False  # by a wall, a lid or a floor


FAMILIES = {
    "plates, upright": Family("vertical", False),
    "plates, fins up": Family("fins_up", False),
    "plates, fins down": Family("fins_down", False),
    "plates, sideways": Family("sideways", False),
    "plates, with bypass": Family("duct", False),
    "plates, under a fan": Family("jet", False),
    "pins, upright": Family("vertical", True),
    "pins, fins up": Family("fins_up", True),
    "pins, fins down": Family("fins_down", True),
    "pins, in a duct": Family("duct", True),
    "pins, under a fan": Family("jet", True),
}
FACED = {
    "plates, upright in a slot": Family("vertical", False, faced=True),
    "plates, under a lid": Family("fins_up", False, faced=True),
    "plates, over a floor": Family("fins_down", False, faced=True),
    "plates, sideways in a slot": Family("sideways", False, faced=True),
    "pins, upright in a slot": Family("vertical", True, faced=True),
    "pins, under a lid": Family("fins_up", True, faced=True),
    "pins, over a floor": Family("fins_down", True, faced=True),
    "pins, sideways in a slot": Family("sideways", True, faced=True),
}


@cache
def table(name: str) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).parent / "cfd" / f"{name}.csv")


def cases(family: Family, use: str) -> pd.DataFrame:
    every = table("walls" if family.faced else "sinks")
    return every[(every.use == use) & (every.flow == family.flow) & ((every.rows > 0) == family.pins)]


def unit_cells(flow: str, use: str) -> pd.DataFrame:
    """The channels of an endless row, as very wide sinks."""
    cells = table(flow)[table(flow).use == use]
    sizes = {name: cells[f"{name}_mm"] for name in ("length", "height", "thickness")}
    width, heat = ROW * cells.thickness_mm + (ROW - 1) * cells.gap_mm, ROW * cells.heat_per_pitch_W
    return pd.DataFrame(sizes).assign(
        name="cell", width=width, base=0, count=ROW, rise=cells.rise_K, heat=heat, insulated=1
    )


def batch(family: Family, rows: pd.DataFrame) -> tuple[finopt.Study, dict[str, Any]]:
    """A study, and the values that make it each of the cases."""
    mm = {name: rows[name].to_numpy(float) / 1000 for name in ("width", "length", "base", "height", "thickness")}
    for size in ("height", "thickness"):  # a plain plate has a count of zero, of fins of any size
        mm[size] = np.where(rows["count"] > 0, mm[size], 1e-3)
    cold = FILM - rows.rise.to_numpy() / 2
    values = {"base.width": mm["width"], "base.length": mm["length"], "base.thickness": mm["base"]}
    values |= {"fins.length": mm["height"], "ambient.temperature": cold, "load.temperature": 2 * FILM - cold}
    study: dict[str, Any] = {
        "base": {"width": "1 m", "length": "1 m", "back": ["insulated", "exposed"]},
        "fins": {"shape": "rectangular", "count": 2, "thickness": "1 mm", "length": "1 mm"},
        "material": {"conductivity": 1e6},
        "finish": {"emissivity": 0},
        "load": {"temperature": "330 K"},
        "ambient": {"temperature": "300 K"},
        "convection": {"model": "natural", "orientation": family.flow},
    }
    if family.pins:
        study["fins"] = {"shape": "square_pin", "columns": 2, "rows": 2, "diameter": "1 mm", "length": "1 mm"}
        values |= {"fins.columns": rows["count"], "fins.rows": rows.rows, "fins.diameter": mm["thickness"]}
    else:
        values |= {"fins.count": rows["count"], "fins.thickness": mm["thickness"]}
    values["base.back"] = np.where(rows.insulated | (family.flow in ("duct", "jet")), "insulated", "exposed")
    if family.flow in ("duct", "jet"):
        way = {"direction": "down"} if family.flow == "jet" else {"duct": {"width": "2 m", "height": "2 m"}}
        study["convection"] = {"model": "forced", "velocity": 1, **way}
        values["convection.velocity"] = rows.velocity * cold / FILM  # the same mass flow
    if family.faced:
        study["convection"]["clearance"] = "1 m"
        values["convection.clearance"] = rows.clearance / 1000
    if family.flow == "duct":
        values |= {f"convection.duct.{side}": rows[f"duct_{side}"] / 1000 * (1 + 1e-12) for side in ("width", "height")}
    return finopt.load(study), {name: np.asarray(value) for name, value in values.items()}


@contextmanager
def as_solved(family: Family) -> Iterator[None]:
    """The forced cases were solved without gravity."""
    gravity = 1e-9 if family.flow in ("duct", "jet") else 9.81
    with patch("finopt.physics.natural.GRAVITY", gravity):
        yield


def pairs(family: Family, rows: pd.DataFrame, result: str = "heat_rate") -> Iterator[tuple[float, float]]:
    if len(rows):
        with as_solved(family):
            ours = finopt.evaluate(*batch(family, rows))[result]
        yield from zip(ours, rows[{"heat_rate": "heat"}.get(result, result)], strict=True)
