"""Columns of numbers as the bytes of "%.10g", without a Python call for each. That is most of a CSV sweep's time.

A number is laid out in words of four bytes, each looked up in a table. Places that it does not use hold NUL, which
the writer drops from the whole block at once.
"""

import numpy as np

from finopt.physics import Array

SIGNIFICANT = 10
_GROUP = 10_000
_EXPONENTS = np.arange(-99, 100)
_POWERS = np.array([float(f"1e{SIGNIFICANT - 1 - exponent}") for exponent in _EXPONENTS])
_DOUBT = 1e-4  # this near a tie, the rounding is left to Python


def words_of(texts: list[bytes], count: int = 1) -> Array:
    """A row of words for each text: at least `count`."""
    count = max(count, *(-(-len(text) // 4) for text in texts))
    return np.array(texts, f"S{4 * count}").view(np.uint32).reshape(len(texts), count)


_PLAIN = [b"%04d" % number for number in range(_GROUP)]
# Each table has a group's four digits, and then the same without the zeros that would lead or trail the number.
_LEADING = words_of([*_PLAIN, *(text.lstrip(b"0") for text in _PLAIN)])[:, 0]
_UNITS = words_of([*_PLAIN, *(text.lstrip(b"0") or b"0" for text in _PLAIN)])[:, 0]
_TRAILING = words_of([*_PLAIN, *(text.rstrip(b"0") for text in _PLAIN)])[:, 0]
_FIRST = words_of(
    [b"." + text[1:] for text in _PLAIN[:1000]]
    + [(b"." + text[1:]).rstrip(b"0").rstrip(b".") for text in _PLAIN[:1000]]
)[:, 0]
_SUFFIXES = words_of([b"e%+03d" % exponent * (not -4 <= exponent < SIGNIFICANT) for exponent in _EXPONENTS])[:, 0]
_SHOWN = np.where(_SUFFIXES == 0, _EXPONENTS, 0)  # the exponent of the digits that stand before any suffix
_MINUS = words_of([b"", b"-"])[:, 0]


def _whole(number: Array, groups: int) -> list[Array]:
    words = []
    for table in (_UNITS, *[_LEADING] * (groups - 1)):
        rest = number // _GROUP
        words.append(table.take(number - rest * _GROUP + _GROUP * (rest == 0)))
        number = rest
    return words[::-1]


def _fraction(number: Array, groups: int) -> list[Array]:
    """A point and three digits, and then `groups` of four."""
    words, ended = [], np.ones(len(number), bool)
    for _ in range(groups):
        rest = number // _GROUP
        digits = number - rest * _GROUP
        words.append(_TRAILING.take(digits + _GROUP * ended))
        number, ended = rest, ended & (digits == 0)
    return [_FIRST.take(number + 1000 * ended), *words[::-1]]


@np.errstate(all="ignore")
def formatted(column: Array) -> list[Array]:
    """The words of each number, first to last. NaN is left empty.

    >>> np.array(formatted(np.array([1250.5, -2e-7, np.nan]))).T.tobytes().replace(b"\\0", b"")
    b'1250.5-2e-07'
    """
    size = np.abs(column)
    usual = (size > 1e-98) & (size < 1e98)
    size = np.where(usual, size, 1)
    place = (np.log10(size) - _EXPONENTS[0]).astype(np.intp)
    scaled = size * _POWERS.take(place)
    digits = np.rint(scaled)
    odd = (
        ~usual
        | (np.abs(scaled - digits) > 0.5 - _DOUBT)
        | (scaled < 10 ** (SIGNIFICANT - 1))
        | (digits >= 10**SIGNIFICANT)
    )
    decimals = SIGNIFICANT - 1 - _SHOWN.take(place)
    unit, groups = _POWERS.take(SIGNIFICANT - 1 - _EXPONENTS[0] - decimals), int(decimals.max()) // 4
    whole = np.floor(digits / unit)
    fraction = (digits - whole * unit) * _POWERS.take(SIGNIFICANT - 1 - _EXPONENTS[0] - (3 + 4 * groups - decimals))
    words = _whole(whole.astype(np.int64), (len(str(int(whole.max()))) + 3) // 4) + _fraction(
        fraction.astype(np.int64), groups
    )
    words = [word for word in (_MINUS.take(column < 0), *words, _SUFFIXES.take(place)) if word.any()]
    if odd.any():
        distinct, which = np.unique(column[odd].view(np.int64), return_inverse=True)
        texts = words_of([b"%.10g" % value * (value == value) for value in distinct.view(float).tolist()], len(words))
        words += [np.zeros(len(column), np.uint32) for _ in range(texts.shape[1] - len(words))]
        for word, text in zip(words, texts.T, strict=True):
            word[odd] = text[which]
    return words
