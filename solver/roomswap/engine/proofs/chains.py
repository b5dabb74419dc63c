"""The tree for a cap on moves. It branches on who moves, and on whom that displaces.

Any layout is a set of chains of moves, in which each mover takes the next one's room. The last mover takes a
room that is empty today, or the room of the first (the head), which makes the chain a ring. A ring's head is
its lowest seat, and chains are ordered by their heads, so each layout is met once.
"""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper, inlined, kernel
from roomswap.engine.proofs.frontier import Explorer, Frame, Stack
from roomswap.engine.proofs.seats import Seats, seats_of
from roomswap.engine.vectors import fresh, pointer
from roomswap.model.model import Model

# A frame's state has the last chain's head, the seat that must move next or −1, whether the chain may become
# a ring, and the moves so far. A branch is that seat's room or, between chains, the next head.
_HEAD, _NEXT, _MAY_CLOSE, _COUNT, _MOVES = range(5)
_LEFT, _ENTERED = 1, 2


class Desk(NamedTuple):
    """One thread's tables for its latest sequence of moves. A move changes only its partners' rows."""

    moves: Array
    known: Array  # How many of `moves` the tables are up to date with.
    costs: Array  # [count] is the cost after that many moves.
    rows: Array  # [count, seat, room] is what one more move adds.
    sources: Array  # [count, seat] is the count at which the seat's row last changed: its index in `rows`.
    lowest: Array  # [count, seat, k] caches the row's minimum with corrections for k other moves, or is NaN.
    marks: Array  # Whether each room was left or entered.
    holes: Array
    least: Array


@inlined
def _add_move(seats: Seats, desk: Desk, count: int, seat: int, room: int) -> None:
    n, sources = len(seats.alone), pointer(desk.sources)
    desk.costs[count + 1] = desk.costs[count] + desk.rows[sources[count * n + seat], seat, room]
    for other in range(n):
        source = sources[count * n + other]
        for way in range(len(seats.flows)):
            trips = seats.flows[way, seat, other]
            if trips:
                before, after = pointer(desk.rows[source, other]), pointer(desk.rows[count + 1, other])
                old, new = pointer(seats.distances[way, seat]), pointer(seats.distances[way, room])
                source, staying = count + 1, new[other] - old[other]
                for k in range(n):
                    after[k] = before[k] + trips * (new[k] - old[k] - staying)
                for k in range(desk.lowest.shape[2]):
                    desk.lowest[source, other, k] = np.nan
        sources[(count + 1) * n + other] = source


@helper
def _follow(seats: Seats, desk: Desk, state: Array) -> None:
    """Update the tables and the marks to this frame's moves, reusing the first moves where they agree."""
    moves, count, same = state[_MOVES:], np.int64(state[_COUNT]), 0
    while same < 2 * min(count, desk.known[0]) and desk.moves[same] == moves[same]:
        same += 1
    for k in range(same // 2, count):
        desk.moves[2 * k], desk.moves[2 * k + 1], desk.known[0] = moves[2 * k], moves[2 * k + 1], k + 1
        _add_move(seats, desk, k, desk.moves[2 * k], desk.moves[2 * k + 1])
    for room in range(len(seats.alone)):
        desk.marks[room] = 0
    for k in range(count):
        desk.marks[moves[2 * k]] |= _LEFT
        desk.marks[moves[2 * k + 1]] |= _ENTERED


@inlined
def _moves_owed(seats: Seats, desk: Desk) -> int:
    """A lower bound on the further moves that the rules demand."""
    leaving = entering = 0
    for seat in seats.must_leave:
        leaving += not desk.marks[seat] & _LEFT
    for room in seats.must_enter:
        entering += not desk.marks[room] & _ENTERED
    return max(leaving, entering)


@inlined
def _fill_least(seats: Seats, desk: Desk, state: Array, others: int, later: int) -> int:
    """Fill `desk.least` with a lower bound on what each free seat's move adds, given `others` other moves.

    Returns the number of cells looked at, as a measure of work.
    """
    n, holes, looked = len(seats.alone), 0, 0
    for room in range(n):
        is_open = room == state[_HEAD] and state[_NEXT] >= 0 and state[_MAY_CLOSE]
        desk.holes[holes] = room
        holes += is_open or (seats.is_empty[room] and not desk.marks[room])
    has_empty = holes > (state[_NEXT] >= 0 and state[_MAY_CLOSE])
    for seat in range(n):
        source, least = desk.sources[state[_COUNT], seat], np.inf
        row, corrections = pointer(desk.rows[source, seat]), pointer(seats.corrections[others, seat])
        if not later or desk.marks[seat] or seat == state[_NEXT] or (seat < state[_HEAD] and not has_empty):
            pass
        elif later == 1:
            for k in range(holes):
                least = min(least, row[desk.holes[k]] + corrections[desk.holes[k]])
        elif not np.isnan(desk.lowest[source, seat, others]):
            least = desk.lowest[source, seat, others]
        else:
            looked += n
            for room in range(n):
                least = min(least, row[room] + corrections[room])
            desk.lowest[source, seat, others] = least
        desk.least[seat] = least
    return looked + n * holes


@inlined
def _most_saved(least: Array, count: int) -> float:
    """The sum of the negative values among the `count` smallest. Those `count` are set to 0 in `least`."""
    total = 0.0
    for _ in range(count):
        lowest = 0
        for seat in range(len(least)):
            lowest = seat if least[seat] < least[lowest] else lowest
        total, least[lowest] = total + min(0.0, least[lowest]), 0.0
    return total


@helper
def _branch(seats: Seats, desk: Desk, state: Array, bounds: Array, left: int) -> int:
    """Fill `bounds` with a lower bound for each branch. Returns the number of cells looked at."""
    n, head, mover, cost = len(bounds), state[_HEAD], state[_NEXT], desk.costs[state[_COUNT]]
    later, others = left - (mover >= 0), max(0, left - 1)
    looked = _fill_least(seats, desk, state, others, later)
    for k in range(n):
        bounds[k] = desk.least[k]
    after_one = _most_saved(desk.least, later - 1)
    after_none = after_one + _most_saved(desk.least, min(later, 1))
    if mover < 0:
        for seat in range(n):
            bounds[seat] += cost + after_one if seat > head else np.inf
        return looked
    row = pointer(desk.rows[desk.sources[state[_COUNT], mover], mover])
    corrections = pointer(seats.corrections[others, mover])
    for room in range(n):
        ends = state[_MAY_CLOSE] if room == head else seats.is_empty[room] and not desk.marks[room]
        bounds[room] = (
            cost + row[room] + corrections[room] + (after_none if ends else bounds[room] + after_one)
        )
    return looked


@inlined
def _step(seats: Seats, state: Array, branch: int) -> None:
    if state[_NEXT] < 0:
        state[_HEAD], state[_NEXT], state[_MAY_CLOSE] = branch, branch, 1
        return
    at = _MOVES + 2 * state[_COUNT]
    state[at], state[at + 1] = state[_NEXT], branch
    state[_COUNT] += 1
    state[_NEXT] = -1 if branch == state[_HEAD] or seats.is_empty[branch] else branch
    state[_MAY_CLOSE] &= branch > state[_HEAD]


@kernel
def _explore(seats: Seats, desk: Desk, stack: Stack, cutoff: float, work: int, limit: Array) -> bool:
    """Search depth first from the top frame. Returns True at a layout below the cutoff, left on top."""
    n, cap, height = len(seats.alone), len(desk.costs) - 1, stack.height
    while 0 < height[0] < len(stack.bounds) and work > 0 and fresh(pointer(limit)):
        parent, bounds, branch = stack.states[height[0] - 1], stack.bounds[height[0] - 1], 0
        for k in range(n):
            branch = k if bounds[k] < bounds[branch] else branch
        inherited, state, below = bounds[branch], stack.states[height[0]], stack.bounds[height[0]]
        if inherited >= cutoff:
            height[0] -= 1
            continue
        bounds[branch] = np.inf
        for k in range(len(state)):
            state[k] = parent[k]
        if inherited > -np.inf:
            _step(seats, state, branch)
        _follow(seats, desk, state)
        left, owed = cap - state[_COUNT], _moves_owed(seats, desk)
        work -= 20 * n
        if owed > left:
            continue
        work -= _branch(seats, desk, state, below, left)
        for k in range(n):
            below[k] = max(below[k], inherited)
        height[0] += 1
        if state[_NEXT] < 0 and not owed and desk.costs[state[_COUNT]] < cutoff:
            return True
    return False


class Chains:
    def __init__(self, model: Model) -> None:
        self._model, self._cap = model, model.rules.cap or 0
        self._seats = seats_of(model, self._cap)
        state, bounds = np.zeros(_MOVES + 2 * self._cap, np.int16), np.full(model.room_count, np.inf)
        state[[_HEAD, _NEXT]], bounds[0] = -1, -np.inf
        self.root = Frame(bounds, state)

    def _layout_of(self, state: Array) -> Array:
        seats, rooms = state[_MOVES:][: 2 * state[_COUNT]].reshape(-1, 2).T
        new_room = np.arange(self._model.room_count)
        new_room[seats] = rooms
        return np.asarray(new_room[self._model.today])

    def explorer(self) -> Explorer:
        n, counts = self._model.room_count, self._cap + 1
        moves, known, marks, holes = np.zeros((4, 2 * n + 8), np.int64)
        costs, rows = np.full(counts, self._seats.today), np.zeros((counts, n, n))
        rows[0] = self._seats.alone
        sources, lowest = np.zeros((counts, n), np.int64), np.full((counts, n, counts), np.nan)
        desk = Desk(moves, known, costs, rows, sources, lowest, marks, holes, np.zeros(n))

        def explore(stack: Stack, cutoff: float, work: int, limit: Array) -> Array | None:
            if _explore(self._seats, desk, stack, cutoff, work, limit):
                return self._layout_of(stack.states[stack.height[0] - 1])
            return None

        return explore
