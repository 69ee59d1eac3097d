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
    """A design is a row. A continuous variable runs from 0 to 1, logarithmically if it is positive; a
    discrete one is an index, always whole. Last come the counts that follow from sizes (see `whole`)."""

    def __init__(self, study: Study, derived: Sequence[str], banded: bool = False) -> None:
        self.variables = [replace(v, levels=tuple(sorted(v.levels))) for v in study.variables.values()]
        self.sizes = np.array([variable.size for variable in self.variables], float)
        named = np.array([bool(variable.options) for variable in self.variables], bool)
        self.continuous = np.flatnonzero(self.sizes == 0)
        self.named = np.flatnonzero(named)
        self.ordered = np.flatnonzero((self.sizes > 1) & ~named)
        self.held = {name: len(self.variables) + i for i, name in enumerate(derived if len(self.continuous) else ())}
        self.width = len(self.variables) + len(self.held)
        self.discrete = np.setdiff1d(np.arange(self.width), self.continuous)
        self.top = np.r_[np.where(self.sizes == 0, 1, self.sizes - 1), np.full(len(self.held), MAX_HELD)]
        self.stepped = np.array([*self.ordered, *self.held.values()], int)
        self.counts = [int(i) for i in self.ordered if study.kind(self.variables[i].name) == "count"]
        self.counts += self.held.values()
        self._offset = np.ones(self.width)
        for i, v in zip(self.ordered, (self.variables[i] for i in self.ordered), strict=True):
            self._offset[i] = max(v.low / (v.step or (v.high - v.low) / (v.size - 1)), 1)
        self.banded = self.counts[:1] if banded else []
        self.combinations = math.prod(int(size) for size in self.sizes[self.named])

    @property
    def count(self) -> float:
        """How many designs there are."""
        return math.inf if len(self.continuous) else math.prod(self.sizes.tolist())

    def rows(self, coordinates: Array) -> Array:
        """Whole rows from coordinates of the variables, with the derived counts left free."""
        return np.column_stack([coordinates, np.full((len(coordinates), len(self.held)), np.nan)])

    def grid(self) -> Array:
        return self.rows(
            np.indices([int(size) for size in self.sizes], float).reshape(len(self.sizes), int(self.count)).T
        )

    def smooth(self, x: Array) -> Array:
        """Rows with each stepped index on a scale from 0 to 1 too, about logarithmic in its value."""
        unit, axes = x.copy(), self.stepped
        unit[:, axes] = np.log1p(x[:, axes] / self._offset[axes]) / np.log1p(self.top[axes] / self._offset[axes])
        return unit

    def unsmooth(self, unit: Array) -> Array:
        x, axes = unit.copy(), self.stepped
        index = self._offset[axes] * np.expm1(unit[:, axes] * np.log1p(self.top[axes] / self._offset[axes]))
        x[:, axes] = np.clip(np.round(index, 10), 0, self.top[axes])
        return x

    def family(self, x: Array) -> Array:
        """Which designs are kept apart from each other's competition: those with different options and,
        where h may have several humps, those whose counts differ by more than a band."""
        family = self.combination(x)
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

    def combination(self, x: Array) -> Array:
        """A number for each combination of named options."""
        if not len(self.named):
            return np.zeros(len(x), int)
        return np.asarray(
            np.ravel_multi_index(tuple(x[:, self.named].astype(int).T), self.sizes[self.named].astype(int))
        )

    def values(self, x: Array) -> dict[str, Array]:
        return {variable.name: _value(variable, x[:, i]) for i, variable in enumerate(self.variables)}

    def locate(self, values: Mapping[str, Array]) -> Array:
        """The rows nearest to these values."""
        return self.rows(np.column_stack([_coordinate(v, np.atleast_1d(values[v.name])) for v in self.variables]))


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
