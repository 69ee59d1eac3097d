"""A sink on a plate as the air meets it: a few kinds of face, with tapered fins at their mean section."""

from dataclasses import dataclass

import numpy as np

from finopt.caching import cached_property
from finopt.physics import Array


@dataclass(frozen=True)
class Sink:
    width: Array  # across the fins
    length: Array  # along them
    base: Array  # its thickness
    height: Array  # of the fins, never quite zero
    size: Array  # thickness of a plate fin, or of a pin
    count: Array
    gap: Array  # across

    @cached_property
    def footprint(self) -> Array:
        return np.asarray(self.width * self.length)

    @property
    def side_share(self) -> Array:
        """How much of the sink's two long sides the outer fins make up, as the passing air feels it."""
        return np.asarray(np.minimum(self.count, 1))

    @property
    def edges(self) -> Array:
        """Round the base."""
        return np.asarray(2 * self.base * (self.width + self.length))


@dataclass(frozen=True)
class Plates(Sink):
    wet_tips: bool = True  # whether the tips shed heat
    wet_ends: bool = True  # and the fins' narrow ends

    @cached_property
    def channels(self) -> Array:
        return np.asarray(np.maximum(self.count - 1, 0))

    @cached_property
    def walls(self) -> Array:
        return np.asarray(2 * self.channels * self.height * self.length)

    @cached_property
    def floors(self) -> Array:
        return np.asarray(self.channels * self.gap * self.length)

    @cached_property
    def tips(self) -> Array:
        return np.asarray(self.count * self.size * self.length)

    @cached_property
    def outer_faces(self) -> Array:
        """Of the first and the last fin."""
        return np.asarray(2 * np.minimum(self.count, 1) * self.height * self.length)

    @cached_property
    def ends(self) -> Array:
        return np.asarray(2 * self.count * self.size * self.height * self.wet_ends)

    @cached_property
    def front(self) -> Array:
        """All that is seen from above the tips, and sheds."""
        return self.footprint if self.wet_tips else self.footprint - self.tips


@dataclass(frozen=True)
class Pins(Sink):
    columns: Array
    rows: Array
    gap_along: Array
    round: bool = False
    staggered: bool = False

    @cached_property
    def sides(self) -> Array:
        return np.asarray(self.count * (np.pi if self.round else 4) * self.size * self.height)

    @cached_property
    def tips(self) -> Array:
        return np.asarray(self.count * (np.pi / 4 if self.round else 1) * self.size**2)

    @property
    def side_share(self) -> Array:
        """Round pins show the passing air no face of their own."""
        return np.asarray(np.sqrt(self.rows * self.size / self.length) * np.minimum(self.count, 1) * (not self.round))
