"""Square pins in line, in slow forced flow.

The fluid runs down the lanes between the columns, and lies nearly still between one pin and the next. So a column acts
as a plate fin with gaps in it, at which its boundary layer partly starts afresh. The flat plate and the plane channel
are physics. Every constant in `LaneFit` is fitted to laminar CFD of air by studies/validation/fit.py.
"""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.channels import FLOOR_DRAG, flat_plate_conductance, flat_plate_h
from finopt.physics.fluid import Fluid
from finopt.physics.sink import Pins

STEADY, UNSTEADY = (
    450.0,
    1500.0,
)  # Reynolds numbers between which a pin's wake turns unsteady, and the CFD stops holding
UNSTEADY_LOSS = 1.5  # of a square pin over a round one: a judgement from the drag of lone bars


class LaneFit(NamedTuple):
    wall_factor: float
    """h on the faces that line a lane, over that of a flat plate."""
    layer_restart: float
    """How far a gap between two pins renews the boundary layer."""
    creeping_nusselt: float
    """Conduction from a pin, which counts in slow flow."""
    floor_factor: float
    """h on the base, over that of a flat plate."""
    entry_friction: float
    """The coefficient of the friction of the boundary layers on the pins."""
    floor_friction: float
    """What the floor and the roof add to that, for each S / H."""
    form_drag: float
    """K of one row, for each t / S."""


LANES = LaneFit(
    wall_factor=1.02,
    layer_restart=0.849,
    creeping_nusselt=0.987,
    floor_factor=1.078,
    entry_friction=3.96,
    floor_friction=7.862,
    form_drag=0.1108,
)


def unsteady_share(reynolds: Array) -> Array:
    """From 0 at `STEADY` to 1 at `UNSTEADY`, linear in the logarithm of the Reynolds number on the pin's side.

    >>> print(f"{unsteady_share(0.0):.0f} {unsteady_share(822.0):.1f}")
    0 0.5
    """
    return np.asarray(np.log(np.minimum(np.maximum(reynolds, STEADY), UNSTEADY) / STEADY) / np.log(UNSTEADY / STEADY))


class Lanes:
    """The lanes of a sink under a shroud, for Reynolds numbers on the pin up to `STEADY`.

    V is the mean speed in a lane, in m/s. S, t, H and L are those of `Sink`, S′ is the gap between rows and N their
    number.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> pins = Pins(0.06, 0.06, 0.005, 0.03, 0.003, count=49, gap=0.0065, columns=7, rows=7, gap_along=0.0065)
    >>> air = air_at(318.15, SEA_LEVEL)
    >>> print(f"{Lanes(pins).conductance(air, 2.0):.2f} W/K, K = {Lanes(pins).loss(air, 2.0):.2f}")
    0.64 W/K, K = 1.00
    """

    def __init__(self, pins: Pins) -> None:
        self.pins, self.fit = pins, LANES
        fit, size, pitch = self.fit, pins.size, pins.gap_along + pins.size
        self._restarts = (
            fit.layer_restart * (pins.rows - 1) * pins.gap_along / pitch * (pins.gap_along / size**2) ** 0.25
        )
        self._column = size * pins.rows
        lining = 2 * size * pins.height * pins.count * (1 - 1 / np.maximum(pins.columns, 2))
        self._wetted = lining * (1 + 1 / pins.rows)  # with the front of the first row and the back of the last
        self._length_over_gap_squared = pins.length / pins.gap**2
        self._entry = (fit.entry_friction + fit.floor_friction * pins.gap / pins.height) ** 2
        self._developed = (24 * (1 + FLOOR_DRAG * pins.gap / pins.height) * size / pitch) ** 2
        self._form = fit.form_drag * self._column / pins.gap

    def conductance(self, fluid: Fluid, speed: Array) -> Array:
        """h A in W/K, on the bulk temperature. The outer faces of the outer columns touch the duct.

        run = N t / (1 + layer_restart (N − 1) S′ / (S′ + t) × (S′ ν / (V t²))^¼)
        h_pins = wall_factor h_plate(run) + creeping_nusselt k / t,      h_base = floor_factor h_plate(L)
        """
        fit, pins = self.fit, self.pins
        run = self._column / (1 + self._restarts * (fluid.viscosity / speed) ** 0.25)
        h = fit.wall_factor * flat_plate_h(fluid, speed, run) + fit.creeping_nusselt / pins.size * fluid.conductivity
        return np.asarray(
            h * self._wetted + flat_plate_conductance(fluid, speed, pins.length, fit.floor_factor * pins.width)
        )

    def loss(self, fluid: Fluid, speed: Array, share: Array | None = None) -> Array:
        """K = Δp / (ρ V² / 2), if only `share` of the length resists. With x = L ν / (V S²):

        K = √((entry_friction + floor_friction S / H)² x + K_developed²) + form_drag N t / S
        K_developed = 24 x (1 + FLOOR_DRAG S / H) t / (t + S′)
        """
        x, form = self._length_over_gap_squared * fluid.viscosity / speed, self._form
        if share is not None:
            x, form = share * x, share * form
        return np.asarray(np.sqrt(x * (self._entry + self._developed * x)) + form)
