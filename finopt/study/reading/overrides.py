"""Changes to a study before it is read: `--set NAME=VALUE`."""

import copy
import re
from typing import Any

from finopt.study.errors import Fault, StudyError
from finopt.study.reading.document import Document, key_name, parse
from finopt.study.text.characters import plain_spaces
from finopt.study.text.hints import quoted

_SHORTHAND = {"material": "name", "finish": "name", "process": "name", "fan": "file"}


def apply(document: Document, assignment: str) -> None:
    """Set one dotted key to a YAML value; `null` removes it."""
    name, equals, text = assignment.partition("=")
    source = f"--set {name.strip()}"
    parts = [key_name(part) for part in re.sub(r"\[(\d+)\]", r".\1", name).split(".")]
    if not (equals and text.strip() and all(parts)):
        raise StudyError(Fault("--set", "", f"{quoted(assignment)} is not NAME=VALUE, as in fins.count=6"))
    if parts[0] == "tolerances" and len(parts) > 2:
        parts = [parts[0], ".".join(parts[1:])]
    given = parse(plain_spaces(text), source, numbered=False)
    document.problems += given.problems
    document.garbled += [tuple(parts)] * bool(given.garbled)
    place: Any = document.tree
    for depth, part in enumerate(parts):
        where = tuple(parts[: depth + 1])
        key: Any = part
        if isinstance(place, list) and part.isascii() and part.isdigit() and len(part) < 9 and int(part) < len(place):
            key = int(part)
        elif not isinstance(place, dict):
            message = f"{'.'.join(parts[:depth])} has no part called {quoted(part)}. Set it as a whole"
            raise StudyError(Fault(source, "", message))
        elif where in (("fins", "length"), ("fins", "height")):
            key = next((k for k in ("length", "height") if k in place), part)
        inner = place[key] if isinstance(place, list) else place.get(key)
        if depth < len(parts) - 1:
            if isinstance(inner, str) and part in _SHORTHAND:
                inner = {_SHORTHAND[part]: inner}
            place[key] = {} if inner is None else copy.copy(inner)  # an alias may share the original
            place = place[key]
        elif given.tree is not None:
            place[key] = given.tree
        elif isinstance(place, list) or key in place:
            del place[key]
        else:
            raise StudyError(Fault(source, "", "the study has no such key to remove. Check its spelling"))
    where = (*parts[:-1], str(key))
    document.places = {at: line for at, line in document.places.items() if at[: len(where)] != where}
    document.places[where] = source
