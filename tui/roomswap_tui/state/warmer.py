"""Compiling the open problem's kernels in the background while the user reads and types."""

from contextlib import suppress
from subprocess import Popen
from threading import Event, Thread

from roomswap_tui.state.session import Session

_LOOK_SECONDS = 1.0


class Warmer:
    """Compiles kernels in one child process at a time, once for each kind of problem."""

    def __init__(self, session: Session) -> None:
        self._session, self._ended = session, Event()
        self._done: set[object] = {None}
        self._process: Popen[bytes] | None = None

    def start(self) -> None:
        def watch() -> None:
            while not self._ended.wait(_LOOK_SECONDS):
                with suppress(OSError, MemoryError):
                    self.look()

        Thread(target=watch, daemon=True).start()

    def look(self) -> None:
        from roomswap import warming

        problem = self._session.problem
        is_busy = self._process is not None and self._process.poll() is None
        if not is_busy and (kind := warming.kind_of(problem)) not in self._done:
            self._done.add(kind)
            self._process = warming.begin(problem)

    def end(self) -> None:
        self._ended.set()
        if self._process:
            self._process.kill()
