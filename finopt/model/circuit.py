"""The heat path of one design, as people draw it: a chain from the hottest part to the room, with its branches."""

from collections.abc import Mapping
from typing import NamedTuple

NEGLIGIBLE = 1e-9  # K or W

NODES = {
    "fluid to bore": "fluid",
    "tube wall": "bore",
    "board": "junction",
    "junction to case": "junction",
    "interface": "case",
    "spreading": "mounting face",
    "along the flow": "mounting face",
    "within the base": "mounting face",
    "sink to air": "mounting face",
    "through the base": "base",
    "root contact": "fin roots",
    "roots to air": "fin roots",
    "along the fins": "fin roots",
    "surface to air": "surface",
    "warmed upstream": "air",
    "box": "air",
    "air to wall": "air",
    "through the wall": "inside of the wall",
    "wall to room": "outside of the wall",
}
"""Where each drop begins."""

BEYOND_THE_ROOTS = ("root contact", "roots to air", "along the fins", "surface to air")


class Link(NamedTuple):
    words: str
    node: str  # where it begins
    temperature: float  # of that node, K
    drop: float  # K
    heat: float  # through it, W


class Branch(NamedTuple):
    words: str
    node: str
    heat: float  # that leaves the chain there, W; below zero, heat that joins it


class Circuit(NamedTuple):
    links: list[Link]  # in series. Their drops add up to the first one's rise over the room
    branches: list[Branch]
    room: float  # K


def circuit_of(
    drops: Mapping[str, float], heats: Mapping[str, float], branches: Mapping[tuple[str, str], float], room: float
) -> Circuit:
    """Without the links that drop nothing, and the branches that carry nothing."""
    links, temperature = [], room + sum(drops.values())
    for words, drop in drops.items():
        if abs(drop) > NEGLIGIBLE:
            links.append(Link(words, NODES[words], temperature, drop, heats[words]))
        temperature -= drop
    carrying = [Branch(words, node, heat) for (words, node), heat in branches.items() if abs(heat) > NEGLIGIBLE]
    return Circuit(links, carrying, room)
