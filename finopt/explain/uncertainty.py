"""How sure the winner's numbers are: a seeded Monte Carlo over the tolerances and the model's own error."""

from typing import NamedTuple

import numpy as np

from finopt.explain.outcome import Outcome
from finopt.model.declare import Factors, one, whole
from finopt.model.results import SIGNED
from finopt.physics import Array
from finopt.search import table
from finopt.study.study import Constraint, Tolerance
from finopt.study.writing import fixed

SAMPLES = 4000
MODEL_INPUTS = {"heat": "model of h", "loss": "model of pressure drop"}


class Uncertainty(NamedTuple):
    headline: str  # the result whose scatter is apportioned
    samples: Array  # of the headline
    tolerances: dict[str, Tolerance]
    shares: dict[str, float]  # of the headline's variance, largest first
    bands: dict[str, list[float]]  # 5, 50 and 95 %
    chances: dict[Constraint, float]
    fitting: float  # share of the samples in which the parts fit


def monte_carlo(outcome: Outcome) -> Uncertainty | None:
    """Each input is uniform within its ± and independent. None if nothing is uncertain."""
    study, rating = fixed(outcome.study, outcome.point), outcome.rating()
    model = {name: one(np.asarray(size)) for name, size in rating.balance.cooling.uncertainty().items()}
    tolerances = study.tolerances | {MODEL_INPUTS[name]: Tolerance(size, True) for name, size in model.items()}
    if not tolerances:
        return None
    random = np.random.default_rng(study.search.seed)
    draws = {name: random.permutation((np.arange(SAMPLES) + 0.5) / SAMPLES * 2 - 1) for name in tolerances}
    factors, point = Factors(**{name: 1 + size * draws[MODEL_INPUTS[name]] for name, size in model.items()}), {}
    for name, (amount, relative) in study.tolerances.items():
        nominal = one(rating.balance.cooling.h) if name == "h" else float(study.values[name])
        varied = nominal + draws[name] * amount * (abs(nominal) if relative else 1)
        if study.kind(name) != "altitude" and nominal >= 0:
            varied = np.clip(varied, 1e-3 * nominal, 1 if name == "finish.emissivity" else None)
        if name == "h":
            factors = factors.times(Factors(varied / nominal if nominal else 1.0))
        else:
            point[name] = varied
    held = {name: whole(capacity) for name, capacity in rating.surface.capacities.items()}
    columns, headline = table.rate(study, point, SAMPLES, held, factors), study.headline
    fits = np.isfinite(columns[headline])
    if not fits.any():
        return None

    def values(name: str) -> Array:
        return columns[name] if name in columns else np.full(SAMPLES, study.values[name])

    samples = columns[headline][fits]
    wanted = [
        headline,
        *(goal.name for goal in outcome.objectives),
        *(c.name for c in study.constraints),
        "pressure_drop",
    ]
    finite = {name: columns[name][np.isfinite(columns[name])] for name in wanted if name in columns}
    bands = {name: np.percentile(each, [5, 50, 95]).tolist() for name, each in finite.items() if len(each)}
    scattered = np.ptp(samples) > 1e-9 * np.abs(samples).max()
    size = np.abs(samples) if headline in SIGNED else samples
    shares = {name: np.corrcoef(draw[fits], size)[0, 1] ** 2 if scattered else 0.0 for name, draw in draws.items()}
    total = sum(shares.values()) or 1
    return Uncertainty(
        headline,
        samples,
        tolerances,
        {name: float(shares[name] / total) for name in sorted(shares, key=lambda name: -shares[name])},
        bands,
        {c: float((c.check(values(c.name), "").holds() & fits).mean()) for c in study.constraints},
        float(fits.mean()),
    )
