"""The mesh of the air round a sink."""

import itertools
import math

import numpy as np
from scipy.ndimage import distance_transform_edt

from studies.cfd.case import NU, UP
from studies.cfd.files import listed, write


def spans(size, count, thickness):
    starts = np.linspace(0, size - thickness, count) - size / 2
    return np.c_[starts, starts + thickness]


def within(places, spans):
    return ((places[..., None] > spans[:, 0]) & (places[..., None] < spans[:, 1])).any(-1)


def nodes(breaks, walls, first, growth, refine):
    """Nodes through every break, with cells that grow away from the walls."""
    out, breaks = [], np.unique(np.round(breaks, 9))
    for a, b in itertools.pairwise(breaks):
        s = np.linspace(a, b, 2001)
        density = 1 / (first + math.log(growth) * np.abs(s[:, None] - np.asarray(walls)).min(1))
        total = np.r_[0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(s))]
        n = max(1, round(total[-1] * refine))
        out.append(np.interp(np.linspace(0, total[-1], n + 1), total, s)[:-1])
    return np.r_[np.concatenate(out), breaks[-1]]


class Mesh:
    """Boxes that follow every face of the metal, over the part of the air that symmetry leaves."""

    def __init__(self, c, refine):
        W, L, B, H, t = (v / 1e3 for v in (c.width, c.length, c.base, c.height, c.thickness))
        across = spans(W, c.count, t) if c.count else np.array([[-W / 2, W / 2]])
        along = spans(L, c.rows, t) if c.rows else np.array([[-L / 2, L / 2]])
        gap = across[1, 0] - across[0, 1] if c.count else W
        room = max(0.05, 0.7 * max(W, L))
        box = np.array([[-W / 2 - room, W / 2 + room], [-L / 2 - room, L / 2 + room], [-B - room, H + room]])
        kinds = [["open", "open"] for _ in range(3)]
        if c.flow in UP:
            first, mirrored = min(0.45e-3, gap / 12), [a for a in (0, 1) if a != UP[c.flow][0]]
        else:
            first, mirrored = min(gap / 16, 0.5 * math.sqrt(NU * 0.01 / c.velocity)), [0]
            box[2, 0], kinds[2][0] = -B, "wall"
        levels = [-B, 0, H]  # of the faces, square to z, next to which the cells are thinnest
        if c.clearance:
            box[2, 1], kinds[2][1] = H + c.clearance / 1e3, "wall"
            levels.append(box[2, 1])
        if c.mounted:
            box[2, 0], kinds[2][0] = -B, "wall"
        if c.flow == "duct":
            box[0, 1], box[2, 1] = c.duct[0] / 2e3, c.duct[1] / 1e3 - B
            box[1] = -L / 2 - 2 * H, L / 2 + 2 * H
            kinds[0][1], kinds[2][1], kinds[1][0] = "wall", "wall", "inlet"
        if c.flow == "jet":
            box[0, 1], box[2, 1], box[1, 1], mirrored = W / 2, H + 0.3 * H, L / 2 + H, [0, 1]
            kinds[0][1], kinds[2][1] = "wall", "inlet"
        for axis in mirrored:
            box[axis, 0], kinds[axis][0] = 0, "mirror"
        walls = [across.ravel(), along.ravel(), levels]
        firsts = [first, first * (1 if c.rows else 2), first * 1.5]
        self.nodes = [
            nodes(np.clip(np.r_[w, b], *b), w, f, 1.33, refine) for w, b, f in zip(walls, box, firsts, strict=False)
        ]
        if c.longest:
            y = self.nodes[1]
            parts = np.where(abs(y[1:] + y[:-1]) < L, np.ceil(np.diff(y) * refine / (c.longest / 1e3)), 1).astype(int)
            self.nodes[1] = np.r_[
                np.concatenate(
                    [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(y, y[1:], parts, strict=False)]
                ),
                y[-1],
            ]
        self.centres = [(n[1:] + n[:-1]) / 2 for n in self.nodes]
        x, y, z = np.meshgrid(*self.centres, indexing="ij", sparse=True)
        plate = (abs(x) < W / 2) & (abs(y) < L / 2) & (z > -B) & (z < 0)
        fins = within(x, across) & within(y, along) & (z > 0) & (z < H)
        # 0 air, 1 fin, 2 base, 3 the insulated housing round a jet
        self.matter = 1 * fins + 2 * plate + 3 * ((c.flow == "jet") & (z > H) & (abs(y) > L / 2) & (x > -1))
        self.air, self.kinds, self.copies = self.matter == 0, kinds, 2 ** len(mirrored)
        self.origin = np.zeros(3)
        if c.flow in UP:  # the top is at height zero, where ambient p_rgh is then zero
            axis, sign = UP[c.flow]
            self.origin[axis] = box[axis, int(sign > 0)]

    def write(self, folder):
        ijk, eye = np.argwhere(self.air), np.eye(3, dtype=int)
        label = -self.matter
        label[self.air] = np.arange(len(ijk))
        label = np.pad(label, 1, constant_values=-9)
        groups = {n: [] for n in ("internal", "front", "edges", "back", "wall", "mirror", "inlet", "open")}
        for axis in range(3):
            for sign in (-1, 1):
                other = label[tuple((ijk + 1 + sign * eye[axis]).T)]
                rows = np.c_[np.arange(len(ijk)), other, np.tile([axis, sign], (len(ijk), 1)), ijk]
                groups["internal"].append(rows[(other >= 0) & (sign > 0)])
                groups["front"].append(rows[other == -1])
                groups["edges" if axis < 2 else "back" if sign > 0 else "front"].append(rows[other == -2])
                groups["wall"].append(rows[other == -3])
                groups[self.kinds[axis][sign > 0]].append(rows[other == -9])
        groups = {n: np.vstack(g) for n, g in groups.items() if g and sum(map(len, g))}
        inner = groups["internal"]
        groups["internal"] = inner[np.lexsort((inner[:, 1], inner[:, 0]))]
        faces = np.vstack(list(groups.values()))
        e0, e1, e2 = (eye[(faces[:, 2] + n) % 3] for n in range(3))
        outward = faces[:, 3] > 0
        p, dims = faces[:, 4:] + e0 * outward[:, None], [len(n) for n in self.nodes]
        quads = np.stack([np.ravel_multi_index(q.T, dims) for q in (p, p + e1, p + e1 + e2, p + e2)], 1)
        quads[~outward] = quads[~outward, ::-1]
        used, quads = np.unique(quads, return_inverse=True)
        points = (
            np.stack([n[i] for n, i in zip(self.nodes, np.unravel_index(used, dims), strict=False)], 1) - self.origin
        )
        out = folder / "constant/polyMesh"
        write(out / "points", listed(points, "(%.12g %.12g %.12g)"), "vectorField")
        write(out / "faces", listed(quads.reshape(-1, 4), "4(%d %d %d %d)"), "faceList")
        write(out / "owner", listed(faces[:, :1], "%d"), "labelList")
        write(out / "neighbour", listed(groups.pop("internal")[:, 1:2], "%d"), "labelList")
        start, text = len(inner), ""
        for name, group in groups.items():
            kind = {"mirror": "symmetry", "inlet": "patch", "open": "patch"}.get(name, "wall")
            text += f"{name} {{type {kind}; nFaces {len(group)}; startFace {start};}}\n"
            start += len(group)
        write(out / "boundary", f"{len(groups)}\n(\n{text})", "polyBoundaryMesh")
        self.patches, self.inner = groups, faces[: len(inner)]

    def faces(self, name):
        """Owner cell, area and owner's depth of each face of a patch."""
        rows = self.patches[name]
        sizes = np.stack([np.diff(n)[i] for n, i in zip(self.nodes, rows[:, 4:].T, strict=False)], 1)
        depth = sizes[np.arange(len(rows)), rows[:, 2]]
        return rows[:, 0], sizes.prod(1) / depth, depth

    def taken_from(self, coarse, values):
        grid = np.zeros(coarse.air.shape + values.shape[1:])
        grid[coarse.air] = values
        grid = grid[tuple(distance_transform_edt(~coarse.air, return_distances=False, return_indices=True))]
        index = [
            np.clip(np.searchsorted(n, c) - 1, 0, len(n) - 2) for n, c in zip(coarse.nodes, self.centres, strict=False)
        ]
        return grid[np.ix_(*index)][self.air]
