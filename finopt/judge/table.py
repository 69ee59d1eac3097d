"""Designs as people and programs get them: a column for each variable and result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

import numpy as np

from finopt.judge.assessment import Assessment
from finopt.judge.bounds import as_written
from finopt.model.allowance import ALLOWED
from finopt.model.results import RESULTS, stem
from finopt.physics import Array
from finopt.study.study import STOCK, Study

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, Array]
Record = dict[str, Any]
THREADED = 50_000  # designs, above which a second thread pays
_FLAGS = {"feasible": ("fit", "goal"), "in_range": ("range",)}  # the roles of the checks that each stands for
_GEOMETRY = ("fins.count", "fins.columns", "fins.rows", "gap")  # kept for designs that do not fit


def needs_margins(wanted: Sequence[str] | None) -> bool:
    """Results are nominal. Only `feasible` depends on the confidence."""
    return wanted is None or "feasible" in wanted


def rate(study: Study, point: Mapping[str, Array], count: int, wanted: Sequence[str] | None = None) -> Columns:
    """`count` designs; `point` has a scalar or an array for each variable. NaN marks what does not exist.

    With `wanted`, only those results are worked out.
    """
    inputs = list(point)
    of_parts = [name for name in study.variables[STOCK].numbers if name in study.keys] if STOCK in point else []
    names = dict.fromkeys([*of_parts, *study.results, *_FLAGS] if wanted is None else wanted)
    flags = {name: np.empty(count, bool) for name in names if name in _FLAGS}
    computed = [name for name in names if name not in inputs and name not in flags]
    block = np.empty((len(inputs) + len(computed), count))
    columns: Columns = dict(zip([*inputs, *computed], block, strict=True))
    columns |= {name: columns[name].view(np.int64) for name in inputs if np.asarray(point[name]).dtype.kind in "iu"}

    def fill(rows: Array | slice, values: dict[str, Array]) -> None:
        assessment = Assessment(study if flags or ALLOWED in computed else as_written(study), values)
        rating, design = assessment.rating, assessment.rating.design
        fits = rating.passes("fit")
        misfits = None if fits.all() else np.where(fits, 1.0, np.nan)
        for name in inputs:  # a shape may lack a key that another has
            columns[name][rows] = np.nan if name.startswith("fins.") and name not in design else values[name]
        for name in computed:
            if name == ALLOWED:
                columns[name][rows] = assessment.allowed_resistance
            else:
                columns[name][rows] = rating.results[name] if name in rating.results else design.get(name, np.nan)
            if misfits is not None and name not in _GEOMETRY and name not in of_parts:
                columns[name][rows] *= misfits
        for name, column in flags.items():
            column[rows] = assessment.passes(*_FLAGS[name])

    _each(fill, study.batches(point, count), count > THREADED)
    return columns | flags


def _each(work: Callable[..., None], batches: Iterable[tuple[Any, ...]], threaded: bool) -> None:
    """numpy lets go of the interpreter while it works, so a second thread saves about a third of the time."""
    if not threaded:
        for batch in batches:
            work(*batch)
        return
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda batch: work(*batch), batches))


def usable(study: Study, columns: Columns) -> Array:
    """Which rows a search could choose."""
    return np.asarray(columns["feasible"] & (columns["in_range"] | study.search.extrapolate))


def take(columns: Columns, rows: Any) -> Columns:
    return {name: column[rows] for name, column in columns.items()}


def labels(study: Study, name: str, index: Array) -> Array:
    names = np.array([*(option.label for option in study.variables[name].options), None], object)
    return np.asarray(names[np.nan_to_num(index, nan=-1).astype(int)])


def _typed(study: Study, columns: Columns, every_result: bool = True) -> Columns:
    """Counts as integers, options as their names, and every result that is always listed."""
    count, typed = len(next(iter(columns.values()), ())), {}
    given = [name for name in columns if name in study.variables or name in study.keys]
    for name in dict.fromkeys([*given, *(_listed(study) if every_result else ()), *columns]):
        column = columns.get(name)
        if column is None:
            column = np.full(count, None)
        elif name in study.variables and study.variables[name].options:
            column = labels(study, name, column)
        elif study.kind(name) == "count" and column.dtype == float and not np.isnan(column.sum()):
            column = column.astype(np.int64)
        typed[name] = column
    return typed


def _listed(study: Study) -> list[str]:
    names = []
    for name, result in RESULTS.items():
        names += [name] if result.always else [n for n in study.results if stem(n) == name]
    return names


def frame(study: Study, columns: Columns, every_result: bool = True) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(_typed(study, columns, every_result), copy=False)


def records(study: Study, columns: Columns) -> list[Record]:
    """Plain Python values, with None for what does not exist."""
    plain = {}
    for name, column in _typed(study, columns).items():
        convert = int if study.kind(name) == "count" and column.dtype == float else lambda value: value
        plain[name] = [None if value != value else convert(value) for value in column.tolist()]
    return [dict(zip(plain, row, strict=True)) for row in zip(*plain.values(), strict=True)]
