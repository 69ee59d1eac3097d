"""The Pareto front."""

import numpy as np
import pandas as pd
import pytest

import finopt
from tests.brute_force import random_case
from tests.helpers import HEATSINK, solve
from tests.sinks import SEARCH


def test_the_front_is_even_reaches_both_ends_and_repeats():
    study = finopt.load(HEATSINK)
    result = finopt.optimize(study)
    front = result.pareto
    assert front.mass.iloc[-1] == pytest.approx(2702 * 0.02 * 0.005 * 0.0005)
    assert front.heat_rate.iloc[0] == result.best["heat_rate"]
    assert (front[["heat_rate", "mass"]].diff().iloc[1:] < 0).all(axis=None)
    steps = np.hypot(*(np.diff(front[name]) / np.ptp(front[name]) for name in ("heat_rate", "mass")))
    assert steps.max() < 2 * steps.mean()
    assert front.knee.sum() == 1
    assert front["fins.count"].dtype == np.int64
    pd.testing.assert_frame_equal(front, finopt.optimize(study).pareto, check_exact=True)


def test_three_objectives():
    goals = [{"maximize": "heat_rate"}, {"minimize": "mass"}, {"minimize": "total_height"}]
    front, grid = solve(SEARCH, objectives=goals).pareto, finopt.sweep(finopt.load(SEARCH)).query("feasible")
    assert len(front) > 150
    for row in front.itertuples():
        rivals = grid[(grid.mass <= row.mass) & (grid.total_height <= row.total_height)]
        assert not (rivals.heat_rate > 1.005 * row.heat_rate).any()


@pytest.mark.parametrize("seed", [25, 52, 62, 73])
def test_rows_where_a_local_model_is_easily_misled(seed):
    """These have steps that double a thickness, or a count that only just does not fit."""
    case = random_case(seed)
    for row in finopt.optimize(finopt.load(case.study(seed))).pareto.iloc[::2].itertuples():
        assert row.heat_rate >= 0.999 * case.by_count(row.mass * (1 + 1e-9)).max()
