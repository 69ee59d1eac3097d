"""The parts of a message that quote what was typed, or offer something near it."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from finopt.study.text.characters import canonical
from finopt.study.text.passwords import hide_passwords

LIKENESS = 0.75  # of a mistyped word to the right one
LIKENESS_RUN_TOGETHER = 0.9
_LONGEST_SEEN = 2000


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a mapping"
    text = hide_passwords(str(value)[:_LONGEST_SEEN])
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def listed(values: Iterable[object]) -> str:
    return ", ".join(map(quoted, dict.fromkeys(values)))


def some_of(noun: str, values: Sequence[object], most: int = 5) -> str:
    """
    >>> some_of("line", [4]), some_of("line", range(2, 502), most=3)
    ('line 4', 'lines 2, 3, 4 and 497 more')
    """
    more = f" and {len(values) - most} more" if len(values) > most else ""
    return f"{noun}{'s' if len(values) > 1 else ''} {', '.join(map(str, values[:most]))}{more}"


def _likeness(first: str, second: str) -> float:
    return SequenceMatcher(None, first, second).ratio()


def _is_misspelt(own: str, word: str) -> bool:
    rhymes = own[1:] == word[1:]  # as case does with base: that is another word
    return not (own.isdigit() or rhymes) and (sorted(own) == sorted(word) or _likeness(own, word) >= LIKENESS)


def _is_slip(typed: str, name: str) -> bool:
    """Word by word, so that h_min is no slip for h_max, nor alloy 6062 for 6061."""
    ours, theirs = (text.replace(".", "_").split("_") for text in (name, typed))
    if len(ours) != len(theirs):
        return _likeness("".join(ours), "".join(theirs)) >= (LIKENESS_RUN_TOGETHER if len(theirs) == 1 else 1)
    return all(own == word or _is_misspelt(own, word) for own, word in zip(ours, theirs, strict=True))


def mistyped(word: object, known: Iterable[str]) -> str | None:
    """The name of which this word is a misspelling, if any."""
    typed = canonical(str(word)[:100])
    near = [name for name in known if _is_slip(typed, name)]
    return max(near, key=lambda name: _likeness(typed, name), default=None)


def suggestion(word: object, known: Iterable[str]) -> str:
    """'Did you mean ...?', or else the whole choice."""
    names, wanted = list(dict.fromkeys(known)), canonical(str(word)[:100])
    longer = [name for name in names if name.endswith(f".{wanted}") or (len(wanted) > 2 and wanted in name)]
    close = [slip] if (slip := mistyped(word, names)) else longer[:3]
    return f"Did you mean {' or '.join(close)}?" if close else f"Use one of: {', '.join(names)}"
