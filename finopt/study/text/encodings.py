"""From bytes to text. A file does not name its code page, so that is told from the words that its bytes would make."""

import codecs
import re

from finopt.study.text.characters import plain_spaces

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
_CODE_PAGES = {
    _WESTERN: "Windows-1252",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "gb2312": "GBK",  # gb2312 is the core of GBK, which other text seldom fits
    "cp932": "Shift JIS",
}
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\x83\xa1\xa6\xa8][\x80-\xff]|\x83[@-~]\x83|[\xc0-\xff][\xa1-\xff]{3}"
    rb"|[\xa1-\xff]{2}[\xc0-\xff][\xa1-\xff]|[\x82\x88-\x8c][\xa1-\xff]|[\x80-\x9f][\xa1-\xff][\x80-\x9f]"
)
"""Bytes that Windows-1252 leaves out, and runs that make no word in it."""

_CENTRAL_SIGNS = (
    r"[a-z][łąż][a-z]|[^\W\dmnt]ł|[a-z]{3}[ąż]\b|\b[ŁŻż][a-z]{2}|[ŚśźŤť][a-df-t]|[a-z][ľźť]",  # Western ³, ¹, ¿, £, œ
    r"[a-z]ě[a-z]|ő[a-df-z]|[a-z]{3}[őű]\b|[a-z]ń[cs]|[a-z]ć\b",  # Western ì, õ, û, ñ and æ do not stand so
    r"(?s)\A(?=.*[čřěůČŘ])(?=.*(?:[ýšžŠŽ]|í\b|ří|čí|[čř]\w*á))",  # nor è, ø and ù beside these
)
"""What shows, in text that is decoded as Windows-1250, that it is Polish, Czech, Hungarian or the like."""


def _wide_encoding(data: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    if data.count(0) > len(data) / 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return None


def _as(data: bytes, encoding: str) -> str:
    """Empty if the bytes are not in this encoding."""
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        return ""
    return "" if encoding == "cp932" and re.search("[\uff61-\uff9f]", text) else text  # stray bytes pass for these kana


def _is_cyrillic(text: str, could_be_chinese: bool) -> bool:
    """Whether most of its foreign words are wholly Cyrillic, and cased as words are."""
    words = [word for word in re.findall(r"[^\W\d_]{2,}", text) if not word.isascii()]
    sound = r"[А-ЯЁІЇЄ]?[а-яёіїє]+" if could_be_chinese else r"[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+"
    return 3 * sum(bool(re.fullmatch(sound, word)) for word in words) > 2 * len(words)


def _code_page(data: bytes) -> str | None:
    """The likeliest code page, if the bytes are neither Unicode nor plainly Windows-1252."""
    if _wide_encoding(data) or _as(data, "utf-8"):
        return None
    strays = re.sub("[^\0-\x7f\udc80-\udcff]", " ", data.decode("utf-8", "surrogateescape"))
    foreign = _NOT_WESTERN.search(strays.encode("utf-8", "surrogateescape"))
    asian = next((page for page in ("gb2312", "cp932") if foreign and _as(data, page)), None)
    if _is_cyrillic(_as(data, "cp1251"), could_be_chinese=bool(asian)):
        return "cp1251"
    partly_utf8 = re.search(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}", data)
    if not (asian or partly_utf8) and any(re.search(sign, _as(data, "cp1250")) for sign in _CENTRAL_SIGNS):
        return "cp1250"
    return asian or (_WESTERN if foreign else None)


def encoding_doubt(data: bytes) -> str | None:
    """What to tell the user, if `decode` has to guess at a code page."""
    if not (page := _code_page(data)):
        return None
    return (
        f"is not in UTF-8, and its encoding was taken for {_CODE_PAGES[page]}. "
        "If names or units are garbled, save it as UTF-8"
    )


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or one of the code pages, with plain spaces and line ends."""
    encoding = _wide_encoding(data) or _code_page(data) or _WESTERN
    try:
        text = data.decode("utf-8", "surrogateescape") if encoding == _WESTERN else data.decode(encoding)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise ValueError("is not a text file. Save it as plain text in UTF-8")
    # Other bytes that are not UTF-8 are Windows-1252, be it the whole file or one pasted degree sign.
    text = re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode(_WESTERN, "replace"), text)
    return plain_spaces(re.sub("\r+\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text))
