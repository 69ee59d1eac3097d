"""Designs as they come out: off by the study's tolerances and by the model's own error."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from finopt.judge.bounds import needs_no_rating, sizes_of
from finopt.model.declare import Design, Factors, Held
from finopt.model.enclosure import SIDES
from finopt.model.evaluator import Rating, rate
from finopt.physics import Array
from finopt.study.keys import declared_key
from finopt.study.study import FAN_SPEED, Study, Tolerance, Traits

MODEL_INPUTS = {"heat": "model of h", "loss": "model of pressure drop", "box": "model of the box"}
"""By the field of `Factors`."""

SHARES = ("emissivity", "absorptance")  # keys that cannot exceed 1
MEASURING = 0.03  # what is left of a model's error at a sample: that of the measurement
REACH = np.log(2)  # a design whose sizes differ from a sample's by this much keeps most of the model's error


def traits_of(rating: Rating) -> Traits:
    """What tells how far designs are from a measured sample."""
    surface, state = rating.surface, rating.balance
    regime = {}
    for name, value in rating.design.items():
        holder = name.rpartition(".")[0]
        if isinstance(value, str) and (key := declared_key(name)) and key.kind in ("choice", "group"):
            regime[name] = value
        elif holder.count(".") == 1 and (key := declared_key(holder)) and key.kind == "group" and key.choices:
            regime[holder] = "given by its sizes"
    sizes = [surface.arrangement.gap, surface.fin.length, surface.base.across.length, surface.base.along.length]
    speed, buoyant_speed = state.cooling.h**2, np.sqrt(np.abs(state.rise))  # each goes about as that
    box = tuple(rating.design[name] for name in (*SIDES, "enclosure.finish.emissivity") if name in rating.design)
    return Traits(regime, (*sizes, speed, buoyant_speed), box)


def _nearness(design: Traits, sample: Traits) -> Array | float:
    """1 at the sample, and 0 far from it or with another choice of shape, orientation or the like."""
    if design.regime != sample.regime:
        return 0.0
    pairs = zip(design.sizes, sample.sizes, strict=True)
    distances = (np.where(own == other, 0, np.log(own / other)) / REACH for own, other in pairs)
    return np.asarray(np.nan_to_num(np.exp(-sum(distance**2 for distance in distances))))


def _same_box(design: Traits, samples: Sequence[Traits]) -> Array | float:
    """The same for the box, whatever sink is inside it."""
    boxes = (Traits({}, sample.box) for sample in samples if len(sample.box) == len(design.box))
    return np.asarray(np.max(np.broadcast_arrays(0.0, *(_nearness(Traits({}, design.box), box) for box in boxes)), 0))


@np.errstate(all="ignore")
def model_errors(study: Study, rating: Rating) -> dict[str, Array | float]:
    """Half-widths, by the field of `Factors`. Near a measured sample they are narrower."""
    errors, calibration = rating.uncertainty(), study.calibration
    if not (calibration.samples and errors):
        return errors
    traits = traits_of(rating)
    near = np.max(np.broadcast_arrays(*(_nearness(traits, sample) for sample in calibration.samples)), 0)
    at_sample = {name: MEASURING + getattr(calibration.misfit, name) for name in errors}
    nearness = dict.fromkeys(errors, near) | {"box": _same_box(traits, calibration.samples)}
    return {
        name: error + nearness[name] * (at_sample[name] - error) if at_sample[name] < np.inf else error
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
        elif name in design and not (name == FAN_SPEED and not np.any(design[name])):  # a stopped fan stays so
            value = _varied(design[name], tolerance, draws.get(name, 0))
            if not (study.kind(name) == "altitude" or study.keys[name].negative):
                value = np.clip(value, 1e-3 * design[name], 1 if name.endswith(SHARES) else None)
            design[name] = value
    return design, rating.surface.derived_counts(), factors.times(rating.convection.factors)


def perturbed_values(
    study: Study, case: Study, rating: Rating, draws: Mapping[str, float], names: Sequence[str]
) -> Mapping[str, Array]:
    """The named values with the inputs off by `draws`."""
    design, held, factors = perturbed(study, case, rating, draws)
    if all(needs_no_rating(name, rating) for name in names):
        return sizes_of(design, held).values
    return rate(design, held, factors, like=rating).values
