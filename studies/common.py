"""What the studies share: their folder, their figure, and the tables in their page."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

import finopt
from finopt.pipeline import load

STYLE = {
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.edgecolor": "#98a2ad",
    "grid.color": "#e8ebee",
    "legend.frameon": False,
    "legend.fontsize": 9,
}


def markdown(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines)


def with_block(text: str, name: str, block: str) -> str:
    """The text with what stands between <!-- name --> and <!-- end --> replaced."""
    text, count = re.subn(rf"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", lambda m: f"{m[1]}{block}\n{m[2]}", text)
    assert count == 1, f"the page has no block called {name}"
    return text


class Page:
    """A study's folder, named by any file in it."""

    def __init__(self, script: str) -> None:
        self.folder = Path(script).parent

    def study(self, name: str, *changes: str) -> finopt.Study:
        """A study file, with changes as `--set` takes them."""
        return load(self.folder / f"{name}.yaml", changes)

    def table(self, name: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        page, table = self.folder / "README.md", markdown(head, rows)
        page.write_text(with_block(page.read_text(encoding="utf-8"), name, table), encoding="utf-8")
        print(f"{self.folder.name}\n{table}\n")

    @contextmanager
    def figure(self, columns: int = 1) -> Iterator[Any]:
        with matplotlib.style.context(["default", STYLE]):
            figure = Figure((1.8 + 3.8 * columns, 3.8), layout="constrained")
            yield figure.subplots(1, columns)
            figure.savefig(self.folder / "figure.png", dpi=110, metadata={"Software": None})
