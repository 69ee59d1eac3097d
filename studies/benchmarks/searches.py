"""Whole searches of demanding and of random studies, and how a rating grows with the number of parts."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import finopt
from studies.benchmarks.timing import RANDOM, Row, importing, side_by_side
from studies.random_study import random_study

DRAWN = 60


def with_parts(count: int) -> dict[str, Any]:
    """40 W from small parts in rows of six, on a sink in an open stream."""
    parts = [
        {
            "power": 40 / count,
            "width": "8 mm",
            "length": "8 mm",
            "x": f"{8 + 12 * column} mm",
            "y": f"{8 + 12 * row} mm",
        }
        for row, column in (divmod(number, 6) for number in range(count))
    ]
    return {
        "base": {"width": "80 mm", "length": "80 mm", "thickness": "5 mm"},
        "fins": {"shape": "rectangular", "count": "6 to 20", "length": "15-60 mm", "thickness": "1.2 mm"},
        "material": "aluminum_6063",
        "load": {"sources": parts},
        "ambient": "25 degC",
        "convection": {"model": "forced", "velocity": "2 m/s", "duct": "open"},
        "objectives": ["minimize mass"],
        "constraints": ["source_temperature <= 75 degC"],
    }


def _search(study: finopt.Study) -> None:
    with suppress(finopt.InfeasibleError):
        finopt.optimize(study)


def demanding() -> Iterator[Row]:
    sources = {path.stem: path for path in sorted(Path(__file__).with_name("demanding").glob("*.yaml"))}
    for name, source in (sources | {"32 parts": with_parts(32)}).items():
        ours, theirs = side_by_side(partial(_search, finopt.load(source)), importing, 2)
        yield f"`optimize`, {name}", f"{ours / theirs:.1f} × the import", "at most 4"


def drawn() -> Iterator[Row]:
    searches = (partial(_search, finopt.load(random_study(seed))) for seed in range(DRAWN))
    times = [side_by_side(search, lambda: None, 1)[0] for search in searches]
    ratios = np.array(times) / side_by_side(importing, lambda: None, 3)[0]
    measured = f"median {np.median(ratios):.2f} × the import, the slowest {ratios.max():.1f}"
    yield f"`optimize`, {DRAWN} random studies", measured, "0.7; none over 5"


def parts() -> Iterator[Row]:
    values = {"fins.count": RANDOM.integers(6, 21, 20_000), "fins.length": RANDOM.uniform(0.015, 0.06, 20_000)}
    many, few = side_by_side(*(partial(finopt.evaluate, finopt.load(with_parts(n)), values) for n in (32, 4)), 3)
    yield "rating with 32 parts, over 4 parts", f"{many / few:.1f} × the time", "at most 10"
