"""What to say of a key that is not known. The advice waits until the study has shown which keys it can take."""

from collections.abc import Iterable
from typing import NamedTuple

from finopt.model.results import declared
from finopt.study import keys
from finopt.study.errors import Fault
from finopt.study.names import is_taken, other_keys, own_name
from finopt.study.reading.document import Where
from finopt.study.reading.short_forms import which_side
from finopt.study.reading.vocabulary import kinds_of
from finopt.study.text.hints import mistyped, suggestion
from finopt.study.unmodelled import unmodelled


def advice(word: object, known: Iterable[str]) -> str:
    """For a choice or a result that is not among those `known`."""
    names = list(known)
    return (not mistyped(word, names) and unmodelled(word)) or suggestion(word, names)


class _Unknown(NamedTuple):
    where: Where  # of the mapping that holds it
    name: str
    known: list[str]
    given: list[str]
    value: object


def _misplaced(where: Where, name: str) -> str | None:
    if len(where) == 1 and name != "name" and any(key.name == name for key in keys.TOP):
        return f"If the study's own {name} is meant, it goes at the top level, not under {where[0]}"
    holders = [
        section
        for section, parts in keys.SECTIONS.items()
        if not where and "." not in section and any(key.name == name for part in parts.values() for key in part)
    ]
    return f"If that of {' or '.join(holders)} is meant, indent it under there" if holders else None


def _a_limit(unknown: _Unknown) -> str | None:
    """A result is no key, but it can be limited."""
    first, _, rest = unknown.name.partition("_")
    bound = first if first in ("max", "maximum", "min", "minimum") else ""
    result = own_name(rest if bound else unknown.name)
    if result in ("temperature", "temp") and bound:
        return "A limit goes under constraints, as in source_temperature <= 85 degC, for the hottest part"
    if not declared(result) or not (bound or kinds_of(result) == ("temperature",)):
        return None
    relation = ">=" if bound.startswith("min") else "<="
    return f"It is a result. To limit it, write constraints: [{result} {relation} ...]"


class UnknownKeys:
    def __init__(self) -> None:
        self._found: dict[Fault, _Unknown] = {}
        self._ruled_out: set[Where] = set()

    def add(
        self, fault: Fault, where: Where, name: str, known: Iterable[str], given: Iterable[str], value: object
    ) -> None:
        self._found[fault] = _Unknown(where, name, list(known), list(given), value)

    def rule_out(self, where: Where, names: Iterable[str]) -> None:
        """These keys would be refused here, so they are never suggested."""
        self._ruled_out |= {(*where, name) for name in names}

    def _usable(self, unknown: _Unknown) -> list[str]:
        free = (name for name in unknown.known if name not in unknown.given)
        return [name for name in free if (*unknown.where, name) not in self._ruled_out]

    def _meant(self, unknown: _Unknown) -> str | None:
        spellings = {other: own for own in self._usable(unknown) for other in (own, *other_keys(unknown.where, own))}
        slip = None if is_taken(unknown.name) else mistyped(unknown.name, spellings)
        return spellings[slip] if slip else None

    def stands_for(self, where: Where) -> bool:
        """Whether the key at `where` is there after all, mistyped."""
        return any((*unknown.where, self._meant(unknown)) == where for unknown in self._found.values())

    def _advice(self, unknown: _Unknown) -> str:
        if ":" in unknown.name:
            return "Put a space after the colon"
        if told := _a_limit(unknown) or (unknown.where in (("base",), ("load",)) and which_side(unknown.value)):
            return told
        if meant := self._meant(unknown):
            return f"Did you mean {meant}?"
        if not is_taken(unknown.name) and (twin := mistyped(unknown.name, set(unknown.known) & set(unknown.given))):
            return f"If it is a slip for {twin}, that is given already. Keep one"
        usable = self._usable(unknown)
        rest = f"Remove it, or use one of: {', '.join(usable)}" if usable else "Remove it"
        return unmodelled(unknown.name) or _misplaced(unknown.where, unknown.name) or rest

    def explained(self, fault: Fault) -> Fault:
        """With advice added, if it is the fault of an unknown key."""
        unknown = self._found.get(fault)
        return fault._replace(message=f"{fault.message}. {self._advice(unknown)}") if unknown else fault
