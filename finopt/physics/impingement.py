"""A fluid blown evenly down on the fins' tips, which leaves at the two ends of the base.

V_in is its mean speed between the tips and V_out that between the fins at each end, in m/s. That the walls are flat
plates, and that the fluid takes no more heat than it can hold, is physics. Every constant in `JetFit` is fitted to
laminar CFD of air by studies/validation/fit.py, on sinks 12 to 300 mm in size. It has no fan's hub or swirl.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.blending import smooth_min
from finopt.physics.channels import flat_plate_conductance
from finopt.physics.fluid import Fluid
from finopt.physics.sink import Sink


class JetFit(NamedTuple):
    inflow_weight: float
    """Of V_in, in the speed that sweeps the walls."""
    outflow_weight: float
    """Of V_out, in that speed."""
    capacity_exponent: float
    """Joins what the walls could shed to what the fluid can hold."""
    tip_factor: float
    """h on the tips, over that of a flat plate as long as a fin is thick."""
    inlet_loss: float
    """In dynamic pressures at V_in."""
    exit_loss: float
    """In dynamic pressures at V_out."""
    height_path: float
    """The length that resists as a shrouded passage does, in fin heights."""
    length_path: float
    """More of that length, in lengths of the base."""


PLATES = JetFit(
    inflow_weight=1.672,
    outflow_weight=0.8781,
    capacity_exponent=1.818,
    tip_factor=1.63,
    inlet_loss=0.896,
    exit_loss=1.295,
    height_path=0.5134,
    length_path=0.1105,
)
PINS = JetFit(
    inflow_weight=0.005994,
    outflow_weight=0.9335,
    capacity_exponent=2.109,
    tip_factor=4.0,
    inlet_loss=0.1907,
    exit_loss=1.399,
    height_path=0.5139,
    length_path=0.0009348,
)


class Jet:
    """The flow through one sink.

    Args:
        tips: The area of all the tips, m².
        inflow_ratio: V_in / V_out, which the open areas decide.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> sink = Sink(width=0.1, length=0.1, base=0.005, height=0.03, size=0.001, count=12, gap=0.008)
    >>> jet = Jet(sink, tips=0.0012, inflow_ratio=0.6, fit=PLATES)
    >>> print(f"{jet.conductance(air_at(318.15, SEA_LEVEL), 3.0, walls=2.0, capacity=18.0):.2f} W/K")
    2.29 W/K
    """

    def __init__(self, sink: Sink, tips: Array, inflow_ratio: Array, fit: JetFit) -> None:
        self.sink, self.inflow_ratio, self.fit = sink, inflow_ratio, fit
        self.sweeping_ratio: Array = np.sqrt((fit.inflow_weight * inflow_ratio) ** 2 + fit.outflow_weight**2)
        """The speed that sets h on the walls, over V_out."""
        self.resisting_share: Array = fit.height_path * sink.height / sink.length + fit.length_path
        """The share of a shrouded passage's friction that the flow meets."""
        self.end_loss: Array = fit.exit_loss + fit.inlet_loss * inflow_ratio**2
        """Of the inlet and the exit together, in dynamic pressures at V_out."""
        self._tips_width = fit.tip_factor * tips / sink.size

    def conductance(
        self, fluid: Fluid, outflow: Array, walls: Array, capacity: Array, factor: Array | float = 1.0
    ) -> Array:
        """The heat for each kelvin over the inlet, in W/K. With n the capacity_exponent:

            G⁻ⁿ = (ṁ c_p)⁻ⁿ + (walls + tip_factor h_plate(V_in, t) A_tips)⁻ⁿ

        Args:
            outflow: V_out, above zero.
            walls: h A of the walls and the floor at the sweeping speed, W/K.
            capacity: ṁ c_p, W/K.
            factor: On every h.
        """
        tips = flat_plate_conductance(fluid, outflow * self.inflow_ratio, self.sink.size, self._tips_width)
        return smooth_min(capacity, (walls + tips) * factor, self.fit.capacity_exponent)
