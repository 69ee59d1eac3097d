"""The coordinates in which a search moves."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from finopt.physics import Array
from finopt.study.study import Study, Variable

MAX_HELD = 1e7
BAND = 1.2  # ratio of the greatest count in a family to the least
MAX_BANDS = 100
ON_BOUNDS = 0.2  # share of a sample's coordinates


class Space:
    """A design is a row, with one axis for each variable.

    A continuous variable runs from 0 to 1, logarithmically if it is positive. A discrete one is an index. Last come
    the derived counts, which follow from sizes (see `whole`). Holding them lets a continuous solver work on one smooth
    piece at a time; NaN leaves one free.
    """

    def __init__(self, study: Study, derived: Sequence[str], banded: bool = False) -> None:
        self.variables = [replace(v, levels=tuple(sorted(v.levels))) for v in study.variables.values()]
        self.sizes = np.array([variable.size for variable in self.variables], float)
        has_options = np.array([bool(variable.options) for variable in self.variables], bool)
        self.continuous = np.flatnonzero(self.sizes == 0)
        self.named = np.flatnonzero(has_options)
        self.ordered = np.flatnonzero((self.sizes > 1) & ~has_options)  # steps, and lists of numbers
        self.held = {name: len(self.variables) + i for i, name in enumerate(derived if len(self.continuous) else ())}
        self.width = len(self.variables) + len(self.held)
        self.discrete = np.setdiff1d(np.arange(self.width), self.continuous)
        self.stepped = np.array([*self.ordered, *self.held.values()], int)
        self.numeric = np.r_[self.continuous, self.stepped]
        self.counts = [int(axis) for axis in self.ordered if study.kind(self.variables[axis].name) == "count"]
        self.counts += self.held.values()
        self.top = np.r_[np.where(self.sizes == 0, 1, self.sizes - 1), np.full(len(self.held), MAX_HELD)]
        self.banded = self.counts[:1] if banded else []
        self.combinations = math.prod(int(size) for size in self.sizes[self.named])
        self._scales = {int(axis): _scale(self.variables[axis]) for axis in (*self.continuous, *self.ordered)}
        self._scales |= dict.fromkeys(self.held.values(), _Logarithmic(1.0, 1.0))

    @property
    def count(self) -> float:
        """How many designs there are."""
        return math.inf if len(self.continuous) else math.prod(self.sizes.tolist())

    def rows(self, coordinates: Array) -> Array:
        """Whole rows from coordinates of the variables, with the derived counts left free."""
        return np.column_stack([coordinates, np.full((len(coordinates), len(self.held)), np.nan)])

    def grid(self) -> Array:
        """Every design of a space with no continuous variable."""
        indices = np.indices([int(size) for size in self.sizes], float)
        return self.rows(indices.reshape(len(self.sizes), int(self.count)).T)

    def to_smooth(self, x: Array) -> Array:
        """Rows in the coordinates of the local search, in which results are nearly straight lines.

        Each is about the logarithm of the variable, stretched where need be so that its range is at least 1 long.
        """
        smooth = x.copy()
        for axis, scale in self._scales.items():
            smooth[..., axis] = scale.to_smooth(x[..., axis])
        return smooth

    def from_smooth(self, smooth: Array) -> Array:
        """The reverse of `to_smooth`. An index may come out between two whole numbers."""
        x = smooth.copy()
        for axis, scale in self._scales.items():
            x[..., axis] = scale.from_smooth(smooth[..., axis])
        x[..., self.stepped] = x[..., self.stepped].round(9)
        return np.asarray(np.where(x > self.top - 1e-14, self.top, np.maximum(x, 0)))

    def options(self, x: Array) -> Array:
        """A number for each combination of named options."""
        number = np.zeros(len(x), int)
        for axis in self.named.tolist():
            number = number * int(self.sizes[axis]) + x[:, axis].astype(int)
        return number

    def family(self, x: Array) -> Array:
        """Which designs are kept apart from each other's competition: those with different options and,
        where h may have several humps, those whose counts differ by more than a band."""
        family = self.options(x)
        for axis in self.banded:
            family = family * MAX_BANDS + np.minimum(np.log1p(x[:, axis]) / np.log(BAND), MAX_BANDS - 1).astype(int)
        return family

    def sample(self, count: int, random: np.random.Generator) -> Array:
        """A Latin hypercube, with some coordinates on their bounds, where optima often lie."""
        size = len(self.variables)
        unit = (random.permuted(np.tile(np.arange(count), (size, 1)), axis=1).T + random.random((count, size))) / count
        snapped = random.random(unit.shape) < ON_BOUNDS
        snapped[:, self.named] = False
        unit = np.where(snapped, np.round(unit), unit)
        return self.rows(np.where(self.sizes == 0, unit, np.minimum(np.floor(unit * self.sizes), self.sizes - 1)))

    def values(self, x: Array) -> dict[str, Array]:
        return {variable.name: _value(variable, x[:, i]) for i, variable in enumerate(self.variables)}

    def point(self, row: Array) -> dict[str, Array]:
        """The value of each variable in one design."""
        return {name: values[0] for name, values in self.values(row[None]).items()}

    def locate(self, values: Mapping[str, Array]) -> Array:
        """The rows nearest to these values."""
        return self.rows(np.column_stack([_coordinate(v, np.atleast_1d(values[v.name])) for v in self.variables]))


def distinct(rows: Array) -> tuple[Array, Array]:
    """The place of the first of each different row, and for each row the number of its own among those."""
    as_bytes = np.ascontiguousarray(rows + 0.0).view(np.dtype((np.void, rows.shape[1] * 8))).ravel()
    _, first, which = np.unique(as_bytes, return_index=True, return_inverse=True)
    return first, which


class _Linear:
    """For a continuous variable, whose own coordinate is logarithmic already."""

    def __init__(self, length: float) -> None:
        self.length = length

    def to_smooth(self, x: Array) -> Array:
        return x * self.length

    def from_smooth(self, smooth: Array) -> Array:
        return smooth / self.length


class _Logarithmic:
    """For even steps, whose first value is `first` steps above zero."""

    def __init__(self, first: float, stretch: float) -> None:
        self.first, self.stretch = first, stretch

    def to_smooth(self, x: Array) -> Array:
        return np.asarray(np.log1p(x / self.first) * self.stretch)

    def from_smooth(self, smooth: Array) -> Array:
        return np.asarray(np.expm1(smooth / self.stretch) * self.first)


class _Listed:
    """For a list of numbers, which may be unevenly spaced."""

    def __init__(self, levels: Array, even: _Logarithmic) -> None:
        self.indices, self.even = np.arange(len(levels)), even
        self.in_mean_steps = (levels - levels[0]) / (levels[-1] - levels[0]) * (len(levels) - 1)

    def to_smooth(self, x: Array) -> Array:
        return self.even.to_smooth(np.interp(x, self.indices, self.in_mean_steps))

    def from_smooth(self, smooth: Array) -> Array:
        return np.asarray(np.interp(self.even.from_smooth(smooth), self.in_mean_steps, self.indices))


def _scale(variable: Variable) -> _Linear | _Logarithmic | _Listed:
    low, high, steps = variable.low, variable.high, variable.size - 1
    if not variable.size:
        return _Linear(max(math.log(high / low), 1) if low > 0 else 1)
    first = low / (variable.step or (high - low) / steps) if low > 0 else 1 if low == 0 else steps
    even = _Logarithmic(first, max(1 / math.log1p(steps / first), 1))
    return _Listed(np.array(variable.levels), even) if variable.levels else even


def _value(variable: Variable, x: Array) -> Array:
    low, high = variable.low, variable.high
    if variable.size:
        return variable.at(x)
    return np.where(x >= 1, high, low * np.exp(x * np.log(high / low)) if low > 0 else low + (high - low) * x)


def _coordinate(variable: Variable, value: Array) -> Array:
    low, high = variable.low, variable.high
    if variable.options:
        return value
    if variable.levels:
        return np.asarray(np.abs(value[:, None] - np.array(variable.levels)).argmin(1), float)
    if variable.step:
        return np.clip(np.round((value - low) / variable.step), 0, variable.size - 1)
    return np.clip(np.log(value / low) / np.log(high / low) if low > 0 else (value - low) / (high - low), 0, 1)
