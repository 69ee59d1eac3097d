"""What is wrong with a study, and where."""

import difflib
from collections.abc import Iterable
from typing import NamedTuple

from finopt.study.text import canonical, printable

MAX_SHOWN = 40


class Problem(NamedTuple):
    place: str  # file and line, where there is one
    key: str
    message: str

    def __str__(self) -> str:
        return printable(": ".join(part for part in self if part))


class StudyError(ValueError):
    """Bad input. `problems` holds each fault as (place, key, message)."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        more = [f"and {len(self.problems) - MAX_SHOWN} more"] if len(self.problems) > MAX_SHOWN else []
        return "\n".join([*map(str, self.problems[:MAX_SHOWN]), *more])


def refusal(key: str, message: str) -> StudyError:
    return StudyError(Problem("", key, message))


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
