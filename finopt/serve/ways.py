"""Menus that put one part of the heat path in the place of another: the sink, a part's joint, and the box."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from finopt.model.pads import INTERFACE
from finopt.serve.entries import Entries, box_way, has, offered, sink_kind, with_part, without
from finopt.study.catalogue import PADS
from finopt.study.study import STOCK

_OF_A_SINK = ("sink", "base", "fins", "material", "finish", "process", "convection", "price", "price_per_length")
_FINNED = {
    "base.shape": "plate",
    "base.width": "80 mm",
    "base.length": "80 mm",
    "base.thickness": "5 mm",
    "fins.shape": "rectangular",
    "fins.count": 9,
    "fins.length": "30 mm",
    "fins.thickness": "1.5 mm",
    "material.name": "aluminum_6063",
    "finish.name": "anodized",
    "convection.model": "natural",
}


class Way(NamedTuple):
    words: str
    start: Mapping[str, Any]  # the entries that it starts with; mending adds any others that it needs


class Menu(NamedTuple):
    name: str  # of its field: the key that it is about, and a title in brackets
    title: str
    now: str
    ways: dict[str, Way]
    replaces: tuple[str, ...]  # the keys that any of its ways takes the place of

    @property
    def holder(self) -> str:
        return self.name.partition(".(")[0]

    def chosen(self, entries: Entries, way: str) -> Entries:
        return {**without(entries, *self.replaces), **self.ways[way].start}


def _sink(entries: Entries) -> Menu:
    ways = {
        "finned": Way("a base and fins", _FINNED),
        "bought": Way("bought, by its K/W", {"sink.resistance": "2 K/W"}),
        "none": Way("none: the board alone", {"sink": "none"}),
        "needed": Way("tell me what is needed", {}),
    }
    return Menu("sink.(kind)", "sink", sink_kind(entries), ways, (*_OF_A_SINK, "objectives", "measured"))


def _box(entries: Entries) -> Menu:
    sizes = {"enclosure.width": "300 mm", "enclosure.length": "300 mm", "enclosure.height": "200 mm"}
    ways = {
        "none": Way("none", {}),
        "inside": Way("round the sink, by its sizes", {"enclosure.sink": "inside", **sizes}),
        "resistance": Way(
            "round the sink, by its K/W", {"enclosure.sink": "inside", "enclosure.resistance": "0.5 K/W"}
        ),
    }
    if sink_kind(entries) == "finned":
        wall = {"enclosure.sink": "wall", "enclosure.height": "50 mm", "enclosure.thickness": "2 mm"}
        ways["wall"] = Way("the base is one of its walls", wall)
    return Menu("enclosure.(kind)", "sealed box", box_way(entries) or "none", ways, ("enclosure",))


def _joint(entries: Entries, name: str) -> Menu:
    ways = {
        "resistance": Way("a resistance", {name: "0.3 K/W"}),
        "own": Way("thickness and conductivity", {f"{name}.thickness": "0.5 mm", f"{name}.conductivity": "3 W/mK"}),
        **{pad: Way(pad.replace("_", " "), {f"{name}.name": pad}) for pad in PADS},
    }
    pad = entries.get(f"{name}.name")
    now = "resistance" if name in entries else pad if pad in PADS else "own"
    return Menu(f"{name}.(kind)", "joint", str(now), ways, (name,))


def menus(entries: Entries) -> Iterator[Menu]:
    """None for what a stock or a list decides."""
    of_parts = with_part({STOCK: entries[STOCK]}) if STOCK in entries else {}

    def is_free(name: str) -> bool:
        return not (has(of_parts, name) or isinstance(entries.get(name), list))

    if STOCK not in entries and is_free("sink"):
        yield _sink(entries)
    if is_free("enclosure"):
        yield _box(entries)
    for name, key in offered(entries).items():
        if key.name == INTERFACE.name and has(entries, name) and is_free(name):
            yield _joint(entries, name)
