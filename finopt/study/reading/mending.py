"""Mending YAML as people paste and type it, before it is parsed."""

import re

_PASTED = (
    (r"(?m)^```\w*$", ""),  # the fence round a block of code
    (r'(?m)(^ *|[:\[{,-] +|[\[{,:])[“„]([^“”\n"]*)[”“](?= *(?:[,:\]}#]|$))', r'\1"\2"'),
    (r"(?m)(^ *|[:\[{,-] +|[\[{,:])[‘‚]([^‘’\n']*)[’‘](?= *(?:[,:\]}#]|$))", r"\1'\2'"),
    (r"(?m)^( *)[–—•] ", r"\1- "),
)
_QUOTED_PATH = re.compile(r'"(?:[A-Za-z]:\\[^"\n]{0,500}|[^"\n]{1,500}\.[A-Za-z]\w{1,7})"')
_MEANT_ESCAPE = re.compile(r"\\(?:\\|/|u[0-9a-fA-F]{4}|x[89a-fA-F][0-9a-fA-F])")
_LOGIN_URL = re.compile(r"(?<![^\s{,])([\w-]{1,30}: +)([\w+]{2,30}:?/\S{0,500}@[^\s,}\]]*)(?= *(?:[,}\]#\n]|$))")


def _literal_backslashes(path: re.Match[str]) -> str:
    r"""In "C:\fans\new.csv" they part folders, where YAML would read a form feed and a line break."""
    return path[0].replace("\\", "\\\\") if "\\" in _MEANT_ESCAPE.sub("", path[0]) else path[0]


def _quoted_url(entry: re.Match[str]) -> str:
    """A brace or a comma in its password would break it up, and the pieces would show in messages."""
    return entry[1] + "'" + entry[2].replace("'", "''") + "'"


def mended(text: str, tab_width: int) -> str:
    text = re.sub(r"(?m)^ +$", "", text.expandtabs(tab_width))
    text = re.sub(r" {200,}", " " * 200, text)
    for pattern, replacement in _PASTED:
        text = re.sub(pattern, replacement, text)
    return _LOGIN_URL.sub(_quoted_url, _QUOTED_PATH.sub(_literal_backslashes, text))
