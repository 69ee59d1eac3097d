"""The fluid is a value that the models are handed."""

from unittest.mock import patch

import numpy as np
import pytest

from finopt.model import coolants
from finopt.physics.fluid import Fluid
from tests.helpers import SINK, changed
from tests.model.convection.mounted import ISOTHERMAL, rating


class Water(coolants.Coolant):
    name = "water"

    def at(self, temperature, pressure):
        return Fluid(temperature, *np.array([997.0, 8.9e-7, 0.607, 4181.0, 6.1, 2.6e-4]))

    def checks(self, film, pressure):
        return []


def test_the_forced_models_take_any_coolant():
    """Creeping flow between plates loses 12 μ L V / S², and leaves as warm as they are."""
    study = changed(SINK, fins__count=50, convection__velocity=1e-4, **ISOTHERMAL)
    with patch.dict(coolants.COOLANTS, {"air": Water()}):
        results = rating(study).results
    gap, flow = 0.005 / 49, 1e-4 * 0.08 * 0.03
    assert results["heat_rate"] == pytest.approx(997 * 4181 * flow * 45, rel=1e-4)
    assert results["pressure_drop"] == pytest.approx(12 * 997 * 8.9e-7 * 0.1 * flow / (0.005 * 0.03) / gap**2, rel=0.01)
