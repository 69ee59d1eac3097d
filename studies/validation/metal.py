"""A plate-fin sink in three-dimensional finite volumes, under one h. It shares no code with finopt.

The mesh follows every face of the metal and every edge of a source. For pulses, the same equations are reduced to
their slowest forty modes, each of which has an exact solution in time.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import splu

MODES = 40


class Sink(NamedTuple):
    """In SI. A source is (power, x, y, width, length)."""

    width: float
    length: float
    base: float
    count: int
    height: float
    thickness: float
    h: float
    conductivity: tuple[float, float]  # of the base and of the fins
    capacity: tuple[float, float]  # ρc of each
    sources: Sequence[Sequence[float]]


def _edges(breaks: np.ndarray, fine: np.ndarray, size: float) -> np.ndarray:
    """Cell edges through every break: `size` apart within the spans in `fine`, and wider away from them."""
    edges = [breaks[:1]]
    for start, end in pairwise(np.unique(breaks.round(9))):
        at = np.linspace(start, end, 200)
        away = np.maximum(fine[:, :1] - at, at - fine[:, 1:]).clip(0).min(0)
        cells = np.r_[0, np.cumsum(np.diff(at) / (size + 0.3 * (away[1:] + away[:-1]) / 2))]
        edges.append(np.interp(np.linspace(0, cells[-1], int(np.ceil(cells[-1])) + 1), cells, at)[1:])
    return np.concatenate(edges)


class Metal:
    def __init__(self, sink: Sink, fineness: float = 1) -> None:
        power, x, y, w, run = np.array(sink.sources).T
        starts = np.linspace(0, sink.width - sink.thickness, sink.count)
        across, along = np.c_[x - w / 2, x + w / 2], np.c_[y - run / 2, y + run / 2]
        edges = [
            _edges(np.r_[starts, starts + sink.thickness, across.ravel()], across, w.min() / 8 / fineness),
            _edges(np.r_[0, sink.length, along.ravel()], along, run.min() / 8 / fineness),
            np.r_[
                np.linspace(-sink.base, 0, int(4 * fineness) + 1),
                sink.height * np.linspace(0, 1, int(7 * fineness) + 1)[1:] ** 1.6,
            ],
        ]
        centre = np.meshgrid(*((e[1:] + e[:-1]) / 2 for e in edges), indexing="ij")
        size = np.meshgrid(*map(np.diff, edges), indexing="ij")
        in_base, volume = centre[2] < 0, size[0] * size[1] * size[2]
        solid = in_base | (np.abs(centre[0][..., None] - starts - sink.thickness / 2) < sink.thickness / 2).any(-1)
        index, k = np.cumsum(solid).reshape(solid.shape) - 1, np.where(in_base, *sink.conductivity)

        entries = []
        for axis in range(3):
            half, area = size[axis] / 2 / k, volume / size[axis]
            for shift in (-1, 1):
                inside = np.roll(np.pad(np.ones_like(solid), 1), -shift, axis)[1:-1, 1:-1, 1:-1]
                joined = solid & inside & np.roll(solid, -shift, axis)
                link = (area / (half + np.roll(half, -shift, axis)))[joined]
                entries += [
                    (index[joined], index[joined], link),
                    (index[joined], np.roll(index, -shift, axis)[joined], -link),
                ]
                wetted = solid & ~joined & (inside | ~in_base)  # the back and the edges of the base shed nothing
                entries.append((index[wetted], index[wetted], (area / (half + 1 / sink.h))[wetted]))
        rows, columns, values = map(np.concatenate, zip(*entries, strict=True))
        self.matrix = coo_array((values, (rows, columns))).tocsc()
        self.solve = splu(self.matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).solve
        self.capacity = (volume * np.where(in_base, *sink.capacity))[solid]

        self.face, self.in_base = index[:, :, 0], in_base[solid]
        self.under = [
            (np.abs(centre[0] - x[n]) < w[n] / 2)[:, :, 0] & (np.abs(centre[1] - y[n]) < run[n] / 2)[:, :, 0]
            for n in range(len(power))
        ]
        flux = sum(under * each for under, each in zip(self.under, power / (w * run), strict=True))
        self.skin = flux * (size[2] / 2 / k)[:, :, 0]  # from the first cell's centre to the face
        self.heat = np.zeros(len(self.capacity))
        self.heat[self.face] = flux * (size[0] * size[1])[:, :, 0]

    def peaks(self, rise: np.ndarray, powered: bool = True) -> np.ndarray:
        """The hottest point under each source."""
        return np.array([(rise[self.face] + powered * self.skin)[under].max() for under in self.under])

    def steady(self) -> np.ndarray:
        return self.solve(self.heat)

    def modes(self) -> tuple[np.ndarray, np.ndarray]:
        """Time constants, and each one's part of the steady rise in every cell."""
        basis = [self.steady()]
        for _ in range(MODES - 1):
            new, known = self.solve(self.capacity * basis[-1]), np.array(basis)
            for _ in range(2):
                new = new - (known @ new / (known * known).sum(1)) @ known
            basis.append(new / np.linalg.norm(new))
        space = np.array(basis).T
        times, shapes = eigh(space.T @ diags_array(self.capacity) @ space, space.T @ (self.matrix @ space))
        return times, space @ shapes * (self.heat @ space @ shapes)

    def pulsed(self, duration: float, period: float) -> np.ndarray:
        """The rise in every cell, (instant, cell), at the end of a pulse and at instants after it."""
        times, parts = self.modes()
        after = np.r_[0, np.geomspace(1e-4, 1, 60) * min(period - duration, times.max())]
        return np.expm1(-duration / times) / np.expm1(-period / times) * np.exp(-after[:, None] / times) @ parts.T
