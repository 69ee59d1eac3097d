"""The global stage with optuna, whose trials can be stored, resumed and shared."""

import logging
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.exceptions import ExperimentalWarning
from optuna.trial import TrialState
from sqlalchemy.exc import SQLAlchemyError

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.explore.storage import open_trials, why_unusable
from finopt.search.pool import Pool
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


_BUILDING = threading.Lock()


@contextmanager
def quietly() -> Iterator[None]:
    """Drops what optuna logs on this thread, short of errors. Its level, and other threads, are left alone."""
    thread, handlers = threading.get_ident(), list(logging.getLogger("optuna").handlers)

    def is_kept(record: logging.LogRecord) -> bool:
        return record.thread != thread or record.levelno >= logging.ERROR

    for handler in handlers:
        handler.addFilter(is_kept)
    try:
        yield
    finally:
        for handler in handlers:
            handler.removeFilter(is_kept)


def _sampler(name: str, seed: int) -> optuna.samplers.BaseSampler:
    """Some warn that they are experimental. The filters are the whole process's, so one thread at a time holds them."""
    with _BUILDING, warnings.catch_warnings(action="ignore", category=ExperimentalWarning):
        return SAMPLERS[name](seed)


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


def run_trials(archive: Archive, shared: optuna.Study, total: int, effort: dict[str, Any]) -> Pool:
    """Ask and tell in batches until the study holds `total` finished trials. `effort` keeps their number."""
    search, distributions = archive.problem.study.search, _distributions(archive.space)
    size, has_own_sampler = TPE_BATCH if search.sampler == "tpe" else BATCH, False
    pools, rated = [], set[int]()
    while True:
        done = shared.get_trials(deepcopy=False, states=[TrialState.COMPLETE])
        effort["trials"], archive.progress.share = len(done), min(len(done) / total, 1)
        if others := [trial for trial in done if trial.number not in rated]:  # of an earlier run, or another process
            pools.append(archive.visit(_rows(archive.space, [trial.params for trial in others])))
            rated |= {trial.number for trial in others}
        if len(done) >= total:
            return Pool.join(pools)
        archive.stop_if_asked()
        trials = [shared.ask() for _ in range(min(size, total - len(done)))]
        if not has_own_sampler:  # trial numbers are unique, so no other process and no earlier run has this stream
            seed = (search.seed + SEED_STRIDE * trials[0].number) % 2**32
            shared.sampler, has_own_sampler = _sampler(search.sampler, seed), True
        asked = [{name: _suggest(trial, name, each) for name, each in distributions.items()} for trial in trials]
        pools.append(pool := archive.visit(_rows(archive.space, asked), stoppable=False))  # or they would stay open
        rated |= {trial.number for trial in trials}
        for trial, cost, violation in zip(trials, pool.cost, pool.violation, strict=True):
            trial.set_constraint("violation", float(violation))
            shared.tell(trial, np.minimum(cost, 1e100).tolist())


def _suggest(trial: optuna.Trial, name: str, distribution: BaseDistribution) -> Any:
    if isinstance(distribution, FloatDistribution):
        return trial.suggest_float(name, distribution.low, distribution.high, log=distribution.log)
    if isinstance(distribution, IntDistribution):
        return trial.suggest_int(name, distribution.low, distribution.high)
    assert isinstance(distribution, CategoricalDistribution)
    return trial.suggest_categorical(name, distribution.choices)


def explore(archive: Archive, effort: dict[str, Any]) -> Pool:
    """Returns every finished trial, as starts for the local search."""
    study = archive.problem.study
    with quietly():
        try:
            return run_trials(archive, open_trials(study, len(archive.problem.aims)), study.search.trials, effort)
        except StudyError:
            raise
        except (OSError, ImportError, SQLAlchemyError, ValueError, RuntimeError) as error:
            if not (place := study.search.storage):
                raise
            advice = "Give a journal file that can be written, or a database URL such as sqlite:///trials.db"
            raise refusal("search.storage", f"cannot be used ({why_unusable(place, error)}). {advice}") from None
