"""The default engine's global stage: every design if there are few, else scipy's differential evolution."""

from typing import Any

import numpy as np

from finopt.physics import Array
from finopt.search.archive import Archive
from finopt.search.pool import Pool
from finopt.search.problem import Problem

MAX_ENUMERATED_CHEAP, MAX_ENUMERATED_COSTLY = 1_000_000, 250_000
SAMPLE_EACH, SAMPLE_LEAST, SAMPLE_MOST = 200, 2000, 20_000  # designs, for each combination of options and in all
SAMPLE_FEWEST = 8  # for each combination, however many there are
POPULATION = 80
STARTS = 4  # that each run hands to the local search
INFEASIBLE = 1e7  # above any weighted distance


def enumerable(archive: Archive) -> bool:
    return archive.space.count <= (MAX_ENUMERATED_COSTLY if archive.problem.costly else MAX_ENUMERATED_CHEAP)


def _weights(problem: Problem) -> Array:
    """Each objective alone, and then all alike. Where ratings are costly and h has one hump, the first will do."""
    objectives = len(problem.aims)
    if problem.costly and not problem.rugged:
        return np.eye(objectives)[:1]
    return np.unique(np.vstack([np.eye(objectives), np.ones(objectives)]), axis=0)


def _evolve(archive: Archive, sample: Pool, weight: Array, ends: Array, seed: int) -> Pool:
    """One run, from the best of the sample, on Tchebycheff's weighted distance from the ideal."""
    from scipy.optimize import differential_evolution

    space, size = archive.space, len(archive.space.variables)

    def fitness(pool: Pool) -> Array:
        distance = (archive.level(pool.cost) - ends[0]) / (ends[1] - ends[0] + 1e-3)
        weighted = np.where(weight > 0, weight * distance, -np.inf).max(-1)
        return np.where(pool.violation > 0, INFEASIBLE + pool.violation, weighted)

    settings: dict[str, Any] = {
        "func": lambda columns: fitness(archive.visit(space.rows(columns.T))),
        "bounds": [(0, top) for top in space.top[:size]],
        "integrality": space.sizes > 0,
        "init": sample.x[np.argsort(fitness(sample))[:POPULATION], :size],
        "strategy": "currenttobest1bin",
        "recombination": 0.9,
        "maxiter": min(size, 4) if archive.problem.costly else 6 + 2 * size,  # few: the refinement does the rest
        "seed": seed,
    }
    run = differential_evolution(**settings, tol=0, polish=False, vectorized=True, updating="deferred")
    return archive.visit(space.rows(run.population[np.argsort(run.population_energies)[:STARTS]]))


def explore(archive: Archive) -> Pool:
    """Returns starts for the local search. The archive keeps the best of every family besides."""
    space, seed = archive.space, archive.problem.study.search.seed
    if enumerable(archive):
        archive.consider(space.grid())
        return archive.elite()
    count = int(np.clip(SAMPLE_EACH * space.combinations, SAMPLE_LEAST, SAMPLE_MOST))
    sample = archive.visit(
        space.sample(max(count, SAMPLE_FEWEST * min(space.combinations, SAMPLE_MOST)), np.random.default_rng(seed))
    )
    elite = archive.elite()
    front = elite.front() if elite.violation.min() == 0 else elite
    ends = np.quantile(archive.level(front.cost), [0, 1], axis=0)
    weights = _weights(archive.problem)
    return Pool.join([_evolve(archive, sample, weight, ends, seed % 2**32) for weight in weights])
