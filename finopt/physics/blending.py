"""Ways to join the two limits of a correlation, after Churchill & Usagi (AIChE J. 18, 1972; second-hand).

The limits are physics. The exponent n, which says how sharply one gives way to the other, is always fitted or chosen.
"""

import numpy as np

from finopt.physics import Array


def smooth_max(first: Array, second: Array, exponent: float) -> Array:
    """(aⁿ + bⁿ)^(1/n), which tends to the greater of two values. Neither is negative.

    >>> smooth_max(3.0, 4.0, 2)
    5.0
    """
    return (first**exponent + second**exponent) ** (1 / exponent)


def share_reached(limit: Array, other: Array, exponent: float) -> Array:
    """`smooth_min` over its first argument: (1 + (a/b)ⁿ)^(−1/n). It is 1 where a is zero; b must be positive.

    >>> print(f"{share_reached(3.0, 4.0, 2):.1f}")
    0.8
    """
    return (1 + (limit / other) ** exponent) ** (-1 / exponent)


def smooth_min(first: Array, second: Array, exponent: float) -> Array:
    """(a⁻ⁿ + b⁻ⁿ)^(−1/n), which tends to the lesser of two values. a may be zero; b must be positive.

    >>> print(f"{smooth_min(3.0, 4.0, 2):.1f}")
    2.4
    """
    return first * share_reached(first, second, exponent)


def share_of(part: Array, whole: Array) -> Array:
    """part / whole, and zero where the whole is zero.

    >>> share_of(np.array([1.0, 0.0]), np.array([4.0, 0.0])).tolist()
    [0.25, 0.0]
    """
    return part / np.where(whole == 0, np.inf, whole)
