"""Search on a tour: reverse stretches of it (Lin and Kernighan), exchange stretches, and kick."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, is_symmetric, largest
from roomswap.engine.compiling import helper, kernel
from roomswap.engine.random_numbers import below, new_state, uniform
from roomswap.engine.supervisor import Job, Supervisor
from roomswap.engine.vectors import fresh, pointer
from roomswap.model.model import Model

_NEIGHBOURS = 24
_BREADTH = 5
_DEPTH = 12
_LONGEST_KICK = 50


class Tour(NamedTuple):
    distance: Array
    near: Array  # Each room's nearest neighbours, the nearest first.
    symmetric: bool
    tolerance: float
    order: Array  # Rooms in the order of their visits.
    position: Array
    kept: Array  # The order that the next kick starts from.
    best: Array
    lengths: Array  # The lengths of `kept` and of `best`.
    pending: Array  # A stack of rooms to look at. The last item is the stack's height.
    queued: Array
    flips: Array
    clock: Array  # Moves made.
    random: Array


@helper
def _beside(tour: Tour, room: int, step: int) -> int:
    n, k = len(tour.order), tour.position[room] + step
    return int(tour.order[k + n * (k < 0) - n * (k >= n)])


@helper
def _wake(tour: Tour, room: int) -> None:
    if not tour.queued[room]:
        tour.queued[room], tour.pending[tour.pending[-1]] = True, room
        tour.pending[-1] += 1


@helper
def _reverse(tour: Tour, start: int, count: int) -> None:
    n, order, position = len(tour.order), pointer(tour.order), pointer(tour.position)
    i, j = start % n, (start + count - 1) % n
    for _ in range(count // 2):
        order[i], order[j] = order[j], order[i]
        position[order[i]], position[order[j]] = i, j
        i, j = i + 1 if i + 1 < n else 0, j - 1 if j else n - 1


@helper
def _flip(tour: Tour, a: int, b: int, c: int, d: int) -> None:
    """Replace the legs a–b and c–d, which point the same way, with a–c and b–d."""
    n = len(tour.order)
    first, last = (b, c) if _beside(tour, a, 1) == b else (a, d)
    count = (tour.position[last] - tour.position[first]) % n + 1
    if 2 * count <= n:
        _reverse(tour, tour.position[first], count)
    else:
        _reverse(tour, tour.position[last] + 1, n - count)


@helper
def _chain(tour: Tour, home: int, loose: int, choice: int) -> float:
    """One Lin–Kernighan move: cut the leg home–loose, and chain flips while they may still gain.

    The flips after the best tour of the chain are undone. Returns that tour's gain.
    """
    D, flips = tour.distance, tour.flips
    credit, best, kept, depth = D[home, loose], 0.0, 0, 0
    while depth < _DEPTH:
        back = -1 if _beside(tour, home, 1) == loose else 1
        top, joined, freed = -np.inf, -1, -1
        for k in range(0 if depth else choice, min(_BREADTH if depth else choice + 1, tour.near.shape[1])):
            c = tour.near[loose, k]
            if D[loose, c] >= credit - best:
                break
            d = _beside(tour, c, back)
            barred = c == home or d == loose
            for old in range(depth):
                barred |= (flips[old, 0] == c and flips[old, 2] == d) or (
                    flips[old, 0] == d and flips[old, 2] == c
                )
            if not barred and D[c, d] - D[loose, c] > top:
                top, joined, freed = D[c, d] - D[loose, c], c, d
        if joined < 0:
            break
        _flip(tour, home, loose, freed, joined)
        flips[depth, 0], flips[depth, 1], flips[depth, 2] = loose, freed, joined
        credit, loose, depth = credit + top, freed, depth + 1
        if credit - D[home, loose] > best + tour.tolerance:
            best, kept = credit - D[home, loose], depth
    for k in range(depth - 1, kept - 1, -1):
        _flip(tour, home, flips[k, 1], flips[k, 0], flips[k, 2])
    for k in range(3 * kept):
        _wake(tour, flips[k // 3, k % 3])
    return best


@helper
def _exchange(tour: Tour, a: int) -> float:
    """Exchange the stretch after a with the next one, if that gains. Nothing is reversed."""
    D, n, b, base = tour.distance, len(tour.order), _beside(tour, a, 1), tour.position[a]
    for d in tour.near[a]:
        if D[a, d] >= D[a, b]:
            break
        c, middle = _beside(tour, d, -1), (tour.position[d] - base) % n
        credit = D[a, b] - D[a, d] + D[c, d]
        for f in tour.near[c]:
            if D[c, f] >= credit:
                break
            e, end = _beside(tour, f, -1), (tour.position[f] - base - 1) % n + 1
            gain = credit - D[c, f] + D[e, f] - D[e, b]
            if end > middle and gain > tour.tolerance:
                _reverse(tour, base + 1, middle - 1)
                _reverse(tour, base + middle, end - middle)
                _reverse(tour, base + 1, end - 1)
                for room in (b, c, d, e, f):
                    _wake(tour, room)
                return float(gain)
    return 0.0


@helper
def _descend(tour: Tour, limit: Array) -> None:
    while tour.pending[-1] and tour.clock[0] < fresh(pointer(limit)):
        tour.pending[-1] -= 1
        room = tour.pending[tour.pending[-1]]
        tour.queued[room] = False
        gain = _exchange(tour, room)
        for k in range(2 * _BREADTH * tour.symmetric):
            if gain == 0:
                gain = _chain(tour, room, _beside(tour, room, 1 - 2 * (k & 1)), k >> 1)
        if gain:
            tour.clock[0] += 1
            _wake(tour, room)


@helper
def _kick(tour: Tour) -> None:
    """Put three neighbouring stretches in the opposite order: a double bridge."""
    n, random = len(tour.order), tour.random
    start, total = below(random, n), 0
    longest = (n - 1) // 3 if uniform(random) < 0.1 else min(_LONGEST_KICK, (n - 1) // 3)
    for _ in range(3):
        count = 1 + below(random, longest)
        for k in (-1, 0, count - 1, count):
            _wake(tour, tour.order[(start + total + k) % n])
        _reverse(tour, start + total, count)
        total += count
    _reverse(tour, start, total)
    tour.clock[0] += 1


@kernel
def _wander(tour: Tour, until: int, heat: float, goal: float, limit: Array) -> None:
    """Descend and kick until the clock passes `until`, accepting tours longer by up to `heat` mean legs."""
    n, order, lengths = len(tour.order), pointer(tour.order), tour.lengths
    while tour.clock[0] < min(until, fresh(pointer(limit))) and lengths[1] > goal:
        if not tour.pending[-1]:
            _kick(tour)
        _descend(tour, limit)
        length = tour.distance[order[n - 1], order[0]]
        for k in range(1, n):
            length += tour.distance[order[k - 1], order[k]]
        if length < lengths[1] - tour.tolerance:
            lengths[1] = length
            for k in range(n):
                tour.best[k] = order[k]
        if length <= lengths[0] + heat * uniform(tour.random) * abs(lengths[1]) / n:
            lengths[0] = length
            for k in range(n):
                tour.kept[k] = order[k]
        else:
            for k in range(n):
                order[k] = tour.kept[k]
                tour.position[order[k]] = k


def _nearest(distance: Array) -> Array:
    others = np.where(np.eye(len(distance), dtype=bool), np.inf, distance)
    count = min(_NEIGHBOURS, len(distance) - 1)
    near = np.argpartition(others, count - 1)[:, :count]
    return np.take_along_axis(near, np.take_along_axis(others, near, 1).argsort(kind="stable"), 1)


def _with_a_gap(distance: Array, first: int | None, last: int | None) -> Array:
    """The distances with a dummy room added, which closes an open walk into a tour at no extra length."""
    far, closed = 2 * len(distance) * largest(distance) + 1, np.pad(distance, (0, 1))
    ends = [room for room in (first, last) if room is not None]
    if ends and is_symmetric(distance):
        # With only one end fixed, its leg of −far cancels the leg of +far to the free end.
        closed[-1, :-1] = far
        closed[-1, ends] = 0 if len(ends) == 2 else -far
        closed[:, -1] = closed[-1]
        return closed
    for legs, room in ((closed[-1, :-1], first), (closed[:-1, -1], last)):
        if room is not None:
            legs[:], legs[room] = far, 0
    return closed


def _layout_of(order: Array, model: Model) -> Array:
    """The layout that visits the rooms in this order, rotated or reversed so that it keeps the pins."""
    stops, pins, n = model.tour, model.rules.pins, model.room_count
    assert stops is not None
    if model.is_open_walk:
        walk = np.roll(order, -order.argmax())[1:]
        return walk if all(walk[stop] == room for stop, room in pins.items()) else walk[::-1]
    for stop, room in pins.items():
        order = np.roll(order, (stops.tolist().index(stop) - order.tolist().index(room)) % n)
    return order[np.argsort(stops)]


def prepare(model: Model, supervisor: Supervisor, rngs: Sequence[np.random.Generator]) -> list[Job]:
    stops, pins = model.tour, model.rules.pins
    assert stops is not None
    distance = model.distance.astype(np.float64) * float(model.flow[stops[0], stops[1]])
    start = supervisor.start[stops]
    if model.is_open_walk:
        distance = _with_a_gap(distance, pins.get(0), pins.get(len(stops) - 1))
        start = np.append(start, len(stops))
    n, near, symmetric = len(start), _nearest(distance), is_symmetric(distance)
    tolerance = largest(distance) * n * 2.0**-50

    def begun(order: Array, rng: np.random.Generator) -> Tour:
        return Tour(
            distance,
            near,
            symmetric,
            tolerance,
            order=order.copy(),
            position=np.argsort(order),
            kept=order.copy(),
            best=order.copy(),
            lengths=np.full(16, np.inf),
            pending=np.append(rng.permutation(n), n),
            queued=np.ones(n, bool),
            flips=np.zeros((_DEPTH, 3), np.int64),
            clock=np.zeros(16, np.int64),
            random=new_state(rng),
        )

    with supervisor.loading():
        _wander(begun(start, np.random.default_rng(0)), 0, 0.0, 0.0, supervisor.limits[0])

    def work(worker: int, rng: np.random.Generator) -> None:
        tour, goal, length, end = begun(start, rng), supervisor.goal + tolerance, 50 * n, 0
        while supervisor.should_go_on(worker, moves := int(tour.clock[0])):
            if moves >= end:
                # Each round is twice as long as the last. Its temperature starts high enough to shake the
                # whole tour, and falls to 0.
                length, end = 2 * length, moves + 2 * length
            _wander(tour, moves + 2000, 2.0 * ((end - moves) / length) ** 2, goal, supervisor.limits[worker])
            layout = _layout_of(tour.best, model)
            supervisor.report(
                worker, int(tour.clock[0]), tour.lengths[1], layout, reached=tour.lengths[1] <= goal
            )

    return [partial(work, *worker) for worker in enumerate(rngs)]
