"""A fault in finopt itself: one line for the user, and the details in a file."""

import platform
import tempfile
import traceback

from finopt.study.text.characters import printable
from finopt.study.text.passwords import hide_passwords
from finopt.version import __version__


def report(error: Exception) -> str:
    """Save the traceback; returns the line."""
    details = f"finopt {__version__}, Python {platform.python_version()}, {platform.platform()}\n"
    details += "".join(traceback.format_exception(error))
    line = f"finopt failed through a fault of its own ({type(error).__name__})."
    try:
        with tempfile.NamedTemporaryFile(prefix="finopt-crash-", suffix=".txt", delete=False) as file:
            file.write(hide_passwords(details).encode("utf-8", "backslashreplace"))
    except OSError:
        return printable(hide_passwords(f"{line} The details could not be saved: {error}"))
    return printable(f"{line} The details are in {file.name}")
