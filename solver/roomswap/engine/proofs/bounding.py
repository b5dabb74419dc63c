"""Lower bounds on the cost of every completion of a partial layout."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, is_symmetric
from roomswap.engine.compiling import helper, inlined
from roomswap.engine.proofs import convex
from roomswap.engine.proofs.algebra import add_product, new_tables
from roomswap.engine.proofs.convex import Relaxation
from roomswap.engine.proofs.matching import Matching, cheapest
from roomswap.engine.vectors import pointer
from roomswap.model.model import Model
from roomswap.model.ways import evened

# The convex bound takes at most _MOST_STEPS Frank–Wolfe steps. With up to _SMALL parts left, it ends after
# _FEWEST_STEPS once it clearly cannot reach the cutoff. With more it goes on, since it may well be the bound
# that is reported.
_FEWEST_STEPS, _MOST_STEPS, _SMALL = 10, 80, 22


class Costs(NamedTuple):
    parts: int
    A: Array
    B: Array
    L: Array
    is_symmetric: bool
    flow_order: Array  # Each row's columns, from the least flow up.
    distance_order: Array  # Each row's columns, from the greatest distance down.
    owners: Array  # The department of each part.
    holders: Array  # The department in each room today. Empty unless moves are capped.
    may_stay: Array  # For each room, whether the rules let its holder keep it.
    most_moves: int


class Rest(NamedTuple):
    """The subproblem of the parts and rooms that are still free. Its tables go by position in `free`."""

    free: Array  # The parts and the rooms that are left.
    prospects: Array  # A lower bound on the cost if a given part takes a given room.
    placed: Array
    is_taken: Array
    homeless: Array  # For each department, its unplaced parts minus its rooms of today that are still free.
    linear: Array  # Each part's cost in each room: placement, plus trips to and from the placed parts.
    left: Array
    right: Array
    costs: Array
    fixed: Array  # The cost of the placed parts alone.
    work: Array  # Roughly the nanoseconds that the bounds have taken, estimated without a clock.


def costs_of(model: Model) -> Costs:
    flow, distance, placement = model.terms
    (A, B), n = evened(flow, distance), len(flow)
    rules, m = model.rules, model.part_count
    may_be = True if rules.allowed is None else rules.allowed
    return Costs(
        m,
        A,
        B,
        np.zeros((n, n)) if placement is None else placement.astype(float),
        is_symmetric(A) and is_symmetric(B),
        A.argsort().astype(np.int16),
        (-B).argsort().astype(np.int16),
        model.owners,
        np.zeros(0, np.int64) if rules.cap is None else rules.holders_today,
        np.asarray((may_be & ~rules.away()).any(0)),
        m if rules.cap is None else rules.cap,
    )


def new_rest(n: int) -> Rest:
    prospects, linear, left, right, costs = new_tables(5, n)
    placed, is_taken, homeless, work = np.zeros((4, n + 9), np.int64)
    return Rest(
        np.zeros((2, n), np.int64),
        prospects,
        placed,
        is_taken,
        homeless,
        linear,
        left,
        right,
        costs,
        np.zeros(8),
        work,
    )


@inlined
def list_free(places: Array, rest: Rest) -> int:
    """List the free parts, free rooms and placed parts in `rest`. Returns how many parts are free."""
    n, size, rooms, is_taken = len(places), 0, 0, pointer(rest.is_taken)
    for room in range(n):
        is_taken[room] = 0
    for part in range(n):
        if places[part] < 0:
            rest.free[0, size], size = part, size + 1
        else:
            rest.placed[part - size], is_taken[places[part]] = part, 1
    for room in range(n):
        if not is_taken[room]:
            rest.free[1, rooms], rooms = room, rooms + 1
    return size


@helper
def _least_moves(costs: Costs, places: Array, rest: Rest) -> int:
    """A lower bound on the moves: those made so far, plus the parts with no room of today left to them."""
    moves, homeless = 0, rest.homeless
    for owner in range(len(homeless)):
        homeless[owner] = 0
    for i in range(costs.parts):
        if places[i] < 0:
            homeless[costs.owners[i]] += 1
        else:
            moves += costs.holders[places[i]] != costs.owners[i]
    for room in range(len(places)):
        homeless[costs.holders[room]] -= costs.may_stay[room] and not rest.is_taken[room]
    for owner in range(len(homeless)):
        moves += max(0, homeless[owner])
    return moves


@inlined
def _add_placed(costs: Costs, places: Array, allowed: Array, rest: Rest, size: int) -> float:
    """Fill the linear costs. Returns the cost of the placed parts alone, or infinity if the cap is broken."""
    n, width, fixed = len(places), rest.linear.shape[1], 0.0
    A, B, L = pointer(costs.A), pointer(costs.B), pointer(costs.L)
    p, may_be = pointer(places), pointer(allowed)
    parts, rooms, placed = pointer(rest.free[0]), pointer(rest.free[1]), pointer(rest.placed)
    linear, left, right = pointer(rest.linear), pointer(rest.left), pointer(rest.right)
    moves = _least_moves(costs, places, rest) if len(costs.holders) else -1
    if moves > costs.most_moves:
        return np.inf
    for x in range(size):
        i = parts[x]
        for y in range(size):
            linear[x * width + y] = L[i * n + rooms[y]] if may_be[i * n + rooms[y]] else np.inf
        if moves == costs.most_moves and i < costs.parts and rest.homeless[costs.owners[i]] <= 0:
            for y in range(size):
                if costs.holders[rooms[y]] != costs.owners[i]:
                    linear[x * width + y] = np.inf
    for d in range(n - size):
        i = placed[d]
        fixed += L[i * n + p[i]]
        for e in range(n - size):
            fixed += A[i * n + placed[e]] * B[p[i] * n + p[placed[e]]]
    for way in range(1 if costs.is_symmetric else 2):
        along, across, both = (1, n, 1) if way else (n, 1, 1 + costs.is_symmetric)
        for d in range(n - size):
            for x in range(size):
                left[x * width + d] = both * A[placed[d] * along + parts[x] * across]
                right[d * width + x] = B[p[placed[d]] * along + rooms[x] * across]
        add_product(rest.linear, rest.linear, rest.left, rest.right, size, n - size)
    return fixed


@inlined
def _add_sorted(costs: Costs, places: Array, rest: Rest, size: int) -> None:
    """Fill the Gilmore–Lawler costs: linear costs, plus the greatest flows times the shortest distances."""
    n, width, p, is_taken = len(places), rest.linear.shape[1], pointer(places), pointer(rest.is_taken)
    A, B, left, right = pointer(costs.A), pointer(costs.B), pointer(rest.left), pointer(rest.right)
    flow_order, distance_order = pointer(costs.flow_order), pointer(costs.distance_order)
    for x in range(size):
        part, room, flows, distances = rest.free[0, x], rest.free[1, x], 0, 0
        for k in range(n):
            j, other = flow_order[part * n + k], distance_order[room * n + k]
            left[x * width + flows], right[distances * width + x] = A[part * n + j], B[room * n + other]
            flows += (j != part) & (p[j] < 0)
            distances += (other != room) & (is_taken[other] == 0)
    add_product(rest.costs, rest.linear, rest.left, rest.right, size, size - 1)


@helper
def _raise_prospects(
    rest: Rest, table: Array, size: int, matching: Matching, bound: float, cutoff: float
) -> None:
    """Raise each prospect to the bound plus its reduced cost, and bar the cells that reach the cutoff."""
    width, u, v = table.shape[1], pointer(matching.u), pointer(matching.v)
    prospects, linear, cells = pointer(rest.prospects), pointer(rest.linear), pointer(table)
    for x in range(size):
        for y in range(size):
            at = x * width + y
            prospects[at] = max(prospects[at], bound + cells[at] - u[x] - v[y])
            linear[at] = np.inf if prospects[at] >= cutoff else linear[at]


@helper
def plain_bound(
    costs: Costs,
    places: Array,
    allowed: Array,
    rest: Rest,
    size: int,
    matching: Matching,
    cutoff: float,
    limit: Array,
) -> float:
    """The Gilmore–Lawler bound, or NaN once the limit is 0. If below the cutoff, it fills the prospects."""
    rest.work[0] += 300 + size * size * (15 + size // 4)
    fixed = rest.fixed[0] = _add_placed(costs, places, allowed, rest, size)
    if fixed == np.inf:
        return fixed
    _add_sorted(costs, places, rest, size)
    for y in range(size):
        matching.v[y] = 0.0
    bound = fixed + cheapest(rest.costs, size, matching, cutoff - fixed, limit)
    if bound < cutoff:
        for x in range(size):
            for y in range(size):
                rest.prospects[x, y] = bound
        _raise_prospects(rest, rest.costs, size, matching, bound, cutoff)
    return bound


@helper
def convex_bound(
    costs: Costs,
    rest: Rest,
    size: int,
    matching: Matching,
    relaxation: Relaxation,
    best: float,
    cutoff: float,
    limit: Array,
) -> float:
    """The convex bound, or `best` if that is higher. Raises the prospects too, and ends early on a stop."""
    rest.work[0] += 12 * size**3
    constant = rest.fixed[0] + convex.begin(costs.A, costs.B, rest.free, size, rest.linear, relaxation, limit)
    flat = 0.0
    for step in range(0 if np.isnan(constant) else _MOST_STEPS):
        rest.work[0] += size * size * (15 + size // 2)
        curve = convex.tangent(rest.linear, size, relaxation)
        bound = (
            constant - curve + cheapest(relaxation.slope, size, matching, cutoff - constant + curve, limit)
        )
        if not bound < cutoff:
            return best if np.isnan(bound) else float(bound)
        best = max(best, bound)
        _raise_prospects(rest, relaxation.slope, size, matching, bound, cutoff)
        if step >= _FEWEST_STEPS and size <= _SMALL and constant + flat + curve < cutoff:
            break
        flat = convex.advance(rest.linear, size, relaxation, matching.column_of, flat, step)
    return best
