"""Forced flow across banks of round pins and of ring-finned tubes. The correlations are cited second-hand.

a and b are the pitches across and along the flow, in diameters. Re uses the diameter and the speed V in the narrowest
section. Nu refers to the bulk temperature of the fluid. A loss coefficient K is Δp / (ρ V² / 2).
"""

import numpy as np

from finopt.caching import cached_property
from finopt.physics import Array

# Zukauskas's factors on Nu for a bank of few rows.
_ROWS = np.array([1.0, 2, 3, 4, 5, 7, 10, 20])
_INLINE = np.array([0.677, 0.809, 0.869, 0.905, 0.930, 0.957, 0.977, 1])
_STAGGERED_SLOW = np.array([0.830, 0.879, 0.915, 0.940, 0.957, 0.975, 0.982, 1])
_STAGGERED_FAST = np.array([0.627, 0.769, 0.847, 0.894, 0.925, 0.957, 0.977, 1])
WIDEST_PITCH = 3  # diameters: the widest that Gaddis & Gnielinski's turbulent fits cover


def _join(reynolds_cubed: Array, at: float, below: Array, above: Array) -> Array:
    """Passes from one branch to the next over a factor of about four in Re, without a jump."""
    return np.asarray(above + (below - above) / (1 + reynolds_cubed / at**3))


class CylinderBank:
    """Plain cylinders across a flow, in line or staggered.

    Args:
        across: The pitch a, over 1.
        along: The pitch b.
        rows: How many the flow crosses.

    >>> bank = CylinderBank(across=2.0, along=2.0, rows=20.0, staggered=False)
    >>> print(f"Nu = {bank.nusselt(1e4, 0.7):.1f}, K = {bank.row_loss(1e4):.2f} a row + {bank.end_loss:.2f}")
    Nu = 78.6, K = 0.22 a row + 0.87
    """

    def __init__(self, across: Array, along: Array, rows: Array, staggered: bool) -> None:
        self.across, self.along, self.rows, self.staggered = across, along, rows, staggered

    @cached_property
    def narrowest(self) -> Array:
        """The least free width for each pitch, in diameters: between neighbours, or on the two diagonals."""
        a, b = self.across, self.along
        return np.minimum(a - 1, 2 * (np.sqrt(a * a / 4 + b * b) - 1)) if self.staggered else a - 1

    @cached_property
    def _row_factor(self) -> Array:
        return np.asarray(np.interp(self.rows, _ROWS, _STAGGERED_SLOW if self.staggered else _INLINE))

    @cached_property
    def _fast_staggered(self) -> Array:
        pitches = np.minimum(self.across / self.along, 2) ** 0.2
        return np.asarray(0.35 * pitches * np.interp(self.rows, _ROWS, _STAGGERED_FAST))

    def nusselt(self, reynolds: Array, prandtl: Array) -> Array:
        """Zukauskas (Adv. Heat Transfer 8, 1972), for Re from 1 to 2e5, with his branches joined smoothly.

        Nu = C Reᵐ Pr^0.36 × a factor for the number of rows

        in line:    0.9 Re^0.4 up to Re 100,   0.52 Re^0.5 up to 1000,  then 0.27 Re^0.63
        staggered:  1.04 Re^0.4 up to Re 500,  0.71 Re^0.5 up to 1000,  then 0.35 min(a / b, 2)^0.2 Re^0.6
        """
        low, middle, cubed = reynolds**0.4, np.sqrt(reynolds), reynolds * reynolds * reynolds
        if self.staggered:
            slow = _join(cubed, 500, 1.04 * low, 0.71 * middle) * self._row_factor
            nusselt = _join(cubed, 1000, slow, self._fast_staggered * reynolds**0.6)
        else:
            slow = _join(cubed, 100, 0.9 * low, 0.52 * middle)
            nusselt = _join(cubed, 1000, slow, 0.27 * reynolds**0.63) * self._row_factor
        return nusselt * prandtl**0.36

    @cached_property
    def _laminar_loss(self) -> Array:
        a, b = self.across, self.along
        throat = 1 + self.narrowest
        return np.asarray(280 * np.pi * ((np.sqrt(b) - 0.6) ** 2 + 0.75) / (throat**1.6 * (4 * a * b - np.pi)))

    @cached_property
    def _turbulent_loss(self) -> tuple[Array, Array | float]:
        """f_t, and the power of Re that goes with it."""
        a = np.minimum(np.maximum(self.across, 1), WIDEST_PITCH)
        b = np.minimum(np.maximum(self.along, 0.6 if self.staggered else 1), WIDEST_PITCH)
        thinned = np.minimum(WIDEST_PITCH / self.across, 1)
        if self.staggered:
            return thinned * (2.5 + 1.2 / (a - 0.85) ** 1.08 + 0.4 * (b / a - 1) ** 3 - 0.01 * (a / b - 1) ** 3), -0.25
        form = (0.22 + 1.2 * (1 - 0.94 / b) ** 0.6 / (a - 0.85) ** 1.3) * 10 ** (0.47 * (b / a - 1.5))
        return thinned * (form + 0.03 * (a - 1) * (b - 1)), -0.1 * b / a

    def row_loss(self, reynolds: Array) -> Array:
        """K of one row (Gaddis & Gnielinski, VDI Heat Atlas), for Re from 1 to 3e5 and pitches from 1.25 to 3.

            in line:    K = f_l / Re + f_t Re^(−0.1 b / a) (1 − exp(−(Re + 1000) / 2000))
            staggered:  K = f_l / Re + f_t Re^−0.25 (1 − exp(−(Re + 200) / 1000))

        f_l and f_t depend on the pitches. The fits for f_t run wild outside their range, so there they are held at
        its edge. Further apart across the flow, each pin keeps its own drag.
        """
        form, power = self._turbulent_loss
        offset, scale = (200, 1000) if self.staggered else (1000, 2000)
        return np.asarray(
            self._laminar_loss / reynolds - form * reynolds**power * np.expm1((reynolds + offset) / -scale)
        )

    @cached_property
    def end_loss(self) -> Array:
        """K of the entrance and the exit of a pin sink (Khan, Culham & Yovanovich), with no credit for recovery.

        K = 1.0676 − 0.3722 σ − 0.0311 σ² + max(0.973 − 2.5746 σ + 0.9301 σ², 0),      σ = (a − 1) / a
        """
        free = (self.across - 1) / self.across
        entrance = 1.0676 - 0.3722 * free - 0.0311 * free**2
        return np.asarray(entrance + np.maximum(0.973 - 2.5746 * free + 0.9301 * free**2, 0))


class FinnedTubeBank:
    """A staggered bank of tubes with high rings (ESDU 86022, checked against `ht`), for Re from 5e3 to 5e4.

    Args:
        across: The pitch a.
        along: The pitch b.
        rows: N, how many the flow crosses.
        gap_over_height: S / H, of the rings.
        area_ratio: A / A₀, the finned tube's area over the bare one's.
        open_share: σ, the narrowest section over the frontal area.

    >>> bank = FinnedTubeBank(2.4, 2.0, rows=4.0, gap_over_height=0.18, area_ratio=16.0, open_share=0.5)
    >>> print(f"Nu = {bank.nusselt(1e4, 0.7):.1f}, K = {bank.loss(1e4):.2f}")
    Nu = 54.4, K = 5.17
    """

    def __init__(
        self, across: Array, along: Array, rows: Array, gap_over_height: Array, area_ratio: Array, open_share: Array
    ) -> None:
        row_factor = np.minimum(0.68 + 0.08 * rows, 1)
        self._nusselt = 0.242 * gap_over_height**0.297 * (across / along) ** -0.091 * row_factor
        self._rows_loss = rows * 4.567 * area_ratio**0.504 * across**-0.376 * along**-0.546
        self._end_loss = 1 + open_share**2

    def nusselt(self, reynolds: Array, prandtl: Array) -> Array:
        """Nu = 0.242 Re^0.658 (S / H)^0.297 (a / b)^−0.091 Pr^⅓ min(0.68 + 0.08 N, 1), on the whole area."""
        return np.asarray(self._nusselt * reynolds**0.658 * np.cbrt(prandtl))

    def loss(self, reynolds: Array) -> Array:
        """K = 1 + σ² + 4.567 N Re^−0.242 (A / A₀)^0.504 a^−0.376 b^−0.546, for the whole bank."""
        return np.asarray(self._end_loss + self._rows_loss * reynolds**-0.242)
