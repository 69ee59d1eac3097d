"""The state of a batch: its air, its fins and its base at one temperature of the surface."""

from typing import NamedTuple

import numpy as np

from finopt.model.convection.base import Cooling
from finopt.model.surface import Shedding
from finopt.model.walls import WallState
from finopt.physics import Array


class Balance(NamedTuple):
    """Rises are over the ambient temperature, in K. `balance.py` finds the one in which they agree."""

    cooling: Cooling
    shedding: Shedding
    mean_rise: Array  # of the surface, at which h was found
    rise: Array  # θ_b, which the load gives at that h
    found: Array  # whether the two agree
    back_h: Array | None = None  # convective, on an exposed back
    slope: Array = np.ones(())  # of the balance's residual, which speeds up the solve of a similar batch
    walls: WallState | None = None  # of a box of which the sink is one wall

    @property
    def h(self) -> Array:
        """Convection and radiation together."""
        return self.shedding.h
