"""Annealing by zones: each part in turn draws a new zone from all zones at once (Gibbs sampling).

A zone may be overfull meanwhile, at a penalty. So no part waits for another to make room, and the layout
changes far faster than by swaps. One-way flows and distances count as the means of their two directions.
"""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.annealing.clusters import Clusters, coarsened
from roomswap.engine.annealing.levels import Level, both_ways, placing_with_rules
from roomswap.engine.compiling import inlined, kernel
from roomswap.engine.random_numbers import below, new_state
from roomswap.engine.vectors import aligned, fresh, lanes, load, pointer, spread, store

# A zone's number must fit into the lowest bits of a score. See `_least`.
MOST_ZONES = 1024
_DRAWS = 4096
# Gumbel noise. With it added to the scores, times the temperature, the zone of the least score is a draw from
# the Boltzmann distribution.
_NOISE = (
    np.random.default_rng(0)
    .permutation(np.log(-np.log((np.arange(_DRAWS) + 0.5) / _DRAWS)))
    .astype(np.float32)
)
# The first and last temperature of the coarsest level, and the final penalty for one part too many in a zone.
# The unit is a typical part's trips times the typical distance.
_HOT, _COLD, _CROWDING = 0.35, 0.015, 0.2
# A finer level is reheated until its travel has risen by the factor _THAW, and then cooled by _COOLING.
_THAW, _COOLING = 1.03, 3
_STAGES = 20
# A cluster has at most this share of a zone's rooms.
_LARGEST_CLUSTER = 0.4
# Each sweep adds this share of a zone's crowding penalty to its lasting price, a Lagrange multiplier.
_DRIFT = 0.003
# For converting work: a look is one partner scored for one zone. Drawing a part's zone has the overhead of
# _OVERHEAD more partners, and one sweep of a window takes as long as _LOOKS_IN_A_SWEEP looks.
_OVERHEAD, _LOOKS_IN_A_SWEEP = 14, 200_000


class _Tables(NamedTuple):
    """The flows of part i are `trips[starts[i]:starts[i + 1]]`. Rows over the zones are padded."""

    starts: Array
    partners: Array
    trips: Array
    sizes: Array
    distances: Array
    rents: Array  # Placement costs by part and zone. If there are none, one row of zeros serves all parts.
    noise: Array
    repulsion: float


@inlined
def _add_row(prices: Array, distances: Array, zone: int, factor: float) -> None:
    into, row = pointer(prices), pointer(distances[zone])
    times = spread(into, np.float32(factor))
    for at in range(0, len(prices), lanes(into)):
        store(into, at, load(into, at) + times * load(row, at))


@inlined
def _score(
    tables: _Tables, zones: Array, part: int, prices: Array, heat: float, luck: int, scores: Array
) -> None:
    width, distances, noise = len(scores), pointer(tables.distances), pointer(tables.noise)
    out, price, rent = (
        pointer(scores),
        pointer(prices),
        pointer(tables.rents[min(part, len(tables.rents) - 1)]),
    )
    partners, trips, zone_of = pointer(tables.partners), pointer(tables.trips), pointer(zones)
    step, hot, size = lanes(out), spread(out, np.float32(heat)), spread(out, tables.sizes[part])
    for at in range(0, width, step):
        store(out, at, size * load(price, at) + load(rent, at) + hot * load(noise, luck + at))
    for at in range(0, width, 4 * step):
        s0, s1, s2, s3 = (
            load(out, at),
            load(out, at + step),
            load(out, at + 2 * step),
            load(out, at + 3 * step),
        )
        for entry in range(tables.starts[part], tables.starts[part + 1]):
            row, times = zone_of[partners[entry]] * width + at, spread(out, trips[entry])
            s0, s1 = s0 + times * load(distances, row), s1 + times * load(distances, row + step)
            s2, s3 = (
                s2 + times * load(distances, row + 2 * step),
                s3 + times * load(distances, row + 3 * step),
            )
        for number, total in enumerate((s0, s1, s2, s3)):
            store(out, at + number * step, total)


@inlined
def _least(bits: Array) -> int:
    """The index of the least of some floats, given as their bits in int32.

    Each index replaces its float's lowest bits, so that one vectorised integer minimum finds it.
    """
    least = np.int32(2**31 - 1)
    for zone in range(len(bits)):
        ordered = np.int32(bits[zone] ^ (bits[zone] >> 31 & 0x7FFFFFFF))
        least = min(least, np.int32(ordered & -MOST_ZONES | zone))
    return int(least & (MOST_ZONES - 1))


@kernel
def _anneal(
    tables: _Tables,
    zones: Array,
    crowds: Array,
    heats: Array,
    crowding: float,
    rows: Array,
    bits: Array,
    random: Array,
    limit: Array,
) -> None:
    """Draw every part's zone once at each temperature in `heats`.

    `crowds` has each zone's parts less its rooms. `rows` holds the scores, the prices and the lasting prices,
    and `bits` is the row of scores viewed as int32.
    """
    scores, prices, lasting = rows[0], rows[1], rows[2]
    for heat in heats:
        if not fresh(pointer(limit)):
            break
        for zone in range(len(crowds)):
            lasting[zone] += _DRIFT * crowding * crowds[zone]
            prices[zone] = lasting[zone] + crowding * crowds[zone]
        for zone in range(len(crowds)):
            _add_row(prices, tables.distances, zone, -tables.repulsion * crowds[zone])
        for part in range(len(zones)):
            for change in (-tables.sizes[part], tables.sizes[part]):
                if change > 0:
                    _score(tables, zones, part, prices, heat, below(random, _DRAWS - len(scores)), scores)
                    zones[part] = _least(bits)
                crowds[zones[part]] += change
                prices[zones[part]] += change * crowding
                _add_row(prices, tables.distances, zones[part], -change * tables.repulsion)


def by_zone(table: Array, zone_of: Array, across: np.ufunc = np.add) -> Array:
    """Reduce a table with a row for each room to one with a row for each zone."""
    order = np.argsort(zone_of, kind="stable")
    return np.array(
        [across.reduce(table[rooms]) for rooms in np.split(order, np.bincount(zone_of).cumsum()[:-1])]
    )


def zone_distances(distances: Array, zone_of: Array) -> Array:
    """The mean distance between two different rooms, for each pair of zones and inside each zone."""
    sizes = np.bincount(zone_of)
    pairs = np.maximum(1, np.outer(sizes, sizes) - np.diag(sizes))
    return np.asarray(by_zone(by_zone(distances, zone_of).T, zone_of) / pairs)


def _padded(table: Array) -> Array:
    return aligned(np.pad(table, [(0, 0), (0, -table.shape[1] % 32)]), np.float32)


def _tables(clusters: Clusters, distances: Array, rents: Array) -> tuple[_Tables, float]:
    """The kernel's tables, and their unit of temperature."""
    (own, partners, trips, sizes), apart = clusters, np.abs(distances - distances.diagonal()).mean()
    unit = float(np.sqrt(np.bincount(own, trips**2, len(sizes))).mean() * apart) or 1.0
    # Trips pull all parts to one place. To offset that, a zone's excess repels as strongly as the mean flow
    # attracts.
    repulsion = float(np.abs(trips).sum() / sizes.sum() ** 2)
    flows = own.searchsorted(np.arange(len(sizes) + 1)), partners.astype(np.int16), trips
    return _Tables(*flows, sizes, _padded(distances), _padded(rents), _NOISE, repulsion), unit


class _Run:
    """The annealing of one level."""

    def __init__(
        self, tables: _Tables, unit: float, zones: Array, sizes: Array, random: Array, limit: Array
    ) -> None:
        self._tables, self._unit, self._zones, self._random, self._limit = tables, unit, zones, random, limit
        self._crowds = np.bincount(zones, tables.sizes, len(sizes)) - sizes
        self._rows = aligned(np.zeros((3, tables.distances.shape[1])), np.float32)
        self._rows[1, len(sizes) :] = np.inf
        # The first crowding penalty. It is lower for large zones, which can well hold a few parts too many.
        self._mild = min(_CROWDING, 0.5 * len(sizes) / len(zones))

    def _sweep(self, heats: Array, crowding: float) -> None:
        rows, unit = self._rows, self._unit
        bits, price = rows[0].view(np.int32), unit * crowding / float(np.mean(self._tables.sizes**2))
        _anneal(
            self._tables,
            self._zones,
            self._crowds,
            unit * heats,
            price,
            rows,
            bits,
            self._random,
            self._limit,
        )

    def _travel(self) -> float:
        """The cost of travel, beyond what it would be if all partners shared one zone."""
        (starts, partners, trips, _, distances, *_), zones = self._tables, self._zones
        own = zones.repeat(np.diff(starts))
        return float((np.abs(trips) * np.abs(distances[own, zones[partners]] - distances[own, own])).sum())

    def thaw(self) -> float:
        """Reheat until the layout begins to change, and return that temperature. No one value suits all."""
        frozen, heat = self._travel(), 2 * _COLD
        while heat < _HOT and self._travel() < _THAW * frozen:
            heat *= 1.1
            self._sweep(np.full(10, heat), self._mild)
        return heat

    def cool(self, hot: float, cold: float, work: float) -> None:
        tables = self._tables
        looks = (len(tables.partners) + _OVERHEAD * len(self._zones)) * tables.distances.shape[1]
        heats = np.geomspace(hot, cold, 2 + int(work * _LOOKS_IN_A_SWEEP / looks))
        for some, crowding in zip(
            np.array_split(heats, _STAGES), np.geomspace(self._mild, _CROWDING, _STAGES), strict=True
        ):
            self._sweep(some, crowding)

    def even_out(self, heat: float) -> None:
        """Raise the crowding penalty until no zone is overfull, so the parts that lose least move out."""
        for crowding in np.geomspace(_CROWDING, 100 * _CROWDING, 50):
            if self._crowds.any():
                self._sweep(np.full(10, heat), crowding)


class Zones:
    def __init__(self, level: Level, zone_of: Array) -> None:
        self.zone_of, self._sizes = zone_of, np.bincount(zone_of)
        self._distances = zone_distances(both_ways(level.distances) / len(level.distances), zone_of)
        self._parts, placing = Clusters.of(both_ways(level.flows)), placing_with_rules(level)
        self._rents = by_zone(placing.T, zone_of, np.minimum).T if placing.size else None

    def _levels(self, scales: list[tuple[Array, Clusters]]) -> list[tuple[_Tables, float]]:
        rents = np.zeros((1, len(self._sizes))) if self._rents is None else self._rents
        levels = [_tables(self._parts, self._distances, rents)]
        for cluster_of, clusters in scales:
            rents = rents if self._rents is None else by_zone(rents, cluster_of)
            levels.append(_tables(clusters, self._distances, rents))
        return levels

    def _seated(self, zones: Array) -> Array:
        """Give each part a room in its zone. If the zone is full, use the nearest zone with a free room."""
        rooms = np.split(np.argsort(self.zone_of, kind="stable"), self._sizes.cumsum()[:-1])
        places, free, order = (
            np.empty(len(zones), np.int64),
            self._sizes.copy(),
            np.argsort(zones, kind="stable"),
        )
        is_extra = np.arange(len(zones)) - zones[order].searchsorted(zones[order]) >= free[zones[order]]
        for part in [*order[~is_extra].tolist(), *order[is_extra].tolist()]:
            if not free[zone := zones[part]]:
                zone = np.where(free, self._distances[zone], np.inf).argmin()
            free[zone] -= 1
            places[part] = rooms[zone][free[zone]]
        return places

    def layout(
        self, work: float, rng: np.random.Generator, limit: Array, *, by_clusters: bool = False
    ) -> Array:
        """Anneal a new layout, for `work` sweeps of a window. Within a zone, rooms are given arbitrarily.

        With `by_clusters`, large clusters of partners find their zones first, and then ever smaller ones.
        """
        scales = coarsened(self._parts, _LARGEST_CLUSTER * self._sizes.mean(), rng) if by_clusters else []
        levels, random = self._levels(scales), new_state(rng)
        (tables, unit), each = levels[-1], work / len(levels)
        zones = rng.permutation(self.zone_of)[: len(tables.sizes)]
        run = _Run(tables, unit, zones, self._sizes, random, limit)
        run.cool(_HOT, cold := _COLD, each)
        for (cluster_of, _), (tables, unit) in zip(scales[::-1], levels[-2::-1], strict=True):
            zones = zones[cluster_of]
            run = _Run(tables, unit, zones, self._sizes, random, limit)
            hot = run.thaw()
            run.cool(hot, cold := hot / _COOLING, each)
        run.even_out(cold)
        return self._seated(zones)


def load_kernel(level: Level, limit: Array) -> None:
    Zones(level, np.arange(len(level.kinds))).layout(0, np.random.default_rng(0), limit)
