"""The tabu search against a plain formula."""

import numpy as np
import pytest

from helpers import random_parts
from roomswap import Problem
from roomswap.engine.tabu import bands
from roomswap.engine.tabu.breeding import Population, breed, new_record
from roomswap.method import Tables
from roomswap.problem import model_of


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("has_twins", [False, True])
def test_the_kernels_gains_and_cost_match_fresh_tables(seed, has_twins):
    parts, rng = random_parts(seed, 75), np.random.default_rng(seed)
    if has_twins:
        kinds = np.sort(rng.integers(0, 1 + seed % 6, len(parts["flow"]))) % len(parts["flow"])
        kinds = rng.permutation(kinds) if seed % 4 == 0 else kinds
        parts["flow"] = parts["flow"][np.ix_(kinds, kinds)]
        parts["placement"] = None if parts["placement"] is None else parts["placement"][kinds]
    problem = Problem(**parts)
    n, m = len(problem.rooms), len(problem.departments)
    state = bands.for_worker(bands.build(model_of(problem), Tables(model_of(problem), np.arange(n))), rng)
    members = np.array([rng.permutation(n) for _ in range(3)])
    group = Population(members, np.full(3, np.inf), np.zeros(n, int), np.zeros(n, int), new_record(n), True)
    breed(state, group, 3000, 1.0, -np.inf, np.array([10**6]))
    first, second, real = bands.pairs(n, 32 // state.gains.itemsize)
    gains = Tables(model_of(problem), state.places).gains[first, second].astype(float)
    # The kernel keeps no gains for twins.
    are_twins = state.kinds[first] == state.kinds[second]
    assert np.abs(gains[are_twins]).max(initial=0) <= 1e-10 * model_of(problem).reach.max()
    assert are_twins[real].any() or not has_twins or m < 7
    real = real & ~are_twins
    expected = gains[real]
    scale = 1e-10 * np.abs(expected).max(initial=0) * (state.gains.dtype == float)
    assert np.abs(state.gains[real.ravel()] * state.unit - expected).max(initial=0) <= scale
    assert group.costs.tolist() == pytest.approx([problem.cost(row[:m]) for row in members], rel=1e-10)
