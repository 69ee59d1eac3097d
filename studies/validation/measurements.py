"""finopt against published measurements, as they come out. Nothing is fitted to these."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import finopt
from finopt.physics.air import SEA_LEVEL, air_at

POINTS = pd.read_csv(Path(__file__).parent / "measured.csv")


def _ours(point: Any) -> float:
    mm = {name: f"{getattr(point, name)} mm" for name in ("width", "length", "base", "height", "thickness")}
    count = {"min": 60, "max": 300} if point.quantity == "gap" else int(point.count)
    study = {
        "base": {"width": mm["width"], "length": mm["length"], "thickness": mm["base"]},
        "fins": {"shape": "rectangular", "count": count, "length": mm["height"], "thickness": mm["thickness"]},
        "material": {"conductivity": point.conductivity},
        "finish": {"emissivity": point.emissivity},
        "load": {"power": point.power} if point.quantity == "R" else {"temperature": f"{point.temperature} K"},
        "ambient": {"temperature": f"{point.ambient} K"},
        "convection": {"model": "natural", "orientation": point.orientation},
    }
    best, rise = finopt.optimize(finopt.load(study)).best, point.temperature - point.ambient
    walls = 2 * best["fins.count"] * point.height * point.length / 1e6
    if point.quantity == "h_total":
        return float(best["heat_rate"] / (rise * (point.width * point.length / 1e6 + walls)))
    if point.quantity == "Nu":  # of the plates alone, on the gap
        conductivity = air_at(np.array(point.ambient + rise / 2), np.array(SEA_LEVEL)).conductivity
        return float(best["heat_rate"] / (rise * walls) * best["gap"] / conductivity)
    return float(best["gap"] if point.quantity == "gap" else (best["base_temperature"] - point.ambient) / point.power)


def series(name: str) -> Iterator[tuple[float, float]]:
    for point in POINTS[POINTS.series == name].itertuples():
        yield _ours(point), point.value
