"""Iterated local search on a row, as kernels. A move takes one machine past its neighbours, one at a time.

A machine's balance is its trips to machines on its left, less those to machines on its right. With the
balances kept up to date, the change in cost from passing one neighbour takes O(1).
"""

import math
from typing import NamedTuple

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper, kernel
from roomswap.engine.random_numbers import below
from roomswap.sites.rows import Row

_MOST_KICKED = 6


class Order(NamedTuple):
    """An order of the row. `machines` runs from left to right.

    `starts` and `balances` are indexed by machine. `cost` is an array of one item, so kernels can change it.
    """

    machines: Array
    starts: Array
    balances: Array
    cost: Array


@helper
def _copy(source: Order, target: Order) -> None:
    target.cost[0] = source.cost[0]
    for k in range(len(source.machines)):
        target.machines[k], target.starts[k] = source.machines[k], source.starts[k]
        target.balances[k] = source.balances[k]


@helper
def _to_doors(row: Row, machine: int, start: float) -> float:
    cost = 0.0
    for door in range(len(row.doors)):
        along, aside = (
            abs(start + (row.pitches[machine] - row.gap) / 2 - row.doors[door, 0]),
            row.doors[door, 1],
        )
        cost += row.door_trips[machine, door] * (
            math.hypot(along, aside) if row.is_straight else along + aside
        )
    return cost


@helper
def _change_of_passing(
    row: Row, order: Order, machine: int, other: int, way: int, balance: float, start: float
) -> float:
    """The change in cost when `machine` passes its neighbour `other`, going right (`way` 1) or left (-1).

    `balance` and `start` are the machine's, just before it passes.
    """
    trips, pitch, other_pitch = row.trips[machine, other], row.pitches[machine], row.pitches[other]
    change = other_pitch * (way * balance + trips) - pitch * (way * order.balances[other] - trips)
    if len(row.doors):
        change += _to_doors(row, machine, start + way * other_pitch) - _to_doors(row, machine, start)
        change += _to_doors(row, other, order.starts[other] - way * pitch) - _to_doors(
            row, other, order.starts[other]
        )
    return float(change)


@helper
def _shift(row: Row, order: Order, place: int, target: int) -> None:
    machine, way = order.machines[place], 1 if target > place else -1
    for k in range(place, target, way):
        other = order.machines[k + way]
        order.cost[0] += _change_of_passing(
            row, order, machine, other, way, order.balances[machine], order.starts[machine]
        )
        order.machines[k], order.machines[k + way] = other, machine
        order.balances[machine] += 2 * way * row.trips[machine, other]
        order.balances[other] -= 2 * way * row.trips[machine, other]
        order.starts[machine] += way * row.pitches[other]
        order.starts[other] -= way * row.pitches[machine]


@helper
def _best_place(row: Row, order: Order, place: int, rounding: float) -> int:
    machine, best, least = order.machines[place], place, -rounding
    for way in range(-1, 2, 2):
        balance, start, change = order.balances[machine], order.starts[machine], 0.0
        for k in range(place + way, len(order.machines) if way > 0 else -1, way):
            other = order.machines[k]
            change += _change_of_passing(row, order, machine, other, way, balance, start)
            balance, start = balance + 2 * way * row.trips[machine, other], start + way * row.pitches[other]
            if change < least:
                best, least = k, change
    return best


@helper
def _descend(row: Row, order: Order, rounding: float) -> None:
    count, place, unmoved = len(order.machines), 0, 0
    while unmoved < count:
        target = _best_place(row, order, place, rounding)
        unmoved = unmoved + 1 if target == place else 0
        _shift(row, order, place, target)
        place = (place + 1) % count


@kernel
def improve(row: Row, best: Order, tried: Order, random: Array, kicks: int, rounding: float) -> None:
    """Improve `best` in place: kick a copy at random, descend, and keep the result if it is no worse."""
    count = len(best.machines)
    _descend(row, best, rounding)
    for _ in range(kicks):
        _copy(best, tried)
        for _ in range(2 + below(random, _MOST_KICKED + count // 8)):
            _shift(row, tried, below(random, count), below(random, count))
        _descend(row, tried, rounding)
        if tried.cost[0] <= best.cost[0] + rounding:
            _copy(tried, best)
