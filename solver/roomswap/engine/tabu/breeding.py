"""The population's kernel: cross two layouts, improve the child by tabu search, and keep it if it is good."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper, kernel
from roomswap.engine.random_numbers import below, uniform
from roomswap.engine.tabu.bands import Bands
from roomswap.engine.tabu.swapping import improve
from roomswap.engine.vectors import fresh, pointer

# Some problems want many short runs and others a few long ones. Each of these lengths, in multiples of n,
# gets a share of the swaps that follows its recent success.
LENGTHS = (0.04, 0.25, 1.5, 6.0, 24.0)
_MEMORY = 0.998
# Each run draws its longest tabu tenure, log-uniformly between these multiples of n.
_TENURE = (0.125, 2.0)
# Rows of the record, which has a column for each length.
RUNS, SWAPS, WINS, _ODDS = range(4)


class Population(NamedTuple):
    layouts: Array
    costs: Array  # Infinite until a layout has had its first run.
    child: Array
    holder: Array  # The department in each of the child's rooms.
    record: Array
    by_rooms: bool  # Whether a crossover's region is measured by the distances, rather than by the flows.


def new_record(n: int) -> Array:
    """A record in which every length has done equally well."""
    swaps = n * (1 + 2 * np.array(LENGTHS))
    return np.array([np.ones_like(swaps), swaps, swaps / swaps.max(), np.zeros_like(swaps)])


@helper
def _move(bands: Bands, population: Population, who: int, room: int) -> int:
    """Swap a department of the child into a room. Returns the strain that this adds."""
    child, holder, strain = population.child, population.holder, bands.strain
    other, left = holder[room], child[who]
    child[who], child[other], holder[room], holder[left] = room, left, who, other
    if not strain.size:
        return 0
    added: int = strain[who, room] + strain[other, left] - strain[who, left] - strain[other, room]
    return added


@helper
def _put(bands: Bands, population: Population, who: int, room: int, spare: int) -> int:
    """Swap a department of the child into a room if the rules allow, trying a 3-cycle if need be.

    Takes and returns the strain that is still spare.
    """
    other, left = population.holder[room], population.child[who]
    added = _move(bands, population, who, room)
    if added > spare:
        added += _move(bands, population, other, below(bands.random, bands.n))
    if added <= spare:
        return spare - added
    _move(bands, population, other, left)
    _move(bands, population, who, left)
    return spare


@helper
def _apart(bands: Bands, population: Population, member: int) -> int:
    """The Hamming distance between a member and the child, with twins counted as equal."""
    count, kinds, holder = 0, pointer(bands.kinds), pointer(population.holder)
    for i in range(bands.n):
        count += kinds[holder[population.layouts[member, i]]] != kinds[i]
    return count


@helper
def _align(bands: Bands, layout: Array, holder: Array) -> None:
    """Exchange twins in a layout, so that as many as can be are in the rooms that `holder` gives them."""
    for i in range(bands.n):
        twin = holder[layout[i]]
        while twin != i and bands.kinds[twin] == bands.kinds[i]:
            layout[i], layout[twin] = layout[twin], layout[i]
            twin = holder[layout[i]]


@helper
def _note_holders(population: Population, layout: Array) -> None:
    for i in range(len(layout)):
        population.holder[layout[i]] = i


@helper
def _cross(bands: Bands, population: Population, mother: int) -> None:
    """Crossover: copy a region of another member into the child. Mutate it too if it stays near a parent."""
    n, random, size = bands.n, bands.random, len(population.costs)
    father = (mother + 1 + below(random, size - 1)) % size
    _align(bands, population.layouts[father], population.holder)
    near, centre = bands.Q if population.by_rooms else bands.P, below(random, n)
    x, y, z = near[centre, below(random, n)], near[centre, below(random, n)], near[centre, below(random, n)]
    radius = max(min(x, y), min(max(x, y), z))
    spare = bands.most_strain
    for i in range(len(bands.strain)):
        spare -= bands.strain[i, population.child[i]]
    # Under a cap, some departments must return to today's rooms before others can move.
    for i in range(len(bands.today)):
        if population.child[i] != bands.today[i] and uniform(random) < 0.3:
            spare = _put(bands, population, i, bands.today[i], spare)
    for i in range(n):
        room = population.layouts[father, i]
        distance = near[centre, room if population.by_rooms else i]
        if distance < radius or (distance == radius and uniform(random) < 0.5):
            spare = _put(bands, population, i, room, spare)
    if min(_apart(bands, population, mother), _apart(bands, population, father)) <= n // 10:
        for _ in range(2 + int(0.15 * n * (0.5 + uniform(random)))):
            spare = _put(bands, population, below(random, n), below(random, n), spare)


@helper
def _rival(bands: Bands, population: Population, cost: float, spacing: float) -> int:
    """The member that the child replaces, or −1: a worse one close to it, or else the worst of all."""
    costs, worst, close = population.costs, 0, -1
    for k in range(len(costs)):
        if costs[k] > costs[worst]:
            worst = k
    if cost > costs[worst]:
        return -1
    for k in range(len(costs)):
        if _apart(bands, population, k) < spacing:
            if costs[k] < cost:
                return -1
            if close < 0 or costs[k] > costs[close]:
                close = k
    return close if close >= 0 else worst


@helper
def _draw_length(record: Array, random: Array) -> int:
    top, total = 0.0, 0.0
    for k in range(len(LENGTHS)):
        top = max(top, (record[WINS, k] + 0.01) / record[SWAPS, k])
    for k in range(len(LENGTHS)):
        share = max(0.05, (record[WINS, k] / record[SWAPS, k] / top) ** 2)
        total += share * record[RUNS, k] / record[SWAPS, k]
        record[_ODDS, k] = total
    drawn, k = uniform(random) * total, 0
    while record[_ODDS, k] < drawn:
        k += 1
    return k


@helper
def _note(record: Array, kind: int, swaps: int, won: bool) -> None:
    for row in (RUNS, SWAPS, WINS):
        for k in range(len(LENGTHS)):
            record[row, k] *= _MEMORY
    record[RUNS, kind] += 1
    record[SWAPS, kind] += swaps
    record[WINS, kind] += won


@kernel
def breed(
    bands: Bands, population: Population, until: int, spacing: float, goal: float, limit: Array
) -> None:
    """Make children until the clock passes `until`. Members stay `spacing` departments apart."""
    n, random, size = bands.n, bands.random, len(population.costs)
    layouts, costs, child = population.layouts, population.costs, population.child
    raw = 0
    while bands.clock[0] < min(until, fresh(pointer(limit))):
        while raw < size and costs[raw] < float("inf"):
            raw += 1
        mother = raw if raw < size else below(random, size)
        for i in range(n):
            child[i] = layouts[mother, i]
        _note_holders(population, child)
        if raw == size:
            _cross(bands, population, mother)
        kind, began = _draw_length(population.record, random), bands.clock[0]
        tenure = n * _TENURE[0] * (_TENURE[1] / _TENURE[0]) ** uniform(random)
        # `improve` reaches the child by swaps from the tables' last layout. Aligning twins saves swaps.
        _note_holders(population, bands.places)
        _align(bands, child, population.holder)
        cost = improve(bands, child, 3 + int(n * LENGTHS[kind]), tenure, goal, limit)
        _note_holders(population, child)
        slot = raw if raw < size else _rival(bands, population, cost, spacing)
        if raw == size:
            _note(population.record, kind, bands.clock[0] - began, slot >= 0 and cost < costs[slot])
        if slot >= 0:
            costs[slot] = cost
            for i in range(n):
                layouts[slot, i] = child[i]
        if cost <= goal:
            break
