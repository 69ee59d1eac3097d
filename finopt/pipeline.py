"""The way from a study file to its findings: read, calibrate, search, explain."""

from collections.abc import Iterable, Mapping
from typing import Any

from finopt.explain.findings import Findings
from finopt.judge.calibration import calibrated
from finopt.search.progress import Progress
from finopt.search.run import search
from finopt.study.loading import Source, read
from finopt.study.study import Study


def load(source: Source, changes: Iterable[str] = (), values: Mapping[str, Any] = {}) -> Study:
    """`read` a study, and fit its model of h to its measured samples. Raises StudyError, listing every fault."""
    return calibrated(read(source, changes, values))


def solve(study: Study, progress: Progress | None = None) -> Findings:
    return Findings(search(study, progress))
