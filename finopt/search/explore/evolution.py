"""The default engine's global stage: every design if there are few, else differential evolution."""

import numpy as np

from finopt.physics import Array
from finopt.search.problem import Pool, Problem

ISLAND = 16  # designs that breed together, with one set of options and one weighting of the objectives
MAX_NICHES = 150


def enumerable(problem: Problem) -> bool:
    return problem.space.count <= (250_000 if problem.slow else 1_000_000)


def _sample(problem: Problem, count: int) -> Array:
    """A Latin hypercube, with some coordinates on their bounds, where optima often lie."""
    random, size = problem.random, len(problem.space.variables)
    unit = (random.permuted(np.tile(np.arange(count), (size, 1)), axis=1).T + random.random((count, size))) / count
    snapped = random.random(unit.shape) < 0.2
    snapped[:, problem.space.named] = False
    return problem.space.sampled(np.where(snapped, np.round(unit), unit))


def _weights(problem: Problem, count: int) -> Array:
    """Each objective alone, the first of them twice, and then mixtures."""
    pure = np.eye(len(problem.objectives))[[0, *range(len(problem.objectives))]]
    return np.vstack([pure, problem.random.dirichlet(np.ones(len(problem.objectives)), max(count - len(pure), 0))])


def _fitness(problem: Problem, pool: Pool, weights: Array, ends: Array) -> Array:
    """Tchebycheff's weighted distance from the ideal, after feasibility."""
    distance = (problem.level(pool.cost) - ends[0]) / (ends[1] - ends[0] + 1e-3)
    weighted = np.where(weights > 0, weights * distance, -np.inf).max(-1)
    return np.where(pool.violation > 0, 1e7 + pool.violation, weighted)


def explore(problem: Problem) -> Pool:
    """Returns the best of each island, as starts for the local search."""
    space, random = problem.space, problem.random
    if enumerable(problem):
        problem.visit(space.grid())
        return problem.elite()
    sample = problem.visit(_sample(problem, int(np.clip(200 * space.niches, 2000, 100_000))))
    elite = problem.elite()
    front = elite.front() if elite.violation.min() == 0 else elite
    ends = np.quantile(problem.level(front.cost), [0, 1], axis=0)

    niche, present = space.niche(sample.x), np.unique(space.niche(sample.x))
    weights = _weights(problem, 16 // len(present))
    chosen, island_weights = [], []
    for weight in weights:
        order = np.argsort(_fitness(problem, sample, weight, ends))
        ranked = niche[order]
        for each in ranked[np.sort(np.unique(ranked, return_index=True)[1])][:MAX_NICHES]:
            good = order[ranked == each][: 4 * ISLAND]
            chosen.append(np.r_[good[0], random.choice(good, ISLAND - 1, replace=len(good) < ISLAND)])
            island_weights.append(weight)
    people, weights = sample.take(np.concatenate(chosen)), np.repeat(island_weights, ISLAND, 0)
    fitness = _fitness(problem, people, weights, ends)

    count, size = len(fitness), len(space.variables)
    home = np.arange(count) // ISLAND * ISLAND
    movable = ~np.isin(np.arange(size), space.named)
    for _ in range((8 + 2 * size) if problem.slow else (20 + 6 * size)):
        x = people.x[:, :size]
        leader = x[home + np.repeat(fitness.reshape(-1, ISLAND).argmin(1), ISLAND)]
        a, b = (x[home + random.integers(ISLAND, size=count)] for _ in range(2))
        child = x + random.random((count, 1)) * (leader - x) + random.uniform(0.4, 1, (count, 1)) * (a - b)
        child = np.where(space.sizes > 0, np.round(child + random.normal(0, 0.4, x.shape)), child)
        child = np.where(movable & (random.random(x.shape) < 0.9), np.clip(child, 0, space.top[:size]), x)
        children = problem.visit(space.rows(child))
        new = _fitness(problem, children, weights, ends)
        better = new <= fitness
        for kept, born in zip((*people, fitness), (*children, new), strict=True):
            kept[better] = born[better]
    return people.take(home[::ISLAND] + fitness.reshape(-1, ISLAND).argmin(1))
