"""The summary on the screen: at most 80 columns, in whatever the terminal can encode."""

import io
import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from rich.cells import cell_len

from finopt.explain import mounting
from finopt.explain.outcome import Outcome
from finopt.explain.uncertainty import Uncertainty
from finopt.model.results import PER_SOURCE, RESULTS, stem
from finopt.report import wording
from finopt.search import table
from finopt.search.sweep.summary import Summary
from finopt.study.catalogue import CATALOGUES
from finopt.study.keys import SECTIONS
from finopt.study.study import Study
from finopt.study.text.characters import printable
from finopt.study.text.quantities import Display

_ASCII = {"°": "deg", "·": "*", "×": "x", "−": "-", "–": "-", "±": "+/-", "η": "eta", "ε": "eps", "θ": "theta"}
_HEADLINE = (
    *("heat_rate", "fin_heat_rate", "base_temperature", "tip_temperature", "thermal_resistance", "h"),
    *("overall_efficiency", "fin_efficiency", "effectiveness", "mass", "cost", "flow_rate", "pressure_drop"),
    *("bypass_share", "radiation_share", "bank_heat_rate"),
)
_LONGEST_CELL = 22


class Terminal:
    """Users' text is only ever printed, never read as markup."""

    def __init__(self, stream: TextIO) -> None:
        self.stream, self.lines = stream, list[str]()
        self.width = max(min(shutil.get_terminal_size().columns, 80), 20)

    def encodable(self, text: str) -> str:
        encoding = getattr(self.stream, "encoding", None) or "utf-8"

        def spelled(character: str) -> str:
            if character.encode(encoding, "ignore"):
                return character
            return (
                _ASCII.get(character)
                or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
                or "?"
            )

        return "".join(map(spelled, printable(text)))

    def say(self, text: str = "", indent: str = "") -> None:
        text = self.encodable(text)
        width = self.width if cell_len(text) == len(text) else self.width // 2  # wide characters
        lines = textwrap.wrap(wording.unbroken(text), width, subsequent_indent=indent, break_on_hyphens=False)
        self.lines += [line.replace("\u00a0", " ") for line in lines] or [""]

    def columns(self, rows: list[list[str]], left: int = 1) -> bool:
        """Aligned columns, as many as fit; the first `left` hold text. False if some were left out."""
        cells = [[self.encodable(cell) for cell in row] for row in rows]
        widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
        fitting = max(sum(sum(widths[: n + 1]) + 2 * n <= self.width for n in range(len(widths))), 1)
        for row in cells:
            pads = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
            aligned = [
                cell + pad if i < left else pad + cell for i, (cell, pad) in enumerate(zip(row, pads, strict=True))
            ]
            self.lines.append("  ".join(aligned[:fitting]).rstrip()[: self.width])
        return fitting == len(widths)

    def pairs(self, pairs: list[tuple[str, str]]) -> None:
        """Names and values, in two columns where there is room."""
        widths = [max(cell_len(self.encodable(pair[side])) for pair in pairs) for side in (0, 1)]
        if 2 * sum(widths) + 10 <= self.width:
            half = (len(pairs) + 1) // 2
            self.columns([[*a, "", *b] for a, b in zip(pairs[:half], [*pairs[half:], ("", "")], strict=False)], left=5)
        elif sum(widths) + 2 <= self.width:
            self.columns([list(pair) for pair in pairs], left=2)
        else:
            for name, value in pairs:
                self.say(f"{name} {value}", "  ")

    def table(self, shown: wording.Table) -> None:
        """Long names are folded into two lines, over a line of units."""
        cuts = [(name.rfind(".") + 1 or name.rfind("_") + 1) * (len(name) > 9) for name in shown.names]
        head = [
            [n[:cut] for n, cut in zip(shown.names, cuts, strict=True)],
            [n[cut:] for n, cut in zip(shown.names, cuts, strict=True)],
        ]
        rows = [row for row in (*head, shown.units, *shown.rows) if any(row)]
        short = [[c if len(c) <= _LONGEST_CELL else c[: _LONGEST_CELL - 3] + "..." for c in row] for row in rows]
        if not self.columns(short, left=int(not shown.names[0])):
            self.say("(more columns are in the files)")

    def closing(self, study: Study, warnings: list[str], folder: Path, files: list[str]) -> None:
        if study.tables:
            self.say()
        for read in study.tables:
            self.say(read.account, "  ")
        if warnings:
            self.say()
        for warning in warnings:
            self.say(f"Warning: {warning}", "  ")
        self.say()
        names = dict.fromkeys("".join(name.partition("/")[:2]) for name in files)
        self.say(f"Files in {folder}: {', '.join(sorted(names, key='report.html'.__ne__))}", "  ")

    def flush(self) -> None:
        emit(self.stream, "\n".join(self.lines) + "\n")


def emit(stream: TextIO, text: str) -> None:
    """Write, minding neither a reader that has gone nor one that never was."""
    try:
        stream.write(text)
        stream.flush()
    except (BrokenPipeError, AttributeError):
        if isinstance(stream, io.TextIOWrapper):  # or Python would complain again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def show_error(text: str) -> None:
    screen = Terminal(sys.stderr)
    emit(sys.stderr, "".join(screen.encodable(line) + "\n" for line in text.split("\n")))


def show_run(outcome: Outcome, uncertainty: Uncertainty | None, folder: Path, files: list[str]) -> None:
    screen, study = Terminal(sys.stdout), outcome.study
    screen.say(study.name)
    screen.say()
    if outcome.blockers:
        for line in outcome.verdict().split("\n"):
            screen.say(line, "  ")
        screen.say()
        screen.table(wording.designs_table(study, outcome.records(), wording.key_columns(study, outcome.objectives)))
    else:
        best = outcome.best
        screen.say(wording.verdict(outcome))
        screen.say(mounting.assumed(outcome.rating()))
        screen.say()
        sources = [name for name in study.results if stem(name) in PER_SOURCE]
        results = [
            *(goal.name for goal in outcome.objectives),
            *sources,
            *(("gain", "conductance") if "load.fluid_temperature" in study.keys else ()),
            *(_HEADLINE if best["fins.count"] else _HEADLINE[:6:2]),
        ]
        if "base.shape" not in study.values:
            results = [
                name
                for name in (*results, "fin_parameter", "infinite_length")
                if name in RESULTS and name not in ("fin_heat_rate", "overall_efficiency")
            ]
        names = dict.fromkeys([*study.variables, *results])
        screen.pairs([(name, study.show(name, best[name])) for name in names if best.get(name) is not None])
        if (limits := wording.margins(outcome)).rows:
            screen.say()
            screen.columns([limits.names, *limits.rows], left=3)
        if uncertainty:
            screen.say()
            screen.say(wording.band(study, uncertainty))
        shown, total = wording.pareto_table(outcome), len(outcome.columns["knee"])
        if study.searches:
            screen.say()
            screen.say(f"Pareto front, {len(shown.rows)} of {total} designs: {', '.join(map(str, outcome.objectives))}")
            screen.table(shown)
    screen.closing(study, outcome.warnings, folder, files)
    screen.flush()


def show_sweep(summary: Summary, folder: Path, files: list[str]) -> None:
    screen, study = Terminal(sys.stdout), summary.grid.study
    screen.say(study.name)
    screen.say()
    title, rows = summary.shown()
    screen.say(f"{summary.grid.count:,} designs, {summary.feasible:,} feasible. {title}:")
    screen.table(wording.designs_table(study, table.records(study, rows), wording.sweep_columns(study)))
    screen.closing(study, summary.warnings(), folder, files)
    screen.flush()


def show_catalogues() -> None:
    screen, display = Terminal(sys.stdout), Display()
    for section, catalogue in CATALOGUES.items():
        keys = [key for key in SECTIONS[section][""] if any(key.name in e.values for e in catalogue.values())]
        sources = list(dict.fromkeys(entry.source for entry in catalogue.values()))
        rows = [
            [
                name,
                *(display.number(entry.values.get(k.name), k.kind) for k in keys),
                f"[{sources.index(entry.source) + 1}]",
            ]
            for name, entry in catalogue.items()
        ]
        units = ["", *(display.unit(key.kind) for key in keys), ""]
        screen.columns([[section, *(key.name for key in keys), "source"], *[units] * any(units), *rows])
        for number, source in enumerate(sources, 1):
            screen.say(f"[{number}] {source}", "    ")
        screen.say()
    screen.say("Typical values, cited second-hand. Override any: {name: copper, price: 12}")
    screen.flush()


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal's standard error, and nothing in a pipe."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
