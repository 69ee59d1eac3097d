"""A scratch folder inside the output folder, and the clearing of those that killed runs have left.

`tempfile` will not do. On Windows it retries for hours where writing is denied, and its folders are for their
owner only, as are the files that are then moved out of them.
"""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PREFIX = ".finopt-partial-"
POSIX = os.name == "posix"
_IN_USE = "in-use"  # a file that the run holds open, which Windows then refuses to delete


def _make(parent: Path) -> Path:
    path = parent / f"{PREFIX}{os.getpid()}-{secrets.token_hex(4)}"
    path.mkdir()
    return path


def probe(parent: Path) -> None:
    """Raises OSError if nothing can be written here."""
    _make(parent).rmdir()


def _abandoned(scratch: Path) -> bool:
    """Whether the process that was writing here has died."""
    try:
        if POSIX:
            os.kill(int(scratch.name.removeprefix(PREFIX).partition("-")[0]), 0)
        else:
            (scratch / _IN_USE).unlink(missing_ok=True)
    except ProcessLookupError:
        return True
    except (OSError, ValueError, OverflowError):
        return False
    return not POSIX


@contextmanager
def scratch_in(parent: Path) -> Iterator[Path]:
    for old in filter(_abandoned, parent.glob(f"{PREFIX}*")):
        shutil.rmtree(old, ignore_errors=True)
    path = _make(parent)
    try:
        with (path / _IN_USE).open("x"):
            yield path
    finally:
        shutil.rmtree(path, ignore_errors=True)
