"""Simulated annealing inside a window: a few dozen rooms, with everyone else standing still.

The window has its own small table T, so a gain costs O(1) and a swap one outer product, as in the paper.
"""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.annealing.levels import Level
from roomswap.engine.compiling import helper, inlined, kernel
from roomswap.engine.random_numbers import below, uniform
from roomswap.engine.vectors import above, aligned, fresh, lanes, load, lowest_bit, pointer, spread, store

# The rooms in a window. A 64-bit mask must have a bit for each.
WINDOW = 64
_DRAWS = 2048
# Exponential variates for the Metropolis test: a loss is accepted if it is below the temperature times one of
# them. Reading them from a table is quicker than drawing them.
_LUCK = np.random.default_rng(0).permutation(-np.log((np.arange(_DRAWS, dtype=np.float32) + 0.5) / _DRAWS))
# The unit of temperature is the mean, over a window's parts, of each part's k-th smallest non-zero change in
# cost by a swap. This is k.
_EASY = 6
# This share of the windows has two centres, so that parts can cross the building.
_IN_TWO_PLACES = 0.7
# Under a cap, this share of the windows is centred on a part that has moved, since a better move is possible
# only once a worse one is undone.
_AT_A_MOVER = 0.5


class Window(NamedTuple):
    """One thread's workspace. Parts and rooms are numbered within the window: part x begins in room x."""

    parts: Array
    rooms: Array
    seats: Array  # The room of each part.
    kinds: Array
    strain: Array
    T: Array
    flows: Array  # [term, x] is column x of that term's flows.
    distances: Array
    P: Array
    Q: Array
    seen: Array  # A row for each part of the level, with its distances to these rooms.
    is_seen: Array  # Which of those rows are filled.
    holders: Array  # The part in each room of the level.
    factors: Array
    least: Array
    luck: Array


def new_window(level: Level) -> Window:
    terms, n = len(level.flows), len(level.kinds)
    size = min(WINDOW, n)
    width = -(-size // 32) * 32
    tables = aligned(np.zeros((3 + 2 * terms, size, width)), np.float32)
    parts, rooms, seats, kinds = np.zeros((4, size), np.int64)
    return Window(
        parts,
        rooms,
        seats,
        kinds,
        strain=np.zeros((size, size), np.int32),
        T=tables[0],
        flows=tables[3 : 3 + terms],
        distances=tables[3 + terms :],
        P=tables[1],
        Q=tables[2],
        seen=aligned(np.zeros((n, width), np.float32), np.float32),
        is_seen=np.zeros(n, np.int64),
        holders=np.zeros(n, np.int64),
        factors=np.zeros(width, np.float32),
        least=np.zeros(size, np.float32),
        luck=_LUCK,
    )


@helper
def _keep_least(window: Window, count: int, most: int, value: float, label: int) -> int:
    """Insert a value into the sorted list `least`, and its label into `seats`, keeping the `most` smallest.

    `count` is the list's length. Returns its new length.
    """
    least, labels, place = pointer(window.least), pointer(window.seats), min(count, most - 1)
    while place and least[place - 1] > value:
        least[place], labels[place] = least[place - 1], labels[place - 1]
        place -= 1
    least[place], labels[place] = value, label
    return min(count + 1, most)


@inlined
def _rent(level: Level, part: int, room: int, price: float) -> float:
    rent = level.placing[part, room] if level.placing.size else 0.0
    return float(rent + price * (level.strain[part, room] > 0) if price else rent)


@helper
def _longed_for(level: Level, places: Array, part: int, price: float, random: Array) -> int:
    """Draw a room that attracts the part, or −1 if none does.

    It is a partner's room, weighted by flow × distance, or the room where the part's placement costs least.
    """
    flows, distances = level.flows[below(random, len(level.flows)), part], level.distances[0, places[part]]
    room, total = -1, 0.0
    for k in range(len(places)):
        if flows[k]:
            pull = abs(flows[k] * distances[places[k]])
            total += pull
            room = places[k] if uniform(random) * total <= pull else room
    if level.placing.size or price:
        own, cheapest = _rent(level, part, places[part], price), places[part]
        pull = 0.0
        for other in range(len(places)):
            if own - _rent(level, part, other, price) > pull:
                cheapest, pull = other, own - _rent(level, part, other, price)
        room = cheapest if uniform(random) * (total + pull) < pull else room
    return room


@inlined
def _mover(level: Level, places: Array, random: Array) -> int:
    """A random part that is away from today's room, or any part if n draws find none."""
    part = 0
    for _ in range(len(places)):
        part = below(random, len(places))
        if level.strain[part, places[part]] > 0:
            break
    return part


@helper
def _choose_rooms(level: Level, places: Array, window: Window, price: float, random: Array) -> None:
    """Choose the window's rooms: those nearest to a random part, and often to a second centre as well."""
    n, size, first, second = len(places), len(window.rooms), 0, -1
    for _ in range(20):
        part = _mover(level, places, random) if price and uniform(random) < _AT_A_MOVER else below(random, n)
        first, second = places[part], _longed_for(level, places, part, price, random)
        if second >= 0:
            break
    if uniform(random) > _IN_TWO_PLACES:
        second = first
    elif second < 0 or uniform(random) < 0.1:
        second = below(random, n)
    count, begin = 0, below(random, n)
    for k in range(begin, begin + n):
        room = k - n * (k >= n)
        distance = min(level.distances[0, first, room], level.distances[0, second, room])
        if count < size or distance < window.least[size - 1]:
            count = _keep_least(window, count, size, distance, room)
    for x in range(size):
        window.rooms[x] = window.seats[x]
        window.parts[x] = window.holders[window.rooms[x]]


@helper
def _add_term(level: Level, places: Array, window: Window, term: int) -> None:
    size, width, rooms = len(window.rooms), window.T.shape[1], pointer(window.rooms)
    T, seen, is_seen = pointer(window.T), pointer(window.seen), pointer(window.is_seen)
    partners, step = pointer(level.partners), lanes(T)
    for other in range(len(places)):
        is_seen[other] = 0
    for x in range(size):
        flows = pointer(level.flows[term, window.parts[x]])
        entries = range(level.starts[term, window.parts[x]], level.starts[term, window.parts[x] + 1])
        for entry in entries:
            k = np.int64(partners[entry])
            if not is_seen[k]:
                # Gains depend only on differences of distances. These are smaller, so less is lost to
                # rounding.
                distances, is_seen[k] = pointer(level.distances[term, places[k]]), 1
                for y in range(size):
                    seen[k * width + y] = distances[rooms[0]] - distances[rooms[y]]
        for y in range(0, width, 4 * step):
            at = x * width + y
            t0, t1, t2, t3 = load(T, at), load(T, at + step), load(T, at + 2 * step), load(T, at + 3 * step)
            for entry in entries:
                k = np.int64(partners[entry])
                row, factor = k * width + y, spread(T, flows[k])
                t0, t1 = t0 - factor * load(seen, row), t1 - factor * load(seen, row + step)
                t2, t3 = t2 - factor * load(seen, row + 2 * step), t3 - factor * load(seen, row + 3 * step)
            for number, total in enumerate((t0, t1, t2, t3)):
                store(T, at + number * step, total)
        for y in range(size):
            window.flows[term, y, x] = flows[window.parts[y]]
            window.distances[term, x, y] = level.distances[term, rooms[x], rooms[y]]


@helper
def _fill(level: Level, places: Array, window: Window, price: float) -> None:
    terms, size = len(level.flows), len(window.rooms)
    for x in range(size):
        part = window.parts[x]
        window.kinds[x] = level.kinds[part]
        for y in range(size):
            window.T[x, y] = _rent(level, part, window.rooms[y], price)
            window.strain[x, y] = level.strain[part, window.rooms[y]] if level.strain.size else 0
    for term in range(terms):
        _add_term(level, places, window, term)
    for x in range(size):
        for y in range(size):
            window.P[x, y] = window.flows[0, x, y] + window.flows[0, y, x]
            window.Q[x, y] = (window.distances[0, x, y] + window.distances[0, y, x]) * terms / 2


@helper
def _unit_of_heat(window: Window) -> float:
    T, size, total = window.T, len(window.rooms), 0.0
    most = min(_EASY, size)
    for i in range(size):
        count = 0
        for j in range(size):
            loss = abs(T[i, j] + T[j, i] - T[i, i] - T[j, j] + window.P[i, j] * window.Q[i, j])
            if (
                loss
                and window.kinds[i] != window.kinds[j]
                and (count < most or loss < window.least[most - 1])
            ):
                count = _keep_least(window, count, most, loss, j)
        total += window.least[count - 1] if count else 0
    return total / size


@inlined
def _swap(window: Window, i: int, j: int) -> None:
    """Swap parts i and j, and correct T −= a ⊗ b in the rows where a is not 0."""
    size, width, seats = len(window.rooms), window.T.shape[1], pointer(window.seats)
    T, flows, distances = pointer(window.T), pointer(window.flows), pointer(window.distances)
    a, step, zero = pointer(window.factors), lanes(T), spread(T, np.float32(0))
    for term in range(len(window.flows)):
        base = term * size
        left, entered = (base + seats[i]) * width, (base + seats[j]) * width
        busy = 0
        for x in range(0, width, step):
            factors = load(flows, (base + i) * width + x) - load(flows, (base + j) * width + x)
            store(a, x, factors)
            busy |= (above(factors, zero) | above(zero, factors)) << x
        for y in range(0, width, 4 * step):
            b0 = load(distances, left + y) - load(distances, entered + y)
            b1 = load(distances, left + y + step) - load(distances, entered + y + step)
            b2 = load(distances, left + y + 2 * step) - load(distances, entered + y + 2 * step)
            b3 = load(distances, left + y + 3 * step) - load(distances, entered + y + 3 * step)
            rows = busy
            while rows:
                x = lowest_bit(rows)
                rows &= rows - 1
                at, factor = x * width + y, spread(T, a[x])
                store(T, at, load(T, at) - factor * b0)
                store(T, at + step, load(T, at + step) - factor * b1)
                store(T, at + 2 * step, load(T, at + 2 * step) - factor * b2)
                store(T, at + 3 * step, load(T, at + 3 * step) - factor * b3)
    seats[i], seats[j] = seats[j], seats[i]


@helper
def _sweep(window: Window, heat: float, spare: int, random: Array) -> int:
    """Try every swap once. Takes and returns the strain that is still spare."""
    size, width = len(window.rooms), window.T.shape[1]
    T, P, Q, strain = pointer(window.T), pointer(window.P), pointer(window.Q), pointer(window.strain)
    seats, kinds, luck = pointer(window.seats), pointer(window.kinds), pointer(window.luck)
    single = np.float32(heat)
    for i in range(size):
        drawn, a = below(random, _DRAWS - size), seats[i]
        for j in range(i):
            b = seats[j]
            own = T[i * width + a] + T[j * width + b]
            loss = T[i * width + b] + T[j * width + a] - own + P[i * width + j] * Q[a * width + b]
            if loss < single * luck[drawn + j] and kinds[i] != kinds[j]:
                added = (
                    strain[i * size + b] + strain[j * size + a] - strain[i * size + a] - strain[j * size + b]
                )
                if added <= spare:
                    _swap(window, i, j)
                    a, spare = b, spare - added
    return spare


@kernel
def anneal(
    level: Level,
    places: Array,
    window: Window,
    heats: Array,
    spare: int,
    price: float,
    random: Array,
    limit: Array,
) -> None:
    """Anneal one window for each row of `heats`, with a sweep at each temperature in that row.

    The strain may grow by `spare`, and each move costs `price`.
    """
    for part in range(len(places)):
        window.holders[places[part]] = part
    for row in range(len(heats)):
        if not fresh(pointer(limit)):
            break
        _choose_rooms(level, places, window, price, random)
        _fill(level, places, window, price)
        unit = _unit_of_heat(window)
        for x in range(len(window.rooms)):
            window.seats[x] = x
        for column in range(heats.shape[1] if unit else 0):
            spare = _sweep(window, unit * heats[row, column], spare, random)
        for x in range(len(window.rooms)):
            part, room = window.parts[x], window.rooms[window.seats[x]]
            places[part], window.holders[room] = room, part


@kernel
def loss_between(level: Level, before: Array, after: Array) -> float:
    total = 0.0
    for i in range(len(before)):
        if before[i] == after[i]:
            continue
        for term in range(len(level.flows)):
            # The other term holds the transposed distances, and rows are quicker to read than columns.
            turned = level.distances[len(level.flows) - 1 - term]
            old, new = pointer(turned[before[i]]), pointer(turned[after[i]])
            for entry in range(level.starts[term, i], level.starts[term, i + 1]):
                k = level.partners[entry]
                longer = float(new[after[k]]) - float(old[before[k]])
                # A flow between two parts that both move is met from both ends, so it counts half.
                total += level.flows[term, i, k] * longer * (1.0 if after[k] == before[k] else 0.5)
        if level.placing.size:
            total += float(level.placing[i, after[i]]) - float(level.placing[i, before[i]])
    return total
