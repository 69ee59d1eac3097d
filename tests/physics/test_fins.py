"""The closed forms where they cancel or overflow, against quadrature and arbitrary precision."""

import mpmath
import numpy as np
import pytest
from scipy import integrate

from finopt.physics import fins


@pytest.mark.parametrize("slope", [1e-7, 1e-3, 0.019, 0.021, 0.5, 3])
def test_parabolic_areas_by_quadrature(slope):
    arc = integrate.quad(lambda y: np.hypot(1, slope * y), 0, 1)[0]
    surface = integrate.quad(lambda y: y * y * np.hypot(1, slope * y), 0, 1)[0]
    assert fins.parabolic_arc(np.array(slope)) == pytest.approx(arc, rel=1e-10)
    assert fins.parabolic_pin_area(np.array(slope)) == pytest.approx(surface, rel=1e-10)


@pytest.mark.parametrize("ml", [1e-12, 1e-5, 0.019, 0.021, 1, 30, 1e4])
def test_efficiencies_at_extremes(ml):
    i, k, x = mpmath.besseli, mpmath.besselk, mpmath.mpf(ml)
    ring = (i(1, 2 * x) * k(1, x) - k(1, 2 * x) * i(1, x)) / (i(0, x) * k(1, 2 * x) + i(1, 2 * x) * k(0, x))
    ml = np.array(ml, float)
    assert fins.triangular_efficiency(ml) == pytest.approx(float(i(1, 2 * x) / (x * i(0, 2 * x))), rel=1e-9)
    assert fins.conical_efficiency(ml) == pytest.approx(float(2 * i(2, 2 * x) / (x * i(1, 2 * x))), rel=1e-9)
    assert fins.bessel_response(ml, ml, np.array(1.0)).conductance == pytest.approx(float(ring), rel=1e-9, abs=0)
