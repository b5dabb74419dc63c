"""The threads of one search, and what they share: the budget, the clock and their best layouts."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import Event, Thread, main_thread
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.result import Phase

Job = Callable[[], object]
THREAD_NAME = "roomswap"
_NEVER = 2**62
_POLL_SECONDS = 0.01
_REPORT_SECONDS = 0.1
# A worker that is inside a matrix product or the compiler is left to end by itself after this long.
_GRACE_SECONDS = 0.08


class _Best(NamedTuple):
    """A worker's best layout. `swaps_to_goal` is infinite unless it reaches the goal."""

    swaps_to_goal: float
    cost: float
    layout: Array


def _shared_out(swaps: int, workers: int) -> list[int]:
    each, spare = divmod(swaps, workers)
    return [min(_NEVER, each + 1 if worker < spare else each) for worker in range(workers)]


class Supervisor:
    def __init__(
        self,
        start: Array,
        workers: int,
        seconds: float | None,
        iterations: int | None = None,
        target: float | None = None,
        spent: float = 0.0,
    ) -> None:
        self.start = start
        self.goal = -math.inf if target is None else float(target)
        self.halted = Event()
        self.swaps = [0] * workers
        self._seconds, self._iterations = seconds, iterations
        self.quotas = _shared_out(_NEVER if iterations is None else iterations, workers)
        # Kernels end when their own count of swaps reaches their limit, which any thread may lower.
        # Each limit fills a cache line of its own.
        self.limits = [np.full(16, quota) for quota in self.quotas]
        self._bests = [_Best(math.inf, math.inf, start)] * workers
        self._early = self._bests[0]
        self._compiling = False
        self._began = time.perf_counter() - spent
        self._paused_at: float | None = None

    @property
    def elapsed(self) -> float:
        return (self._paused_at or time.perf_counter()) - self._began

    @property
    def seconds_left(self) -> float:
        return math.inf if self._seconds is None else self._seconds - self.elapsed

    @property
    def paced_by_swaps(self) -> bool:
        """Whether there is a budget of swaps. The clock then steers nothing, for reproducibility."""
        return self._iterations is not None

    @contextmanager
    def loading(self) -> Iterator[None]:
        """Stop the clock while kernels are imported or compiled."""
        self._paused_at = paused_at = time.perf_counter()
        from roomswap.engine.compiling import on_compiling

        def before_a_pass() -> None:
            self._compiling = True
            # A stopped search leaves the compiler to finish for the next one, unless the program is ending.
            if self.halted.is_set() and not main_thread().is_alive():
                raise SystemExit

        with on_compiling(before_a_pass):
            yield
        self._began += time.perf_counter() - paused_at
        self._paused_at, self._compiling = None, False

    def pool_budgets(self) -> None:
        """Give the first worker the whole budget of swaps, for a method that shares out its work itself."""
        self.quotas[0] = min(_NEVER, sum(self.quotas))
        self.limits[0][0] = self.quotas[0]
        if self.halted.is_set():
            self._halt()

    def phase(self, working: Phase) -> Phase:
        return "compiling" if self._compiling else working

    def share_spent(self) -> float:
        """How much of the whole budget is gone, to show the user."""
        of_time = self.elapsed / self._seconds if self._seconds else 0.0
        of_swaps = sum(self.swaps) / self._iterations if self._iterations else 0.0
        return min(1.0, max(of_time, of_swaps))

    def time_share(self) -> float:
        """The share of the time limit that is spent. It is 0 with no limit, or with a budget of swaps."""
        return 0.0 if self.paced_by_swaps or not self._seconds else self.elapsed / self._seconds

    def share_done(self, worker: int, swaps: int) -> float:
        return max(self.time_share(), swaps / max(1, self.quotas[worker]))

    def swaps_left(self, worker: int, swaps: int) -> float:
        """How many more swaps a worker will make: exact for a budget of swaps, else a forecast."""
        if self.paced_by_swaps or not swaps:
            return self.quotas[worker] - swaps
        return swaps * (1 / max(self.time_share(), 1e-12) - 1)

    def should_go_on(self, worker: int, swaps: int) -> bool:
        return bool(swaps < self.limits[worker][0]) and self._bests[worker].swaps_to_goal == math.inf

    def report(self, worker: int, swaps: int, cost: float, layout: Array, *, reached: bool = False) -> None:
        self.swaps[worker] = swaps
        self._bests[worker] = _Best(swaps if reached else math.inf, cost, layout)
        if reached:
            # On a budget of swaps the other workers go on to the same count, so that timing does not pick the
            # winner.
            catch_up = self.paced_by_swaps and not self.halted.is_set()
            for limit in self.limits:
                limit[0] = min(limit[0], swaps + 1) if catch_up else 0

    def note_early_layout(self, cost: float, layout: Array) -> None:
        """Record the best layout that descent has found while the workers wait to begin."""
        self._early = _Best(math.inf, cost, layout)

    def leader(self, *, is_final: bool = False) -> Array:
        """The layout that reached the goal first, or else the cheapest."""
        # The early layout depends on how long compiling took, so a completed budget of swaps ignores it.
        must_repeat = is_final and self.paced_by_swaps and not self.halted.is_set()
        bests = self._bests if must_repeat else [*self._bests, self._early]
        return min(bests, key=lambda best: (best.swaps_to_goal, best.cost)).layout

    def _halt(self) -> None:
        self.halted.set()
        for limit in self.limits:
            limit[0] = 0

    def run(self, jobs: Sequence[Job], stop: Event | None, report: Callable[[], object]) -> None:
        """Run jobs in threads until they end, time is up or `stop` is set. This thread calls `report`."""
        if self.halted.is_set():
            return
        failures: list[BaseException] = []

        def guarded(job: Job) -> None:
            try:
                job()
            except BaseException as failure:
                failures.append(failure)
                self._halt()

        threads = [Thread(target=guarded, args=[job], name=THREAD_NAME) for job in jobs]
        try:
            for thread in threads:
                thread.start()
            self._watch(threads, stop, report)
        except BaseException:
            self._halt()
            raise
        deadline = time.perf_counter() + _GRACE_SECONDS
        for thread in threads:
            thread.join(max(0.0, deadline - time.perf_counter()))
        if failures:
            raise failures[0]

    def _watch(self, threads: Sequence[Thread], stop: Event | None, report: Callable[[], object]) -> None:
        next_report = time.perf_counter() + _REPORT_SECONDS
        for thread in threads:
            while thread.is_alive() and not self.halted.is_set():
                if self.seconds_left <= 0 or (stop and stop.is_set()):
                    self._halt()
                elif (began := time.perf_counter()) >= next_report:
                    report()
                    # With thousands of rooms a report is slow, and must not take a core from the workers.
                    next_report = began + max(_REPORT_SECONDS, 5 * (time.perf_counter() - began))
                thread.join(_POLL_SECONDS)
