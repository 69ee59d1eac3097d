"""A search that is watched, and one that is cut short."""

import json
import signal
from pathlib import Path

import pytest

import finopt
from finopt.pipeline import solve
from finopt.search.progress import Progress
from tests.helpers import between, changed
from tests.sinks import BLOWN, CASES

STUDY = changed(BLOWN, fins__thickness=between("1 mm", "2 mm"), cases=CASES[:1], confidence="90 %")
STAGES = ["Setting the margins", "Exploring", "Finding the best design", "Tracing the front"]


class Watcher(Progress):
    """Notes what it is shown, and stops the search at the second batch of a stage."""

    def __init__(self, stop_at=None):
        super().__init__()
        self.stop_at, self.seen = stop_at, []

    def check(self):
        if self.stage == self.stop_at and any(stage == self.stage for stage, _ in self.seen):
            self.stop()
        self.seen.append((self.stage, self.best))
        super().check()


def test_the_stages_come_in_order_and_the_best_so_far_ends_as_the_winner():
    findings = solve(finopt.load(STUDY), watcher := Watcher())
    assert list(dict.fromkeys(stage for stage, _ in watcher.seen)) == STAGES
    masses = [best.value for stage, best in watcher.seen if stage in STAGES[2:]]
    assert masses == sorted(masses, reverse=True)
    assert watcher.best.value == pytest.approx(findings.best["mass"])
    assert watcher.best.point["fins.count"] == findings.best["fins.count"]
    assert findings.search["finished"]


@pytest.mark.parametrize("method", ["scipy", "optuna"])
@pytest.mark.parametrize("stage", STAGES)
def test_a_search_stopped_at_any_stage_gives_a_design_that_keeps_its_confidence(stage, method):
    findings = solve(finopt.load(changed(STUDY, search={"method": method, "trials": 150})), Watcher(stage))
    assert findings.unfinished
    assert findings.warnings[0].startswith("Unfinished: the search was stopped while")
    assert min(findings.uncertainty.chances.values()) >= 0.895


def test_a_time_limit_ends_with_every_file_marked_as_unfinished(cli):
    said = cli("run", changed(STUDY, search={"time_limit": "0.000001 s"}), "--out", "out").stdout
    stored = json.loads(Path("out/result.json").read_text("utf-8"))
    assert (stored["search"]["finished"], stored["best"]["feasible"]) == (False, True)
    assert all("Unfinished" in text for text in (said, Path("out/report.html").read_text("utf-8")))
    assert "time_limit" not in Path("out/best.yaml").read_text("utf-8")


def test_a_search_that_stops_with_nothing_feasible_does_not_say_that_nothing_is():
    study = changed(STUDY, constraints=["source_temperature <= 30 C"], search={"time_limit": "0.000001 s"})
    with pytest.raises(finopt.InfeasibleError, match=r"^The search was stopped before it found"):
        finopt.optimize(finopt.load(study))


@pytest.mark.parametrize("presses", [1, 2])
def test_a_first_ctrl_c_keeps_the_best_so_far_and_a_second_interrupts(cli, monkeypatch, presses):
    def begin(progress, stage):
        progress.stage = stage
        for _ in range(presses if stage == "Tracing the front" else 0):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Progress, "begin", begin)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits ignoring it
    try:
        said = cli("run", STUDY, "--out", "out", status=130).output
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert ("Unfinished" in said, Path("out/best.yaml").exists()) == (presses == 1, presses == 1)
