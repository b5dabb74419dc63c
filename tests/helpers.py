"""Random problems, and answers worked out the slow way."""

import itertools
import os
from pathlib import Path

import numpy as np
import pytest

from roomswap import Problem

ROOT = Path(__file__).resolve().parents[1]
FIXTURES = ROOT / "tests" / "fixtures"
DATA = Path(os.environ.get("ROOMSWAP_DATA", "absent"))
# An invented table with a title, codes, totals under a foreign word, and a row of something else.
UNTIDY = "March\nNo,,Lab,Ward,Shop,Summa\n1,Lab,0,2,3,5\n2,Ward,1,0,4,5\n3,Shop,6,7,0,13\n,Staff,3,9,2\n"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="ROOMSWAP_DATA names no folder of instances")


def random_parts(seed, largest=8, spare=True):
    """Any kind of input: one-way or not, diagonals, negatives, fractions, large numbers, spare rooms."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, largest + 1))
    m = int(rng.integers(max(1, n - 2), n + 1)) if spare else n
    kind = seed % 5

    def table(rows, columns):
        values = rng.integers(-9 * rng.integers(2), 20, (rows, columns)) * (rng.random((rows, columns)) < 0.8)
        if kind == 1:
            return values / 7
        return values * [1, 1, 997, 10**5 + 3, 10**10 + 1][kind] + (kind == 4) * rng.integers(
            0, 3, values.shape
        )

    def square(size):
        values = table(size, size)
        values = values + values.T if rng.random() < 0.5 else values
        return values * (1 - np.eye(size, dtype=int)) if rng.random() < 0.5 else values

    return {
        "flow": square(m),
        "distance": square(n),
        "placement": table(m, n) if rng.random() < 0.4 else None,
    }


def random_problem(seed, largest=8, spare=True):
    return Problem(**random_parts(seed, largest, spare))


def slow_cost(problem, layout):
    A, B = problem.flow.tolist(), problem.distance.tolist()
    pairs = list(enumerate(layout[: len(A)]))
    placing = 0 if problem.placement is None else sum(problem.placement.tolist()[i][r] for i, r in pairs)
    return sum(A[i][j] * B[r][s] for i, r in pairs for j, s in pairs) + placing


def every_layout(problem):
    return itertools.permutations(range(len(problem.rooms)), len(problem.departments))


def same(expected):
    """Whole numbers must match exactly."""
    return expected if isinstance(expected, int) else pytest.approx(expected, rel=1e-11, abs=1e-9)


def fresh_tables(problem, layout):
    """By the formulas in the manual, from nothing."""
    n, m = len(problem.rooms), len(problem.departments)
    A, L = np.zeros((n, n), object), np.zeros((n, n), object)
    A[:m, :m], B = problem.flow, problem.distance.astype(object)
    L[:m] = 0 if problem.placement is None else problem.placement
    L += np.outer(A.diagonal(), B.diagonal())
    off_diagonal = 1 - np.eye(n, dtype=int)
    A, S = A * off_diagonal, (B * off_diagonal)[np.ix_(layout, layout)]
    return {"S": S, "T": A @ S.T + A.T @ S + L[:, layout], "U": (A + A.T) * (S + S.T) / 2}
