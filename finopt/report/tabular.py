"""Tables of designs as CSV, in the units people read, or as Parquet, in SI. Both take a chunk at a time."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from finopt.physics import Array
from finopt.search import table
from finopt.study.errors import refusal
from finopt.study.study import Study
from finopt.study.text.quantities import KINDS

Writer = Callable[[table.Columns], None]
_ROWS = 8192


def cell(text: str) -> str:
    """Text that a spreadsheet will neither split nor take for a formula."""
    text = "'" + text if text.lstrip()[:1] in tuple("=+-@") else text
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;"') else text


def _prepared(study: Study, name: str, column: Array) -> tuple[str, Array]:
    """A format, and the values for it."""
    if column.dtype == bool:
        return "%s", np.array(["False", "True"], object)[column.astype(int)]
    if column.dtype == object:
        return "%s", np.array([cell(text) for text in column], object)
    if study.kind(name) == "text":
        names = [cell(option.label) for option in study.variables[name].options]
        return "%s", np.array([*names, ""], object)[np.nan_to_num(column, nan=-1).astype(int)]
    column = study.display.convert(column, study.kind(name))
    if np.isnan(column).any():
        return "%s", np.array(["" if value != value else f"{value:.10g}" for value in column.tolist()], object)
    return "%.10g", column


@contextmanager
def csv_writer(study: Study, path: Path) -> Iterator[Writer]:
    with path.open("w", encoding="utf-8", newline="") as file:

        def write(columns: table.Columns) -> None:
            if not file.tell():
                file.write(",".join(cell(study.heading(name)) for name in columns) + "\n")
            for start in range(0, len(columns["feasible"]), _ROWS):
                part = table.take(columns, slice(start, start + _ROWS))
                formats, values = zip(*(_prepared(study, name, column) for name, column in part.items()), strict=True)
                cells = np.empty((len(values[0]), len(values)), object)
                for place, column in enumerate(values):
                    cells[:, place] = column
                file.write((",".join(formats) + "\n") * len(cells) % tuple(cells.ravel()))

        yield write


@contextmanager
def parquet_writer(study: Study, path: Path) -> Iterator[Writer]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    writers: list[Any] = []

    def array(name: str, column: Array) -> Any:
        if study.kind(name) == "text":
            return pa.array(table.labels(study, name, column), pa.string())
        values = pa.array(column, from_pandas=False, mask=None if column.dtype == bool else np.isnan(column))
        return values.cast(pa.int64()) if study.kind(name) == "count" else values

    with ExitStack() as stack:

        def write(columns: table.Columns) -> None:
            chunk = pa.table({name: array(name, column) for name, column in columns.items()})
            if not writers:
                units = {name: KINDS[kind].base for name in columns if (kind := study.kind(name)) in KINDS}
                schema = pa.schema(f.with_metadata({"unit": units.get(f.name, "")}) for f in chunk.schema)
                writers.append(stack.enter_context(pq.ParquetWriter(path, schema, use_dictionary=False)))
            writers[0].write_table(chunk)

        yield write


WRITERS = {"csv": csv_writer, "parquet": parquet_writer}


def check_available(form: str) -> None:
    if form == "parquet" and find_spec("pyarrow") is None:
        raise refusal("--format parquet", "needs pyarrow. Run pip install pyarrow, or use --format csv")
