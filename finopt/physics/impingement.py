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


PLATES = Fit(down=1.689, out=0.8697, blend=1.846, tips=1.607, inlet=0.9439, exit=1.281, run=0.432, run_along=0.1275)
PINS = Fit(down=0.2323, out=0.1355, blend=1.462, tips=12.27, inlet=0.5995, exit=1.524, run=0.3464, run_along=0.05059)


def sweeping_speed(down: Array, out: Array, fit: Fit) -> Array:
    return np.asarray(np.hypot(fit.down * down, fit.out * out))


def resisting_share(height: Array, length: Array, fit: Fit) -> Array:
    return np.asarray(fit.run * height / length + fit.run_along)
