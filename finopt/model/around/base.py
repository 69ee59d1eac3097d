"""What every cause of warmer air provides."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from finopt.model.declare import Check, Design, Factors, Part
from finopt.model.results import Lazy
from finopt.model.state import Balance
from finopt.model.surface import Surface
from finopt.physics import Array


class Warming(NamedTuple):
    """The way from the air round the sink to the room."""

    drops: dict[str, Array]  # K, by their words
    heats: dict[str, Array]  # through each, W
    found: Array = np.ones((), bool)

    @property
    def rise(self) -> Array:
        return np.asarray(sum(self.drops.values()))


class AirAround(Part, ABC):
    def __init__(self, design: Design, factors: Factors) -> None:
        self.design, self.factors, self.room = design, factors, design["ambient.temperature"]

    @staticmethod
    @abstractmethod
    def applies_to(design: Design) -> bool: ...

    @abstractmethod
    def local(self, rise: Array) -> Design:
        """The design as the sink sees it, in air that is this much warmer than the room."""

    def beforehand(self, power: Array) -> Warming | None:
        """Under a steady load of this power; None if it depends on the sink."""
        return None

    @abstractmethod
    def warming(self, balance: Balance) -> Warming:
        """With the sink in this state."""

    def results(self, warming: Warming) -> dict[str, Lazy]:
        return {}

    def checks(self, surface: Surface) -> list[Check]:
        return []

    def uncertainty(self) -> dict[str, Array | float]:
        """Half-widths of its own error, by the field of `Factors` that they apply to."""
        return {}

    def gains(self) -> dict[tuple[str, str], Array]:
        """Heat that comes from elsewhere than the load, in W, by its words and the node that it joins."""
        return {}

    def notes(self) -> list[str]:
        """What the user should know about a batch of one."""
        return []

    @abstractmethod
    def assumptions(self) -> list[str]: ...
