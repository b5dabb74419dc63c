"""How long proofs take, and the bounds of those that do not end."""

import os
import subprocess
import sys
import tempfile
import time

from measuring import gap, head, library, parser_for, row, run, with_data

from roomswap import load, prove

# Prints when the cost first fell.
FIRST_USE = """
import sys, time, roomswap
fell = []
method, problem = getattr(roomswap, sys.argv[1]), roomswap.load(sample=sys.argv[2])
method(problem, improved=lambda *_: fell.append(time.time()), seconds=1)
print(fell[0])
"""


def qaplib(options):
    head("Instance", "Status", "Seconds", "Bound, per cent below")
    for name, (path, best) in library(options, "qaplib").items():
        if 15 <= len((problem := load(path)).rooms) <= 20:
            result = prove(problem, seconds=6 * options.seconds, seed=1, workers=2)
            assert result.lower_bound <= best <= result.cost
            row(name, result.status, f"{result.seconds:.2f}", f"{-gap(result.lower_bound, best):.1f}")


def caps(options):
    head("Moves", "Status", "Seconds", "Bound, per cent below")
    for cap in (3, 4, 5, 6, 10):
        result = prove(
            load(sample="broadcast-45", max_moves=cap), seconds=1.5 * options.seconds, seed=1, workers=2
        )
        row(cap, result.status, f"{result.seconds:.2f}", f"{-gap(result.lower_bound, result.cost):.1f}")


def bounds(options):
    times, known = (0, options.seconds / 10, options.seconds), library(options, "qaplib")
    head("Instance", *(f"{seconds:g} s" for seconds in times))
    for name in ("nug30", "kra30a", "sko49", "tai50a", "sko100a", "wil100", "tho150"):
        path, best = known[name]
        results = (prove(load(path), seconds=seconds, seed=1, workers=2) for seconds in times)
        row(name, *(f"{-gap(result.lower_bound, best):.2f}" for result in results))


def first_use(options):
    head("With nothing compiled", "The cost first falls after", "The answer comes after")
    for sample in ("paper-rooms", "broadcast-45"):
        for method in ("search", "prove"):
            with tempfile.TemporaryDirectory() as cache:
                command, began = [sys.executable, "-c", FIRST_USE, method, sample], time.time()
                fell = float(subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}))
                row(f"`{method}` on {sample}", f"{fell - began:.2f} s", f"{time.time() - began:.2f} s")


if __name__ == "__main__":
    run(with_data(parser_for(__doc__)), qaplib, caps, bounds, first_use)
