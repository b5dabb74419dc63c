"""Threads that share one piece of work in such a way that their timing cannot change the outcome."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self, TypeVar

from roomswap.engine.supervisor import THREAD_NAME

Outcome = TypeVar("Outcome")


class WorkerPool:
    def __init__(self, workers: int) -> None:
        self._threads = ThreadPoolExecutor(workers, THREAD_NAME)
        # With a few tasks in waiting, no worker is idle while a slow one is waited for.
        self.most_tasks = 2 * workers - 1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(cancel_futures=True)

    def results(self, tasks: Iterable[Callable[[], Outcome]]) -> Iterator[Outcome]:
        """Yields the results in order.

        A task is taken once the result `most_tasks` before it is dealt with.
        """
        if self.most_tasks == 1:
            yield from (task() for task in tasks)
            return
        begun: deque[Future[Outcome]] = deque()
        for task in tasks:
            begun.append(self._threads.submit(task))
            if len(begun) == self.most_tasks:
                yield begun.popleft().result()
        while begun:
            yield begun.popleft().result()
