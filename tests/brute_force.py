"""A seeded family of random studies, and their optima by a search that shares no code with finopt.

Heat rises with fin length, so the best length is the longest that the mass allows. That leaves one
continuous variable, the thickness, which is scanned ever more finely for every count, metal and shape.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import i0e, i1e

METALS = {"aluminum": (237, 2702), "copper": (401, 8933), "carbon_steel": (60.5, 7854), "magnesium": (156, 1740)}
RISE = 60


@dataclass
class Case:
    width: float
    depth: float
    counts: tuple
    lengths: tuple
    thicknesses: tuple
    steps: tuple  # of length and thickness, or None
    metals: list
    shapes: list
    h_max: float
    gap: float
    mass: float
    by_gap: bool  # the count is the most that fit at the gap

    def study(self, seed=0):
        def span(ends, step):
            return {"min": f"{ends[0]} m", "max": f"{ends[1]} m"} | ({"step": f"{step} m"} if step else {})

        fins = {"gap": f"{self.gap} m"} if self.by_gap else {"count": {"min": self.counts[0], "max": self.counts[1]}}
        fins |= {"length": span(self.lengths, self.steps[0]), "thickness": span(self.thicknesses, self.steps[1])}
        return {
            "base": {"width": f"{self.width} m", "length": f"{self.depth} m"},
            "fins": fins | {"shape": self.shapes, "edges": "adiabatic", "tip": "adiabatic"},
            "material": self.metals,
            "load": {"temperature": f"{300 + RISE} K"},
            "ambient": {"temperature": "300 K"},
            "convection": {"model": "linear", "h_max": self.h_max},
            "constraints": [f"gap >= {self.gap} m", f"mass <= {self.mass} kg"],
            "search": {"seed": seed},
        }

    def _heat(self, metal, shape, count, t, mass):
        k, density = METALS[metal]
        length = np.minimum(
            mass / (density * count * self.depth * t * (1 if shape == "rectangular" else 0.5)), self.lengths[1]
        )
        if step := self.steps[0]:
            length = self.lengths[0] + np.floor((length - self.lengths[0]) / step + 1e-9) * step
        allowed = (length >= self.lengths[0] * (1 - 1e-9)) & (
            self.width - count * t >= self.gap * np.maximum(count - 1, 1) * (1 - 1e-12)
        )
        if self.by_gap:
            allowed &= self.width - (count + 1) * t < self.gap * count * (1 - 1e-9)
        h = np.maximum(self.h_max * (1 - count * t / self.width), 1e-9)
        ml = np.sqrt(2 * h / (k * t)) * np.maximum(length, 1e-9)
        if shape == "rectangular":
            fin = 2 * length * np.tanh(ml) / ml
        else:
            fin = 2 * np.hypot(length, t / 2) * i1e(2 * ml) / (ml * i0e(2 * ml))
        return np.where(allowed, h * RISE * self.depth * (count * fin + self.width - count * t), -1)

    def _scan(self, metal, shape, mass):
        """The most heat for each count."""
        count = np.arange(self.counts[0], self.counts[1] + 1)[:, None]
        low, high = (np.full(count.shape, end) for end in self.thicknesses)
        if step := self.steps[1]:
            return self._heat(metal, shape, count, np.arange(low[0, 0], high[0, 0] + step * 1e-6, step), mass).max(1)
        if self.by_gap:
            low = np.clip((self.width - self.gap * count) / (count + 1) * (1 + 1e-7), low, high)
            high = np.clip((self.width - self.gap * (count - 1)) / count, low, high)
        best = np.full(len(count), -1.0)
        for _ in range(5):
            t = low + (high - low) * np.linspace(0, 1, 33)
            heat = self._heat(metal, shape, count, t, mass)
            at, rows = heat.argmax(1), np.arange(len(count))
            low, high = t[rows, np.maximum(at - 1, 0), None], t[rows, np.minimum(at + 1, 32), None]
            best = np.maximum(best, heat.max(1))
        return best

    def by_count(self, mass=None):
        """The most heat within a mass, for each count from the least; −1 where there is no design."""
        return np.max(
            [self._scan(metal, shape, mass or self.mass) for metal in self.metals for shape in self.shapes], 0
        )


def random_case(seed):
    random = np.random.default_rng(seed)

    def log(low, high):
        return float(f"{np.exp(random.uniform(np.log(low), np.log(high))):.2g}")

    width, depth, gap, thin = log(0.02, 1), log(0.02, 0.3), log(5e-4, 5e-3), log(1e-4, 1e-3)
    most = int(width / (gap + thin) * 1.3) + 3
    steps = [(None, None), (None, None), (None, 1e-4), (1e-4, 2e-5), (None, None)][seed % 5]
    metals = random.choice(list(METALS), random.integers(1, 4), replace=False).tolist()
    shapes = ["rectangular", "triangular"][: random.integers(1, 3)]
    lengths = (0.004, log(0.03, 0.2))
    mass = 9000 * depth * lengths[0] * thin * most * log(1.2, 30)
    return Case(
        width,
        depth,
        (1, most),
        lengths,
        (thin, round(thin + 0.004, 6)),
        steps,
        metals,
        shapes,
        log(10, 600),
        gap,
        float(f"{mass:.3g}"),
        seed % 5 == 4,
    )
