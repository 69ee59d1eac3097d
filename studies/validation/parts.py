"""The temperature under each part, against finite volumes in the metal and against metal and air solved together."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import finopt
from studies.validation.metal import Metal, Sink

Pairs = Iterator[tuple[float, float]]
METALS = [(120, 2700, 900), (170, 2700, 900), (200, 2700, 900), (390, 8900, 385)]  # k, density, specific heat
AMBIENT = 298.15


def _metres(**sizes: float) -> dict[str, str]:
    return {name: f"{size} m" for name, size in sizes.items()}


def random_sink(seed: int) -> tuple[Sink, dict[str, Any]]:
    """One to three parts anywhere on 40 to 150 by 60 to 300 mm; every third base is of another metal."""
    random = np.random.default_rng(seed)
    width, length, base, height, thickness, pitch = (
        random.uniform([40, 60, 2, 12, 0.8, 3.5], [150, 300, 8, 45, 2.2, 11]).round(1) / 1000
    )
    fin_metal, h = METALS[random.integers(4)], round(random.uniform(7, 60))
    base_metal, sources = METALS[3] if seed % 3 == 2 else fin_metal, []
    for strip in range(count := random.integers(1, 4)):
        w, run = random.uniform(0.010, 0.020, 2).round(3)
        x, y = np.clip(random.uniform(-0.2, 1.2, 2), 0, 1)  # often against an edge or a neighbour
        place = w / 2 + x * (width - w), strip * length / count + run / 2 + y * (length / count - run)
        sources.append((round(random.uniform(5, 30)), *place, w, run))
    metals = [dict(zip(("conductivity", "density", "specific_heat"), m, strict=True)) for m in (base_metal, fin_metal)]
    fins = round(width / pitch) + 1
    study = {
        "base": {**_metres(width=width, length=length, thickness=base), "material": metals[0]},
        "fins": {"shape": "rectangular", "count": fins, **_metres(length=height, thickness=thickness)},
        "material": metals[1],
        "load": {"sources": [{"power": p, **_metres(x=x, y=y, width=w, length=run)} for p, x, y, w, run in sources]},
        "ambient": {"temperature": f"{AMBIENT} K"},
        "convection": {"model": "constant", "h": h},
    }
    capacity = (base_metal[1] * base_metal[2], fin_metal[1] * fin_metal[2])
    return Sink(
        width, length, base, fins, height, thickness, h, (base_metal[0], fin_metal[0]), capacity, sources
    ), study


def _rated(study: dict[str, Any]) -> pd.Series:
    return finopt.evaluate(finopt.load(study)).iloc[0]


def _rises(row: pd.Series) -> list[float]:
    return [row[name] - AMBIENT for name in row.index if name.startswith("source_temperature.")]


@cache
def _solved(seed: int) -> dict[str, list[tuple[float, float]]]:
    sink, study = random_sink(seed)
    metal, steady, random = Metal(sink), _rated(study), np.random.default_rng([1, seed])
    duration = round(10 ** random.uniform(-0.3, 2.3), 1)
    period = duration * round(10 ** random.uniform(0.3, 1.7)) if seed % 2 else np.inf
    study["load"]["pulse"] = {"duration": f"{duration} s"} | ({"period": f"{period} s"} if seed % 2 else {})
    pulsed, history = _rated(study), metal.pulsed(duration, period)
    peaks = np.max([metal.peaks(rise, powered=not after) for after, rise in enumerate(history)], 0)
    times, parts = metal.modes()
    mean = np.average(parts[metal.in_base], 0, metal.capacity[metal.in_base])
    time_constant = brentq(lambda t: mean @ np.exp(-t / times) - mean.sum() / np.e, 0, 1e5)
    return {
        "steady": list(zip(_rises(steady), metal.peaks(metal.steady()), strict=True)),
        "pulsed": list(zip(_rises(pulsed), peaks, strict=True)),
        "time_constant": [(steady.time_constant, time_constant)],
    }


def in_the_metal(what: str, sinks: int = 24) -> Pairs:
    for seed in range(sinks):
        yield from _solved(seed)[what]


def with_the_air() -> Pairs:
    """Each part of each layout in cfd/conjugate.csv."""
    for _, parts in pd.read_csv(Path(__file__).parent / "cfd" / "conjugate.csv").groupby("layout"):
        sink = parts.iloc[0]
        width, length, base, height, thickness = sink[["width", "length", "base", "height", "thickness"]] / 1000
        sources = [
            {"power": p.power, **_metres(y=p.y / 1000, width=p.part_width / 1000, length=p.part_length / 1000)}
            for p in parts.itertuples()
        ]
        study = {
            "base": _metres(width=width, length=length, thickness=base),
            "fins": {"shape": "rectangular", "count": sink["count"], **_metres(length=height, thickness=thickness)},
            "material": {"conductivity": sink.conductivity},
            "finish": {"emissivity": 0},
            "load": {"sources": sources},
            "ambient": {"temperature": f"{AMBIENT} K"},
            "convection": {
                "model": "forced",
                "velocity": sink.velocity * AMBIENT / 318.15,  # the same mass flow as the CFD's air, which is at 45 °C
                "duct": _metres(width=width, height=base + height),
            },
        }
        yield from zip(_rises(_rated(study)), parts.rise, strict=True)


def in_still_air() -> Pairs:
    """Pulses on an isothermal sink, against stepping in time with the steady heat rate of each temperature."""
    for count, finish in ((8, "anodized"), (18, "polished")):  # open gaps, and choked ones where h goes as the rise
        study: dict[str, Any] = {
            "base": _metres(width=0.08, length=0.1, thickness=0.004),
            "fins": {"shape": "rectangular", "count": count, **_metres(length=0.03, thickness=0.0015)},
            "material": {"conductivity": 1e6, "density": 2700, "specific_heat": 900},
            "finish": finish,
            "load": {"temperature": "300 K"},
            "ambient": {"temperature": f"{AMBIENT} K"},
            "convection": {"model": "natural"},
        }
        rises = np.geomspace(0.01, 600, 300)
        rows = finopt.evaluate(finopt.load(study), {"load.temperature": AMBIENT + rises})

        def step(start: float, power: float, time: float, rows: pd.DataFrame = rows, rises: Any = rises) -> float:
            heat, capacity = rows.heat_rate.to_numpy(), 900 * rows.mass[0]
            run = solve_ivp(lambda t, y: (power - np.interp(y, rises, heat)) / capacity, (0, time), [start], rtol=1e-6)
            return float(run.y[0, -1])

        for power, duration, period in ((200, 30, 0), (40, 400, 0), (25, 2000, 0), (150, 20, 200), (60, 200, 1500)):
            peak = step(0, power, duration)
            for _ in range(40 if period else 0):
                peak = step(step(peak, 0, period - duration), power, duration)
            pulse = {"duration": f"{duration} s"} | ({"period": f"{period} s"} if period else {})
            yield _rated(study | {"load": {"power": power, "pulse": pulse}}).temperature_rise, peak
