"""Measured samples correct the model."""

import pytest

import finopt
from tests.helpers import SINK, changed, rate, solve
from tests.sinks import LIGHTEST, SAMPLE, run


def test_a_sample_gives_back_the_true_h(cli):
    truth = changed(LIGHTEST, convection__h=10)
    seen = finopt.evaluate(finopt.load(truth), SAMPLE).base_temperature[0]
    found = run(cli, changed(LIGHTEST, measured=[SAMPLE | {"base_temperature": f"{seen} K"}]))
    assert found["best"]["mass"] == pytest.approx(rate(truth)["mass"], rel=1e-6)
    (row,) = found["measured"]
    assert (row["factor"], row["after"]) == pytest.approx((10 / 14, seen))
    assert row["before"] < seen - 5
    assert any(
        "something else is wrong" in each
        for each in solve(LIGHTEST, measured=[SAMPLE | {"base_temperature": "160 C"}]).warnings
    )


def test_a_sample_narrows_the_error_bar_only_near_itself(cli):
    study = changed(SINK, convection__duct="tight", load={"power": 60})
    plain = rate(study)
    sample = {
        "base_temperature": f"{298.15 + 1.1 * (plain['base_temperature'] - 298.15)} K",
        "pressure_drop": 1.3 * plain["pressure_drop"],
    }

    def error(sample, **changes):
        return run(
            cli, changed(study, measured=sample and [sample], **changes) if sample else changed(study, **changes)
        )["uncertainty"]["inputs"]["model of h"]["tolerance"]

    assert rate(study, measured=[sample])["pressure_drop"] == pytest.approx(1.3 * plain["pressure_drop"])
    assert error(sample) == pytest.approx(0.03, abs=1e-3)
    assert error(sample | {"fins.count": 12}, fins__count=36) == pytest.approx(error(None, fins__count=36), rel=0.02)
    assert error(sample | {"convection.duct": "tight"}, convection__duct="open") == pytest.approx(
        error(None, convection__duct="open"), rel=0.01
    )
