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
PROBE = 0.3  # where a source's face is sampled to find its peak, as a share of its size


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
    fourier, at, centre, half = np.broadcast_arrays(
        time / span**2, at[..., None, :, None] / span, centre[..., None] / span, size[..., None] / (2 * span)
    )
    heat = np.zeros(fourier.shape)
    early = fourier < 0.02
    reach = 2 * np.sqrt(fourier)
    for distance in (at - centre, at + centre, 2 - at - centre):  # the source and its mirror images
        near = early & (np.abs(distance) < half + 4 * reach)
        d, w, r = distance[near], half[near], reach[near]
        heat[near] += (erf((d + w) / r) - erf((d - w) / r)) / (4 * w)
    late = ~early
    waves = np.pi * np.arange(1, 8)[:, None]
    shape = np.cos(waves * at[late]) * np.cos(waves * centre[late]) * np.sin(waves * half[late])
    heat[late] = 1 + 2 * (shape / (waves * half[late]) * np.exp(-(waves**2) * fourier[late])).sum(0)
    return np.asarray(heat / span)


def _vertex(before: Array, middle: Array, after: Array) -> Array:
    """Where a parabola through three probes peaks, as a share of the source's size from its centre."""
    bend = np.maximum(2 * middle - before - after, 1e-12 * np.abs(middle) + 1e-300)
    return np.asarray(np.clip(PROBE * (after - before) / (2 * bend), -0.5, 0.5))


class Plate:
    """The heated face. Rises are over the mean temperature of the cooled face."""

    def __init__(
        self, width: Array, length: Array, thickness: Array, conductivity: Array, h: Array, sources: Sequence[Source]
    ) -> None:
        self.width, self.length = _lifted(width), _lifted(length)
        self.all = Source(*(np.stack(np.broadcast_arrays(*map(np.atleast_1d, each))) for each in zip(*sources, strict=True)))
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
        own, sides = self.all, PROBE * np.array([-1, 0, 1])[:, None, None]
        across, lengthwise = self._across(own.x + sides * own.width), self._lengthwise(own.y + sides * own.length)
        x = own.x + own.width * _vertex(*self._rise(across, lengthwise[1]))
        y = own.y + own.length * _vertex(*self._rise(across[1], lengthwise))
        return self.rise(x, y)
