"""Models in which the user states h."""

import ht
import pytest

from tests.helpers import SINK, changed, rate


def test_an_exposed_back_under_a_stated_h():
    study = changed(SINK, convection={"model": "constant", "h": 9}, finish={"emissivity": 0.5})
    area, exposed = 0.008 + 0.005 * 0.36, rate(study, base__back="exposed")
    more = area * (9 * 45 + ht.q_rad(0.5, 343.15, 298.15))
    assert exposed["heat_rate"] - rate(study)["heat_rate"] == pytest.approx(more, rel=1e-5)
    convected = exposed["overall_efficiency"] * exposed["h"] * exposed["area"] * 45
    assert convected == pytest.approx(exposed["heat_rate"] * (1 - exposed["radiation_share"]))
