"""A search that runs beside the page, tells of its progress and can be stopped; and the front that it finds."""

import secrets
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.ticker import MaxNLocator

from finopt.explain.findings import Findings
from finopt.pipeline import solve
from finopt.report import words
from finopt.search.archive import watched
from finopt.serve.draft import Draft, fitting
from finopt.serve.form import in_unit
from finopt.serve.svg import WIDTH, Figure, figure, tag, text
from finopt.study.errors import refusal
from finopt.study.text.quantities import digits

HEIGHT = 250
LEFT, RIGHT, TOP, BOTTOM = 66, WIDTH - 26, 10, HEIGHT - 42  # of the chart's frame


class Stopped(Exception):
    """Raised inside a search, to end it."""


class Search:
    def __init__(self, draft: Draft) -> None:
        if not draft.study.searches:
            raise refusal("", "Nothing may vary yet. Tick “vary” beside each number that Optimize may choose")
        self.name, self.draft, self.rated = secrets.token_hex(8), draft, 0
        self.share: float | None = None  # of the work, where the engine knows how much there is
        self.stopping = threading.Event()
        worker = ThreadPoolExecutor(1)
        self.future = worker.submit(self._run)
        worker.shutdown(wait=False)

    def _count(self, designs: int) -> None:
        if self.stopping.is_set():
            raise Stopped
        self.rated += designs

    def _progress(self, done: int, total: int) -> None:
        self.share = done / total

    def _run(self) -> Findings:
        with watched(self._count):
            return solve(self.draft.study, self._progress)

    def status(self) -> dict[str, Any]:
        if not self.future.done():
            return {"running": True, "text": f"{self.rated:,} designs rated", "share": self.share}
        if isinstance(self.future.exception(), Stopped):
            return {"running": False, "text": "Stopped. The design is as it was."}
        outcome = self.future.result()
        aim = words.aim(outcome.study, outcome.objectives[0])
        lead = outcome.verdict() if outcome.blockers else f"Found the {aim} among {self.rated:,} designs."
        front = None if outcome.blockers else _front(outcome)
        return {
            "running": False,
            "text": lead,
            "found": True,
            "front": front and front._asdict(),
            "size": len(outcome.found.cost),
        }

    def row(self, row: int) -> Draft:
        """The draft with a design of the front, or with one of the nearest misses."""
        if not self.future.done() or self.future.exception() or row >= len(self.future.result().found.cost):
            raise refusal("", "That design is no longer at hand. Optimize again")
        outcome = self.future.result()
        point = {name: float(values[row]) for name, values in outcome.points.items()}
        return fitting(
            Draft(self.draft.entries, self.draft.study, point, outcome.study.margins, None if row else outcome)
        )


def _axis(outcome: Findings, name: str, start: float, end: float) -> tuple[list[float], dict[str, float]]:
    """Where each design lies, and each tick."""
    study = outcome.study
    values = np.array([in_unit(value, words.unit(study, name), study.kind(name)) for value in outcome.columns[name]])
    ticks = np.asarray(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(values.min(), values.max()))
    places, marks = (np.interp(each, ticks[[0, -1]], (start, end)).tolist() for each in (values, ticks))
    return places, dict(zip((digits(round(tick, 12), 5) for tick in ticks), marks, strict=True))


def _front(outcome: Findings) -> Figure | None:
    study, names, records = outcome.study, [goal.name for goal in outcome.objectives], outcome.records()
    if len(names) < 2 or len(records) < 2:
        return None
    (ys, up), (xs, across) = _axis(outcome, names[0], BOTTOM, TOP), _axis(outcome, names[1], LEFT, RIGHT)
    grid = "".join([*(f"M{LEFT},{y}H{RIGHT}" for y in up.values()), *(f"M{x},{TOP}V{BOTTOM}" for x in across.values())])
    drawn: list[Markup] = [
        tag("path", d=grid, class_="grid"),
        *(text(tick, LEFT - 6, y + 4, "end") for tick, y in up.items()),
        *(text(tick, x, BOTTOM + 16) for tick, x in across.items()),
        text(words.heading(study, names[0]), -(TOP + BOTTOM) / 2, 13, transform="rotate(-90)"),
        text(words.heading(study, names[1]), (LEFT + RIGHT) / 2, HEIGHT - 6),
    ]
    for row, record in reversed(list(enumerate(records))):  # so that the winner lies on top
        told = ", ".join(f"{words.label(study, name)} {words.amount(study, name, record[name])}" for name in names)
        drawn.append(tag("circle", tag("title", told), cx=xs[row], cy=ys[row], r=4, data_row=row))
    return figure(drawn, HEIGHT, "The front: no design beats these in every aim. Click one to load it.")
