"""A problem under a cap on moves, as changes to today's layout. A seat is a room with whoever has it today.

The cost is today's, plus what each move would add alone, plus a correction for each two moves.
"""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.model import Model
from roomswap.model.ways import ways


class Seats(NamedTuple):
    flows: Array  # [way, seat, seat]. See `ways`.
    distances: Array
    today: float  # The cost of today's layout.
    alone: Array  # [seat, room] is what that move adds if no other seat moves. Infinite where it is barred.
    # [k, seat, room] is a lower bound, 0 or less, on that move's half of its corrections with k other moves.
    corrections: Array
    is_empty: Array
    must_leave: Array  # The seats that break a rule today.
    must_enter: Array  # The rooms to which some other department is pinned.


def _corrections(flows: Array, distances: Array, cap: int) -> Array:
    """The table `Seats.corrections`. Each partner is assumed to move to wherever lowers the cost most."""
    n = flows.shape[1]
    bounds = np.zeros((max(1, cap), n, n))
    for seat in range(n if cap > 1 else 0):
        partners = np.flatnonzero(flows[:, seat].any(0))
        least = np.zeros((n, len(partners) + cap))
        for trips, distance in zip(flows[:, seat, partners], distances, strict=True):
            longer = distance - distance[seat]
            best = np.where(trips > 0, longer.min(1)[:, None], longer.max(1)[:, None])
            least[:, : len(partners)] += trips * (best - longer[:, partners])
        bounds[1:, seat] = np.sort(least)[:, : cap - 1].cumsum(1).T / 2
    return bounds


def _may_have(model: Model) -> Array:
    """Which department may have which room. The last row is for leaving a room empty."""
    rules = model.rules
    may_have = np.ones((model.parts.nobody + 1, model.room_count), bool)
    if rules.allowed is not None:
        may_have[:-1] = model.parts.summed(rules.allowed.astype(int)) > 0
    for part, room in rules.pins.items():
        may_have[:, room] &= np.arange(len(may_have)) == model.owners[part]
    return may_have


def seats_of(model: Model, cap: int) -> Seats:
    (flow, distance, placing), holders = model.terms, model.rules.holders_today
    parts, is_empty = np.argsort(model.places_of(model.today)), holders == model.parts.nobody
    A, B = flow[np.ix_(parts, parts)].astype(float), distance.astype(float)
    flows, distances = map(np.array, zip(*ways(A, B), strict=True))
    costs = A @ B.T + A.T @ B + (0 if placing is None else placing[parts].astype(float))
    alone, may_go = costs - costs.diagonal()[:, None], _may_have(model)[holders]
    may_stay, pinned = may_go.diagonal(), np.array(list(model.rules.pins.values()), np.int64)
    # A department gains nothing by moving among its own rooms.
    alone[~may_go | (holders[:, None] == holders)] = np.inf
    alone[is_empty] = alone[pinned[may_stay[pinned]]] = np.inf
    return Seats(
        flows,
        distances,
        float(model.cost(model.today)),
        alone,
        _corrections(flows, distances, cap),
        is_empty,
        np.flatnonzero(~may_stay & ~is_empty),
        pinned[~may_stay[pinned]],
    )
