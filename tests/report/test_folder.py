"""The output folder: only finopt's own files are replaced, and all of them or none."""

import errno
import json
import os
import shutil
import stat
from pathlib import Path

import pytest

from finopt.report import ownership, scratch
from tests.helpers import OUT, ROOT, WALL, between, changed, contents

COUNTS = changed(WALL, fins__count=between(1, 9))


def refused(cli, *arguments):
    """The message of a run that must leave every file as it was."""
    before = contents(Path())
    message = cli(*arguments, status=2).stderr
    assert contents(Path()) == before
    return message


def test_a_study_is_never_replaced_by_its_results(cli):
    cli("run", COUNTS, "--out", ".")
    assert "best.yaml: is an input" in refused(cli, "run", "best.yaml", "--out", ".")
    winner = Path("best.yaml").read_bytes()
    cli("sweep", "best.yaml", "--out", ".")
    assert Path("best.yaml").read_bytes() == winner


def test_nor_is_a_table(cli):
    cli("run", changed(WALL, convection={"points": [[0, 50], [10, 0]]}), "--json")
    Path("sweep.csv").write_text("N,h\n0,50\n10,0")
    change = "convection={file: sweep.csv}"
    assert "sweep.csv: is an input" in refused(cli, "sweep", "study.yaml", "--set", change, "--out", ".")


@pytest.mark.parametrize("name", ["report.html", "best.dxf", "figures/drawing_plan.svg"])
def test_a_users_file_is_not_replaced(cli, name):
    cli("run", WALL, "--json")
    (OUT / name).parent.mkdir(parents=True)
    (OUT / name).write_text("mine")
    assert f"{name}: is not among the files" in refused(cli, "run", "study.yaml")


def test_an_edited_result_is_the_users(cli):
    cli("run", WALL)
    with (OUT / "best.yaml").open("a") as file:
        file.write("# ordered on Monday\n")
    assert "best.yaml: has been changed" in refused(cli, "run", "study.yaml")
    cli("sweep", "study.yaml")
    assert "Monday" in (OUT / "best.yaml").read_text("utf-8")


def test_another_programs_result_json_deletes_nothing(cli):
    cli("run", WALL, "--json")
    Path("sweep.csv").write_text("mine")
    Path("result.json").write_text('{"format": 1, "files": ["sweep.csv"]}')
    assert "result.json: is not among the files" in refused(cli, "run", "study.yaml", "--out", ".")


def test_a_folder_of_the_first_release_is_replaced(cli):
    cli("run", WALL, "--out", "new")
    (OUT / "figures").mkdir(parents=True)
    stored = ROOT / "tests/frozen/format_1/result.json"
    for name in json.loads(stored.read_text())["files"]:
        (OUT / name).write_text("old")
    shutil.copy(stored, OUT)
    assert "report.html: has been changed" in refused(cli, "run", "study.yaml")
    shutil.copy("new/report.html", OUT)
    cli("run", "study.yaml")
    assert ownership.listing(OUT) == ownership.listing(Path("new"))
    assert (OUT / "result.json").read_bytes() == Path("new/result.json").read_bytes()


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize(("command", "held"), [("run", "pareto.csv"), ("run", "result.json"), ("sweep", "pareto.csv")])
def test_a_file_held_open_rolls_the_others_back(cli, monkeypatch, command, held, links):
    def unless_held(act):
        def guarded(*paths, **options):
            if OUT / held in paths:
                raise PermissionError(errno.EACCES, "The file is in use")
            return act(*paths, **options)

        return guarded

    def no_links(*paths):
        raise OSError(errno.EPERM, "Operation not permitted")

    cli("run", WALL)
    for name in ("replace", "unlink"):
        monkeypatch.setattr(Path, name, unless_held(getattr(Path, name)))
    if not links:
        monkeypatch.setattr(os, "link", no_links)
    message = refused(cli, command, "study.yaml", "--set", "fins.count=2 to 8")
    assert f"{held}: cannot be replaced (The file is in use). Earlier results are unchanged" in message


def test_what_cannot_be_put_back_is_kept(cli, monkeypatch):
    def fail(*paths):
        raise OSError(errno.EIO, "Input/output error")

    def one_move_only(path, target, move=Path.replace):
        monkeypatch.setattr(Path, "replace", fail)
        return move(path, target)

    cli("run", WALL)
    drawing = (OUT / "best.dxf").read_bytes()
    monkeypatch.setattr(Path, "replace", one_move_only)
    message = cli("run", COUNTS, status=2).stderr
    (rescue,) = OUT.glob("earlier-*")
    assert f"Nor could best.dxf be put back: the earlier files are in {rescue}" in message
    assert (rescue / "best.dxf").read_bytes() == drawing


def test_a_folder_that_denies_writing_is_tried_once(cli, monkeypatch):
    tries = []

    def deny(path, *arguments):
        tries.append(path)
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "mkdir", deny)
    assert "cannot be written (Access is denied)" in cli("run", WALL, status=2).stderr
    assert len(tries) == 1


def test_the_scratch_folder_has_ordinary_rights(tmp_path):
    (tmp_path / "plain").mkdir()
    with scratch.scratch_in(tmp_path) as aside:
        assert stat.S_IMODE(aside.stat().st_mode) == stat.S_IMODE((tmp_path / "plain").stat().st_mode)


@pytest.mark.parametrize("posix", [True, False])
def test_a_killed_runs_scratch_folder_goes_and_a_live_ones_stays(tmp_path, monkeypatch, posix):
    def as_on_windows(path, missing_ok=False):
        if path.parent == live:
            raise PermissionError(errno.EACCES, "The file is in use")

    killed = tmp_path / f"{scratch.PREFIX}{2**30}-a"
    with scratch.scratch_in(tmp_path) as live:
        killed.mkdir()
        monkeypatch.setattr(scratch, "POSIX", posix)
        monkeypatch.setattr(Path, "unlink", as_on_windows)
        with scratch.scratch_in(tmp_path):
            assert (killed.exists(), live.exists()) == (False, True)
