"""The global stage with optuna, whose trials can be stored, resumed and shared."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import TrialState
from sqlalchemy.exc import SQLAlchemyError

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.explore.storage import open_trials, why_unusable
from finopt.search.problem import Pool
from finopt.search.space import Space
from finopt.study.errors import StudyError, refusal

BATCH = 50  # trials rated together, and the population of NSGA
TPE_BATCH = 10  # TPE learns from each trial, so it gets fewer at once
SEED_STRIDE = 7919  # a prime, between the random streams of processes that share a storage
SAMPLERS: dict[str, Callable[[int], optuna.samplers.BaseSampler]] = {
    "nsga2": lambda seed: optuna.samplers.NSGAIISampler(population_size=BATCH, seed=seed),
    "nsga3": lambda seed: optuna.samplers.NSGAIIISampler(population_size=BATCH, seed=seed),
    "tpe": lambda seed: optuna.samplers.TPESampler(seed=seed),
    "random": lambda seed: optuna.samplers.RandomSampler(seed=seed),
    "qmc": lambda seed: optuna.samplers.QMCSampler(seed=seed, scramble=True),
}


@contextmanager
def quietly() -> Iterator[None]:
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        optuna.logging.set_verbosity(verbosity)


def _distributions(space: Space) -> dict[str, BaseDistribution]:
    """Ranges and counts are stored in SI as they are; steps and lists of numbers as an index."""
    found: dict[str, BaseDistribution] = {}
    for v in space.variables:
        if v.options:
            found[v.name] = CategoricalDistribution([option.label for option in v.options])
        elif v.size:
            first = int(v.low) if v.step == 1 else 0
            found[v.name] = IntDistribution(first, first + v.size - 1)
        else:
            found[v.name] = FloatDistribution(v.low, v.high, log=v.low > 0)
    return found


def _rows(space: Space, trials: list[dict[str, Any]]) -> Array:
    values = {}
    for v in space.variables:
        labels = [option.label for option in v.options]
        column = np.array([labels.index(trial[v.name]) if labels else trial[v.name] for trial in trials], float)
        values[v.name] = v.at(column) if v.size and v.step != 1 else column
    return space.locate(values)


def run_trials(archive: Archive, shared: optuna.Study, total: int, progress: Callable[[int, int], None]) -> Array:
    """Ask and tell in batches until the study holds `total` finished trials; returns their designs."""
    search, distributions = archive.problem.study.search, _distributions(archive.space)
    size = TPE_BATCH if search.sampler == "tpe" else BATCH
    first = True
    while len(done := shared.get_trials(deepcopy=False, states=[TrialState.COMPLETE])) < total:
        progress(len(done), total)
        trials = [shared.ask() for _ in range(min(size, total - len(done)))]
        if first:  # trial numbers are unique, so no other process and no earlier run has this stream
            shared.sampler, first = (
                SAMPLERS[search.sampler]((search.seed + SEED_STRIDE * trials[0].number) % 2**32),
                False,
            )
        asked = [{name: _suggest(trial, name, each) for name, each in distributions.items()} for trial in trials]
        pool, _ = archive.rate(_rows(archive.space, asked))
        for trial, cost, violation in zip(trials, pool.cost, pool.violation, strict=True):
            trial.set_constraint("violation", float(violation))
            shared.tell(trial, np.minimum(cost, 1e100).tolist())
    return _rows(archive.space, [trial.params for trial in done])


def _suggest(trial: optuna.Trial, name: str, distribution: BaseDistribution) -> Any:
    if isinstance(distribution, FloatDistribution):
        return trial.suggest_float(name, distribution.low, distribution.high, log=distribution.log)
    if isinstance(distribution, IntDistribution):
        return trial.suggest_int(name, distribution.low, distribution.high)
    assert isinstance(distribution, CategoricalDistribution)
    return trial.suggest_categorical(name, distribution.choices)


def explore(archive: Archive, progress: Callable[[int, int], None]) -> Pool:
    """Returns every finished trial, as starts for the local search."""
    with quietly():
        try:
            rows = run_trials(
                archive,
                open_trials(archive.problem.study, len(archive.problem.objectives)),
                archive.problem.study.search.trials,
                progress,
            )
        except StudyError:
            raise
        except (OSError, ImportError, SQLAlchemyError, ValueError, RuntimeError) as error:
            if not (place := archive.problem.study.search.storage):
                raise
            advice = "Give a journal file that can be written, or a database URL such as sqlite:///trials.db"
            raise refusal("search.storage", f"cannot be used ({why_unusable(place, error)}). {advice}") from None
    return archive.visit(rows)
