"""Trying every layout, which for a few rooms is quicker than loading any kernel."""

from functools import cache
from itertools import chain, permutations

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.model import Model

MOST_ROOMS = 8


def suits(model: Model) -> bool:
    return model.has_fixed_rooms and model.room_count <= MOST_ROOMS


@cache
def _layouts(rooms: int, parts: int) -> Array:
    """A table with one layout in each column."""
    return np.array(list(permutations(range(rooms), parts)), np.uint8).T.copy()


def best(model: Model) -> Array:
    """The best layout, and in a tie the one with the fewest moves."""
    (A, B, L), rules = model.terms, model.rules
    layouts = _layouts(model.room_count, model.part_count)
    rows = np.arange(model.part_count)[:, None]
    layouts = layouts[:, rules.strain()[rows, layouts].sum(0) <= rules.most_strain]
    costs, sizes = np.zeros((2, layouts.shape[1]), A.dtype)
    terms = (A[i, j] * B[layouts[i], layouts[j]] for i, j in np.argwhere(A))
    for term in chain(terms, () if L is None else L[rows, layouts]):
        costs += term
        sizes += np.abs(term)
    rounding = 0 if model.is_whole else sizes[costs.argmin()] * 2.0**-48
    layouts = layouts[:, costs <= costs.min() + rounding]
    moves = rules.away()[rows, layouts].sum(0)
    return rules.in_order(layouts[:, moves.argmin()].astype(np.int64))
