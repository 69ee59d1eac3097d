"""Temperature on the face of a plate that carries heat sources and is cooled behind.

The face's temperature is a double cosine series (Muzychka, Culham & Yovanovich, J. Electronic Packaging 125,
2003): uniform flux under each source, insulated edges. A small source needs thousands of terms, but each is the
flux's coefficient times an impedance that varies smoothly from mode to mode. So the impedance is worked out at a
dozen modes each way, the nodes, and interpolated between them.

Every argument is a scalar or has one value per design, and the design is the last axis unless said otherwise.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from finopt.physics import Array

MODES_PER_SIZE = 10  # terms kept, for each time that a source goes into the plate
SMALLEST = 1 / 2000  # source over plate; a smaller one is taken as this size
NODES = np.array([*range(6), *(5 * 1.7 ** np.arange(1, 20))])
LOW_MODES = 6  # each way: the nodes that are modes themselves
PROBES = np.array([-0.44, -0.25, 0, 0.25, 0.44])  # where a source is sampled for its peak, as shares of its size
_QUARTIC = np.linalg.inv(np.vander(PROBES, increasing=True))
_BLOCK = 16  # modes summed at a time, which bounds the memory


class Source(NamedTuple):
    power: Array
    x: Array  # of its centre, from a corner
    y: Array
    width: Array
    length: Array


class Slab(NamedTuple):
    """One cosine mode of a plate, as seen from its faces, per unit area."""

    resistance: Array  # through it, with the far face held at zero
    conductance: Array  # into it, with the far face insulated

    @property
    def through(self) -> Array:
        """The far face's rise over the near one's, if it is insulated: 1 / cosh βB."""
        return np.asarray(np.sqrt(np.maximum(1 - self.resistance * self.conductance, 0)))

    def part(self, index: Any) -> "Slab":
        return Slab(self.resistance[index], self.conductance[index])

    def impedance(self, behind: Array) -> Array:
        """The face's rise per unit flux, with this conductance behind the plate."""
        return np.asarray((1 + behind * self.resistance) / (self.conductance + behind))


def slab(wave_squared: Array, thickness: Array, conductivity: Array) -> Slab:
    """`wave_squared` is β², plus s ρc / k in the Laplace domain.

    >>> round(float(slab(np.array(0.0), np.array(0.004), np.array(200.0)).impedance(np.array(100.0))), 6)
    0.01002
    """
    wave = np.sqrt(wave_squared + 1e-200)
    tanh, stiffness = np.tanh(wave * thickness), wave * conductivity
    return Slab(tanh / stiffness, tanh * stiffness)


def root_resistance(pitch: Array, thickness: Array, conductivity: Array) -> Array:
    """The constriction from a base into the roots of its plate fins, times the base's area."""
    return np.asarray(-pitch / (np.pi * conductivity) * np.log(np.sin(np.pi / 2 * np.minimum(thickness / pitch, 1))))


def root_thickness(pitch: Array, thickness: Array) -> Array:
    """What the roots of plate fins add to a base's thickness, for heat that runs across them."""
    return np.asarray(np.minimum(thickness, pitch) ** 2 / (2 * np.pi * pitch))


def edge_shift(slab: Slab, behind: Array, at_edges: Array, flux: Array) -> Array:
    """What changes, to first order, when the part `at_edges` of the conductance behind sits on the two side edges.

    That is so with the outer fins flush. Arrays are (mode across, mode along, design), from mode zero. The mean flux
    is left out, so that an even load keeps the textbook's answer.
    """
    response = slab.through / (slab.conductance + behind)
    roots = flux * response
    roots[0, 0] = 0
    drawn = -roots
    for parity in (0, 1):  # only modes of the same symmetry meet at the edges
        drawn[parity::2] += 2 * roots[parity::2].sum(0)
    drawn[0] -= roots[::2].sum(0)
    drawn[0, 0] = 0
    return np.asarray(-response * at_edges * drawn)


@cache
def _interpolation(block: int) -> Array:
    """Weights of the nodes for a block of modes: cubic in the logarithm of the mode, on mode times impedance."""
    modes = np.arange(block * _BLOCK, (block + 1) * _BLOCK)
    weights = 1.0 * (modes[:, None] == NODES)
    between = np.flatnonzero(weights.sum(1) == 0)
    near = np.searchsorted(NODES, modes[between])[:, None] + np.arange(-2, 2)
    at, knots = np.log(modes[between]), np.log(NODES[near])
    for own in range(4):
        others = np.delete(knots, own, 1)
        lagrange = ((at[:, None] - others) / (knots[:, [own]] - others)).prod(1)
        weights[between, near[:, own]] = lagrange * NODES[near[:, own]] / modes[between]
    return np.asarray(weights)


def _harmonics(angle: Array, phase: float = 0) -> Iterator[Array]:
    """cos(n angle − phase) for one block of n after another, on a new first axis. A recurrence spares the cosines."""
    twice, terms = 2 * np.cos(angle), np.empty((2 * _BLOCK, *angle.shape))
    terms[0], terms[1] = np.cos(-_BLOCK * angle - phase), np.cos((1 - _BLOCK) * angle - phase)
    if angle.size < 100:  # too few for a loop to pay
        terms[:] = np.cos(np.multiply.outer(np.arange(-_BLOCK, _BLOCK), angle) - phase)
    else:
        for n in range(2, 2 * _BLOCK):
            terms[n] = twice * terms[n - 1] - terms[n - 2]
    twice, before, block = 2 * np.cos(_BLOCK * angle), terms[:_BLOCK], terms[_BLOCK:]
    while True:
        yield block
        before, block = block, twice * block - before


class Direction:
    """The sources as one direction of the plate sees them. Places and sizes are shares of its span."""

    def __init__(self, span: Array, centres: Array, sizes: Array) -> None:
        self.centres, self.sizes = np.broadcast_arrays(centres / span, np.maximum(sizes / span, SMALLEST))
        self.last = MODES_PER_SIZE / np.minimum(self.sizes, 0.25)
        self.blocks = int(np.nan_to_num(self.last).max() // _BLOCK) + 1
        self.nodes = NODES[: np.searchsorted(NODES, self.blocks * _BLOCK) + 2]
        self.waves = self.nodes[:, None] * np.pi / span

    def coefficients(self) -> Iterator[Array]:
        """Of each source's flux over its mean, (mode, source, design), a block at a time. They fade out smoothly,
        because a sudden end would ring."""
        half = np.pi / 2 * self.sizes
        for block, place, size in zip(
            range(self.blocks), _harmonics(np.pi * self.centres), _harmonics(half, np.pi / 2), strict=False
        ):
            modes = np.arange(block * _BLOCK, (block + 1) * _BLOCK, dtype=float)[:, None, None]
            fade = np.maximum(1 - modes**4 * self.last**-4, 0)
            terms = place * size * (fade * fade * fade) * (2 / np.maximum(modes, 1)) / half
            terms[modes[:, 0, 0] == 0] = 1
            yield terms

    def moments(self, at: Array) -> Array:
        """What each node's impedance adds at these places: (..., source, design, node)."""
        total = np.zeros(())
        for block, (sources, places) in enumerate(zip(self.coefficients(), _harmonics(np.pi * at), strict=False)):
            terms = places[..., None, :] * sources[:, None, None]
            total = total + np.tensordot(terms, _interpolation(block)[:, : len(self.nodes)], (0, 0))
        return total


class Layout:
    """Sources on a plate, and groups of points at which the face's rise is wanted.

    `x` and `y` are (point, group, design), as shares of the plate. By default each source has a group of probes.
    """

    def __init__(
        self, width: Array, length: Array, sources: Sequence[Source], at: tuple[Array, Array] | None = None
    ) -> None:
        own = Source(*(np.stack(np.broadcast_arrays(*map(np.atleast_1d, each))) for each in zip(*sources, strict=True)))
        self.flux = own.power / (width * length)
        self.bare = 1 - np.minimum((own.width * own.length).sum(0) / (width * length), 1)  # share with no source
        self.across, self.along = Direction(width, own.x, own.width), Direction(length, own.y, own.length)
        probes = [each.centres + PROBES[:, None, None] * each.sizes for each in (self.across, self.along)]
        self.x: Array = (at or probes)[0]
        self.y: Array = (at or probes)[1]
        self._moments = self.across.moments(self.x) * self.flux[..., None], self.along.moments(self.y)

    def rise(self, impedance: Array) -> Array:
        """The series at the points, (x, y, group, design), from the impedance at (node across, node along, design).

        >>> a = np.array  # 10 W on 25 mm in the middle of 100 × 100 × 1.3 mm, with h = 100 behind
        >>> layout = Layout(a(0.1), a(0.1), [Source(a(10.0), a(0.05), a(0.05), a(0.025), a(0.025))])
        >>> modes = slab(layout.across.waves[:, None] ** 2 + layout.along.waves**2, a(0.0013), a(200.0))
        >>> round(peaks(layout.rise(modes.impedance(a(100.0)))).item(), 1)
        16.7
        """
        across, along = self._moments
        if across.shape[-2] == along.shape[-2] == 1 and impedance.shape[-1] > 1:  # one layout for all: sum it first
            kernel = np.einsum("xgsm,ygsn->xygmn", across[..., 0, :], along[..., 0, :], optimize=True)
            return np.tensordot(kernel, impedance)
        across, along = (each.transpose(3, 1, 0, 2, 4) for each in (across, along))  # design, group, point, source
        spread = across.reshape(len(across), -1, across.shape[-1]) @ impedance.transpose(2, 0, 1)
        spread, along = spread.reshape(len(spread), *across.shape[1:3], -1), along.reshape(*along.shape[:3], -1)
        return np.asarray((spread @ along.swapaxes(2, 3)).transpose(2, 3, 1, 0))

    def low_flux(self) -> Array:
        """The flux's first coefficients: (mode across, mode along, design)."""
        first, second = next(self.across.coefficients())[:LOW_MODES], next(self.along.coefficients())[:LOW_MODES]
        return np.asarray(np.einsum("ms...,ns...->mn...", first * self.flux, second))

    def low_rise(self, coefficients: Array) -> Array:
        """A short series with these coefficients, at the points."""
        across, along = (np.cos(np.pi * np.multiply.outer(np.arange(LOW_MODES), at)) for at in (self.x, self.y))
        if across.shape[-1] == along.shape[-1] == 1:
            return np.tensordot(np.einsum("mxg,nyg->xygmn", across[..., 0], along[..., 0]), coefficients)
        return np.asarray(
            np.einsum("mxg...,myg...->xyg...", across, np.einsum("nyg...,mn...->myg...", along, coefficients))
        )


def _towards_peak(rises: Array) -> Array:
    """Weights that interpolate between the probes, at the top of a parabola through the inner three."""
    _, before, middle, after, _ = rises
    bend = np.maximum(2 * middle - before - after, 1e-12 * np.abs(middle) + 1e-300)
    place = np.clip(PROBES[3] * (after - before) / (2 * bend), -0.5, 0.5)
    return np.asarray(np.polynomial.polynomial.polyval(place, _QUARTIC))


def peaks(probed: Array) -> Array:
    """The greatest rise under each source, from its probes. Near an edge or a neighbour it lies off the centre."""
    return np.asarray(np.einsum("isd,ijsd,jsd->sd", _towards_peak(probed[:, 2]), probed, _towards_peak(probed[2])))
