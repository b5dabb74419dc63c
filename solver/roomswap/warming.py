"""Compiles a problem's kernels ahead of time in a child process, which leaves them in the cache."""

import os
import pickle
import subprocess
import sys
import time
from contextlib import suppress
from threading import Thread

import numpy as np

from roomswap.engine import enumeration
from roomswap.problem import Problem, model_of
from roomswap.sites import solving
from roomswap.sites.site import site_of

# Above the first count of rooms, a problem is not worth copying to the child process. A stand-in of the
# second size is sent instead, since it needs the same kernels.
_LARGEST_COPIED, _STAND_IN = 1500, 200
_LARGEST_PROVED = 500
_LOWEST_PRIORITY = 19


def kind_of(problem: Problem) -> tuple[object, ...] | None:
    """A key that problems share if they mostly need the same kernels. None for a problem that needs none."""
    if site := site_of(problem):
        return None if solving.is_quickly_proved(site) else (site.floor.is_row,)
    model = model_of(problem)
    if enumeration.suits(model):
        return None
    sizes = model.room_count.bit_length(), int(model.reach.max()).bit_length() // 4
    rules = model.rules.restricts, model.rules.cap is None, model.placing is None
    return *sizes, *rules, model.is_whole, model.has_one_way_distances, model.tour is None


def _stand_in(problem: Problem) -> Problem:
    model, rooms = model_of(problem), np.arange(_STAND_IN)
    if model.room_count <= _LARGEST_COPIED:
        return problem
    flow = np.roll(np.eye(_STAND_IN, dtype=int), 1 if model.is_free_tour else 2, 1)
    return Problem(flow, abs(rooms[:, None] - rooms))


def begin(problem: Problem) -> "subprocess.Popen[bytes]":
    """Starts the process at the lowest priority, and waits until it has taken the problem."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
    )
    assert process.stdin
    # If the child process fails, the first search compiles the kernels itself.
    with suppress(OSError), process.stdin:
        if hasattr(os, "setpriority"):
            os.setpriority(os.PRIO_PROCESS, process.pid, _LOWEST_PRIORITY)
        pickle.dump(_stand_in(problem), process.stdin, pickle.HIGHEST_PROTOCOL)
    return process


def _compile_for(problem: Problem) -> None:
    from roomswap.proving import prove
    from roomswap.searching import search

    search(problem, iterations=1, workers=1)
    if not site_of(problem) and len(problem.rooms) <= _LARGEST_PROVED:
        prove(problem, seconds=0.3, workers=1)


def _end_with(parent: int) -> None:
    """Exit once the parent process has died, which shows as a change in the parent's id."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(0)


if __name__ == "__main__":
    # On Windows the parent may be a launcher, and closing the console ends all its processes anyway.
    if sys.platform != "win32":
        Thread(target=_end_with, args=[int(sys.argv[1])], daemon=True).start()
    _compile_for(pickle.load(sys.stdin.buffer))
