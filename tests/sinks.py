"""Studies with something to search for, which several test files start from."""

import json

import numpy as np

import finopt
from tests.helpers import NATURAL, SINK, WALL, between, changed

SEARCH = changed(
    WALL,
    fins__count=between(1, 20),
    fins__length=between("5 mm", "40 mm"),
    fins__thickness=between("0.5 mm", "3 mm"),
    constraints=["gap >= 1 mm", "mass <= 12 g"],
)
LIMIT = 363.15

LIGHTEST = changed(
    SINK,
    fins__count=between(4, 20),
    fins__length=between("5 mm", "60 mm"),
    load={"power": 30},
    convection={"model": "constant", "h": 14},
    objectives=["minimize mass"],
    constraints=["source_temperature <= 90 C"],
)

FAN = {"model": "forced", "fan": {"max_flow": "30 m3/h", "max_pressure": 40}}

BLOWN = changed(LIGHTEST, convection=FAN, load__power=90, finish="anodized")

CASES = [
    {"name": "hot day", "ambient.temperature": "40 C", "convection.fan.speed": "80 %"},
    {"name": "stopped", "convection": NATURAL | {"orientation": "vertical"}, "load.power": 25},
]

PARTS = [
    {"name": "low", "fins.count": 9, "fins.length": "4 mm", "fins.thickness": "1.5 mm"},
    {"name": "tall", "fins.count": 8, "fins.length": "45 mm", "fins.thickness": "1.2 mm"},
    {"name": "dense", "fins.count": 13, "fins.length": "30 mm", "fins.thickness": "1.6 mm"},
    {"name": "crammed", "fins.count": 90, "fins.length": "30 mm", "fins.thickness": "1 mm"},
]

CUT = changed(LIGHTEST, fins={"shape": "rectangular"}, base__length=between("20 mm", "150 mm"))

SAMPLE = {"fins.count": 10, "fins.length": "30 mm"}


def run(cli, study, *more):
    return json.loads(cli("run", study, "--json", *more).stdout)


def least(studies, grid, free, ends):
    """The least mass that meets the limit in every study: bisection on `free`, at every point of `grid`."""
    studies = [finopt.load(study) for study in studies]
    low, high = (np.full(len(next(iter(grid.values()))), end) for end in ends)

    def holds(value):
        return np.all(
            [finopt.evaluate(study, grid | {free: value}).source_temperature <= LIMIT for study in studies], 0
        )

    for _ in range(24):
        good = holds(middle := (low + high) / 2)
        low, high = np.where(good, low, middle), np.where(good, middle, high)
    return finopt.evaluate(studies[0], grid | {free: high}).mass.where(holds(high))


ALONG, ACROSS = "(length / 0.01 - 2.13)", "(thickness / 0.001 - 1.77)"


def landscape(h):
    """A study whose objective is just this formula, so that its optimum is known."""
    fins = {"shape": "rectangular", "count": 1, "length": "10-30 mm", "thickness": "1-3 mm"}
    return changed(WALL, fins=fins, convection={"model": "expression", "h": h}, objectives=["maximize h"])
