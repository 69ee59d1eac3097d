"""Air blown evenly down on the fins' tips, which leaves at the two ends.

Constants are fitted to laminar CFD by studies/validation/fit.py. A real fan's hub and swirl are not in it.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array


class Fit(NamedTuple):
    down: float  # weights of the speeds in and out, in the speed that sets h
    out: float
    blend: float  # exponent between that h and all that the air can hold
    tips: float  # over flat plates
    inlet: float  # losses, in dynamic pressures
    exit: float
    run: float  # length that resists as a channel does, in fin heights and in base lengths
    run_along: float


PLATES = Fit(down=1.672, out=0.8781, blend=1.818, tips=1.63, inlet=0.896, exit=1.295, run=0.5134, run_along=0.1105)
PINS = Fit(down=0.005994, out=0.9335, blend=2.109, tips=4.0, inlet=0.1907, exit=1.399, run=0.5139, run_along=0.0009348)


def sweeping_speed(down: Array, out: Array, fit: Fit) -> Array:
    return np.asarray(np.hypot(fit.down * down, fit.out * out))


def resisting_share(height: Array, length: Array, fit: Fit) -> Array:
    return np.asarray(fit.run * height / length + fit.run_along)
