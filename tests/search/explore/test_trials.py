"""The second engine: its answer, and its storage."""

import json
import signal
import subprocess
import time
from functools import partial
from pathlib import Path

import numpy as np
import optuna
import pytest
import sqlalchemy
from optuna.storages.journal import JournalFileBackend, JournalStorage

import finopt
from tests.helpers import HEATSINK, between, changed, command, solve
from tests.sinks import SEARCH

OPTUNA = changed(SEARCH, search={"method": "optuna", "trials": 100})


def trials(place):
    storage = str(place) if "://" in str(place) else JournalStorage(JournalFileBackend(str(place)))
    return optuna.load_study(study_name="finopt", storage=storage).get_trials(states=[optuna.trial.TrialState.COMPLETE])


def start(place, count, cwd):
    settings = ("--set", f"search.storage={place}", "--set", f"search.trials={count}")
    line = command("run", HEATSINK, "--method", "optuna", "--json", *settings)
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job inherits ignoring it
    return subprocess.Popen(
        line, cwd=cwd, preexec_fn=heed_ctrl_c, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


@pytest.mark.parametrize("sampler", ["nsga2", "nsga3", "tpe", "random", "qmc"])
def test_every_sampler_reaches_the_optimum_quietly_and_repeatably(sampler, capfd):
    result = solve(OPTUNA, search__sampler=sampler)
    assert (result.best["fins.count"], result.best["heat_rate"]) == (12, pytest.approx(38.7518, rel=1e-4))
    assert result.pareto.equals(solve(OPTUNA, search__sampler=sampler).pareto)
    assert capfd.readouterr() == ("", "")


def test_choices_and_steps_survive_the_storage(tmp_path):
    study = changed(OPTUNA, material=["copper", "aluminum"], fins__thickness=between("0.5 mm", "3 mm", step="0.1 mm"))
    best = solve(study, search__storage=str(tmp_path / "trials.log")).best
    assert (best["material"], best["fins.thickness"]) == ("aluminum", 0.0005)


@pytest.mark.parametrize("kind", ["{}/trials.log", "sqlite:///{}/trials.db"])
def test_a_run_resumes_and_a_changed_study_is_refused(kind, tmp_path):
    study = changed(OPTUNA, search__storage=kind.format(tmp_path), search__trials=30)
    solve(study)
    first = [trial.params for trial in trials(kind.format(tmp_path))]
    solve(study, search__trials=60, name="renamed", units="us", fins__length=between("0.5 cm", "4 cm"))
    later = trials(kind.format(tmp_path))
    assert [trial.params for trial in later[:30]] == first
    assert len({trial.params["fins.length"] for trial in later}) == 60
    assert all("violation" in trial.constraints for trial in later)
    with pytest.raises(finopt.StudyError, match=r"different study \(ambient changed"):
        solve(study, ambient__temperature="21 C")


@pytest.mark.parametrize("kind", ["{}/trials.log", "sqlite:///{}/trials.db"])
def test_two_processes_share_one_study(kind, tmp_path):
    runs = [start(kind.format(tmp_path), 150, tmp_path) for _ in range(2)]
    for run in runs:
        out, error = run.communicate()
        assert (run.returncode, error, json.loads(out)["best"]["fins.count"]) == (0, "", 14)
    done = trials(kind.format(tmp_path))
    assert 150 <= len(done) <= 200
    # Later generations inherit values, and a slow process may give a low number to one of their trials.
    drawn = [trial.params["fins.length"] for trial in done if trial.system_attrs["NSGAIISampler:generation"] == 0]
    assert len(set(drawn)) == len(drawn) >= 50


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_carries_on(stop, tmp_path):
    journal = tmp_path / "trials.log"
    run = start(journal, 20_000, tmp_path)
    while run.poll() is None and not (journal.exists() and journal.stat().st_size > 200_000):
        time.sleep(0.05)
    run.send_signal(stop)
    assert "Traceback" not in run.communicate()[1]
    before = len(trials(journal))
    assert 50 < before < 20_000
    assert json.loads(start(journal, before + 10, tmp_path).communicate()[0])["search"]["trials"] == before + 10


def test_a_line_cut_short_by_a_kill_is_dropped(tmp_path):
    study = changed(OPTUNA, search__storage=str(tmp_path / "trials.log"), search__trials=20)
    solve(study)
    with (tmp_path / "trials.log").open("a") as journal:
        journal.write('{"op_code":4,"worker')
    assert solve(study, search__trials=30).search["trials"] == 30


def test_another_file_is_not_taken_for_a_journal(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(finopt.StudyError, match=r"search\.storage"):
        solve(OPTUNA, search__storage=str(notes))
    assert notes.read_text() == "mine"


def test_stored_values_are_the_designs_own_costs(tmp_path):
    solve(OPTUNA, search__storage=str(tmp_path / "trials.log"))
    done = trials(tmp_path / "trials.log")
    rows = finopt.evaluate(
        finopt.load(SEARCH), {name: [trial.params[name] for trial in done] for name in done[0].params}
    )
    assert [trial.constraints["violation"] == 0 for trial in done] == rows.feasible.tolist()
    stored = np.array([trial.values for trial in done])[rows.feasible]
    np.testing.assert_allclose(stored, (rows[["heat_rate", "mass"]] * [-1, 1])[rows.feasible])


@pytest.mark.parametrize("sampler", ["nsga2", "tpe"])
def test_a_sampler_learns_from_its_trials(sampler, tmp_path):
    """The refinement finds the optimum from any start, so only the trials themselves can show this."""

    def late_misses(name):
        solve(OPTUNA, search__sampler=name, search__trials=300, search__storage=str(tmp_path / name))
        return sum(trial.constraints["violation"] > 0 for trial in trials(tmp_path / name)[200:])

    assert late_misses(sampler) < 0.6 * late_misses("random")


def test_a_storage_url_stays_out_of_every_file(cli, monkeypatch):
    monkeypatch.setattr("finopt.search.explore.storage._storage", lambda place: optuna.storages.InMemoryStorage())
    run = cli("run", changed(OPTUNA, search__storage="postgresql://me:hunter2@localhost/fins"), "--out", "out")
    written = [path.read_bytes() for path in Path("out").rglob("*") if path.is_file()]
    assert len(written) > 5
    assert not any(b"hunter2" in content for content in [*written, run.output.encode()])


PASSWORDS = ["hun{ter2", "hun@ter2", "hun:ter2", "hun}t,er2", "hun/t=er2", "hun%40ter2", "x" * 60 + "hunter2"]


@pytest.fixture
def offered(monkeypatch):
    """The URLs that optuna is given. Nothing is connected to: each is turned down, in a message that quotes it."""
    urls = []

    def turn_down(url):
        urls.append(sqlalchemy.make_url(url.format()))
        raise ValueError(f"no login with {urls[-1].password} at {url}")

    monkeypatch.setattr(optuna.storages, "RDBStorage", turn_down)
    return urls


@pytest.mark.parametrize("password", PASSWORDS)
def test_a_password_reaches_the_driver_whole_and_never_the_terminal(cli, offered, password):
    url = f"postgresql://me:{password}@db.invalid/fins"
    Path("flow.yaml").write_text(f"{HEATSINK.read_text('utf-8')}\nsearch: {{method: optuna, storage: {url}}}", "utf-8")
    attempts = [
        [OPTUNA, "--set", f"search.storage={url}"],
        ["flow.yaml"],
        [OPTUNA, "--set", f"search.storage:{url}?sslmode=require"],
        [OPTUNA, "--set", "search.storage", url],
        [OPTUNA, "--set", f"search={url}"],
        [OPTUNA, "--set", f"search.method={url}"],
        [OPTUNA, "--method", url],
        *([OPTUNA, "--set", f"search.storage={url.replace('://', slip)}"] for slip in (":/", "//", ":")),
    ]
    for arguments in attempts:
        said = cli("run", *arguments, status=2).output
        assert not any(part in said for part in ("hun", "er2", "xxx")), said
    assert [(each.password, each.host) for each in offered] == [(password.replace("%40", "@"), "db.invalid")] * 2
    assert sorted(path.name for path in Path().iterdir()) == ["flow.yaml", "study.yaml"]


@pytest.mark.parametrize("name", ["a{b}", "100%41", "why?"])
def test_a_database_beside_a_study_in_any_folder(tmp_path, name):
    (folder := tmp_path / name).mkdir()
    study = changed(OPTUNA, search__storage="sqlite:///trials.db", search__trials=2)
    (folder / "study.yaml").write_text(json.dumps(study))
    solve(folder / "study.yaml")
    assert sorted(tmp_path.rglob("*")) == [folder, folder / "study.yaml", folder / "trials.db"]


@pytest.mark.parametrize("place", ["~/trials", "sqlite:///~/trials"])
def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch, place):
    monkeypatch.setenv("HOME", str(tmp_path))
    solve(OPTUNA, search__storage=place, search__trials=2)
    assert (tmp_path / "trials").is_file()


def test_reordered_constraints_are_the_same_study(tmp_path):
    limits = ["gap >= 1 mm", "mass <= 90 g"]
    study = changed(OPTUNA, search__storage=str(tmp_path / "trials.log"))
    solve(study, constraints=limits, search__trials=5)
    assert solve(study, constraints=limits[::-1], search__trials=1).search["trials"] == 5
