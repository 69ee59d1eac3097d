"""A search beside the live page."""

import pytest

from finopt.commands import templates
from tests.serve.visit import Visit


@pytest.mark.parametrize("method", ["scipy", "optuna"])
def test_a_search_can_be_stopped(method):
    visit = Visit(templates()["fan_choice"])
    visit.change("search.method", method)
    assert visit.search(stop=True)["text"].startswith("Stopped")
