"""How soon a call ends after its time limit and after `stop`, on the largest and most symmetric buildings."""

import copy
import sys
import threading
import time
from pathlib import Path

import numpy as np
from measuring import head, parser_for, row, run

from roomswap import Problem, Rules, prove, savings, search

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from offices import mesh, nested_rooms, office

LIMITS, STOPS = (0.5, 3), (0.05, 0.5, 2)


def problems(n):
    (flow, floors), rng = office(n, 1), np.random.default_rng(1)
    names = [str(k + 1) for k in range(n)]
    sizes = {name: k % 3 for k, name in enumerate(names)}
    rules = Rules({name: name for name in names[::30]}, (), dict(list(sizes.items())[::2]), sizes)
    yield "An office", Problem(flow, floors)
    yield "A mesh in nested rooms", Problem(mesh(n, 1), nested_rooms(n, 1))
    yield "All rooms equally far apart", Problem(flow, 1 - np.eye(n, dtype=int))
    yield (
        "A hypercube, half empty",
        Problem(office(n // 2, 1)[0], np.bitwise_count(np.arange(n)[:, None] ^ np.arange(n))),
    )
    yield "Pins and sizes", Problem(flow, floors, rules=rules)
    yield "A cap on moves", Problem(flow, floors, rules=Rules(max_moves=n // 10))
    yield (
        "Teams in nested rooms",
        Problem(office(n // 5, 1)[0], nested_rooms(n, 1), room_counts=rng.integers(1, 9, n // 5)),
    )
    yield "20 large departments", Problem(rng.integers(0, 9, (20, 20)), floors, room_counts=[n // 21] * 20)
    yield "Random full tables", Problem(*rng.integers(0, 99, (2, n, n)))
    yield "A tour", Problem(np.roll(np.eye(n, dtype=int), 1, 1), floors)


def took(call, problem, **options):
    began = time.perf_counter()
    call(problem, seed=1, **options)
    seconds = time.perf_counter() - began
    # What was left to end by itself must not slow the next call.
    for thread in threading.enumerate()[1:]:
        thread.join()
    return seconds


def after_stop(call, problem, delay):
    stop = threading.Event()
    threading.Timer(delay, stop.set).start()
    return took(call, problem, seconds=60, stop=stop) - delay


def deadlines(options):
    for n in options.rooms:
        head(f"{n:,} rooms", "Call", *(f"seconds={limit}" for limit in LIMITS), "After stop, at worst")
        for name, problem in problems(n):
            for call in (search, prove, savings):
                if call.__name__ in options.calls:
                    took(call, problem, seconds=1)
                    # A copy has worked nothing out yet.
                    times = [took(call, copy.copy(problem), seconds=limit) for limit in LIMITS]
                    times.append(max(after_stop(call, copy.copy(problem), delay) for delay in STOPS))
                    row(name, call.__name__, *(f"{seconds:.2f}" for seconds in times))


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--rooms", type=int, nargs="+", default=[1024, 4096])
    parser.add_argument("--calls", nargs="+", default=["search", "prove", "savings"])
    run(parser, deadlines)
