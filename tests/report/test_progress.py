"""A running search, as people see it."""

import io
import sys

from finopt.pipeline import load, solve
from finopt.report import terminal
from finopt.report.progress import in_words
from finopt.search.progress import Progress
from tests.helpers import WALL, between, changed

COPPER = {"name": "[red]copper", "conductivity": 400}
STUDY = changed(WALL, fins__count=between(1, 9), material=["brass", COPPER])


def test_the_stage_and_the_best_design_are_told():
    progress = Progress()
    assert in_words(progress) == ["Starting: 0 designs rated.", "No design meets every limit yet."]
    heat = solve(load(STUDY), progress).best["heat_rate"]
    assert in_words(progress)[1] == f"Best so far: heat {heat:.4g} W, fin count 5, metal [red]copper."


def test_a_terminal_shows_it_and_a_pipe_does_not(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    for is_terminal in (True, False):
        monkeypatch.setattr(sys, "stderr", stream := io.StringIO())
        stream.isatty = lambda answer=is_terminal: answer
        with terminal.watching(progress := Progress()):
            solve(load(STUDY), progress)
        assert "metal [red]copper" in stream.getvalue() if is_terminal else not stream.getvalue()
