"""What the benchmarks share."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

CONFIGS = Path(__file__).parents[2] / "configs"
RANDOM = np.random.default_rng(0)
Row = tuple[str, str, str]  # work, measured, target


def side_by_side(ours: Callable[[], object], theirs: Callable[[], object], repeats: int = 7) -> tuple[float, float]:
    """The best time of each, taken in turns after one call to warm up."""
    times = np.empty((repeats + 1, 2))
    for repeat, side in np.ndindex(times.shape):
        start = time.perf_counter()
        (ours, theirs)[side]()
        times[repeat, side] = time.perf_counter() - start
    return float(times[1:, 0].min()), float(times[1:, 1].min())


def python(*arguments: str) -> str:
    return subprocess.run([sys.executable, *arguments], check=True, capture_output=True, text=True).stdout


def importing() -> None:
    python("-c", "import scipy.optimize, pandas, matplotlib.pyplot")
