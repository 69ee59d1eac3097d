"""The default engine's global stage."""

import pytest

from tests.helpers import rate
from tests.sinks import ACROSS, ALONG, landscape


@pytest.mark.parametrize("seed", range(3))
def test_evolution_finds_the_highest_of_two_thousand_ripples(seed):
    """The best of the first sample stands on a neighbouring ripple, 0.2 or more below the top at h = 100."""
    ripples = f"0.5 * (cos(150 * {ALONG}) + cos(150 * {ACROSS}) - 2)"
    best = rate(landscape(f"100 - 5 * sqrt({ALONG}^2 + {ACROSS}^2) + {ripples}"), search__seed=seed)
    assert best["h"] == pytest.approx(100, abs=1e-3)
