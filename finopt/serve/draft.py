"""One state of the page: a study, and the design in it that is on show."""

from dataclasses import dataclass, replace

import numpy as np

from finopt.caching import cached_property
from finopt.explain.advice import in_case
from finopt.explain.findings import Findings
from finopt.judge.assessment import Assessment
from finopt.pipeline import load, solve
from finopt.search.problem import Problem
from finopt.serve.entries import Entries, flat, nested, rows, without
from finopt.study.catalogue import PROCESSES
from finopt.study.errors import StudyError, refusal
from finopt.study.study import Margin, Study, Variable
from finopt.study.writing import as_mapping, fixed

FIRST_SAMPLE = 500  # designs among which to look for one that fits, if the middle of the ranges does not


@dataclass(frozen=True, eq=False)
class Draft:
    entries: Entries
    study: Study
    point: dict[str, float]  # a value of each variable, which may lie outside its range
    margins: tuple[Margin, ...] = ()  # of a design nearby: a quick estimate of this one's
    search: Findings | None = None  # that this design won

    @cached_property
    def design(self) -> Study:
        return fixed(self.study, self.point)

    @cached_property
    def assessment(self) -> Assessment:
        return Assessment(replace(self.design, margins=self.margins), {})

    @cached_property
    def outcome(self) -> Findings:
        """What `finopt run` makes of this design. With a confidence, it is too slow for a drag."""
        return solve(self.design)

    @property
    def latest_margins(self) -> tuple[Margin, ...]:
        return self.outcome.study.margins if "outcome" in vars(self) else self.margins


@np.errstate(all="ignore")
def fitting(draft: Draft) -> Draft:
    """Raises StudyError if the design cannot exist."""
    for check in draft.assessment.checks:
        if check.role == "fit" and not check.holds().all():
            raise refusal(check.key, (check.fault() if check.fault else f"{check.name} does not fit") + in_case(check))
    return draft


def _middle(variable: Variable) -> float:
    if variable.size:
        return float(variable.at(np.array(0 if variable.options else variable.size // 2)))
    return float(np.clip(float(f"{(variable.low + variable.high) / 2:.3g}"), variable.low, variable.high))


def _study(entries: Entries) -> Study:
    """A sample is written as its differences from the study, so they are worked out anew: it is as it was built."""
    study = load(nested(without(entries, "measured")))
    samples = tuple(entries[row] for row in rows(entries, "measured"))
    return load(as_mapping(replace(study, samples=samples))) if samples else study


def read(entries: Entries, point: dict[str, float]) -> Draft:
    """Raises StudyError with the reader's own faults."""
    study = _study(entries)
    return fitting(Draft(entries, study, {name: point.get(name, _middle(v)) for name, v in study.variables.items()}))


def _entries(study: Study) -> Entries:
    tree = as_mapping(study)
    tree["objectives"] = [f"{sense} {name}" for goal in tree["objectives"] for sense, name in goal.items()]
    limits = {each.process.removeprefix("process."): each.limit for each in study.constraints if each.process}
    if process := next((name for name, entry in PROCESSES.items() if entry.values == limits), None):
        tree["process"] = {"name": process}
    return flat(tree | {"measured": study.samples})


@np.errstate(all="ignore")
def first_draft(study: Study) -> Draft:
    """Its tables are held as points from here on, and its storage is left out."""
    entries = _entries(study)
    study = _study(entries)
    problem = Problem(study, study.objectives)
    pool = problem.rate(problem.space.sample(FIRST_SAMPLE if study.searches else 1, np.random.default_rng(0))).pool
    nearest = {name: float(v[pool.violation.argmin()]) for name, v in problem.space.values(pool.x).items()}
    try:
        return read(entries, {})
    except StudyError:
        return read(entries, nearest)
