"""What `stock`, `cases` and `confidence` add to a search."""

from collections.abc import Iterator
from functools import partial

import finopt
from studies.benchmarks.timing import CONFIGS, RANDOM, Row, importing, side_by_side

PARTS = 1000


def stock() -> Iterator[Row]:
    parts = [
        {
            "name": f"part {number}",
            "base.width": f"{RANDOM.uniform(50, 150):.0f} mm",
            "base.thickness": f"{RANDOM.uniform(3, 8):.1f} mm",
            "fins.count": int(RANDOM.integers(5, 18)),
            "fins.length": f"{RANDOM.uniform(15, 50):.0f} mm",
            "fins.thickness": f"{RANDOM.uniform(1, 2.2):.1f} mm",
        }
        for number in range(PARTS)
    ]
    changes = {"stock": parts, "base.length": "40-200 mm", "cases": None, "confidence": None}
    ours, theirs = side_by_side(lambda: finopt.optimize(finopt.load(CONFIGS / "stock.yaml", changes)), importing, 2)
    yield f"{PARTS:,} stock parts with a free length", f"{ours / theirs:.1f} × the import", "under 10"


def cases() -> Iterator[Row]:
    plain = finopt.load(CONFIGS / "still_air.yaml", {"confidence": None})
    days = [{"name": f"day {number}", "ambient.temperature": f"{26 + number} degC"} for number in range(7)]
    many = finopt.load(CONFIGS / "still_air.yaml", {"confidence": None, "cases": days})
    ours, theirs = side_by_side(partial(finopt.optimize, many), partial(finopt.optimize, plain), 2)
    yield "`still_air.yaml` in 8 cases", f"{ours / theirs:.1f} × the time of one", "at most 8"


def confidence() -> Iterator[Row]:
    for name in ("still_air", "transistors"):
        sure, plain = (finopt.load(CONFIGS / f"{name}.yaml", changes) for changes in ({}, {"confidence": None}))
        ours, theirs = side_by_side(partial(finopt.optimize, sure), partial(finopt.optimize, plain), 2)
        yield f"`{name}.yaml` with `confidence`", f"{ours / theirs:.1f} × a plain search", "at most 4"
