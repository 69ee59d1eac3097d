"""Numbers as people type them."""

import math
import re
import unicodedata

from finopt.study.text.characters import plain_spaces
from finopt.study.text.hints import quoted

MAX_CHARACTERS = 200
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LOOKALIKES = str.maketrans(
    {**dict.fromkeys("º˚ᵒ∘", "°"), **dict.fromkeys("″”“", '"'), **dict.fromkeys("′’‘", "'")}
    | {**dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("⁄∕", "/"), **dict.fromkeys("·⋅•∙×", "*")}
)
_FRACTION = re.compile(r"([+-]?) ?(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)(?![\d.,])", re.ASCII)
_DECIMAL = re.compile(
    r"([+-]?) ?(\d{1,3}(?:[ '_]\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
    r"(?:[eE]([+-]?\d+)| ?[x*] ?10(?:\^|\*\*)\(?([+-]?\d+)\)?)?",
    re.ASCII,
)


def normalise(text: str) -> str:
    """Plain signs for superscripts, fractions and look-alikes."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: "^" + run[0].translate(_RAISED), plain_spaces(text))
    text = re.sub("[¼-¾⅐-⅞]", lambda part: " " + part[0], text).translate(_LOOKALIKES)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_LOOKALIKES).split())


def decimal_mark(text: str) -> str | None:
    """The decimal mark that this number shows beyond doubt."""
    digits = _DECIMAL.match(normalise(text))
    marks = re.findall("[.,]", digits[2]) if digits else []
    if not digits or not marks or marks.count(marks[-1]) > 1:
        return None
    return None if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits[2]) else str(marks[-1])


def _digits(digits: str, mark: str | None) -> str:
    digits = re.sub("[ '_]", "", digits)
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        if ("," in digits and mark is None) or ("." in digits and mark == ","):
            whole, part = digits.replace(",", "").replace(".", ""), digits.replace(",", ".")
            raise ValueError(f"'{digits}' could mean {whole} or {float(part):g}. Write the one you mean")
        return digits.replace(",", "." if mark == "," else "")
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}([{group}]\d{{3}})+([{point}]\d+)?", digits):
            return digits.replace(group, "").replace(point, ".")
    raise ValueError(f"'{digits}' is not a number. Write it like 1250.5")


def split_number(text: str, mark: str | None = None) -> tuple[float, str]:
    """The number at the start of `text`, and the rest. `mark` is the decimal mark, if it is known.

    >>> split_number("1 1/2 in"), split_number("2,5mm"), split_number("2×10⁻⁴ m²")
    ((1.5, 'in'), (2.5, 'mm'), (0.0002, 'm^2'))
    """
    clean = normalise(text[:MAX_CHARACTERS])
    if len(text) > MAX_CHARACTERS or not (found := _FRACTION.match(clean) or _DECIMAL.match(clean)):
        raise ValueError(f"{quoted(text)} is not a number")
    if found.re is _FRACTION:
        value = int(found[2] or 0) + int(found[3]) / int(found[4]) if int(found[4]) else math.inf
    else:
        value = float(f"{_digits(found[2], mark)}e{found[3] or found[4] or 0}")
    if not math.isfinite(value):
        raise ValueError(f"{quoted(text)} is not a finite number")
    return -value if found[1] == "-" else value, clean[found.end() :].strip()
