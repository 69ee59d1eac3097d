"""Arithmetic on large batches that keeps to the processor's cache and to one thread.

Unless said otherwise the design is an array's last axis, which has length 1 where all designs share the value.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from finopt.physics import Array

Record = TypeVar("Record", bound=tuple[Any, ...])

CACHED_NUMBERS = 48_000  # in one array, so that a few such arrays stay in the cache together
UNTHREADED_PRODUCTS = 2**18  # multiplications in one matrix product, above which OpenBLAS starts threads
_USUAL_COLUMNS = 64  # of a matrix product, at which it runs at about full speed


def blocks(count: int, numbers_each: int) -> Iterator[slice]:
    """Split `count` items, each of which takes `numbers_each` numbers, into even runs that fit in the cache.

    >>> [(block.start, block.stop) for block in blocks(5, CACHED_NUMBERS // 3)]
    [(0, 3), (3, 6)]
    """
    most = max(CACHED_NUMBERS // max(numbers_each, 1), 1)
    runs = max(-(-count // most), 1)
    size = max(-(-count // runs), 1)
    return (slice(start, start + size) for start in range(0, count, size))


def rows_of(values: Array, rows: slice | Array) -> Array:
    """The values of some designs. One that all designs share stays as it is.

    >>> rows_of(np.arange(4), slice(2, 4)).tolist(), rows_of(np.ones(1), slice(2, 4)).tolist()
    ([2, 3], [1.0])
    """
    return values[..., rows] if values.ndim and values.shape[-1] > 1 else values


def record_rows(record: Record, rows: slice) -> Record:
    """`rows_of` each array in a named tuple, and in the named tuples that it holds.

    >>> from collections import namedtuple
    >>> record_rows(namedtuple("Pair", "first second")(np.arange(4), None), slice(2, 4))
    Pair(first=array([2, 3]), second=None)
    """

    def part(field: Any) -> Any:
        if field is None:
            return None
        return record_rows(field, rows) if isinstance(field, tuple) else rows_of(field, rows)

    return type(record)(*map(part, record))


def stacked(values: Sequence[Array | float]) -> Array:
    """Scalars, or arrays with one value for each design, as one array: (item, design).

    >>> stacked([1.0, np.array([2.0, 3.0])]).tolist()
    [[1.0, 1.0], [2.0, 3.0]]
    """
    table = np.empty((len(values), max(getattr(value, "size", 1) for value in values)))
    for place, value in enumerate(values):
        table[place] = value
    return table


def squeezed(values: Array) -> Array:
    """`values` without the design's axis, if all designs share them.

    >>> squeezed(np.ones((3, 1))).shape, squeezed(np.ones((3, 2))).shape
    ((3,), (3, 2))
    """
    return values[..., 0] if values.shape[-1] == 1 else values


def distinct(table: Array) -> tuple[Array, Array]:
    """The different columns of a table, in the order of its last row; and which of them each column is.

    >>> columns, which = distinct(np.array([[7, 5, 7], [2, 3, 2]]))
    >>> columns.tolist(), which.tolist()
    ([[7, 5], [2, 3]], [0, 1, 0])
    """
    order = np.lexsort(table)
    ordered = table[:, order]
    is_new = np.ones(len(order), bool)
    is_new[1:] = (ordered[:, 1:] != ordered[:, :-1]).any(0)
    which = np.empty(len(order), int)
    which[order] = is_new.cumsum() - 1
    return ordered[:, is_new], which


def matrix_product(left: Array, right: Array) -> Array:
    """`left @ right`, in pieces too small for BLAS to start threads, which on a busy machine only slow it down.

    >>> matrix_product(np.ones((300, 100)), np.ones((100, 200)))[-1, -1].item()
    100.0
    """
    (height, inner), width = left.shape[-2:], right.shape[-1]
    if height * inner * width <= UNTHREADED_PRODUCTS:
        return np.asarray(left @ right)
    columns = min(width, max(UNTHREADED_PRODUCTS // (height * inner), _USUAL_COLUMNS))
    rows = max(UNTHREADED_PRODUCTS // (columns * inner), 1)
    product = np.empty((*np.broadcast_shapes(left.shape[:-2], right.shape[:-2]), height, width))
    for top in range(0, height, rows):
        for first in range(0, width, columns):
            down, across = slice(top, top + rows), slice(first, first + columns)
            np.matmul(left[..., down, :], right[..., across], out=product[..., down, across])
    return product


def ratio(top: Array | float, bottom: Array, limit: Callable[[], Array | float] | None = None) -> Array:
    """`top / bottom`. Where `bottom` is zero it is what `limit` gives, or else NaN: it does not exist.

    >>> with np.errstate(all="ignore"):
    ...     ratio(1.0, np.array([2.0, 0.0])).tolist(), ratio(0.0, np.array(0.0), lambda: 1.0).item()
    ([0.5, nan], 1.0)
    """
    quotient, is_zero = np.asarray(top / bottom), np.asarray(bottom == 0)
    return np.where(is_zero, limit() if limit else np.nan, quotient) if is_zero.any() else quotient
