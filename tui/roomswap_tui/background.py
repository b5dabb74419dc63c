"""A search or a proof in a thread. The screen looks at it now and then."""

from collections.abc import Callable
from threading import Event, Thread

from roomswap import Problem, Progress, Result
from roomswap.arrays import Array

Outcome = Result | dict[int, Result]


class Job:
    """`version` is the session's when the job began. A result for any other is stale."""

    def __init__(
        self, label: str, method: Callable[..., Outcome], problem: Problem, start: Array, version: int
    ) -> None:
        self.label, self.version = label, version
        self.stop = Event()
        self.reports: list[Progress] = []
        self.outcome: Outcome | Exception | None = None

        def work() -> None:
            try:
                self.outcome = method(problem, start=start, progress=self.reports.append, stop=self.stop)
            except Exception as error:
                self.outcome = error

        Thread(target=work, daemon=True).start()
