"""A sink in a free stream."""

from unittest.mock import patch

import ht
import numpy as np
import pytest

from tests.helpers import SINK, changed, rate
from tests.model.convection.mounted import AIRS, ISOTHERMAL, OPEN, ORIENTATIONS, error_bars, every_fin, heat


@pytest.mark.parametrize("back", ["insulated", "exposed"])
@pytest.mark.parametrize("orientation", ORIENTATIONS)
@every_fin
def test_heat_rises_continuously_with_speed_from_still_air(fins, orientation, back):
    study, speeds = changed(SINK, fins=fins, base__back=back), np.r_[0, np.geomspace(1e-4, 20, 600)]
    blown = heat(changed(study, convection=OPEN | {"orientation": orientation}), {"convection.velocity": speeds})
    assert blown[0] == pytest.approx(rate(study, convection=AIRS[orientation])["heat_rate"], rel=1e-5)
    steps = np.diff(np.log(blown))
    assert steps.min() > -1e-9
    assert steps.max() < 0.05


def test_a_plain_plate_in_a_stream_is_the_flat_plate():
    best = rate(SINK, fins=None, base__thickness="0 mm", convection=OPEN | {"velocity": 10}, finish={"emissivity": 0})
    reynolds = 10 * 320.65 / 298.15 * 0.1 / 1.773e-5  # at the film temperature
    assert best["h"] == pytest.approx(ht.Nu_horizontal_plate_laminar_Baehr(reynolds, 0.705) * 0.0279 / 0.1, rel=0.03)


@pytest.mark.parametrize("speed", [0.1, 0.3, 0.6])
def test_a_breeze_and_buoyancy_add_as_fourth_powers(speed):
    """What the breeze adds to h⁴ is then the same with gravity and without it."""

    def added():
        blown, still = (
            rate(SINK, convection=air, **ISOTHERMAL)["h"] for air in (OPEN | {"velocity": speed}, AIRS["fins_up"])
        )
        return blown**4 - still**4

    with patch("finopt.physics.natural.GRAVITY", 1e-9):
        weightless = added()
    assert added() == pytest.approx(weightless, rel=1e-4)


def test_the_error_bar_is_widest_where_a_breeze_and_buoyancy_are_alike():
    bars = [error_bars(SINK, convection=OPEN | {"velocity": speed})["heat"] for speed in (0, *np.geomspace(0.1, 2, 9))]
    assert bars[0] == error_bars(SINK, convection=AIRS["fins_up"])["heat"]
    assert max(bars) > max(bars[0], bars[-1]) + 0.05
