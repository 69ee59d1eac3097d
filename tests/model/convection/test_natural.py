"""Still air."""

import numpy as np
import pytest

from finopt.model import evaluator
from finopt.model.declare import Factors
from studies.validation import comparisons, sinks
from tests.helpers import NATURAL, PINS, PIPE, SINK, changed, errors, rate
from tests.model.convection.mounted import AIRS, FINS, ISOTHERMAL, ORIENTATIONS, error_bars, rating


def test_a_cold_level_sink_is_a_warm_one_turned_over():
    study = changed(SINK, material={"conductivity": 1e6})
    cold = rate(study, convection=AIRS["fins_up"], load__temperature="25 C", ambient__temperature="70 C")
    assert cold["heat_rate"] == pytest.approx(-rate(study, convection=AIRS["fins_down"])["heat_rate"], rel=1e-4)


def test_rings_shed_by_conduction_at_no_rise():
    model = rating(PIPE, convection=NATURAL).convection
    assert model.solve(np.zeros(1)).h == pytest.approx(model.solve(np.array([1e-30])).h, rel=1e-3)


def test_the_error_bar_of_rings_covers_the_only_other_correlation():
    assert errors(comparisons.vdi_rings()).max() < error_bars(PIPE, convection=NATURAL)["heat"] < 0.5


@pytest.mark.parametrize("name", [name for name, family in sinks.FAMILIES.items() if family.flow in ORIENTATIONS])
def test_the_error_bar_covers_nine_in_ten_of_the_cfd_kept_out_of_the_fit(name):
    family = sinks.FAMILIES[name]
    bar = error_bars(SINK, fins=FINS["square pins" if family.pins else "plates"], convection=AIRS[family.flow])
    assert np.quantile(errors(sinks.pairs(family, sinks.cases(family, "test"))), 0.9) < bar["heat"]


@pytest.mark.parametrize("orientation", ORIENTATIONS)
def test_pins_that_no_cfd_covers_have_the_wider_error_bar_of_the_manual(orientation):
    covered, *others = (
        error_bars(SINK, fins=fins, convection=AIRS[orientation])["heat"]
        for fins in (FINS["square pins"], PINS, FINS["square pins"] | {"layout": "staggered"})
    )
    assert others == pytest.approx([covered + 0.08] * 2)


def test_a_plain_upright_plate_is_the_same_on_its_side():
    upright = rate(SINK, fins=None, convection=NATURAL)
    turned = rate(SINK, fins=None, base__width="100 mm", base__length="80 mm", convection=AIRS["sideways"])
    assert turned["heat_rate"] == pytest.approx(upright["heat_rate"])


def test_warm_air_rises_along_an_upright_sink_and_cold_air_falls():
    model = rating(SINK, convection=NATURAL).convection
    assert model.solve(np.array([20.0, -20.0])).stream().backwards.tolist() == [False, True]


def test_a_factor_on_h_scales_the_heat_of_isothermal_metal():
    nominal = rating(SINK, convection=NATURAL, base__back="exposed", **ISOTHERMAL)
    scaled = evaluator.rate(nominal.design, factors=Factors(heat=1.2))
    assert scaled.results["heat_rate"] == pytest.approx(1.2 * nominal.results["heat_rate"])
