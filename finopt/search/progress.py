"""How far a search has come, for whoever watches it, and the way to end it early."""

import math
import time
from typing import NamedTuple

from finopt.study.study import Objective, Study


class Stopped(Exception):
    """Raised between two batches of a search that has been told to stop, or has run out of time."""


class BestSoFar(NamedTuple):
    """The best design yet that meets every limit."""

    study: Study
    objective: Objective  # the first
    value: float  # of that objective; a heat rate by its magnitude
    point: dict[str, float]  # the value of each variable; an option by its place in the list


class Progress:
    """The search writes the attributes. Any thread, or a signal handler, may read them and call `stop`."""

    def __init__(self) -> None:
        self.stage = "Starting"
        self.share: float | None = None  # of this stage, where its length is known
        self.rated = 0  # designs
        self.best: BestSoFar | None = None
        self.stopping = False
        self._deadline = math.inf

    def stop(self) -> None:
        """End the search at its next batch, with the best design so far."""
        self.stopping = True

    def allow(self, seconds: float | None) -> None:
        """Start the clock of `search.time_limit`."""
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds

    def begin(self, stage: str) -> None:
        self.stage, self.share = stage, None

    def check(self) -> None:
        """Raises Stopped if the search should end."""
        if self.stopping or time.monotonic() > self._deadline:
            raise Stopped
