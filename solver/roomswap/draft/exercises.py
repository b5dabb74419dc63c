"""Invented problems that are small enough to work by hand."""

import math
import string
from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.basics.cells import Cells
from roomswap.draft import edits
from roomswap.draft.draft import Draft, Room
from roomswap.errors import InputError
from roomswap.problem import Problem
from roomswap.stepper import Stepper

# With three departments, no descent takes two steps. More than twelve do not fit a page.
FEWEST, USUAL, MOST = 4, 6, 12
_STEPS = range(2, 5)
_MOST_TRIPS, _MOST_TRIES = 9, 100
_SHARE_WITH_TRIPS = 0.6
_NOTE = "An invented exercise. The trips of each pair stand once, above the diagonal, and are counted once."


def _below(limit: int, random: Random) -> int:
    """Only random() is sure to give the same numbers in every version of Python."""
    return int(random.random() * limit)


def _on_a_grid(count: int) -> Draft:
    """The last row may be short. Four rooms stand in a row, since in a square each swap has a twin."""
    rows = 1 if count == FEWEST else math.isqrt(count)
    columns = -(-count // rows)
    draft = replace(
        Draft.blank(count, count),
        has_today=True,
        departments=tuple(string.ascii_uppercase[:count]),
        about_rooms=tuple(Room(x=str(k % columns), y=str(k // columns)) for k in range(count)),
        note=_NOTE,
    )
    return edits.by_positions(draft, "rectilinear")


def _random_trips(count: int, random: Random) -> Array:
    """Both ways."""
    trips = np.zeros((count, count), np.int64)
    for i, j in zip(*np.triu_indices(count, 1), strict=True):
        if random.random() < _SHARE_WITH_TRIPS:
            trips[i, j] = trips[j, i] = 1 + _below(_MOST_TRIPS, random)
    return trips


def _start_before_the_end(problem: Problem, steps: int) -> Array | None:
    """The layout so many steps before the descent ends, if each of those has a single best swap."""
    stepper = Stepper(problem)
    stepper.run()
    for _ in range(steps):
        if (swap := stepper.undo()) is None or np.count_nonzero(np.triu(stepper.gains) == swap.gain) > 1:
            return None
    return stepper.assignment


def _flow_taking(steps: int, distance: Array, random: Random) -> Array | None:
    """Each pair's trips once. None if so many steps seem not to occur among so few rooms."""
    for _ in range(_MOST_TRIES):
        trips = _random_trips(len(distance), random)
        start = _start_before_the_end(Problem(np.triu(trips), distance), steps)
        if start is not None and trips.any(0).all():
            # The departments are named in the order of the rooms that they start in.
            order = start.argsort()
            return np.triu(trips[np.ix_(order, order)])
    return None


def _endless(empty: Draft, random: Random) -> Iterator[Draft]:
    seen, lengths = set(), list(_STEPS)
    while True:
        steps = lengths[_below(len(lengths), random)]
        flow = _flow_taking(steps, empty.distance.values(), random)
        if flow is None and steps > _STEPS[0]:
            lengths.remove(steps)
        elif flow is not None and flow.tobytes() not in seen:
            seen.add(flow.tobytes())
            yield replace(empty, flow=Cells(flow))


def invented(departments: int = USUAL, seed: int | None = None) -> Iterator[Draft]:
    """Different problems without end. The same seed gives the same ones."""
    if not FEWEST <= departments <= MOST:
        raise InputError(f"an exercise has from {FEWEST} to {MOST} departments, not {departments}.")
    return _endless(_on_a_grid(departments), Random(seed))
