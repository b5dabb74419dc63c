"""A problem at ever coarser scales: close partners are merged in pairs, and so are neighbouring rooms."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, in_bands, is_symmetric, largest, transposed

_NO_TABLE = np.zeros((0, 0), np.float32)
_NO_STRAIN = np.zeros((0, 0), np.int32)
# A common partner adds to two parts' closeness with this weight. Only a part's _MOST_THIRDS strongest
# partners count.
_THROUGH_A_THIRD, _MOST_THIRDS = 0.7, 16


class Level(NamedTuple):
    """Part i in room r costs placing[i, r] and, for each term t, Σ flows[t, i, k] · distances[t, p[k], r].

    There are two terms if both tables are one-way, and then each is the other's transpose.
    """

    flows: Array
    distances: Array
    placing: Array  # Empty if there is none.
    strain: Array  # See IndexedRules.strain. Empty if no rule restricts the layout.
    kinds: Array  # Parts of one kind can stand in for each other.
    partners: Array  # The columns of the non-zero flows, row after row.
    starts: Array  # [term, i] is where row i begins in `partners`.


def _level_of(flows: Array, distances: Array, placing: Array, strain: Array, kinds: Array) -> Level:
    rows = [np.flatnonzero(row).astype(np.int16) for table in flows for row in table != 0]
    ends = np.cumsum([0, *map(len, rows)])
    starts = np.array([ends[term * len(kinds) :][: len(kinds) + 1] for term in range(len(flows))])
    return Level(flows, distances, placing, strain, kinds, np.concatenate(rows), starts)


def both_ways(tables: Array) -> Array:
    """The sum over the terms, which is symmetric."""
    return np.asarray(tables[0] if len(tables) == 1 else tables.sum(0))


def _unit_of(table: Array) -> float:
    """A scale for the table's values. It is a power of two, so that dividing by it rounds nothing."""
    return float(2.0 ** np.frexp(largest(table))[1])


def _narrowed(table: Array, unit: float, ways: int, place: int, *, adds_both: bool) -> Array:
    """The table divided by `unit`, in single precision, with a layer for each term.

    With two ways, layer `place` is the table and the other is its transpose. With one way, `adds_both` adds
    the transpose to the table.
    """
    narrow = np.empty((ways, *table.shape), np.float32)
    np.divide(table, unit, out=narrow[place % ways], casting="unsafe")
    if ways == 2:
        transposed(narrow[place], out=narrow[1 - place])
    elif adds_both:
        narrow[0] += transposed(narrow[0])
    return narrow


def finest(A: Array, B: Array, L: Array | None, strain: Array | None, kinds: Array) -> tuple[Level, float]:
    """The level of the single parts, and what one unit of its costs is worth."""
    flow_unit, distance_unit, is_even = _unit_of(A), _unit_of(B), is_symmetric(B)
    ways, unit = 1 if is_even or is_symmetric(A) else 2, flow_unit * distance_unit
    flows = _narrowed(A, flow_unit, ways, 0, adds_both=is_even)
    distances = _narrowed(B, distance_unit, ways, 1, adds_both=not is_even)
    placing: Array = _NO_TABLE
    if L is not None:
        placing = np.empty(L.shape, np.float32)
        for rows in in_bands(*L.shape):
            placing[rows] = np.minimum((L[rows] - L[rows].min(1)[:, None]) / unit, 1e30)
    return _level_of(flows, distances, placing, _NO_STRAIN if strain is None else strain, kinds), unit


def piece_of(level: Level, parts: Array, rooms: Array, placing: Array) -> Level:
    """The subproblem of some parts and equally many rooms, as a level with no rules."""
    flows, distances = level.flows[:, parts[:, None], parts], level.distances[:, rooms[:, None], rooms]
    placing = np.ascontiguousarray(placing - placing.min(1)[:, None], np.float32)
    kinds = np.unique(level.kinds[parts], return_inverse=True)[1]
    return _level_of(
        flows.copy(), distances.copy(), placing if placing.any() else _NO_TABLE, _NO_STRAIN, kinds
    )


def with_firm_kinds(level: Level) -> Level:
    """A copy of the level in which weakly bound departments of several rooms hold together more firmly.

    The flow inside each is raised to half the mean of all such departments. Otherwise its parts would scatter
    into distant nooks.
    """
    kinds = [np.flatnonzero(level.kinds == kind) for kind in np.flatnonzero(np.bincount(level.kinds) > 1)]
    blocks = [(slice(None), parts[:, None], parts) for parts in kinds]
    weights = np.array([level.flows[block].sum() for block in blocks])
    flows, least = level.flows.copy(), np.abs(weights).sum() / max(1, np.count_nonzero(weights)) / 2
    for block, weight in zip(blocks, weights.tolist(), strict=True):
        if 0 < weight < least:
            flows[block] *= least / weight
    return level._replace(flows=flows)


def _paired(closeness: Array) -> Array:
    """A greedy matching: the closest pair, then the closest of the rest. An odd item is paired with itself.

    A nearest-neighbour chain ends at two items that are each other's closest, so nothing need be sorted.
    """
    taken, pairs = np.zeros(len(closeness), np.float32), []
    np.fill_diagonal(closeness, -np.inf)
    chain: list[int] = []
    for _ in range(len(closeness) // 2):
        chain = chain or [int(taken.argmax())]
        while (closest := int((closeness[chain[-1]] + taken).argmax())) not in chain:
            chain.append(closest)
        pairs.append([chain.pop(), closest])
        chain.remove(closest)
        taken[pairs[-1]] = -np.inf
    return np.array([*pairs, *([odd, odd] for odd in np.flatnonzero(taken == 0))])


def _closeness(level: Level, rng: np.random.Generator) -> Array:
    """How well each two parts suit merging: the share of their trips with each other or a common partner.

    Parts of one kind get a bonus, so that they stay together.
    """
    shares = np.maximum(both_ways(level.flows), 0)
    weights = (rng.uniform(1, 1.03, len(shares)) / np.sqrt(shares.sum(1) + 1e-30)).astype(np.float32)
    shares *= weights
    shares *= weights[:, None]
    closeness, is_alone = shares.copy(), np.bincount(level.kinds)[level.kinds] == 1
    for part in np.flatnonzero(is_alone).tolist():
        row = shares[part]
        thirds = np.flatnonzero(row > row.max() / _MOST_THIRDS)
        if len(thirds) > _MOST_THIRDS:
            thirds = thirds[np.argpartition(-row[thirds], _MOST_THIRDS)[:_MOST_THIRDS]]
        closeness[part] += _THROUGH_A_THIRD * row[thirds] @ shares[thirds]
    for part in np.flatnonzero(~is_alone).tolist():
        closeness[part] += level.kinds == level.kinds[part]
    return np.asarray(closeness)


def _merged(tables: Array, rows: Array, columns: Array, across: np.ufunc = np.add) -> Array:
    summed = tables.take(rows[:, 0], -2) + tables.take(rows[:, 1], -2)
    return np.asarray(across(summed.take(columns[:, 0], -1), summed.take(columns[:, 1], -1)))


def placing_with_rules(level: Level) -> Array:
    """The placement costs, plus a penalty wherever a part is barred from a room.

    A barred part must leave its cluster, so the penalty is all of its trips at the mean distance.
    """
    if not level.strain.size:
        return level.placing
    parting = np.abs(level.flows).sum((0, 2)) * np.abs(level.distances[0]).mean()
    fines = (level.strain > 0) * parting[:, None]
    return np.asarray(fines + level.placing if level.placing.size else fines)


def _make_way(is_allowed: Array, holders: Array, part: int) -> None:
    """Give a part a room by the shortest chain of moves that ends in a free room (−1 in `holders`)."""
    taken_by, wave = np.full(len(holders), -1), np.array([part])
    free = np.flatnonzero(holders < 0)
    while not (ends := np.argwhere(is_allowed[np.ix_(wave, free)])).size:
        open_to = is_allowed[wave] & (taken_by < 0)
        reached = np.flatnonzero(open_to.any(0))
        taken_by[reached] = wave[open_to[:, reached].argmax(0)]
        wave = holders[reached]
    mover, room = wave[ends[0, 0]], free[ends[0, 1]]
    while mover != part:
        left = np.flatnonzero(holders == mover)[0]
        holders[room], mover, room = mover, taken_by[left], left
    holders[room] = part


def mended(level: Level, places: Array) -> Array:
    """The layout with every part in a room that it may have. A cap on moves is not taken into account.

    A barred part swaps with the nearest suitable part, or else a chain of others makes way. This is far
    quicker than finding the fewest moves, and leaves neighbours together.
    """
    is_allowed, places, everyone = level.strain == 0, places.copy(), np.arange(len(places))
    for part in np.flatnonzero(~is_allowed[everyone, places]).tolist():
        room = places[part]
        if len(suited := np.flatnonzero(is_allowed[part, places] & is_allowed[:, room])):
            other = suited[level.distances[0, room, places[suited]].argmin()]
            places[[part, other]] = places[other], room
    holders, barred = np.argsort(places), np.flatnonzero(~is_allowed[everyone, places])
    holders[places[barred]] = -1
    for part in barred.tolist():
        _make_way(is_allowed, holders, part)
    return np.argsort(holders)


class Merger:
    """One step of coarsening: makes the level of half the size, and maps its layouts back to the fine one."""

    def __init__(self, fine: Level, rng: np.random.Generator) -> None:
        size = self._size = len(fine.kinds)
        parts = self._parts = _paired(_closeness(fine, rng))
        rooms = self._rooms = _paired(-both_ways(fine.distances))
        self.coarse_room = np.empty(size, np.int64)
        self.coarse_room[rooms] = np.arange(len(rooms))[:, None]
        flows, distances = _merged(fine.flows, parts, parts), _merged(fine.distances, rooms, rooms) / 4
        for table in (*flows, *distances):
            np.fill_diagonal(table, 0)
        placing = placing_with_rules(fine)
        placing = _merged(placing, parts, rooms, np.minimum) if placing.size else placing
        kinds = np.unique(np.sort(fine.kinds[parts]) @ (size + 1, 1), return_inverse=True)[1]
        self.coarse = _level_of(flows, distances, placing, _NO_STRAIN, kinds)

    def unmerged(self, coarse_places: Array) -> Array:
        parts, rooms = self._parts.ravel(), self._rooms[coarse_places].ravel()
        # The odd part and the odd room are listed twice.
        once = np.intersect1d(np.unique(parts, return_index=True)[1], np.unique(rooms, return_index=True)[1])
        places = np.full(self._size, -1)
        places[parts[once]] = rooms[once]
        places[places < 0] = np.setdiff1d(np.arange(len(places)), places)
        return places
