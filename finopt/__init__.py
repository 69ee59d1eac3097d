"""Design optimizer for fin arrays. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from finopt.version import __version__

if TYPE_CHECKING:
    from finopt.api import InfeasibleError, Result, Study, StudyError, evaluate, load, optimize, sweep

__all__ = ["InfeasibleError", "Result", "Study", "StudyError", "__version__", "evaluate", "load", "optimize", "sweep"]


def __getattr__(name: str) -> Any:
    """The numerical libraries load on first use, which keeps `finopt --help` quick."""
    if name in __all__:
        return getattr(import_module("finopt.api"), name)
    raise AttributeError(f"module 'finopt' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
