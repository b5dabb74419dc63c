"""Filling in missing distances by shortest paths over the given ones."""

from collections.abc import Sequence

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.errors import InputError


def filled(distance: Array, gaps: Array, rooms: Sequence[str]) -> Array:
    """The distances with each gap filled by the shortest path. Rooms that no path joins are refused."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    result = distance.astype(float)
    starts, ends = np.nonzero(~gaps)
    graph = csr_array((result[starts, ends], (starts.astype(np.int32), ends.astype(np.int32))), result.shape)
    if len(rows := np.flatnonzero(gaps.any(1))):
        result[rows] = np.where(gaps[rows], dijkstra(graph, indices=rows), result[rows])
    if len(cut_off := np.argwhere(np.isinf(result))):
        start, end = (rooms[k] for k in cut_off[0])
        raise InputError(f"no way leads from {start} to {end}. Give a distance that joins them.")
    # A way and the way back are summed in opposite orders, and must not differ by rounding.
    return np.where(np.isclose(result, result.T, rtol=1e-12, atol=0), np.minimum(result, result.T), result)
