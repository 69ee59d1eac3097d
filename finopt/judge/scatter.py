"""Designs as they come out: shaken by the study's tolerances and by the model's own error."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from finopt.model.declare import Design, Factors, Held, whole
from finopt.model.evaluator import Rating
from finopt.physics import Array
from finopt.study.study import Study, Tolerance

MODEL_INPUTS = {"heat": "model of h", "loss": "model of pressure drop"}
MEASURING = 0.03  # what is left of a model's error at a sample: that of the measurement
REACH = np.log(2)  # a design whose sizes differ from a sample's by this much keeps most of the model's error
_REGIME = (
    "fins.shape",
    "fins.layout",
    "base.back",
    *(f"convection.{key}" for key in ("orientation", "direction", "duct")),
)


def _traits(rating: Rating) -> list[Array]:
    surface, state = rating.surface, rating.balance
    sizes = [surface.arrangement.gap, surface.fin.length, surface.base.across.length, surface.base.along.length]
    return [*sizes, state.cooling.h**2, np.abs(state.rise) ** 0.5]  # h² goes about as the air's speed


def _nearness(rating: Rating, sample: Rating) -> Array | float:
    """1 at the sample, and 0 far from it or in another regime."""
    if any(rating.design.get(key) != sample.design.get(key) for key in _REGIME):
        return 0.0
    if ("convection.duct.width" in rating.design) != ("convection.duct.width" in sample.design):
        return 0.0
    distances = (np.log(own / other) / REACH for own, other in zip(_traits(rating), _traits(sample), strict=True))
    return np.asarray(np.nan_to_num(np.exp(-sum(distance**2 for distance in distances))))


@np.errstate(all="ignore")
def model_errors(study: Study, rating: Rating) -> dict[str, Array | float]:
    """Half-widths, by the field of `Factors`. Near a measured sample they are narrower."""
    errors, (_, samples, misfit) = rating.balance.cooling.uncertainty(), study.calibration
    if not (samples and errors):
        return errors
    near = np.max(np.broadcast_arrays(*(_nearness(rating, sample) for sample in samples)), 0)
    floors = {name: MEASURING + getattr(misfit, name) for name in errors}
    return {
        name: error + near * (floors[name] - error) if floors[name] < np.inf else error
        for name, error in errors.items()
    }


def _varied(nominal: Any, tolerance: Tolerance, draw: Array | float) -> Any:
    return nominal + draw * tolerance.amount * (np.abs(nominal) if tolerance.relative else 1)


@np.errstate(all="ignore")
def perturbed(
    study: Study, case: Study, rating: Rating, draws: Mapping[str, Array | float]
) -> tuple[Design, Held, Factors]:
    """The arguments that rate these designs again, with each input `draws` times its tolerance off.

    `case` is the study, or its case, that gave the rating. A made part keeps its counts.
    """
    design, errors = dict(rating.design), model_errors(case, rating)
    factors = Factors(**{name: 1 + error * draws.get(MODEL_INPUTS[name], 0) for name, error in errors.items()})
    for name, tolerance in study.tolerances.items():
        if name == "h":
            h = np.maximum(rating.balance.cooling.h, 1e-300)
            factors = factors.times(Factors(np.maximum(_varied(h, tolerance, draws.get(name, 0)) / h, 1e-3)))
        elif name in design:
            value = _varied(design[name], tolerance, draws.get(name, 0))
            if not (study.kind(name) == "altitude" or study.keys[name].negative):
                value = np.clip(value, 1e-3 * design[name], 1 if name == "finish.emissivity" else None)
            design[name] = value
    arrangement, held = (
        rating.surface.arrangement,
        {name: whole(each) for name, each in rating.surface.capacities.items()},
    )
    held |= {name: getattr(arrangement, name) for name in arrangement.capacities}
    return design, held, factors.times(rating.convection.factors)
