"""The series against scipy."""

import numpy as np
from scipy import special

from finopt.physics.bessel import bessel


def test_bessel_series_against_scipy():
    z = np.geomspace(1e-8, 1e3, 400)
    for ours, theirs in zip(bessel(z), (special.i0e, special.i1e, special.k0e, special.k1e), strict=True):
        np.testing.assert_allclose(ours, theirs(z), rtol=1e-12)
