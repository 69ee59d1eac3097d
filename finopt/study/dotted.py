"""Dotted keys, such as fins.count, and the tree that they stand for."""

from collections.abc import Mapping
from typing import Any


def within(name: str, holder: str) -> bool:
    """Whether `name` is `holder`, or a key inside it."""
    return f"{name}.".startswith(f"{holder}.")


def as_tree(values: Mapping[str, Any]) -> dict[str, Any]:
    """
    >>> as_tree({"fins.count": 6, "name": "mine"})
    {'fins': {'count': 6}, 'name': 'mine'}
    """
    tree: dict[str, Any] = {}
    for name, value in values.items():
        *sections, key = name.split(".")
        place = tree
        for section in sections:
            place = place.setdefault(section, {})
        place[key] = value
    return tree
