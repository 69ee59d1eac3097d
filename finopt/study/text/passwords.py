"""Keeping the password of a database URL out of messages, however the URL was mistyped."""

import re

_IN_URL = re.compile(r"(?<=\w\w):(?://[^\n@]*:[^\n]*|\S*)@")  # two letters, so that C:\me@work is left alone
_IN_QUERY = re.compile(r"(?i)\b(password|passwd|pwd)=[^\s&]+")


def hide_passwords(text: str) -> str:
    """
    >>> hide_passwords("not 'postgresql:/me:p@ss@host/fins'")
    "not 'postgresql:***@host/fins'"
    """
    return _IN_QUERY.sub(r"\1=***", _IN_URL.sub(":***@", text) if "@" in text else text)
