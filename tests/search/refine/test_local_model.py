"""A local model foretells the designs round its centre."""

import numpy as np
import pytest

import finopt
from finopt.search.archive import Archive
from finopt.search.problem import Problem, traded
from finopt.search.refine.local_model import local_models
from tests.helpers import changed
from tests.sinks import SEARCH


@pytest.mark.parametrize("centre", [[8, 0.5, 1], [5, 1, 0]], ids=["inside", "on bounds"])
def test_costs_nearby_and_only_whole_counts(centre, monkeypatch):
    study = finopt.load(changed(SEARCH, fins__thickness=["0.5 mm", "0.55 mm", "0.65 mm", "1 mm"]))
    archive, rated = Archive(problem := Problem(study, traded(study))), []
    space, rate = archive.space, problem.rate
    monkeypatch.setattr(problem, "rate", lambda x: rated.append(x) or rate(x))
    models = local_models(archive, np.array([centre] * 20, float))
    assert (rated[0][:, 0] % 1 == 0).all()
    assert len(rated[0]) == 10

    random = np.random.default_rng(0)
    near = np.clip(
        centre + np.c_[random.integers(-1, 2, 20), random.uniform(-0.05, 0.05, 20), random.integers(0, 2, 20)],
        0,
        space.top,
    )
    foretold, _ = models.at((space.to_smooth(near) - space.to_smooth(models.centre))[:, space.numeric])
    assert foretold[:, :2] == pytest.approx(archive.level(rate(near).pool.cost), abs=2e-3)
