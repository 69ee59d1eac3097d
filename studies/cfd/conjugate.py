"""Metal and air together, on a forced flow that has been solved."""

import tempfile
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

from studies.cfd.case import NU, PR, K
from studies.cfd.files import read
from studies.cfd.mesh import Mesh


def overlap(edges, low, high):
    return np.diff(np.clip(edges, low, high))


class Conjugate:
    def __init__(self, c, run, conductivity):
        self.c, self.k, self.mesh = c, conductivity, Mesh(c, c.refine)
        mesh, last = self.mesh, max((p for p in run.iterdir() if p.name.isdigit()), key=lambda p: int(p.name))
        with tempfile.TemporaryDirectory() as scratch:
            mesh.write(Path(scratch))
        live = mesh.matter < 3
        self.index = np.cumsum(live).reshape(live.shape) - 1
        size = np.meshgrid(*map(np.diff, mesh.nodes), indexing="ij")
        k, entries = np.where(mesh.air, K, conductivity), []
        for axis in range(3):
            lo, hi = ((slice(None),) * axis + (part,) for part in (slice(-1), slice(1, None)))
            half, both = size[axis] / 2 / k, live[lo] & live[hi]
            g = ((size[0] * size[1] * size[2] / size[axis])[lo] / (half[lo] + half[hi]))[both]
            a, b = self.index[lo][both], self.index[hi][both]
            entries += [(a, a, g), (b, b, g), (a, b, -g), (b, a, -g)]
        air, capacity = self.index[mesh.air], K * PR / NU
        flux, a, b = read(last / "phi") * capacity, air[mesh.inner[:, 0]], air[mesh.inner[:, 1]]
        up, down = np.where(flux > 0, a, b), np.where(flux > 0, b, a)
        entries += [(down, down, abs(flux)), (down, up, -abs(flux))]
        axis, step = mesh.inner[:, 2], np.eye(3, dtype=int)[mesh.inner[:, 2]]
        start = mesh.inner[:, 4:] + step * (flux < 0)[:, None]
        step = step * np.where(flux < 0, -1, 1)[:, None]
        cells = [np.clip(start + n * step, 0, np.array(live.shape) - 1) for n in (-1, 0, 1)]
        at = [np.choose(axis, [c[i] for c, i in zip(mesh.centres, cell.T, strict=False)]) for cell in cells]
        self.line = [self.index[tuple(cell.T)] for cell in cells]  # before, upwind, downwind
        self.spans = np.maximum(abs(np.diff(at, axis=0)), 1e-12)
        self.reach = abs(flux) * np.choose(axis, [s[tuple(start.T)] for s in size]) / 2
        cell, area, _ = mesh.faces("inlet")
        entries.append((air[cell], air[cell], area * c.velocity * capacity))
        cell = mesh.faces("open")[0]
        entries.append((air[cell], air[cell], np.maximum(-read(last / "phi", "open"), 0) * capacity))
        rows, columns, values = map(np.concatenate, zip(*entries, strict=False))
        matrix = coo_array((values, (rows, columns))).tocsc()
        self.factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def rises(self, sources):
        """The hottest point under each (power, width, length, y), on the centre line; y is from the inlet, in mm."""
        x, y, z = self.mesh.nodes
        area, heat, covers = np.outer(np.diff(x), np.diff(y)), np.zeros(self.factors.shape[0]), []
        for power, *sizes in sources:
            width, length, centre = np.array(sizes) / 1e3 - [0, 0, self.c.length / 2e3]
            covers.append(
                np.outer(overlap(x, -width / 2, width / 2), overlap(y, centre - length / 2, centre + length / 2))
            )
            heat[self.index[:, :, 0]] += power / (width * length) * covers[-1]
        T, extra = self.factors.solve(heat), 0
        for _ in range(40):  # van Leer's correction to the upwind flux
            behind, ahead = np.diff([T[cells] for cells in self.line], axis=0) / self.spans
            moved = self.reach * 2 * np.maximum(behind * ahead, 0) / (behind + ahead + 1e-30)
            extra = (
                extra / 2 + (np.bincount(self.line[2], moved, len(T)) - np.bincount(self.line[1], moved, len(T))) / 2
            )
            T = self.factors.solve(heat + extra)
        face = T[self.index[:, :, 0]] + heat[self.index[:, :, 0]] / area * (z[1] - z[0]) / 2 / self.k
        return [round(float(face[cover > area / 2].max()), 3) for cover in covers]
