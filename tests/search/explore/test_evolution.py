"""The default engine's global stage."""

from tests.helpers import rate
from tests.sinks import ACROSS, ALONG, landscape


def test_evolution_finds_the_highest_of_two_thousand_ripples():
    """Without it the search seldom leaves a neighbouring ripple, 0.2 or more below the top at h = 100."""
    ripples = f"0.5 * (cos(150 * {ALONG}) + cos(150 * {ACROSS}) - 2)"
    study = landscape(f"100 - 5 * sqrt({ALONG}^2 + {ACROSS}^2) + {ripples}")
    assert sum(100 - rate(study, search__seed=seed)["h"] < 1e-3 for seed in range(10)) >= 5
