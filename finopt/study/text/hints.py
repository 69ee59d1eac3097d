"""The parts of a message that quote what was typed, or offer something near it."""

import difflib
from collections.abc import Iterable

from finopt.study.text.characters import canonical


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a mapping"
    text = str(value)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def suggestion(word: object, known: Iterable[str]) -> str:
    """'Did you mean ...?', or else the whole choice."""
    names, wanted = list(dict.fromkeys(known)), canonical(str(word)[:100])
    close = difflib.get_close_matches(wanted, names, n=1, cutoff=0.7)
    close = close or [name for name in names if name.endswith(f".{wanted}") or (len(wanted) > 2 and wanted in name)][:3]
    return f"Did you mean {' or '.join(close)}?" if close else f"Use one of: {', '.join(names)}"
