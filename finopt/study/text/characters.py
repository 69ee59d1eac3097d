"""From bytes to text, and from a name as typed to its one spelling."""

import codecs
import re
import unicodedata
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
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


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or Windows-1252, with plain spaces and line ends."""
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and data.count(0) > len(data) / 4:
        encodings = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    try:
        text = data.decode(encodings[0]) if encodings else data.decode("utf-8", "surrogateescape")
        # Bytes that are not UTF-8 are Windows-1252, be it the whole file or one pasted degree sign.
        text = re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"), text)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise ValueError("is not a text file. Save it as plain text in UTF-8")
    return plain_spaces(re.sub("\r+\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text))


def plain_spaces(text: str) -> str:
    return _INVISIBLE.sub("", _SPACES.sub(" ", text))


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
