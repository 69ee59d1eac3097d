"""A study as a newcomer lays it out, put into the manual's layout before it is read.

Only a form that has one meaning is changed. Any other is left as it is, for the reader to refuse with advice.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, TypeAlias

from finopt.study import keys
from finopt.study.catalogue import CATALOGUES, find
from finopt.study.names import own_key
from finopt.study.reading.short_forms import as_range, last_unit, sides, spelled_out
from finopt.study.reading.vocabulary import METAL, RUNNING, Vocabulary, kinds_of
from finopt.study.text.characters import canonical
from finopt.study.text.quantities import KINDS, find_unit

Where: TypeAlias = tuple[str, ...]
Tree: TypeAlias = dict[str, Any]
Moved: TypeAlias = Callable[[Where, Where], None]
"""Is told where a key was typed and where it went, so that its faults can still name its line."""

_REMARKS = ("description", "notes", "note", "comment", "comments", "author", "date", "project")
_SENSES = ("minimize", "maximize")
_RELATIONS = {"max": "<=", "maximum": "<=", "min": ">=", "minimum": ">="}
_BY_SIDES = {"base": ("width", "length", "thickness"), "load": ("width", "length")}


@cache
def _keys_of(section: str) -> frozenset[str]:
    declared = [key for part in keys.SECTIONS[section].values() for key in part] if section else keys.TOP
    return frozenset(key.name for key in declared)


def _typed_as(holder: Tree, where: Where, own: str) -> str:
    """The name by which the study gives a key; or its own name, if the study does not."""
    return next((typed for typed in holder if own_key(where, typed) == own), own)


def _is_in_doubt(section: str, typed: str, value: Any) -> bool:
    """Whether a key is unknown; or is another name for a key of another unit, as in `airflow: 2 m/s`."""
    own = own_key((section,) if section else (), typed)
    if own not in _keys_of(section):
        return True
    unit, kinds = last_unit(value) if own != typed else "", kinds_of(f"{section}.{own}")
    return bool(unit) and all(kind in KINDS and not find_unit(unit, kind) for kind in kinds)


def _put(tree: Tree, name: str, value: Any) -> bool:
    """Sets a dotted key, unless the study gives it already."""
    *holders, last = where = tuple(name.split("."))
    holder = tree
    for depth, part in enumerate(holders):
        typed = _typed_as(holder, where[:depth], part)
        inner = spelled_out(part, holder.get(typed, {}))
        if not isinstance(inner, dict):
            return False
        holder[typed] = dict(inner)  # an alias in the YAML may share the original
        holder = holder[typed]
    if _typed_as(holder, tuple(holders), last) in holder:
        return False
    holder[last] = value
    return True


def _keys_in_doubt(tree: Tree) -> Iterator[tuple[str, str]]:
    """Each with the section that holds it, which is empty at the top level."""
    for top, value in tree.items():
        if _is_in_doubt("", top, None):
            yield "", top
        elif top in (*METAL, *RUNNING) and isinstance(value, dict):
            yield from ((top, typed) for typed in value if _is_in_doubt(top, typed, value[typed]))


def _keys_meant(vocabulary: Vocabulary, section: str, typed: str, value: Any) -> list[str]:
    """The keys of a section that these words may name, and that can take this value."""
    unit = last_unit(as_range(value, "length"))
    found = [each for words in (f"{section} {typed}", typed) for each in vocabulary.meanings(words, unit)]
    found = [each for each in found if keys.declared_key(each.name) and each.name.startswith(section)]
    by_unit = [each for each in found if unit and each.kind in KINDS and find_unit(unit, each.kind)]
    not_numbers = [each for each in found if each.kind not in KINDS]
    return list(dict.fromkeys(each.name for each in by_unit or not_numbers or found))


def _keys_in_words(tree: Tree, moved: Moved) -> None:
    """`fins: {fin_height: ...}`, or `power` at the top level: keys are understood as a table's headings are."""
    if not (in_doubt := list(_keys_in_doubt(tree))):
        return
    vocabulary = Vocabulary("study", tree)
    for section, typed in in_doubt:
        value = tree[section][typed] if section else tree[typed]
        names = _keys_meant(vocabulary, section, typed, value)
        if len(names) == 1 and "." in names[0] and _put(tree, names[0], value):
            del (tree[section] if section else tree)[typed]
            moved((section, typed) if section else (typed,), tuple(names[0].split(".")))


def _sizes(section: str, raw: Any) -> Any:
    """`60 x 60 x 5 mm`. If the first two differ it is not known which lies along the fins, and the reader asks."""
    if section not in _BY_SIDES:
        return raw
    entries = raw if isinstance(raw, dict) else {"size": raw}
    typed = next((key for key in ("size", "dimensions", "footprint") if key in entries), "")
    sizes = sides(entries.get(typed))
    named = dict(zip(_BY_SIDES[section], sizes, strict=False))
    if not sizes or len(named) < len(sizes) or sizes[0] != sizes[1] or set(named) & set(entries):
        return raw
    return {key: value for key, value in entries.items() if key != typed} | named


def _choices(section: str, raw: Any) -> Any:
    """`aluminium or copper` is a list."""
    names = re.split(r"\s*(?:,|/| or )\s*", raw) if section in ("material", "finish") and isinstance(raw, str) else []
    return names if len(names) > 1 and all(find(CATALOGUES[section], canonical(name)) for name in names) else raw


def _limits(name: str, limit: Any) -> list[Any]:
    """`max_mass: 500 g`, `mass: {max: 500 g}` and `mass: <= 500 g` are each `mass <= 500 g`."""
    words = name.split("_")
    if isinstance(limit, dict) and limit and set(limit) <= set(_RELATIONS):
        return [f"{name} {_RELATIONS[end]} {value}" for end, value in limit.items()]
    if isinstance(limit, str) and re.match("[<>≤≥]", limit):
        return [f"{name} {limit}"]
    for end, rest in ((words[0], words[1:]), (words[-1], words[:-1])):
        if end in _RELATIONS and rest and not isinstance(limit, dict | list):
            return [f"{'_'.join(rest)} {_RELATIONS[end]} {limit}"]
    return [{name: limit}]


def _constraints(raw: Any, moved: Moved) -> Any:
    if not isinstance(raw, dict | list):
        return raw
    found: list[Any] = []
    for index, item in enumerate(raw if isinstance(raw, list) else [raw]):
        if not (isinstance(item, dict) and item):
            found.append(item)
            continue
        for name, limit in item.items():
            typed = (str(index), name) if isinstance(raw, list) else (name,)
            moved(("constraints", *typed), ("constraints", str(len(found))))
            found += _limits(name, limit)
    return found


def _named_cases(raw: Any, moved: Moved) -> Any:
    """`cases: {hot day: {...}}` is a list of cases with those names."""
    if not (isinstance(raw, dict) and raw and "file" not in raw and all(isinstance(c, dict) for c in raw.values())):
        return raw
    if any(name in RUNNING for name in raw):  # one case, whose dash was left out
        return raw
    for index, name in enumerate(raw):
        moved(("cases", name), ("cases", str(index)))
    return [{"name": name.replace("_", " "), **case} for name, case in raw.items()]


def _with_own_names(tree: Tree, moved: Moved) -> Tree:
    """The top level, without its remarks. A section that is given twice keeps both names."""
    renamed: Tree = {}
    for typed, value in tree.items():
        own = own_key((), typed)
        name = typed if own in tree or own in renamed else own
        moved((typed,), (name,))
        if typed not in _REMARKS:
            renamed[name] = value
    return renamed


def tidied(tree: Any, moved: Moved) -> Any:
    if not isinstance(tree, dict):
        return tree
    tree = _with_own_names(tree, moved)
    senses = [key for key in tree if key in _SENSES]
    if senses and "objectives" not in tree:
        moved((senses[0],), ("objectives",))
        tree["objectives"] = [{sense: tree.pop(sense)} for sense in senses]
    for section, value in tree.items():
        tree[section] = _choices(section, _sizes(section, value))
    if "constraints" in tree:
        tree["constraints"] = _constraints(tree["constraints"], moved)
    if "cases" in tree:
        tree["cases"] = _named_cases(tree["cases"], moved)
    _keys_in_words(tree, moved)
    return tree
