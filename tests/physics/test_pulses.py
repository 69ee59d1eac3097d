"""The weighted impedances against the exact train of one pole."""

import numpy as np
import pytest

from finopt.physics import pulses


@pytest.mark.parametrize("period", [np.inf, 1.5, 4, 1e3, 1e5, [3, 40, np.inf]], ids=str)
def test_every_pole_is_met_within_a_percent(period):
    period, tau = np.array(period), np.geomspace(0.01, 1e6, 200)[:, None, None]
    timing = pulses.timing(np.array(1.0), period)
    exact = (1 - np.exp(-1 / tau[:, 0])) / (1 - np.exp(-period / tau[:, 0]))
    np.testing.assert_allclose((timing.weights / (1 + timing.s * tau)).sum(1), exact, rtol=0.01)
