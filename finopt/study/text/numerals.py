"""Numbers as people type them."""

import math
import re
import unicodedata
from functools import lru_cache

from finopt.study.text.characters import plain_spaces
from finopt.study.text.hints import quoted

MAX_CHARACTERS = 200
IN_DOUBT = "?"  # for a decimal mark: 3.000 and 3,000 could each be either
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
        whole, part = digits.replace(",", "").replace(".", ""), digits.replace(",", ".")
        if mark == IN_DOUBT or ("," in digits and mark is None):
            raise ValueError(f"'{digits}' could mean {whole} or {float(part):g}. Write the one you mean")
        return part if (mark or ".") in digits else whole
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}([{group}]\d{{3}})+([{point}]\d+)?", digits):
            return digits.replace(group, "").replace(point, ".")
    raise ValueError(f"'{digits}' is not a number. Write it like 1250.5")


def _fraction(found: re.Match[str], text: str) -> float:
    """1/2 and 3/16 are fractions. 10/20 and 25/45 are more likely two values."""
    whole, above, below = int(found[2] or 0), int(found[3]), int(found[4])
    if not below:
        return math.inf
    as_on_a_rule = above < below and math.gcd(above, below) == 1 and (below == 3 or below.bit_count() == 1)
    in_inches = re.match(r'(?i) ?(in|")', found.string[found.end() :])
    if not (as_on_a_rule or above == 1 or whole or in_inches):
        raise ValueError(
            f"{quoted(text)} could be a fraction or two values. Write {above / below:g} for the fraction; "
            "give two values as a list, or each in a row of its own"
        )
    return whole + above / below


@lru_cache(maxsize=4096)
def split_number(text: str, mark: str | None = None) -> tuple[float, str]:
    """The number at the start of `text`, and the rest. `mark` is the decimal mark, if it is known.

    >>> split_number("1 1/2 in"), split_number("2,5mm"), split_number("2×10⁻⁴ m²")
    ((1.5, 'in'), (2.5, 'mm'), (0.0002, 'm^2'))
    """
    clean = normalise(text[:MAX_CHARACTERS])
    if len(text) > MAX_CHARACTERS or not (found := _FRACTION.match(clean) or _DECIMAL.match(clean)):
        raise ValueError(f"{quoted(text)} is not a number")
    if found.re is _FRACTION:
        value = _fraction(found, text)
    else:
        value = float(f"{_digits(found[2], mark)}e{found[3] or found[4] or 0}")
    if not math.isfinite(value):
        raise ValueError(f"{quoted(text)} is not a finite number")
    return -value if found[1] == "-" else value, clean[found.end() :].strip()
