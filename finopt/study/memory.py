"""Refusing a table of designs that this computer cannot hold, before any of it is built."""

import os
from collections.abc import Sized
from contextlib import suppress
from pathlib import Path

from finopt.model.results import RESULTS
from finopt.study.errors import refusal

ASSUMED = 16_000_000_000  # bytes, where the system does not say
BYTES_A_VALUE = 8
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def installed() -> int:
    """The bytes of memory that this process could have."""
    limits = []
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for name in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            limits.append(int(Path(name).read_text(encoding="ascii")))
    return min((limit for limit in limits if limit > 0), default=ASSUMED)


def check_room(designs: int, inputs: int, wanted: Sized | None = None) -> None:
    """Each input is held twice: as it is given, and in the table."""
    needed, there = designs * (2 * inputs + len(RESULTS if wanted is None else wanted)) * BYTES_A_VALUE, installed()
    if needed > there:
        raise refusal(
            "",
            f"a table of {designs:,} designs needs about {needed / 1e9:,.1f} GB of memory, and there are "
            f"{there / 1e9:.1f} GB. Rate fewer at a time, or let `finopt sweep` stream them to a file",
        )
