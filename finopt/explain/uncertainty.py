"""How sure the winner's numbers are: a seeded Monte Carlo over the tolerances and the model's own error."""

from typing import NamedTuple

import numpy as np

from finopt.explain.outcome import Outcome
from finopt.judge.simulation import Simulation
from finopt.model.results import SIGNED
from finopt.physics import Array
from finopt.study.study import Constraint, Tolerance


class Uncertainty(NamedTuple):
    headline: str  # the result whose scatter is apportioned
    samples: Array  # of the headline
    tolerances: dict[str, Tolerance]
    shares: dict[str, float]  # of the headline's variance, largest first
    bands: dict[str, list[float]]  # 5, 50 and 95 %
    chances: dict[Constraint, float]  # in the case where each is least
    fitting: float  # share of the samples in which the parts fit


def monte_carlo(outcome: Outcome) -> Uncertainty | None:
    """None if nothing is uncertain."""
    study, headline = outcome.study, outcome.study.headline
    wanted = [
        headline,
        *(goal.name for goal in outcome.objectives),
        *(c.name for c in study.constraints),
        "pressure_drop",
    ]
    found = Simulation(outcome.assessment, wanted)
    if not (found.draws and (fits := found.made("").fits).any()):
        return None
    values = {name: each[fits & np.isfinite(each)] for name, each in found.made("").values.items()}
    bands = {name: np.percentile(each, [5, 50, 95]).tolist() for name, each in values.items() if len(each)}
    samples = found.made("").values[headline][fits]
    scattered = np.ptp(samples) > 1e-9 * np.abs(samples).max()
    size = np.abs(samples) if headline in SIGNED else samples
    shares = {
        name: np.corrcoef(draw[fits], size)[0, 1] ** 2 if scattered else 0.0 for name, draw in found.draws.items()
    }
    total = sum(shares.values()) or 1

    def chance(constraint: Constraint, case: str) -> float:
        made = found.made(case)
        return float((constraint.check(made.values[constraint.name], "").holds() & made.fits).mean())

    chances = {c: [chance(c, case) for case in found.assessment.cases_of(c)] for c in study.constraints}
    return Uncertainty(
        headline,
        samples,
        found.tolerances,
        {name: float(shares[name] / total) for name in sorted(shares, key=lambda name: -shares[name])},
        bands,
        {constraint: min(each) for constraint, each in chances.items() if each},
        float(fits.mean()),
    )
