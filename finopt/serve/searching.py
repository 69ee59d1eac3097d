"""A search that runs beside the page, tells of its progress and can be stopped; and the front that it finds."""

import secrets
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from finopt.explain.findings import Findings
from finopt.pipeline import solve
from finopt.report import figures, words
from finopt.search.archive import watched
from finopt.serve import view
from finopt.serve.draft import Draft, fitting
from finopt.study.errors import refusal


class Stopped(Exception):
    """Raised inside a search, to end it."""


class BackgroundSearch:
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
        front = figures.of_run(outcome, "pareto")
        return {
            "running": False,
            "text": lead,
            "found": True,
            "front": view.shown(front[0]) if front else None,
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
