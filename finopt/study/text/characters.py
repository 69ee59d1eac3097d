"""Reading a file, and from a name as typed to its one spelling."""

import re
import unicodedata
from functools import lru_cache
from pathlib import Path

_AMERICAN = {"aluminium": "aluminum", "imise": "imize", "odised": "odized", "idised": "idized"}
_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\x1a]")


def read_bytes(path: Path, limit: int) -> bytes:
    """Raises ValueError if the file cannot be read or is longer than `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise ValueError(f"cannot be read ({reason}). Check the name and the folder") from None
    if len(data) > limit:
        raise ValueError(f"is larger than the limit of {limit / 1e6:g} MB. Check that it is the right file")
    return data


def plain_spaces(text: str) -> str:
    return _INVISIBLE.sub("", _SPACES.sub(" ", text))


@lru_cache(maxsize=4096)
def canonical(name: str) -> str:
    """Lower case, words joined by underscores, American spelling.

    >>> canonical(" Aluminium-6063 "), canonical("Minimise")
    ('aluminum_6063', 'minimize')
    """
    name = re.sub(r"[\s\-–_]+", "_", unicodedata.normalize("NFKC", plain_spaces(name)).strip().casefold())
    for british, american in _AMERICAN.items():
        name = name.replace(british, american)
    return name


def printable(text: str) -> str:
    """One line, with nothing in it that could steer a terminal."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") else c for c in _INVISIBLE.sub("", text))
