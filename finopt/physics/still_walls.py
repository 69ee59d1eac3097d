"""What a large insulated wall, lid or floor that faces the tips does to a warm sink in a still fluid.

The sink sheds the lesser of two conductances, smoothly joined. One is G_open, its own with no wall, changed a little
where the wall is near the tips. The other is G_supply, that of the fluid which can come and go between the base and
the wall. Buoyancy against friction sets that flow, so G_supply grows with the cube of the opening. As the clearance
grows, only G_open is left.

Those limits are physics. The forms between them are chosen, and every constant in a `Fit` is fitted to laminar CFD of
air by studies/validation/fit.py, for plates and square pins together. The models hold for clearances of 1 mm or more
and Ra_D of 1000 or more. The symbols are those of `Space` and `Lanes`, and h_plate(x) is that of a lone upright plate
x high.
"""

from typing import NamedTuple, Protocol

import numpy as np

from finopt.physics import Array
from finopt.physics.blending import share_of, smooth_min
from finopt.physics.natural import Buoyancy, vertical_plate_h


class Lanes(NamedTuple):
    """The ways between the fins that the fluid can take."""

    gap: Array
    """S, their width, m. It is zero where the fins lie across the rising fluid."""
    mouths: Array
    """M, the length of the base's edges at which they open, m."""


class Space(NamedTuple):
    """Between a base and the wall. Sizes are in m."""

    width: Array
    """W, of the base."""
    length: Array
    """L, of the base."""
    base: Array
    """B, its thickness."""
    height: Array
    """H, of the fins; zero if there are none."""
    clearance: Array
    """c, from the tips to the wall."""
    lanes: Lanes
    hangs_free: bool
    """Whether there is room behind the base. If not, it lies on a second wall."""

    @property
    def headroom(self) -> Array:
        """D, from the base to the wall."""
        return self.height + self.clearance

    @property
    def perimeter(self) -> Array:
        """P, of the base."""
        return 2 * (self.width + self.length)

    @property
    def way_in(self) -> Array:
        """R = W L / (W + L), a mean distance from the edges to the middle."""
        return self.width * self.length / (self.width + self.length)

    @property
    def lane_size(self) -> Array:
        """S H / (S + H), which tends to the lesser of the two."""
        return share_of(self.lanes.gap * self.height, self.lanes.gap + self.height)


class LevelFit(NamedTuple):
    flow_resistance: float
    """Of the fluid that comes in and goes out through the same opening."""
    mouth_factor: float
    """h on the lanes' mouths, over that of a lone plate."""
    free_rim: float
    """What a base that hangs free sheds round its rim, in k for each metre."""
    tip_loss: float
    """The share of G_open that a wall on the tips takes away."""
    reach: float
    """The clearance, in (g β ΔT / ν α)^−⅓, at which it takes half of that."""
    exponent: float = 4.0
    """Joins the two conductances. The cases over a floor do not decide this and the next, so there they are chosen."""
    lane_friction: float = 0.07
    """The gap, in fin heights, at which half of the fins' height counts as open."""
    lane_relief: float = 0.0
    """What the lanes add to the clearance in `reach`, for each `lane_size`. Over a floor only."""


class SlotFit(NamedTuple):
    exponent: float
    """Joins the two conductances."""
    lane_relief: float
    """What the lanes add to the clearance, for each `lane_size`."""
    side_factor: float
    """h on the four sides of the block of fins, over that of a lone plate."""
    chimney_gain: float
    """The share that a wall on the tips adds to G_open, as it makes a chimney of the plume."""


LID = LevelFit(
    flow_resistance=1407,
    mouth_factor=0.6844,
    free_rim=4.004,
    tip_loss=0.3,
    reach=5.33,
    exponent=1.344,
    lane_friction=0.06111,
)
FLOOR = LevelFit(
    flow_resistance=734.6, mouth_factor=0.7303, free_rim=1.691, tip_loss=0.601, reach=13.81, lane_relief=2.759
)
SLOT = SlotFit(exponent=1.489, lane_relief=1.355, side_factor=0.62, chimney_gain=0.1207)


class Hindrance(Protocol):
    def share(self, buoyancy: Buoyancy, in_the_open: Array) -> Array:
        """What the finned side sheds, over what it would with no wall. `in_the_open` is G_open, in W/K."""


class Level:
    """Under a lid or over a floor. Cool fluid comes in low, and warm fluid leaves above it, through an opening

        b = c + H S / (S + lane_friction H)
        G_supply = k P (Ra_b (D + B) / (flow_resistance R) + free_rim) + mouth_factor h_plate(D) M H
        G_near = G_open (1 − tip_loss / (1 + Ra_x^⅔ / reach²)),      x = c + lane_relief S H / (S + H)

    `free_rim` counts only where the fluid can come round the base's edges.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> space = Space(0.1, 0.1, 0.003, height=0.02, clearance=0.005, lanes=Lanes(0.008, 0.2), hangs_free=False)
    >>> print(f"{Level(space, LID, False).share(Buoyancy(air_at(318.15, SEA_LEVEL), 50.0), 0.33):.1f}")
    0.5
    """

    def __init__(self, space: Space, fit: LevelFit, hangs_free: bool) -> None:
        self.fit, self._headroom = fit, space.headroom
        gap, height = space.lanes.gap, space.height
        self._opening = space.clearance + height * gap / (gap + fit.lane_friction * height)
        self._draught = space.perimeter * (space.headroom + space.base) / (fit.flow_resistance * space.way_in)
        self._rim = fit.free_rim * space.perimeter if hangs_free else 0.0
        self._mouths = fit.mouth_factor * space.lanes.mouths * height
        self._from_tips = (space.clearance + fit.lane_relief * space.lane_size) / fit.reach

    def share(self, buoyancy: Buoyancy, in_the_open: Array) -> Array:
        supply = buoyancy.conductivity * (buoyancy.rayleigh(self._opening) * self._draught + self._rim)
        supply = supply + vertical_plate_h(buoyancy, self._headroom) * self._mouths
        near = 1 - self.fit.tip_loss / (1 + np.cbrt(buoyancy.rayleigh(self._from_tips)) ** 2)
        return smooth_min(supply / in_the_open, near, self.fit.exponent)


class Slot:
    """Upright or sideways, in a slot of breadth Y up which the fluid rises a distance Z.

        G_supply = k Y D b² g β ΔT / (12 ν α) + side_factor h_plate(Z) P H,      b = c + lane_relief S H / (S + H)
        G_near = G_open (1 + chimney_gain / (1 + (c / R)²))

    With no fins the first term is the fully developed flow between two plates (Elenbaas, 1942; second-hand). Fins that
    lie across the slot leave only a share c / D of the chimney's gain.

    >>> from finopt.physics.air import SEA_LEVEL, air_at
    >>> space = Space(0.1, 0.1, 0.003, height=0.02, clearance=0.005, lanes=Lanes(0.008, 0.2), hangs_free=False)
    >>> print(f"{Slot(space, 'vertical').share(Buoyancy(air_at(318.15, SEA_LEVEL), 50.0), 0.35):.1f}")
    1.1
    """

    def __init__(self, space: Space, orientation: str) -> None:
        self.fit, upright = SLOT, orientation == "vertical"
        breadth, self._run = (space.width, space.length) if upright else (space.length, space.width)
        opening = space.clearance + self.fit.lane_relief * space.lane_size
        self._draught = breadth * space.headroom * opening * opening / 12
        self._sides = self.fit.side_factor * space.perimeter * space.height
        clear = np.where(space.lanes.gap > 0, 1, space.clearance / space.headroom)
        self._near = 1 + self.fit.chimney_gain * clear / (1 + (space.clearance / space.way_in) ** 2)

    def share(self, buoyancy: Buoyancy, in_the_open: Array) -> Array:
        supply = buoyancy.conductivity * buoyancy.per_volume * self._draught
        supply = supply + vertical_plate_h(buoyancy, self._run) * self._sides
        return smooth_min(supply / in_the_open, self._near, self.fit.exponent)


def hindrance_of(space: Space, orientation: str) -> Hindrance:
    """Fins down, a sink is always taken to hang free: no CFD is of one under a ceiling."""
    if orientation == "fins_up":
        return Level(space, LID, space.hangs_free)
    if orientation == "fins_down":
        return Level(space, FLOOR, hangs_free=True)
    return Slot(space, orientation)
