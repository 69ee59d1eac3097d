"""Forced flow between ducted plate fins, and over a flat plate."""

from typing import NamedTuple

import numpy as np

from finopt.physics import Array
from finopt.physics.air import Air

LAMINAR, TURBULENT = 2300.0, 4000.0  # Reynolds numbers between which one regime passes into the other


class ChannelFit(NamedTuple):
    """Constants fitted to CFD by studies/validation/fit.py."""

    shallow: float  # fall of the developed Nusselt number with gap / height
    entry: float  # a lone plate has 0.664
    blend: float
    entry_friction: float  # 3.44 up to the exit plane; less once the wake has evened out
    fronts: float  # loss at the blunt ends of the fins
    recovery: float  # see `recovered`


DUCTED = ChannelFit(shallow=1.567, entry=0.736, blend=2.161, entry_friction=2.224, fronts=1.805, recovery=0.549)


def recovered(h: Array, effectiveness: Array, efficiency: Array, recovery: Array) -> Array:
    """An inlet-referred h, raised where the air leaves almost as warm as the fins.

    There the downstream part of a fin carries little and warms up, which one h for the whole fin
    misses. `efficiency` is η_o at `h`; with `recovery` up to 1 the heat stays below ṁ c_p θ.
    """
    return np.asarray(h * (1 + recovery * (1 - efficiency) * effectiveness**16))


def flat_plate_nusselt(reynolds: Array, prandtl: Array) -> Array:
    """Mean over a plate in parallel flow: laminar, with a turbulent part from Re = 5e5 on.

    >>> round(float(flat_plate_nusselt(np.array(1e4), np.array(0.7))), 1)
    59.0
    """
    return np.asarray(np.maximum(0.664 * np.sqrt(reynolds), 0.037 * reynolds**0.8 - 871) * np.cbrt(prandtl))


def smooth_pipe_friction(reynolds: Array) -> Array:
    """Petukhov's Darcy factor, Re from 3000 to 5e6."""
    return np.asarray(1 / (0.790 * np.log(reynolds) - 1.64) ** 2)


def gnielinski_nusselt(reynolds: Array, prandtl: Array) -> Array:
    """Developed turbulent flow, Re from 2300 to 5e6 (Int. Chem. Eng. 16, 1976)."""
    eighth = smooth_pipe_friction(reynolds) / 8
    return np.asarray(eighth * (reynolds - 1000) * prandtl / (1 + 12.7 * np.sqrt(eighth) * (prandtl ** (2 / 3) - 1)))


def _turbulent_share(reynolds: Array) -> Array:
    return np.asarray(np.clip((reynolds - LAMINAR) / (TURBULENT - LAMINAR), 0, 1))


class Channel:
    """One channel of a sink whose open share of the face is `free`. Re and Nu use the hydraulic diameter."""

    def __init__(self, gap: Array, height: Array, length: Array, free: Array, fit: ChannelFit = DUCTED) -> None:
        self.fit = fit
        self.diameter = 2 * gap * height / (gap + height)
        self.lengths = length / self.diameter
        aspect = np.minimum(gap, height) / np.maximum(gap, height)
        # f Re of developed flow in a rectangular duct, after Shah & London.
        self.friction = np.polyval([-6.089, 22.954, -40.829, 46.721, -32.527, 24], aspect)
        self.developed = 7.541 / (1 + fit.shallow * aspect)  # parallel plates have 7.541
        self.free = free
        self.recovery = fit.recovery / (1 + (height / length) ** 2)  # conduction evens out a short fin anyway
        self.entrance = 1 + np.minimum(1 / self.lengths, 1) ** (2 / 3)

    @staticmethod
    def _into_turbulence(reynolds: Array, laminar: Array, turbulent: Array) -> Array:
        """Linear in Re across the transition, and never below the laminar value."""
        return np.asarray(laminar + _turbulent_share(reynolds) * np.maximum(turbulent - laminar, 0))

    def _entry_nusselt(self, reynolds: Array, prandtl: Array) -> Array:
        return np.asarray(self.fit.entry * np.sqrt(reynolds / self.lengths) * np.cbrt(prandtl))

    def nusselt(self, reynolds: Array, prandtl: Array) -> Array:
        """Mean over the length, on the bulk temperature: a blend of developed flow and a lone plate."""
        fit = self.fit
        entry = self._entry_nusselt(reynolds, prandtl)
        laminar = (self.developed**fit.blend + entry**fit.blend) ** (1 / fit.blend)
        if not np.any(reynolds > LAMINAR):
            return np.asarray(laminar)
        turbulent = gnielinski_nusselt(np.maximum(reynolds, LAMINAR), prandtl) * self.entrance
        return self._into_turbulence(reynolds, laminar, turbulent)

    def entry_share(self, reynolds: Array, prandtl: Array) -> Array:
        """How fast the mean Nusselt number falls with length: 1 for a lone plate, 0 in developed flow."""
        entry = self._entry_nusselt(reynolds, prandtl) ** self.fit.blend
        return np.asarray((1 - 0.6 * _turbulent_share(reynolds)) * entry / (self.developed**self.fit.blend + entry))

    def loss(self, reynolds: Array, share: Array | float = 1.0) -> Array:
        """Static pressure drop from the duct before to the duct after, over ρ V² / 2, with `share` of the length."""
        run = share * self.lengths / reynolds
        sudden = (1 - self.free) ** 2
        laminar = 4 * np.sqrt(run * (self.fit.entry_friction**2 + self.friction**2 * run)) + self.fit.fronts * sudden
        if not np.any(reynolds > LAMINAR):
            return np.asarray(laminar)
        friction = smooth_pipe_friction(np.maximum(reynolds, LAMINAR)) * share * self.lengths * self.entrance
        return self._into_turbulence(reynolds, laminar, friction + 0.42 * (1 - self.free**2) + sudden)


def flat_plate_h(air: Air, speed: Array, length: Array) -> Array:
    return np.asarray(flat_plate_nusselt(speed * length / air.viscosity, air.prandtl) * air.conductivity / length)
