"""Columns of numbers as text."""

import numpy as np

from finopt.report.decimals import formatted


def test_columns_are_formatted_as_python_would():
    random = np.random.default_rng(0)
    edges = [0.0, -0.0, 1e-4, 9.9999999995e-5, 9999999999.5, 1e10, 0.1 + 0.2, 1.0000000005, np.inf, 5e-324, 1e300]
    columns = [
        random.normal(size=20_000) * 10.0 ** random.integers(-30, 30, 20_000),
        random.integers(-(10**6), 10**6, 5000) / 1000,
        np.array([*edges, *10.0 ** np.arange(-12, 13)]),
    ]
    for column in columns:
        texts = [row.tobytes().replace(b"\0", b"") for row in np.array(formatted(column)).T]
        assert texts == [b"%.10g" % value for value in column]
