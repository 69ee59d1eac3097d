"""Branching on a local model, against trying every whole choice."""

import numpy as np
import pytest

import finopt
from finopt.search.archive import Archive
from finopt.search.problem import Problem
from finopt.search.refine.branching import candidates
from finopt.search.refine.local_model import LocalModels, local_models
from finopt.search.refine.targets import Targets
from tests.helpers import between, changed
from tests.sinks import SEARCH

STEPPED = changed(SEARCH, fins__thickness=between("0.5 mm", "3 mm", step="0.1 mm"))  # and a free length
ALONE = Targets(np.ones((1, 1)), np.full((1, 1), np.inf))


def archive_of(study):
    study = finopt.load(study)
    return Archive(Problem(study, study.objectives))


@pytest.mark.parametrize("seed", range(8))
def test_the_best_whole_choice_of_a_narrow_slanting_bowl(seed):
    """In such a bowl the best whole point is seldom the smoothed optimum rounded."""
    space, random = (
        archive_of(changed(STEPPED, fins__length=between("5 mm", "40 mm", step="1 mm"))).space,
        np.random.default_rng(seed),
    )
    centre, grid = np.array([[9.0, 15, 10]]), space.grid()
    slant, lowest = random.normal(size=(2, 3)), random.uniform(-0.2, 0.2, 3)
    hessian = 10 * slant.T @ slant + np.eye(3)
    steps = space.to_smooth(grid) - space.to_smooth(centre)
    heights = np.einsum("di,ij,dj->d", steps - lowest, hessian, steps - lowest) / 2
    model = LocalModels(  # its second output is a limit that never binds
        centre,
        np.array([[lowest @ hessian @ lowest / 2, -1]]),
        np.array([[-hessian @ lowest, np.zeros(3)]]),
        np.array([[hessian, np.zeros((3, 3))]]),
    )
    found = candidates(space, model, ALONE, np.ones(1), np.full(1, np.inf), beam=24, sides=2)
    assert found.x[found.score.argmin()].tolist() == grid[heights.argmin()].tolist()
    assert found.score.min() == pytest.approx(heights.min(), abs=1e-9)


def test_a_continuous_variable_makes_up_for_each_step():
    """Against every count and thickness, each with the longest fins that 12 g allows."""
    archive = archive_of(changed(STEPPED, constraints=["gap >= 1 mm", "mass <= 8 g"]))
    count, thickness = (each.ravel() for each in np.meshgrid(np.arange(1, 21), np.arange(5, 31) / 1e4))
    length = np.minimum(0.04, 0.008 * (1 - 1e-9) / (2702 * 0.02 * count * thickness))
    rows = finopt.evaluate(
        archive.problem.study, {"fins.count": count, "fins.thickness": thickness, "fins.length": length}
    )
    best = rows.loc[rows.heat_rate.where(rows.feasible).idxmax()]
    start = archive.space.locate(
        {"fins.count": np.array(9), "fins.thickness": np.array(7e-4), "fins.length": np.array(0.02)}
    )
    found = candidates(
        archive.space, local_models(archive, start), ALONE, np.ones(1), np.full(1, np.inf), beam=4, sides=1
    )
    chosen = archive.space.point(found.x[found.score.argmin()])
    assert (chosen["fins.count"], chosen["fins.thickness"]) == (
        best["fins.count"],
        pytest.approx(best["fins.thickness"]),
    )
    assert chosen["fins.length"] == pytest.approx(best["fins.length"], rel=0.01)
    assert archive.evaluations == 10  # the stencil, and nothing for the branches
