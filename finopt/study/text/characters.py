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
_CODE_PAGES = {"gb2312": "GBK", "cp932": "Shift JIS"}  # gb2312 is the core of GBK, which other text seldom fits
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\x83\xa1\xa6\xa8][\x80-\xff]|\x83[@-~]\x83|[\xc0-\xff][\xa1-\xff]{3}"
    rb"|[\xa1-\xff]{2}[\xc0-\xff][\xa1-\xff]|[\x82\x88-\x8c][\xa1-\xff]|[\x80-\x9f][\xa1-\xff][\x80-\x9f]"
)
"""Bytes that Windows-1252 leaves out, and runs that make no word in it."""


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


def _wide_encoding(data: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    if data.count(0) > len(data) / 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return None


def _fits(data: bytes, encoding: str) -> bool:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return encoding != "cp932" or not re.search("[\uff61-\uff9f]", text)  # any stray byte passes for half-width kana


def _is_foreign(data: bytes) -> bool:
    """Whether the bytes are neither Unicode nor Windows-1252."""
    if _wide_encoding(data) or _fits(data, "utf-8"):
        return False
    strays = re.sub("[^\0-\x7f\udc80-\udcff]", " ", data.decode("utf-8", "surrogateescape"))
    return bool(_NOT_WESTERN.search(strays.encode("utf-8", "surrogateescape")))


def _code_page(data: bytes) -> str | None:
    return next((page for page in _CODE_PAGES if _fits(data, page)), None) if _is_foreign(data) else None


def encoding_doubt(data: bytes) -> str | None:
    """What to tell the user, if `decode` has to guess at a code page."""
    if not _is_foreign(data):
        return None
    read_as = _CODE_PAGES.get(_code_page(data) or "", "Windows-1252")
    return f"is not in UTF-8, and its encoding was taken for {read_as}. If names or units are garbled, save it as UTF-8"


def decode(data: bytes) -> str:
    """UTF-8, UTF-16, Windows-1252, GBK or Shift JIS, with plain spaces and line ends."""
    encoding = _wide_encoding(data) or _code_page(data)
    try:
        text = data.decode(encoding) if encoding else data.decode("utf-8", "surrogateescape")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise ValueError("is not a text file. Save it as plain text in UTF-8")
    # Other bytes that are not UTF-8 are Windows-1252, be it the whole file or one pasted degree sign.
    text = re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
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
