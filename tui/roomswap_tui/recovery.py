"""Unsaved work, kept aside by a thread of its own so that a stalled screen cannot hold it up.

Each running app has its own folder and holds a lock on it. A folder that nobody locks was left behind.
"""

import hashlib
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Lock, Thread
from typing import IO, NamedTuple

from platformdirs import user_state_path

from roomswap import InputError
from roomswap.files import snapshots
from roomswap_tui.document import Document
from roomswap_tui.session import State

_LOOK_SECONDS = 0.2
# A pane's name, a row, a column, and the text that was being typed there.
Typing = tuple[str, int, int, str]


class Work(NamedTuple):
    document: Document
    state: State
    typing: Typing | None


def _folder(origin: str) -> Path:
    return user_state_path("roomswap") / hashlib.sha256(os.fsencode(origin)).hexdigest()[:16]


def _locked(folder: Path) -> IO[bytes] | None:
    """The folder's lock, or None if another app holds it. The system frees it however a process ends."""
    file = (folder / "lock").open("ab")
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        file.close()
        return None
    return file


class Held(NamedTuple):
    """A folder of kept work, with its lock."""

    folder: Path
    lock: IO[bytes]

    def delete(self) -> None:
        with suppress(OSError):
            (self.folder / snapshots.INDEX).unlink()
        self.lock.close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def when(self) -> str:
        return time.strftime(
            "%Y-%m-%d %H:%M", time.localtime((self.folder / snapshots.INDEX).stat().st_mtime)
        )


def left_behind(origins: Sequence[str]) -> Iterator[Held]:
    """Work on these problems whose app is gone, the latest first."""
    with suppress(OSError):
        found = [path for origin in origins for path in _folder(origin).glob(f"*/{snapshots.INDEX}")]
        for path in sorted(found, key=lambda path: -path.stat().st_mtime):
            if lock := _locked(path.parent):
                yield Held(path.parent, lock)


class Keeper:
    """`look` gives the unsaved work, or None. `failed` is told if it cannot be kept."""

    def __init__(self, look: Callable[[], Work | None], failed: Callable[[str], object]) -> None:
        self._look, self._failed = look, failed
        self._turn = Lock()
        self._kept: Work | None = None
        self._held: Held | None = None
        self._writer: snapshots.Writer | None = None
        self._closed = self._warned = False

    def start(self) -> None:
        def watch() -> None:
            while not self._closed:
                time.sleep(_LOOK_SECONDS)
                self.keep()

        Thread(target=watch, daemon=True).start()

    def keep(self) -> bool:
        """Bring the folder up to date. False if that failed."""
        with self._turn:
            work = None if self._closed else self._look()
            try:
                if work != self._kept:
                    self._write(work)
                    self._kept = work
            except (OSError, InputError) as error:
                if not self._warned:
                    self._failed(f"Unsaved work cannot be kept aside, so save often. {error}")
                self._warned = True
                return False
            return True

    def _write(self, work: Work | None) -> None:
        if self._held and (work is None or self._held.folder.parent != _folder(work.document.origin)):
            self._held.delete()
            self._held = self._writer = None
        if work is None:
            return
        if self._writer is None:
            folder = _folder(work.document.origin) / os.urandom(6).hex()
            folder.mkdir(0o700, parents=True)
            lock = _locked(folder)
            self._held, self._writer = (
                Held(folder, lock or (folder / "lock").open("ab")),
                snapshots.Writer(folder),
            )
        draft = work.state.draft.at(work.state.steps[work.state.position].places)
        self._writer.write(draft, {"typing": work.typing, "stamp": work.document.stamp})

    def close(self) -> None:
        """The user has saved the work or given it up."""
        self._closed = True
        self.keep()
