"""Which parts, and which rooms, can stand in for each other in every layout."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.model import Model
from roomswap.model.twins import twins
from roomswap.model.ways import ways

# Beyond this size no proof gets far enough to gain from symmetries.
_MOST_ROOMS = 150
# Finding a symmetry takes up to n³ steps, so their number is limited. The limit is never below 8, the number
# of symmetries of a square floor.
_FEWEST_MAPS, _MOST_MAPS, _MOST_STEPS = 8, 2048, 10**7


class Likeness(NamedTuple):
    twins: Array  # For each item, its first twin: an item it can be exchanged with while all others stay.
    maps: Array  # Symmetries, perhaps not all. Each row permutes first twins and preserves all tables.


def _numbered(keys: Iterable[Hashable]) -> Array:
    seen: dict[Hashable, int] = {}
    return np.array([seen.setdefault(key, len(seen)) for key in keys])


def _maps(table: Array, marks: Array) -> Array:
    """The permutations that preserve the table and the marks, built up item by item. Some may be missing."""
    count, maps = len(table), np.zeros((1, 0), np.int64)
    most = max(_FEWEST_MAPS, min(_MOST_MAPS, _MOST_STEPS // count**3))
    for item in range(count):
        targets = np.flatnonzero(marks == marks[item])
        sent = maps[:, :, None]
        keeps = (table[sent, targets] == table[:item, item, None]) & (sent != targets)
        keeps &= table[targets, sent] == table[item, :item, None]
        earlier, target = np.nonzero(keeps.all(1))
        maps = np.column_stack([maps[earlier], targets[target]])[:most]
    return maps


def _likeness(table: Array, own: list[Array]) -> Likeness:
    """The twins and symmetries of a square table's items. Both must preserve the items' rows in `own`."""
    n = len(table)
    table = np.unique(table, return_inverse=True)[1].reshape(n, n)
    rows = zip(*(rows.tolist() for rows in (np.sort(table), np.sort(table.T), *own)), strict=True)
    marks = _numbered(tuple(map(tuple, item)) for item in rows)
    twin_of = twins(table, own)
    firsts, counts = np.unique(twin_of, return_counts=True)
    inner = table[firsts, [np.flatnonzero(twin_of == first)[-1] for first in firsts]]
    found = _maps(table[np.ix_(firsts, firsts)], _numbered(zip(marks[firsts], counts, inner, strict=True)))
    maps = np.tile(np.arange(n), (len(found), 1))
    maps[:, firsts] = firsts[found]
    return Likeness(twin_of, maps[(maps != np.arange(n)).any(1)])


def likenesses(model: Model) -> tuple[Likeness, Likeness]:
    """The symmetries of the parts and of the rooms. They are found on the exact numbers."""
    (A, B, L), n = model.terms, model.room_count
    if n > _MOST_ROOMS:
        return (Likeness(np.arange(n), np.zeros((0, n), np.int64)),) * 2
    A, B = ways(A, B)[-1]
    own = [model.rules.strain()] if L is None else [model.rules.strain(), L]
    return _likeness(A, own), _likeness(B, [table.T for table in own])
