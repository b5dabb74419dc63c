"""Making the best swap again and again on a timer."""

import time
from collections.abc import Callable
from typing import Protocol

from roomswap_tui.state.session import Session

# Steps a second. None is full speed.
_SPEEDS = (1, 2, 4, 8, 30, None)
# At full speed the steps come in short bursts, so that keys are answered between them.
_BURST_SECONDS = 0.02
_SECONDS_BETWEEN_BURSTS = 0.005


class Timer(Protocol):
    def stop(self) -> None: ...


class AutoStep:
    """Steps the session on a timer. `every` starts such a timer, and `stepped` is called after each tick."""

    def __init__(
        self,
        session: Session,
        every: Callable[[float, Callable[[], None]], Timer],
        stepped: Callable[[], None],
    ) -> None:
        self._session, self._every, self._stepped = session, every, stepped
        self._speed: int | None = 4
        self._timer: Timer | None = None

    @property
    def running(self) -> bool:
        return self._timer is not None

    def describe(self) -> str:
        return f"{self._speed} a second" if self._speed else "full speed"

    def start(self) -> None:
        self._timer = self._every(1 / self._speed if self._speed else _SECONDS_BETWEEN_BURSTS, self._tick)
        self._tick()

    def pause(self) -> None:
        if self._timer:
            self._timer.stop()
        self._timer = None

    def change_speed(self, by: int) -> None:
        self._speed = _SPEEDS[max(0, min(_SPEEDS.index(self._speed) + by, len(_SPEEDS) - 1))]
        if self.running:
            self.pause()
            self.start()

    def _tick(self) -> None:
        if not self.running:
            return
        until = time.monotonic() + (0 if self._speed else _BURST_SECONDS)
        while self._session.step() and time.monotonic() < until:
            pass
        if not self._session.stepper.best():
            self.pause()
        self._stepped()
