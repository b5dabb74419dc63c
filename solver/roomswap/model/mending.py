"""Layouts that keep the rules, found by matching. SciPy is imported only if a rule is broken."""

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import counted, listed
from roomswap.errors import InputError
from roomswap.rules import IndexedRules


def _cheapest(rules: IndexedRules, costs: Array) -> Array:
    from scipy.optimize import linear_sum_assignment

    if rules.allowed is not None:
        costs = np.where(rules.allowed, costs, np.inf)
    try:
        layout: Array = linear_sum_assignment(costs)[1]
    except ValueError:
        raise _collision(rules) from None
    return layout.astype(np.int64)


def _away(rules: IndexedRules, layout: Array) -> Array:
    return rules.parts.away(layout, len(rules.rooms)).astype(float)


def _crowd(allowed: Array) -> tuple[list[int], list[int]]:
    """Departments that have too few rooms between them (Hall's theorem), and those rooms."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    room_of = maximum_bipartite_matching(csr_array(allowed), "column")
    holder = {room: department for department, room in enumerate(room_of.tolist())}
    crowd, rooms = [int(room_of.argmin())], np.zeros(allowed.shape[1], bool)
    for department in crowd:
        crowd += [holder[room] for room in np.flatnonzero(allowed[department] & ~rooms)]
        rooms |= allowed[department]
    return sorted(crowd), np.flatnonzero(rooms).tolist()


def _demands(rules: IndexedRules, part: int) -> str:
    """The rules that narrow a department's choice, in words."""
    pin, need = rules.pins.get(part), rules.need_of(part)
    open_to = list(range(len(rules.rooms))) if pin is None else [pin]
    sizes, demands = rules.sizes[open_to], []
    if pin is not None:
        demands.append(f"is pinned to {rules.rooms[pin]}")
    if sizes.max() < need:
        demands.append(f"{rules.need_in_words(part)} where at most {readable(sizes.max(), 8)} is on offer")
    elif sizes.min() < need:
        demands.append(rules.need_in_words(part))
    if rules.owners[part] in rules.only:
        demands.append(rules.only_in_words(rules.owners[part]))
    if barred := [rules.rooms[room] for room in open_to if (rules.owners[part], room) in rules.forbidden]:
        demands.append(f"may not be in {listed(barred)}")
    return f"{rules.names[part]} {' and '.join(demands)}"


def _collision(rules: IndexedRules) -> InputError:
    assert rules.allowed is not None
    crowd, rooms = _crowd(rules.allowed)
    distinct = list(dict.fromkeys(_demands(rules, part) for part in crowd))
    demands = "; ".join([*distinct[:20], "…"] if len(distinct) > 20 else distinct)
    wanted = (
        f"a need of {counted(len(crowd), 'room')}"
        if rules.parts.are_split
        else counted(len(crowd), "department")
    )
    left = f"only {listed([rules.rooms[room] for room in rooms])}" if rooms else "no room"
    return InputError(f"these rules collide: {demands}. That leaves {left} for {wanted}. Drop or change one.")


def mended(rules: IndexedRules, layout: Array) -> Array:
    """The layout if it keeps the rules, or else one that does, reached with the fewest moves.

    Where that would pass the cap on moves from today, departments go back to today's rooms until it holds.
    """
    if not rules.breaches(layout):
        return rules.in_order(layout)
    moved, from_today = _away(rules, layout), _away(rules, rules.today)
    nearest = _cheapest(rules, moved + from_today / (len(layout) + 1))
    if rules.cap is None or rules.moves(nearest) <= rules.cap:
        return rules.in_order(nearest)
    best = _cheapest(rules, from_today + moved / (len(layout) + 1))
    if (needed := rules.moves(best)) > rules.cap:
        raise InputError(
            f"these rules collide: {rules.cap_in_words()}, but {needed} must, "
            f"because {listed(rules.breaches(rules.today))}. Raise the cap or drop a rule."
        )
    # Bisect on the weight of a move from today. It differs a little from part to part, so that they go back
    # a few at a time.
    pull = from_today * np.linspace(1, 1.2, len(layout))[:, None]
    too_weak, strong_enough = 0.0, 4.0
    for _ in range(14):
        strength = (too_weak + strong_enough) / 2
        tried = _cheapest(rules, moved + strength * pull)
        if rules.moves(tried) <= rules.cap:
            best, strong_enough = tried, strength
        else:
            too_weak = strength
    return rules.in_order(best)


def at_random(rules: IndexedRules, rng: "np.random.Generator") -> Array:
    """A random layout that keeps the rules. Swaps alone could not always reach it."""
    m, n = len(rules.today), len(rules.rooms)
    if not rules.restricts:
        return rng.permutation(n)[:m]
    noise = rng.random((m, n)) / (m + 1)
    if rules.cap is None:
        return _cheapest(rules, noise)
    away, order, count = _away(rules, rules.today), rng.permutation(m), rules.cap
    while True:
        # The first `count` parts move for free, or for a reward. With a count of 0, as few move as can.
        weights = np.ones(m)
        weights[order[:count]] = rng.choice([0.0, -1.5])
        layout = _cheapest(rules, away * weights[:, None] + noise)
        if rules.moves(layout) <= rules.cap or not count:
            return layout
        count = count * 2 // 3
