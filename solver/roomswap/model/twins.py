"""Twins: two parts, or two rooms, that can be exchanged in any layout with no change to its cost or rules."""

from collections.abc import Iterable

import numpy as np

from roomswap.basics.arrays import Array, scrambled, transposed


def _sums_agree(codes: Array) -> Array:
    """For each two rows, whether they have the same checksum outside their own two columns."""
    weighted = codes * scrambled(np.arange(len(codes), dtype=np.uint64))
    outside = weighted.sum(1, keepdims=True) - weighted.diagonal()[:, None] - weighted
    return np.asarray(outside == transposed(outside))


def twins(table: Array, own: Iterable[Array]) -> Array:
    """For each item of a square table, the index of its first twin, which may be itself.

    Twins must also have equal rows in each of the `own` tables.
    """
    n = len(table)
    may_be = _sums_agree(scrambled((table.astype(float) + 0.0).view(np.uint64)))
    firsts, own = np.arange(n), list(own)
    for first in np.flatnonzero(may_be.sum(1) > 1).tolist():
        if firsts[first] != first:
            continue
        others = first + 1 + np.flatnonzero(may_be[first, first + 1 :])
        agrees = (table[others] == table[first]) & (table.T[others] == table.T[first])
        is_mutual = table[first, others] == table[others, first]
        agrees[:, first] = agrees[np.arange(len(others)), others] = is_mutual
        others = others[agrees.all(1)]
        for rows in own:
            others = others[(rows[others] == rows[first]).all(1)]
        firsts[others] = first
    return firsts
