"""Descent against SciPy's 2opt, and how a step grows with n.  Usage: stepping.py DATA_FOLDER"""

import statistics
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np
from scipy.optimize import quadratic_assignment

from roomswap import Problem, Stepper, load


def seconds(call, *arguments):
    began = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - began


def main(data):
    problem = load(data / "qaplib/sko49.dat")
    A, B, rng = problem.flow, problem.distance, np.random.default_rng(1)
    starts = [rng.permutation(len(A)) for _ in range(5)]
    ours = statistics.mean(seconds(lambda p: Stepper(Problem(A, B), p).run(), p) for p in starts)
    guesses = [{"partial_guess": np.column_stack([np.arange(len(A)), p])} for p in starts]
    theirs = statistics.mean(seconds(quadratic_assignment, A, B, "2opt", guess) for guess in guesses)
    print(
        f"sko49: descent {ours * 1e3:.1f} ms, SciPy's 2opt {theirs * 1e3:.0f} ms, {theirs / ours:.0f} times\n"
    )
    print("| n | step, symmetric whole numbers | step, one-way fractions | peak memory |\n|---|---|---|---|")
    for n in (500, 1000, 2000, 4000):
        whole = rng.integers(0, 50, (2, n, n))
        times = []
        for tables in (whole + whole.transpose(0, 2, 1), rng.random((2, n, n))):
            tracemalloc.start()
            stepper = Stepper(Problem(*tables))
            stepper.step()
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            times.append(statistics.median(seconds(stepper.step) for _ in range(15)) * 1e3)
        print(f"| {n} | {times[0]:.1f} ms | {times[1]:.1f} ms | {peak / 2**20:.0f} MB |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
