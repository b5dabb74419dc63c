"""The tabu search against a plain formula."""

import numpy as np
import pytest

from helpers import random_problem
from roomswap.engine import bands
from roomswap.engine.breeding import Population, breed, new_record
from roomswap.method import Tables
from roomswap.problem import model_of


@pytest.mark.parametrize("seed", range(40))
def test_the_kernels_gains_and_cost_match_fresh_tables(seed):
    problem, rng = random_problem(seed, 75), np.random.default_rng(seed)
    n, m = len(problem.rooms), len(problem.departments)
    state = bands.for_worker(bands.build(model_of(problem), Tables(model_of(problem), np.arange(n))), rng)
    members = np.array([rng.permutation(n) for _ in range(3)])
    group = Population(members, np.full(3, np.inf), np.zeros(n, int), np.zeros(n, int), new_record(n), True)
    breed(state, group, 3000, 1.0, -np.inf, np.array([10**6]))
    first, second, real = bands.pairs(n, 32 // state.gains.itemsize)
    expected = Tables(model_of(problem), state.places).gains[first, second][real].astype(float)
    scale = 1e-10 * np.abs(expected).max(initial=0) * (state.gains.dtype == float)
    assert np.abs(state.gains[real.ravel()] * state.unit - expected).max(initial=0) <= scale
    assert group.costs.tolist() == pytest.approx([problem.cost(row[:m]) for row in members], rel=1e-10)
