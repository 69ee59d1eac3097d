"""The output folder. Files are written beside it first and moved in together, so a failure loses nothing."""

import json
import os
import re
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from finopt.study.errors import Fault, StudyError

_OURS = re.compile(
    r"report\.html|result\.json|(pareto|misses|sweep)\.csv|sweep\.parquet|best\.(yaml|dxf)|figures/\w+\.svg"
)
_STAGING = ".finopt-partial-"


def _abandoned(staging: Path) -> bool:
    """Whether the process that was writing here has died."""
    try:
        if os.name == "posix":
            os.kill(int(staging.name.removeprefix(_STAGING).partition("-")[0]), 0)
    except ProcessLookupError:
        return True
    except (OSError, ValueError, OverflowError):
        pass
    return False


@contextmanager
def _uninterrupted() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


class Folder:
    def __init__(self, path: Path, study_file: Path) -> None:
        """Refuses at once a folder that cannot be written."""
        self.path, self.study_file = path, study_file
        with self._reporting():
            nearest = next(folder for folder in (path, *path.parents) if folder.exists())
            tempfile.TemporaryFile(dir=nearest).close()
            self._check_room(["report.html", "result.json", "figures/any.svg"])

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            advice = "Earlier results are unchanged. Free some space, or name another folder with --out"
            raise StudyError(
                Fault(str(self.path), "", f"cannot be written ({error.strerror or error}). {advice}")
            ) from None

    def _check_room(self, names: list[str]) -> None:
        for target in (self.path / name for name in names):
            if target.is_dir() or target.parent.is_file():
                raise OSError(f"{target if target.is_dir() else target.parent} is in the way")

    def _earlier(self) -> list[str]:
        """The files of the last run, as its result.json lists them."""
        try:
            with (self.path / "result.json").open(encoding="utf-8") as file:
                listed = re.search(r'"files": (\[.*?\])', file.read(20_000), re.DOTALL)
            return [name for name in json.loads(listed[1]) if _OURS.fullmatch(name)] if listed else []
        except (OSError, ValueError, TypeError):
            return []

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """A folder to write into. What it holds at the end replaces the earlier results."""
        with self._reporting():
            self.path.mkdir(parents=True, exist_ok=True)
            for old in filter(_abandoned, self.path.glob(f"{_STAGING}*")):
                shutil.rmtree(old, ignore_errors=True)
            with tempfile.TemporaryDirectory(prefix=f"{_STAGING}{os.getpid()}-", dir=self.path) as name:
                yield Path(name)
                self._publish(Path(name))

    def _publish(self, staging: Path) -> None:
        names = listing(staging)
        self._check_room(names)
        for name in names:
            with (staging / name).open("rb+") as file:
                os.fsync(file.fileno())  # a full disk may show only now
            (self.path / name).parent.mkdir(exist_ok=True)
        stale = [self.path / name for name in self._earlier() if name not in names]
        with _uninterrupted():
            for name in sorted(names, key="result.json".__eq__):
                (staging / name).replace(self.path / name)
            for path in stale:
                if path.is_file() and path.resolve() != self.study_file.resolve():
                    path.unlink(missing_ok=True)
            with suppress(OSError):
                (self.path / "figures").rmdir()


def listing(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
