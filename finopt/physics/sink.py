"""A sink on a plate as the fluid meets it: a few kinds of face, with tapered fins at their mean section.

Sizes are in m and areas in m².
"""

from dataclasses import dataclass

import numpy as np

from finopt.caching import cached_property
from finopt.physics import Array


@dataclass(frozen=True)
class Sink:
    width: Array
    """W, across the fins."""
    length: Array
    """L, along them."""
    base: Array
    """Its thickness B."""
    height: Array
    """H, of the fins; zero for a plain plate."""
    size: Array
    """t, the thickness of a plate fin or of a pin."""
    count: Array
    gap: Array
    """S, the clear distance between fins across the base."""

    @cached_property
    def footprint(self) -> Array:
        return self.width * self.length

    @cached_property
    def has_fins(self) -> Array:
        """1 where there is a fin, and 0 where there is none."""
        return np.minimum(self.count, 1)

    @property
    def side_share(self) -> Array:
        """How much of the sink's two long sides the outer fins make up, as a passing stream meets them."""
        return self.has_fins

    @cached_property
    def edges(self) -> Array:
        """The area of the four edges of the base."""
        return np.asarray(2 * self.base * (self.width + self.length))


@dataclass(frozen=True)
class Plates(Sink):
    wet_tips: bool = True
    """Whether the tips shed heat."""
    wet_ends: bool = True
    """Whether the fins' narrow ends do."""

    @cached_property
    def channels(self) -> Array:
        """How many there are."""
        return np.asarray(np.maximum(self.count - 1, 0))

    @cached_property
    def walls(self) -> Array:
        """The area of the fins that faces other fins."""
        return np.asarray(2 * self.channels * self.height * self.length)

    @cached_property
    def floors(self) -> Array:
        """The area of the base between fins."""
        return np.asarray(self.channels * self.gap * self.length)

    @cached_property
    def tips(self) -> Array:
        return np.asarray(self.count * self.size * self.length)

    @cached_property
    def outer_faces(self) -> Array:
        """The outward faces of the first and the last fin."""
        return np.asarray(2 * self.has_fins * self.height * self.length)

    @cached_property
    def ends(self) -> Array:
        """The fins' narrow ends, if they shed heat."""
        return 2 * self.count * self.size * self.height if self.wet_ends else np.zeros(())

    @cached_property
    def front(self) -> Array:
        """All that is seen from above the tips and sheds heat."""
        return self.footprint if self.wet_tips else self.footprint - self.tips


@dataclass(frozen=True)
class Pins(Sink):
    columns: Array
    """Pins across the base; at least one, even where the count is zero."""
    rows: Array
    """Pins along the base; likewise."""
    gap_along: Array
    """The clear distance between rows."""
    round: bool = False
    staggered: bool = False

    @property
    def square_in_line(self) -> bool:
        """Whether these are the pins that the CFD covers."""
        return not (self.round or self.staggered)

    @cached_property
    def perimeter(self) -> Array:
        """Of one pin."""
        return (np.pi if self.round else 4) * self.size

    @cached_property
    def sides(self) -> Array:
        """The area of all the pins, less their tips."""
        return np.asarray(self.count * self.perimeter * self.height)

    @cached_property
    def tips(self) -> Array:
        return np.asarray(self.count * self.perimeter * self.size / 4)

    @property
    def side_share(self) -> Array:
        """Round pins show a passing stream no face of their own."""
        return np.zeros(()) if self.round else np.sqrt(self.rows * self.size / self.length) * self.has_fins
