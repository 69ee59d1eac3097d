"""The catalogues as `finopt materials` and the manual list them."""

from collections.abc import Sequence
from typing import NamedTuple

from finopt.model.declare import Key
from finopt.model.pads import INTERFACE
from finopt.study.catalogue import CATALOGUES, PADS, PLASTICS, Entry
from finopt.study.keys import MATERIAL, SECTIONS


class Listing(NamedTuple):
    entries: dict[str, Entry]
    keys: list[Key]  # for which any entry has a figure


def _listing(entries: dict[str, Entry], keys: Sequence[Key]) -> Listing:
    return Listing(entries, [key for key in keys if any(key.name in each.values for each in entries.values())])


LISTINGS = {section: _listing(entries, SECTIONS[section][""]) for section, entries in CATALOGUES.items()} | {
    "pad": _listing(PADS, INTERFACE.parts),
    "box wall": _listing(PLASTICS, MATERIAL),
}
