"""How long the tidying of an answer may go on."""

import math
import time
from threading import Event

# Tidying gets this long even after the time is up or a stop is asked for. It is plenty for a small problem.
_GRACE_SECONDS = 0.2


class Deadline:
    """The time at which tidying must end.

    With no limit and no stop it never passes. Then only a count of work ends a task, so answers repeat.
    """

    def __init__(self, seconds: float = math.inf, stop: Event | None = None) -> None:
        self._end, self._stop = time.perf_counter() + max(0.0, seconds) + _GRACE_SECONDS, stop

    def has_passed(self) -> bool:
        now = time.perf_counter()
        if self._stop and self._stop.is_set():
            self._end = min(self._end, now + _GRACE_SECONDS)
        return now > self._end


NEVER = Deadline()
