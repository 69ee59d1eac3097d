"""A search beside the live page."""

import pytest

from finopt.commands import templates
from finopt.search.progress import Progress
from tests.serve.visit import Visit


@pytest.mark.parametrize("method", ["scipy", "optuna"])
def test_a_search_can_be_stopped(method):
    visit = Visit(templates()["fan_choice"])
    visit.change("search.method", method)
    assert visit.search(stop=True)["text"].startswith("Stopped")


def test_a_stopped_search_loads_the_best_so_far_and_says_so(monkeypatch):
    begin = Progress.begin
    monkeypatch.setattr(Progress, "begin", lambda self, stage: (begin(self, stage), "front" in stage and self.stop()))
    visit = Visit(templates()["heatsink"])
    assert visit.search()["text"].startswith("Stopped, unfinished")
    assert visit.result("heat") == pytest.approx(53.6, rel=0.01)
    assert visit.shown["notes"][0].startswith("Unfinished")
    report = visit.get(f"/drafts/{visit.shown['draft']}/files/report.html").text
    assert "Best so far for the most heat (unfinished)" in report and "No range or constraint" not in report
