"""Round numbers along an axis."""

import math

import numpy as np

from finopt.physics import Array
from finopt.report.graphics.chart import Axis


def round_step(span: float, most: int) -> float:
    """The least of 1, 2, 5, 10... that covers a span in at most this many steps.

    >>> round_step(73, 8)
    10.0
    """
    least = span / most
    decade = 10.0 ** math.floor(math.log10(least))
    return next(factor * decade for factor in (1, 2, 5, 10, 20) if factor * decade >= least * (1 - 1e-9))


def round_levels(low: float, high: float, most: int) -> Array:
    """Evenly spaced round numbers, from at or below `low` to at or above `high`."""
    step = round_step(high - low, most)
    return step * np.arange(math.floor(low / step), math.ceil(high / step) + 1)


def _multiples(low: float, high: float, step: float) -> list[float]:
    return [step * n for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def ticks(axis: Axis, low: float, high: float, most: int) -> dict[float, str]:
    """The text of each tick, by its value, with at most about this many steps from end to end.

    >>> ticks(Axis(""), -0.03, 0.52, 4)
    {0.0: '0.0', 0.2: '0.2', 0.4: '0.4'}
    """
    if axis.names is not None:
        return dict(axis.names)
    if axis.log:
        first, last = math.log10(low), math.log10(high)
        return {10.0**power: f"{10.0**power:g}" for power in _multiples(first, last, math.ceil((last - first) / most))}
    step = max(round_step(high - low, most), 1) if axis.whole else round_step(high - low, most)
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    form = f".{decimals}f" if 1e-5 < max(abs(low), abs(high)) < 1e7 else ".9g"
    return {value: format(value, form).replace("-", "−") for value in _multiples(low, high, step)}
