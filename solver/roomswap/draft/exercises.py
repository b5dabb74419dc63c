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
    """A random integer below `limit`. Only random() gives the same numbers in every version of Python."""
    return int(random.random() * limit)


def _on_a_grid(count: int) -> Draft:
    """A draft with no flows and `count` rooms on a grid, whose last row may be short.

    Four rooms stand in a line, because in a square every swap ties with another.
    """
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
    """A symmetric table of random trips, in which some pairs have none."""
    trips = np.zeros((count, count), np.int64)
    for i, j in zip(*np.triu_indices(count, 1), strict=True):
        if random.random() < _SHARE_WITH_TRIPS:
            trips[i, j] = trips[j, i] = 1 + _below(_MOST_TRIPS, random)
    return trips


def _start_before_the_end(problem: Problem, steps: int) -> Array | None:
    """The layout `steps` swaps before the descent ends.

    None if the descent is shorter than that, or if one of those swaps ties with another for the best gain.
    """
    stepper = Stepper(problem)
    stepper.run()
    for _ in range(steps):
        if (swap := stepper.undo()) is None or np.count_nonzero(np.triu(stepper.gains) == swap.gain) > 1:
            return None
    return stepper.assignment


def _flow_taking(steps: int, distance: Array, random: Random) -> Array | None:
    """Random flows, above the diagonal, whose descent takes exactly `steps` swaps.

    None if no try succeeds, which suggests that there are too few rooms for so many steps.
    """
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
    """An endless series of different exercises. The same seed gives the same series."""
    if not FEWEST <= departments <= MOST:
        raise InputError(f"an exercise has from {FEWEST} to {MOST} departments, not {departments}.")
    return _endless(_on_a_grid(departments), Random(seed))
