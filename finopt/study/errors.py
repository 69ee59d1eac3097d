"""What is wrong with a study, and where."""

from typing import NamedTuple

from finopt.study.text.characters import printable
from finopt.study.text.passwords import hide_passwords

MAX_SHOWN = 40


class Fault(NamedTuple):
    place: str  # file and line, where there is one
    key: str
    message: str

    def __str__(self) -> str:
        return printable(": ".join(part for part in self if part))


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
