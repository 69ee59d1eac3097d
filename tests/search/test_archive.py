"""Sifting by bounds saves ratings, and changes nothing else."""

import numpy as np
import pytest

import finopt
from finopt.search.archive import Archive
from finopt.search.confidence import with_margins
from finopt.search.problem import Problem, traded
from tests.helpers import between, changed
from tests.sinks import BLOWN, CASES

GRID = changed(
    BLOWN,
    fins__length=between("10 mm", "60 mm", step="2 mm"),
    fins__thickness=between("1 mm", "5 mm", step="0.5 mm"),
    material=["aluminum", "copper", "titanium"],  # the last has no feasible design
    constraints=["source_temperature <= 70 C", "gap >= 2 mm"],
    cases=CASES[:1],
    confidence="90 %",
)


def problem_of(study):
    study = with_margins(finopt.load(study)).study
    return Problem(study, traded(study))


@pytest.mark.parametrize("objectives", [["minimize mass"], ["minimize volume", "minimize mass"], ["maximize volume"]])
def test_the_elite_is_that_of_rating_every_design_in_full(objectives, monkeypatch):
    problem, in_full = problem_of(changed(GRID, objectives=objectives)), []
    whole, sifted, grid = Archive(problem), Archive(problem), problem.space.grid()
    whole.visit(grid)
    rate = problem.rate
    monkeypatch.setattr(problem, "rate", lambda x: in_full.append(len(x)) or rate(x))
    sifted.consider(grid)
    for ours, theirs in zip(
        *(np.c_[each.elite().cost, each.elite().violation].T for each in (sifted, whole)), strict=True
    ):
        assert np.sort(ours) == pytest.approx(np.sort(theirs), rel=1e-8)
    assert (whole.elite().violation > 0).sum() == 1
    assert sum(in_full) < len(grid) / 2


def test_no_design_is_considered_twice():
    archive = Archive(problem_of(GRID))
    some = archive.space.grid()[:50]
    archive.consider(np.vstack([some, some]))
    archive.consider(some[::-1])
    assert archive.evaluations == 50
