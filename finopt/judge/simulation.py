"""One design, made and run thousands of times over: a seeded Monte Carlo of its tolerances and its model's error."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from finopt.judge.assessment import Assessment
from finopt.judge.scatter import MODEL_INPUTS, model_errors, perturbed
from finopt.model.declare import one
from finopt.model.evaluator import rate
from finopt.physics import Array
from finopt.study.study import Study, Tolerance

SAMPLES = 4000


class Simulation(NamedTuple):
    assessment: Assessment  # of the design as drawn
    tolerances: dict[str, Tolerance]  # of every uncertain input; a model's is that of the study as written
    draws: dict[str, Array]  # from −1 to 1 of each
    values: dict[str, dict[str, Array]]  # by case and name
    fits: dict[str, Array]  # by case


def simulate(study: Study, point: Mapping[str, Any], names: Sequence[str]) -> Simulation | None:
    """Each input is uniform within its ± and independent. None if nothing is uncertain."""
    assessment, tolerances = Assessment(study, point), dict(study.tolerances)
    for case, rating in assessment.ratings.items():
        for name, error in model_errors(assessment.cases[case], rating).items():
            tolerances.setdefault(MODEL_INPUTS[name], Tolerance(one(np.asarray(error)), True))
    if not tolerances:
        return None
    random = np.random.default_rng(study.search.seed)
    draws = {name: random.permutation((np.arange(SAMPLES) + 0.5) / SAMPLES * 2 - 1) for name in tolerances}
    values, fits = {}, {}
    for case, rating in assessment.ratings.items():
        values[case] = {name: np.empty(SAMPLES) for name in names if name in rating.values}
        fits[case] = np.empty(SAMPLES, bool)
        for start in range(0, SAMPLES, study.batch_size):
            rows = slice(start, start + study.batch_size)
            made = rate(
                *perturbed(study, assessment.cases[case], rating, {name: each[rows] for name, each in draws.items()})
            )
            fits[case][rows] = made.passes("fit")
            for name, column in values[case].items():
                column[rows] = made.values[name]
    return Simulation(assessment, tolerances, draws, values, fits)
