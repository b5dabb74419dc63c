"""What the methods, the views and the app need of a problem. `problem.model_of` gives a problem's own."""

import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics.arrays import (
    Array,
    frozen,
    in_bands,
    is_symmetric,
    largest,
    numbers,
    python_ints,
    scalar,
)
from roomswap.basics.names import numbered
from roomswap.basics.parts import Parts
from roomswap.errors import InputError
from roomswap.model import mending
from roomswap.model.splitting import Split
from roomswap.rules import IndexedRules, binding

# Rounding in a gain stays far below this share of the sums that make it.
_ROUNDING = 2.0**-45
# From here on, sums of whole numbers could overflow 64 bits.
_HUGE = 2**58
# From _LARGE rooms on, a list of the flows is quicker than their table, if at most _SPARSE of it is filled.
_LARGE, _SPARSE = 256, 0.2


class Terms(NamedTuple):
    """The cost is Σ A[i,j] · B[p[i],p[j]] + Σ L[i,p[i]], with a row for each empty room too.

    All three are square and of one type that cannot overflow. The diagonals of A and B are moved into L.
    """

    A: Array
    B: Array
    L: Array | None


def checked_layout(layout: ArrayLike, parts: Parts, rooms: int) -> Array:
    """The layout as an array, if it gives each part a room of its own."""
    array, count = numbers(layout, "a layout"), len(parts)
    has_one_room_each = array.shape == (count,) and array.dtype == np.int64
    if has_one_room_each and 0 <= array.min() <= array.max() < rooms and len(set(array.tolist())) == count:
        return array
    wanted = (
        f"list {count} different rooms"
        if parts.are_split
        else f"give each of {count} departments its own room"
    )
    raise InputError(f"a layout must {wanted}, from 0 to {rooms - 1}.")


def _without_diagonal(matrix: Array) -> Array:
    if matrix.diagonal().any():
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0)
    return matrix


def _dot(left: Array, right: Array) -> float:
    total: float = (left * right).sum() if left.dtype == object else np.einsum("ij,ij->", left, right)
    return total


class Model:
    """A problem's tables and rules, indexed by part. A department has one part for each room that it takes.

    A layout gives each part's room. Its "places" add the empty rooms, as if they held parts without flow.
    """

    # Whether the distances between rooms stay as they are, whoever is in them. On a site they do not.
    has_fixed_rooms = True

    def __init__(
        self, flow: Array, distance: Array, placement: Array | None, rules: IndexedRules, start: Array
    ) -> None:
        self.parts, self.owners = rules.parts, rules.owners
        self.split = Split(flow, self.parts) if self.parts.are_split else None
        if self.split:
            flow = self.split.flow_of_parts()
            placement = None if placement is None else self.split.placement_of_parts(placement)
        self.flow, self.distance, self.rules = flow, distance, rules
        self.part_count, self.room_count = len(flow), len(distance)
        self.today = rules.today
        # What it costs to have each part in each room, with the price of moving there.
        self.placing = self._with_price_of_moving(placement)
        self.is_whole = all(
            part is None or part.dtype != np.float64 for part in (flow, distance, self.placing)
        )
        self.start = frozen(self._mended(start))

    def _mended(self, layout: Array) -> Array:
        """The layout, mended to keep the rules.

        If it is over the cap, today's layout is tried too: part of a large move can be worse than none.
        """
        mended = mending.mended(self.rules, layout)
        if self.rules.cap is None or self.rules.moves(layout) <= self.rules.cap:
            return mended
        today = mending.mended(self.rules, self.today)
        is_worse = any(cost(mended) > cost(today) for cost in (self.cost, self.own_cost))
        return today if is_worse else mended

    def with_cap(self, cap: int | None, start: Array) -> "Model":
        """A copy of the model with another cap on moves and another start.

        It shares the tables, which at thousands of rooms take a second to make.
        """
        model = copy.copy(self)
        model.rules = copy.copy(self.rules)
        model.rules.cap = binding(cap, self.part_count)
        model.start = frozen(model.beginning(start))
        return model

    def _with_price_of_moving(self, placement: Array | None) -> Array | None:
        price = self.rules.price
        if not price:
            return placement
        moving = self.rules.away().astype(object if price >= 2**53 else np.int64) * price
        return numbers(moving if placement is None else placement + moving)

    @property
    def has_blocks(self) -> bool:
        """Whether departments differ in size, and are drawn as blocks of colour."""
        return bool(self.split) or not self.has_fixed_rooms

    def checked(self, layout: ArrayLike) -> Array:
        return checked_layout(layout, self.parts, self.room_count)

    def beginning(self, layout: ArrayLike | None) -> Array:
        """Where a method begins: at the problem's start, or at this layout mended to keep the rules."""
        if layout is None:
            return self.start.copy()
        return self._mended(self.checked(layout))

    def verified(self, answer: Array) -> Array:
        """A method's answer, checked against the rules."""
        if breaches := self.rules.breaches(self.checked(answer)):
            raise RuntimeError(f"roomswap has a bug: its answer breaks a rule: {breaches[0]}.")
        return answer

    def breaches_of_today(self) -> list[str]:
        return self.rules.breaches(self.today)

    def places_of(self, layout: ArrayLike) -> Array:
        taken = self.checked(layout)
        is_empty = np.ones(self.room_count, bool)
        is_empty[taken] = False
        return np.concatenate([taken, np.flatnonzero(is_empty)])

    def layout_of(self, places: Array) -> Array:
        return places[: self.part_count]

    def random_places(self, rng: "np.random.Generator | None" = None) -> Array:
        """The places of a random layout that keeps the rules."""
        return self.places_of(mending.at_random(self.rules, rng or np.random.default_rng()))

    def cost(self, layout: ArrayLike) -> float:
        return self.cost_at(self.places_of(layout))

    def cost_at(self, places: Array, S: Array | None = None) -> float:
        """The cost at these places. It is quicker given the paper's S, the distances between the parts."""
        A, B, L = self.terms

        def distances(rows: slice) -> Array:
            return B[places[rows]].take(places, 1) if S is None else S[rows]

        if self.room_count >= _LARGE and self.links is not None:
            starts, ends = self.links
            travel = (A[starts, ends] * B[places[starts], places[ends]]).sum()
        elif self.split and not self.is_whole:
            travel = self.split.costs(B, places).sum()
        else:
            travel = sum(_dot(A[rows], distances(rows)) for rows in in_bands(*A.shape))
        placing = 0 if L is None else L[np.arange(len(A)), places].sum()
        return scalar(travel + placing)

    def distances_at(self, places: Array, starts: Array, ends: Array) -> Array:
        """The table of distances from the parts `starts` to the parts `ends`, at these places."""
        return np.asarray(self.terms.B[np.ix_(places[starts], places[ends])])

    def gain_at(self, places: Array, first: int, second: int) -> float:
        """What one swap saves, in O(n) and with no tables."""
        (A, B, L), pair, after = self.terms, [first, second], places.copy()
        after[pair] = places[pair[::-1]]

        def share_of_the_two(at: Array) -> float:
            outward, inward = A[pair] * B[np.ix_(at[pair], at)], A[:, pair] * B[np.ix_(at, at[pair])]
            # The trips between the two are in both sums, so they are taken off once.
            walks = outward.sum() + inward.sum() - inward[pair].sum()
            return scalar(walks if L is None else walks + L[pair, at[pair]].sum())

        return share_of_the_two(places) - share_of_the_two(after)

    def spread_cost(self, layout: Array) -> float:
        """The cost of the trips inside the departments of several rooms."""
        return float(self.split.costs(self.terms.B, layout).trace()) if self.split else 0

    def assumed_cost(self, layout: Array) -> float:
        """The cost of the inner trips that the user did not give, assumed to keep a department together."""
        return self.split.assumed_cost(self.terms.B, layout) if self.split else 0

    def own_cost(self, layout: Array, cost: float | None = None) -> float:
        """The cost without the assumed trips. It is quicker given the whole `cost`."""
        cost = self.cost(self.layout_of(layout)) if cost is None else cost
        if not (assumed := self.assumed_cost(layout)):
            return cost
        return cost - assumed if abs(cost - assumed) > 1e-11 * abs(assumed) else 0

    def is_same(self, layout: Array, other: Array) -> bool:
        """Whether every department has the same rooms in both, in any order. Places will do for a layout."""
        holders, rooms = self.parts.holders, self.room_count
        return np.array_equal(holders(layout, rooms), holders(other, rooms))

    def is_as_good(self, layout: Array, other: Array) -> bool:
        """Whether `layout` costs no more than `other`, apart from rounding."""
        loss = self.cost(layout) - self.cost(other)
        return loss <= 0 or (not self.is_whole and loss <= _ROUNDING * self._size_of_cost(other))

    def _size_of_cost(self, layout: Array) -> float:
        """The cost with every term taken as positive. A huge number that the layout avoids does not count."""
        (A, B, L), places = self.terms, self.places_of(layout)
        travel = sum(np.abs(A[rows] * B[places[rows]].take(places, 1)).sum() for rows in in_bands(*A.shape))
        return float(travel + (0 if L is None else np.abs(L[np.arange(len(A)), places]).sum()))

    @cached_property
    def reach(self) -> Array:
        """A bound on each part's share of any cost."""
        reach = np.zeros(self.part_count)
        for rows in in_bands(*self.flow.shape):
            flows = np.abs(self.flow[rows].astype(np.float64))
            reach += flows.sum(0)
            reach[rows] += flows.sum(1)
        reach *= largest(self.distance)
        if self.placing is not None:
            reach += np.abs(self.placing.astype(np.float64)).max(1)
        return np.pad(reach, (0, self.room_count - self.part_count))

    @cached_property
    def slack(self) -> Array:
        """The gain of i and j is mere rounding up to slack[i] + slack[j]."""
        return np.zeros(self.room_count, np.int64) if self.is_whole else self.reach * _ROUNDING

    @cached_property
    def terms(self) -> Terms:
        is_huge = self.is_whole and max(self.reach.sum(), largest(self.flow), largest(self.distance)) >= _HUGE

        def widened(part: Array) -> Array:
            if part.shape != self.distance.shape:
                part = np.pad(part, [(0, self.room_count - size) for size in part.shape])
            if is_huge:
                return python_ints(part)
            return part.astype(np.int64 if self.is_whole else np.float64, copy=False)

        A, B = widened(self.flow), widened(self.distance)
        L = None if self.placing is None else widened(self.placing)
        if A.diagonal().any() and B.diagonal().any():
            within_rooms = np.outer(A.diagonal(), B.diagonal())
            L = within_rooms if L is None else within_rooms + L
        return Terms(_without_diagonal(A), _without_diagonal(B), L)

    @cached_property
    def links(self) -> tuple[Array, Array] | None:
        """The parts at which the flows start and end, or None if there are many."""
        has_flow = self.terms.A != 0
        if np.count_nonzero(has_flow) > _SPARSE * has_flow.size:
            return None
        return np.divmod(np.flatnonzero(has_flow), self.room_count)

    @cached_property
    def has_one_way_distances(self) -> bool:
        return not is_symmetric(self.terms.B)

    @cached_property
    def is_open_walk(self) -> bool:
        """Whether the flow is one trip from each stop to the next. Stops must be numbered, not named."""
        n = self.room_count
        has_its_legs = self.part_count == n > 2 and bool((self.flow.diagonal(1) == 1).all())
        return (
            has_its_legs and np.count_nonzero(self.flow) == n - 1 and tuple(self.rules.names) == numbered(n)
        )

    @cached_property
    def tour(self) -> Array | None:
        """If the flow is one closed route or one open walk through all rooms, its departments in order."""
        n = self.room_count
        if self.is_open_walk:
            return np.arange(n)
        if n < 3 or self.parts.nobody < n or np.count_nonzero(self.flow) != n:
            return None
        following, stops = self.flow.argmax(1), [0]
        while len(stops) < n:
            stops.append(following[stops[-1]])
        trips = self.flow[stops, np.roll(stops, -1)]
        visits_all = len(set(stops)) == n
        has_equal_legs = trips[0] > 0 and (trips == trips[0]).all()
        return np.array(stops) if visits_all and has_equal_legs else None

    @property
    def itinerary(self) -> list[int]:
        """A tour's stops from first to last, with the first again if it comes back."""
        stops: list[int] = [] if self.tour is None else self.tour.tolist()
        return stops if self.is_open_walk else stops + stops[:1]

    @property
    def is_free_tour(self) -> bool:
        """Whether the problem is a tour in which only the order of visits matters.

        A closed tour may have one pin, which merely rotates it. An open walk may have its ends pinned.
        """
        rules, n = self.rules, self.room_count
        if self.tour is None or self.placing is not None or rules.cap is not None:
            return False
        if rules.allowed is None:
            return True
        has_only_pins = rules.allowed.sum() == n * n - (n - 1) * len(rules.pins)
        pins_are_simple = rules.pins.keys() <= {0, n - 1} if self.is_open_walk else len(rules.pins) == 1
        return bool(has_only_pins) and pins_are_simple
