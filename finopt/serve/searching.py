"""A search that runs beside the page, tells of its progress and can be stopped; and the front that it finds."""

import secrets
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from finopt.pipeline import solve
from finopt.report import figures, words
from finopt.report.progress import in_words
from finopt.search.progress import Progress
from finopt.serve import view
from finopt.serve.draft import Draft, fitting
from finopt.study.errors import refusal


class BackgroundSearch:
    def __init__(self, draft: Draft) -> None:
        if not draft.study.searches:
            raise refusal("", "Nothing may vary yet. Tick “vary” beside each number that Optimize may choose")
        self.name, self.draft, self.progress = secrets.token_hex(8), draft, Progress()
        worker = ThreadPoolExecutor(1)
        self.future = worker.submit(solve, draft.study, self.progress)
        worker.shutdown(wait=False)

    def status(self) -> dict[str, Any]:
        if not self.future.done():
            return {"running": True, "text": "\n".join(in_words(self.progress)), "share": self.progress.share}
        findings = self.future.result()
        if findings.unfinished and findings.blockers:
            return {"running": False, "text": "Stopped before any design met every limit. The design is as it was."}
        best = f"the {words.aim(findings.study, findings.objectives[0])} among {self.progress.rated:,} designs"
        text = f"Stopped, unfinished: this has {best} so far." if findings.unfinished else f"Found {best}."
        front = [view.shown(each) for each in figures.of_run(findings, "pareto")]
        return {
            "running": False,
            "text": findings.verdict() if findings.blockers else text,
            "found": True,
            "front": front[0] | {"caption": "The front. Click a design to load it."} if front else None,
            "size": len(findings.found.cost),
        }

    def row(self, row: int) -> Draft:
        """The draft with a design of the front, or with one of the nearest misses."""
        if not self.future.done() or self.future.exception() or row >= len(self.future.result().found.cost):
            raise refusal("", "That design is no longer at hand. Optimize again")
        findings = self.future.result()
        point = {name: float(values[row]) for name, values in findings.points.items()}
        return fitting(
            Draft(self.draft.entries, self.draft.study, point, findings.study.margins, None if row else findings)
        )
