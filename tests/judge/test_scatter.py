"""The model's own error reaches both the heat and the pressure drop, as wide as the manual says."""

import pytest

from tests.helpers import SINK, changed, rate
from tests.sinks import run

SHROUDED = changed(SINK, convection={"model": "forced", "velocity": 2, "duct": "tight"})  # laminar: ± 12 % on the drop


def test_the_pressure_drop_has_its_own_band(cli):
    """Nine in ten of an even spread lie within 0.9 of its half-width. At a given speed the drop goes as its factor."""
    found = run(cli, SHROUDED)
    band, drop = found["uncertainty"]["bands"]["pressure_drop"], found["best"]["pressure_drop"]
    assert (band["p5"] / drop, band["p95"] / drop) == pytest.approx((1 - 0.9 * 0.12, 1 + 0.9 * 0.12), abs=0.004)


def test_a_confidence_keeps_that_margin_on_the_pressure_drop():
    study = changed(SHROUDED, fins__thickness={"min": "1 mm", "max": "4 mm"}, objectives=["maximize mass"])
    best = rate(study, constraints=["pressure_drop <= 12 Pa"], confidence="95 %")
    assert best["pressure_drop"] == pytest.approx(12 / (1 + 0.9 * 0.12), rel=0.004)
