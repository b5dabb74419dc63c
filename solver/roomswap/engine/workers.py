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
        # A few tasks are queued ahead, so that no worker is idle while a slow task's result is awaited.
        self.most_tasks = 2 * workers - 1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(cancel_futures=True)

    def results(self, tasks: Iterable[Callable[[], Outcome]]) -> Iterator[Outcome]:
        """Run the tasks, and yield their results in order.

        Task k is drawn from `tasks` only after the caller has dealt with result k − `most_tasks`.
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
