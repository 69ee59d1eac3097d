"""Temperature on the face of a plate that carries heat sources and is cooled evenly behind.

This is the problem of Muzychka, Culham & Yovanovich (J. Electronic Packaging 125, 2003): uniform
flux under each source, insulated edges. Their double Fourier series needs terms in proportion to
(plate / source)². Written as the time integral of the response to a pulse, the same solution is a
product of three one-dimensional ones, and one fixed quadrature serves sources of any size.

Every argument is a scalar or has one value per design. Inside, the last three axes are the source,
the design and the node of the quadrature.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import erf

from finopt.physics import Array

NODES = 20
WAVES = np.pi * np.arange(1, 21)  # enough once the Fourier number is past 0.003
PROBES = np.array([-0.44, -0.25, 0, 0.25, 0.44])  # where a source is sampled for its peak, as shares of its size
_QUARTIC = np.linalg.inv(np.vander(PROBES, increasing=True))


class Source(NamedTuple):
    power: Array
    x: Array  # of its centre, from a corner
    y: Array
    width: Array
    length: Array


def _lifted(value: Array) -> Array:
    return np.atleast_1d(value)[..., None]


def _through(time: Array, thickness: Array, biot: Array) -> Array:
    """Face temperature of a slab after a unit pulse; `time` is diffusivity × time, in m²."""
    fourier = time / thickness**2
    late = np.zeros(())
    for n in range(4):
        root = np.sqrt(biot / (1 + biot / 2.5)) if n == 0 else n * np.pi + np.arctan(biot / (n * np.pi))
        for _ in range(2):  # Newton's method on root = n π + atan(Bi / root)
            error = root - n * np.pi - np.arctan(biot / root)
            root = root - error / (1 + biot / (root**2 + biot**2))
        weight = 2 / (thickness * (1 + biot / (root**2 + biot**2)))
        late = late + weight * np.exp(np.maximum(-(root**2) * fourier, -60))
    early = 1 / np.sqrt(np.pi * time)
    return np.asarray(early + np.clip((fourier - 0.06) / 0.02, 0, 1) * (late - early))


def _along(time: Array, at: Array, centre: Array, size: Array, span: Array) -> Array:
    """Heat per metre at `at` after a unit pulse spread over `size`, between insulated ends."""
    fourier, at = time / span**2, at[..., None, :, None] / span
    centre, half = centre[..., None] / span, size[..., None] / (2 * span)
    source = np.cos(WAVES * centre) * np.sin(WAVES * half) / (WAVES * half)
    decay = np.exp(np.maximum(-(WAVES**2)[:, None] * fourier[:, None, :], -60))
    late = 1 + 2 * ((np.cos(WAVES * at) * source)[..., None, :] @ decay)[..., 0, :]
    # Early on, the pulse has met at most one end: the source and two mirror images.
    sharpness, early = 0.5 / np.sqrt(fourier), np.zeros(late.shape)
    for distance in (at - centre, at + centre, 2 - at - centre):
        for side in (-1, 1):
            edge = (half + side * distance) * sharpness
            step, near = np.sign(edge), (np.abs(edge) < 4) & (fourier < 0.003)
            step[near] = erf(edge[near])
            early += step
    return np.asarray(np.where(fourier < 0.003, early / (4 * half), late) / span)


def _towards_peak(rises: Array) -> Array:
    """Weights that interpolate between the probes, at the top of a parabola through the inner three."""
    _, before, middle, after, _ = rises
    bend = np.maximum(2 * middle - before - after, 1e-12 * np.abs(middle) + 1e-300)
    place = np.clip(PROBES[3] * (after - before) / (2 * bend), -0.5, 0.5)
    return np.asarray(np.polynomial.polynomial.polyval(place, _QUARTIC))


class Plate:
    """The heated face. Rises are over the mean temperature of the cooled face."""

    def __init__(
        self, width: Array, length: Array, thickness: Array, conductivity: Array, h: Array, sources: Sequence[Source]
    ) -> None:
        self.width, self.length = _lifted(width), _lifted(length)
        self.all = Source(
            *(np.stack(np.broadcast_arrays(*map(np.atleast_1d, each))) for each in zip(*sources, strict=True))
        )
        smallest = np.minimum(self.all.width.min(0), self.all.length.min(0))
        first, last = _lifted(smallest / 200) ** 2, np.maximum(self.width, self.length) ** 2
        step = np.log(last / first) / (NODES - 1)
        self.time = first * np.exp(step * np.arange(NODES))
        weights = step * self.time
        weights[..., 0] /= -np.expm1(-step[..., 0] / 2)  # adds the nodes before the first
        biot = _lifted(h * thickness / conductivity)
        self.weights = weights * _through(self.time, _lifted(thickness), biot) / _lifted(conductivity)
        self.mean_flux = self.all.power.sum(0) / (width * length)
        self.mean_rise = self.mean_flux * thickness / conductivity

    def _across(self, x: Array) -> Array:
        return np.asarray(self.all.power[..., None] * _along(self.time, x, self.all.x, self.all.width, self.width))

    def _lengthwise(self, y: Array) -> Array:
        return _along(self.time, y, self.all.y, self.all.length, self.length)

    def _rise(self, across: Array, lengthwise: Array) -> Array:
        flux = np.einsum("...sdn,...sdn->...dn", across, lengthwise) - self.mean_flux[:, None]
        return np.asarray(self.mean_rise + np.einsum("...n,...n", self.weights, flux))

    def rise(self, x: Array, y: Array) -> Array:
        """The rise at points, whose last axis is the design.

        >>> a = np.array  # 10 W on 25 mm in the middle of 100 × 100 × 1.3 mm: 0.667 K/W of spreading
        >>> source = Source(a(10.0), a(0.05), a(0.05), a(0.025), a(0.025))
        >>> plate = Plate(a(0.1), a(0.1), a(0.0013), a(200.0), a(100.0), [source])
        >>> round((plate.rise(a([0.05]), a([0.05])) - plate.mean_rise).item(), 2)
        6.67
        """
        return self._rise(self._across(x), self._lengthwise(y))

    def peaks(self) -> Array:
        """The greatest rise under each source. Near an edge or a neighbour it lies off the centre."""
        own, shares = self.all, PROBES[:, None, None]
        grid = self._rise(
            self._across(own.x + shares * own.width)[:, None], self._lengthwise(own.y + shares * own.length)
        )
        outward = grid * np.sign(own.power)  # a source that draws heat has its coldest point
        return np.asarray(np.einsum("isd,ijsd,jsd->sd", _towards_peak(outward[:, 2]), grid, _towards_peak(outward[2])))
