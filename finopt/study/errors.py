"""What is wrong with a study, and where."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from finopt.study.text.characters import printable
from finopt.study.text.hints import some_of
from finopt.study.text.passwords import hide_passwords

MAX_SHOWN = 40
MAX_ALIKE = 3


class Fault(NamedTuple):
    place: str  # file and line, where there is one
    key: str
    message: str

    def __str__(self) -> str:
        return printable(": ".join(part for part in self if part))


def collapsed(faults: Iterable[Fault]) -> list[Fault]:
    """A fault that many rows of one file share is given once, with the lines of the others."""
    alike: dict[tuple[str, ...], list[Fault]] = {}
    for fault in faults:
        gist = re.sub(r"'[^']*'|[-+]?\d[\d.e+-]*", "", fault.message).partition(". ")[0]
        alike.setdefault((fault.place.rpartition(":")[0], fault.key, gist), []).append(fault)
    kept = []
    for first, *others in alike.values():
        lines = [line for other in others if (line := other.place.rpartition(":")[2]).isdecimal()]
        if len(lines) == len(others) >= MAX_ALIKE:
            stop = "" if first.message.endswith("?") else "."
            kept.append(first._replace(message=f"{first.message}{stop} Likewise at {some_of('line', lines)}"))
        else:
            kept += [first, *others]
    return kept


class StudyError(ValueError):
    """Bad input. `problems` holds each fault as (place, key, message)."""

    def __init__(self, *problems: Fault) -> None:
        problems = tuple(Fault(*map(hide_passwords, problem)) for problem in problems)
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        more = [f"and {len(self.problems) - MAX_SHOWN} more"] if len(self.problems) > MAX_SHOWN else []
        return "\n".join([*map(str, self.problems[:MAX_SHOWN]), *more])


def refusal(key: str, message: str) -> StudyError:
    return StudyError(Fault("", key, message))
