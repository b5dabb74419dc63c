"""Swaps and layouts in words."""

import math
from fractions import Fraction

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import counted, listed
from roomswap.basics.ranges import in_ranges
from roomswap.problem import Problem, model_of
from roomswap.result import Progress
from roomswap.sites.site import Site, site_model, site_of
from roomswap.stepper import Stepper
from roomswap.views import figures

PROVED = "Proved: no layout is better."
EMPTY = "(empty)"
PARTS = (
    "A department has a row for each of its rooms, as in Lab (12), and they share its trips. "
    "Trips between those rows keep its rooms together."
)
COMPILING = "compiling for this kind of data: a few seconds, once"


def label(problem: Problem, places: Array, k: int) -> str:
    """The label of row k of the paper's tables. It names the room if that is empty, or one of several."""
    model, own_room = model_of(problem), problem.rooms[places[k]]
    if k >= model.part_count:
        return f"({own_room})"
    name = model.rules.names[k]
    return f"{name} ({own_room})" if model.parts.counts[model.owners[k]] > 1 else name


def labels(problem: Problem, places: Array) -> list[str]:
    """The names of all rows of the paper's tables."""
    return [label(problem, places, k) for k in range(len(problem.rooms))]


def room(name: str) -> str:
    """A room's name, with "room" before a short number, which could otherwise be a department's."""
    return f"room {name}" if name.isdecimal() and len(name) < 3 else name


def department(name: str) -> str:
    """A department's name, with "dept" before a short number, which could otherwise be a room's."""
    return f"dept {name}" if name.isdecimal() and len(name) < 3 else name


def swap(problem: Problem, places: Array, first: int, second: int) -> str:
    """A swap that is still to be made, in words: "swap A and B", or "move A to 3" for an empty room."""
    first, second = sorted((first, second))
    if second < model_of(problem).part_count:
        return f"swap {label(problem, places, first)} and {label(problem, places, second)}"
    return f"move {label(problem, places, first)} to {problem.rooms[places[second]]}"


def step(problem: Problem, places: Array, first: int, second: int) -> str:
    """A swap in short, for the list of steps. `places` are those before it."""
    names = model_of(problem).rules.names
    if second < len(names):
        return f"{names[first]} ⇄ {names[second]}"
    return f"{names[first]} → {problem.rooms[places[second]]}"


def tour(problem: Problem, layout: Array, arrow: str = "→") -> str:
    """The places of a tour in the order of their visits, and back to the first if it comes back."""
    return f" {arrow} ".join(problem.rooms[room] for room in layout[model_of(problem).itinerary])


def trips(count: float, written: str) -> str:
    """A count of trips with its noun. `written` is the count as it should show."""
    return f"{written} {'trip' if count == 1 else 'trips'}"


def effect(gain: float) -> str:
    if not gain:
        return "changes nothing"
    return f"saves {readable(gain)}" if gain > 0 else f"costs {readable(-gain)}"


def offer(stepper: Stepper, first: int, second: int) -> str:
    return f"{swap(stepper.problem, stepper.places, first, second)}, {effect(stepper.gain(first, second))}"


def _new_rectangles(stepper: Stepper, site: Site, pair: list[int]) -> str:
    before, after = stepper.places, stepper.places
    after[pair] = before[pair[::-1]]
    blocks = list(site.blocks_of(after).values())
    places = [block.in_words() if site.size else f"x = {readable(block.x)}" for block in blocks]
    words = [f"{department(site.departments[k])} to {places[k]}" for k in pair]
    others = int(np.delete(~site_model(site).are_alike(before, after), pair).sum())
    return "; ".join(
        [
            *words,
            f"{counted(others, 'other') if others else 'nobody else'} {'shift' if others > 1 else 'shifts'}",
        ]
    )


def destinations(stepper: Stepper, first: int, second: int) -> str:
    """Where each of two departments would go."""
    if isinstance(stepper.problem, Site):
        return _new_rectangles(stepper, stepper.problem, [first, second])
    problem, places, names = stepper.problem, stepper.places, model_of(stepper.problem).rules.names
    moves = [
        f"{department(names[mover])} to {room(problem.rooms[places[other]])}"
        for mover, other in ((first, second), (second, first))
    ]
    return ", ".join(moves)


def equivalents(stepper: Stepper, most: int) -> str:
    """Up to `most` swaps of gain 0, in words."""
    problem, places = stepper.problem, stepper.places
    pairs = [
        f"{label(problem, places, level.first)} ⇄ {label(problem, places, level.second)}"
        for level in stepper.equivalent(most + 1)
    ]
    listing = ", ".join(pairs[:most]) or "none"
    return f"{listing} and more" if len(pairs) > most else listing


def verdict(stepper: Stepper, most: int = 12, *, is_proved: bool = False) -> str:
    """The best swap or, at the end, the equivalent ones."""
    if best := stepper.best():
        return f"Best: {offer(stepper, best.first, best.second)}"
    if is_proved:
        return f"{PROVED} Equivalent swaps: {equivalents(stepper, most)}"
    kind = "allowed swap" if model_of(stepper.problem).rules.restricts else "swap"
    return f"Local optimum: no {kind} saves more. Equivalent swaps: {equivalents(stepper, most)}"


def shortfall(cost: float, lower_bound: float) -> str:
    """How much better a layout could be, in words. The percentage is rounded up, so that it stays true."""
    if not 0 < lower_bound < cost:
        return f"no layout costs less than {readable(lower_bound)}"
    per_cent = 100 * (1 - Fraction(lower_bound) / Fraction(cost))
    places = 0
    while per_cent * 10**places < 1:
        places += 1
    return f"no layout is more than {math.ceil(per_cent * 10**places) / 10**places:.{places}f} % better"


def not_proved(cost: float, lower_bound: float) -> str:
    exactly = f": none costs less than {readable(lower_bound)}" if lower_bound > 0 else ""
    return f"Not proved, but {shortfall(cost, lower_bound)}{exactly}."


def progress(state: Progress) -> str:
    best, so_far = readable(state.cost), f"{state.phase} {state.seconds:.1f} s"
    if state.phase == "compiling":
        return f"best {best}, while compiling: a few seconds, once"
    if state.lower_bound is None:
        return f"{so_far}: best {best}"
    words = shortfall(state.cost, state.lower_bound)
    return (
        f"{so_far}: {words} than {best}"
        if 0 < state.lower_bound < state.cost
        else f"{so_far}: best {best}, {words}"
    )


def cost(problem: Problem, layout: Array) -> str:
    """The cost as text, without the assumed trips."""
    with_assumed, moving = figures.travel_and_moving(problem, layout)
    travel = model_of(problem).own_cost(layout, with_assumed)
    if not moving:
        return readable(travel)
    return f"{readable(travel + moving)} = travel {readable(travel)} + moving {readable(moving)}"


def mending(problem: Problem, given: Array) -> str | None:
    """What was done to a start that broke the rules."""
    if site := site_of(problem):
        return site.about_the_start
    if not (breaches := model_of(problem).rules.breaches(given)):
        return None
    model = model_of(problem)
    if model.rules.moves(given) > model.rules.moves(problem.start) == 0 and model.rules.cap is not None:
        return f"The layout broke the rules: {listed(breaches, 4)}. Everyone is back in the rooms of today."
    holders = model.parts.holders(given, model.room_count)
    moved = [
        f"{model.rules.names[k]} to {problem.rooms[room]}"
        for k, room in enumerate(problem.start)
        if holders[room] != model.owners[k]
    ]
    return (
        f"The layout broke the rules: {listed(breaches, 4)}. "
        f"It is mended with {counted(len(moved), 'move')}: {listed(moved, 6)}."
    )


def gaps(problem: Problem) -> str | None:
    """A warning about rooms with no distance between them, as in a table that is still being typed."""
    if isinstance(problem, Site):
        return None
    is_zero = problem.distance == 0
    pairs = np.argwhere(np.triu(is_zero & is_zero.T, 1))
    if not len(pairs):
        return None
    first, second = (problem.rooms[k] for k in pairs[0])
    others = f", like {counted(len(pairs) - 1, 'other pair')}" if len(pairs) > 1 else ""
    return f"Rooms {first} and {second} are 0 apart{others}. Are distances missing?"


def new_room(before: Problem, after: Problem, *, by_position: bool) -> str | None:
    """What a room that was just added still needs."""
    if (
        isinstance(after, Site)
        or len(after.rooms) <= len(before.rooms)
        or after.rooms[: len(before.rooms)] != before.rooms
    ):
        return None
    if len(new := after.rooms[len(before.rooms) :]) > 1:
        return None if after.distance[-1].any() else f"The new rooms {in_ranges(new)} need distances"
    if by_position:
        return f"The new room {after.rooms[-1]} needs a position"
    if not after.distance[-1].any():
        return f"The new room {after.rooms[-1]} needs distances"
    return None


def new_count(before: Problem, after: Problem) -> str | None:
    """A note of the rooms that a department is taken to have today, if only its count of rooms changed."""
    counts = zip(after.departments, before.room_counts, after.room_counts, strict=False)
    changed = (
        [name for name, old, new in counts if old != new] if after.departments == before.departments else []
    )
    if len(changed) != 1 or isinstance(after, Site):
        return None
    return f"Today, {changed[0]} is taken to have {in_ranges(after.rooms_of(after.today)[changed[0]])}."
