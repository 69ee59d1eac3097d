"""`search.storage`: a journal file or a database URL. No message here quotes it, as it may hold a password."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

_URL = re.compile(r"[\w+]+://")
_LOGIN = re.compile(r"([\w+]+://)([^:/]*):(.*?)@([^@/?]*(?:/[^@?]*(?:\?.*)?)?|[^@]*)", re.DOTALL)
_NEARLY_A_URL = re.compile(r"[\w+]{2,}:[/\\]|.*://|(?![A-Za-z]:[/\\]).*:.*@")
_FORM = "Write it like postgresql://user:password@host/database or sqlite:///trials.db"


def beside(folder: Path, name: str) -> Path:
    """A path as a study gives it: from its own folder, or from the home folder after a ~."""
    return folder / os.path.expanduser(name)  # noqa: PTH111 - Path.expanduser raises for a name such as ~$fan.xlsx


def read_storage(typed: str, folder: Path) -> str:
    """The whole path of a journal, or a URL with every part escaped. Raises ValueError, with advice."""
    if not _URL.match(typed):
        if _NEARLY_A_URL.match(typed):
            raise ValueError(f"looks like a database URL with a slash or a colon missing. {_FORM}")
        return str(beside(folder, typed))

    from sqlalchemy import make_url
    from sqlalchemy.exc import ArgumentError

    login = _LOGIN.fullmatch(typed)  # SQLAlchemy would end the password at its first @
    try:
        url = make_url(login[1] + login[4] if login else typed)
        if login:
            url = url.set(username=unquote(login[2]), password=unquote(login[3]))
        if url.get_backend_name() == "sqlite" and url.database and not url.database.startswith("file:"):
            # As a URI the path is escaped, which a ? or a % in a folder's name needs.
            url = url.set(database=beside(folder, url.database).absolute().as_uri()).update_query_dict({"uri": "true"})
        return url.render_as_string(hide_password=False)
    except (ArgumentError, ValueError):
        raise ValueError(f"is not a valid database URL. {_FORM}") from None
