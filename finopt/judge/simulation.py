"""One design, made and run thousands of times over: a seeded Monte Carlo of its tolerances and its model's error."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from finopt.judge.assessment import Assessment
from finopt.judge.scatter import MODEL_INPUTS, model_errors, perturbed
from finopt.model.declare import one
from finopt.model.evaluator import rate
from finopt.physics import Array
from finopt.study.study import Tolerance

SAMPLES = 4000


class Made(NamedTuple):
    """The samples in one case."""

    values: dict[str, Array]
    fits: Array


class Simulation:
    """Each input is uniform within its ± and independent. `draws` is empty if nothing is uncertain."""

    def __init__(self, assessment: Assessment, names: Sequence[str]) -> None:
        self.assessment, self._names = assessment, names
        self.tolerances = dict(assessment.study.tolerances)  # a model's is that of the first case that has it
        for case, rating in assessment.ratings.items():
            for name, error in model_errors(assessment.cases[case], rating).items():
                self.tolerances.setdefault(MODEL_INPUTS[name], Tolerance(one(np.asarray(error)), True))
        random, even = np.random.default_rng(assessment.study.search.seed), (np.arange(SAMPLES) + 0.5) / SAMPLES * 2 - 1
        self.draws = {name: random.permutation(even) for name in self.tolerances}  # from −1 to 1 of each tolerance
        self._made: dict[str, Made] = {}

    def made(self, case: str) -> Made:
        if case not in self._made:
            self._made[case] = self._rated(case, self.draws)
        return self._made[case]

    def _rated(self, case: str, draws: dict[str, Array]) -> Made:
        study, rating = self.assessment.study, self.assessment.ratings[case]
        count = len(next(iter(draws.values())))
        made = Made({name: np.empty(count) for name in self._names if name in rating.values}, np.empty(count, bool))
        for start in range(0, count, study.batch_size):
            rows = slice(start, start + study.batch_size)
            own_draws = {name: each[rows] for name, each in draws.items()}
            samples = rate(*perturbed(study, self.assessment.cases[case], rating, own_draws), like=rating)
            made.fits[rows] = samples.passes("fit")
            for name, column in made.values.items():
                column[rows] = samples.values[name]
        return made
