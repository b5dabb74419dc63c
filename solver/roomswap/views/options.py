"""One department's view of a layout: whom it walks to, and what each other room would save."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, scalar
from roomswap.problem import Problem, model_of
from roomswap.stepper import Stepper


class Partner(NamedTuple):
    """The trips with another department, both ways, and their mean length."""

    department: int
    trips: float
    distance: float


def partners(problem: Problem, places: Array, department: int) -> list[Partner]:
    """A department's partners, those with the most trips first."""
    model, flow = model_of(problem), problem.flow
    parts, every = model.parts, np.arange(model.part_count)
    own = parts.of(department)
    ways = model.distances_at(places, own, every).T, model.distances_at(places, every, own)
    there, back = (parts.summed(way.sum(1)) for way in ways)
    trips = flow[department] + flow[:, department]
    trips[department] = 0
    walks = (flow[department] * there.astype(float) + flow[:, department] * back.astype(float)) / (
        len(own) * parts.counts
    )
    others = np.flatnonzero(trips)
    others = others[np.argsort(-np.abs(trips[others].astype(float)), kind="stable")]
    return [Partner(k, scalar(trips[k]), scalar(walks[k] / trips[k])) for k in others.tolist()]


def best_exchange(stepper: Stepper, row: int) -> int | None:
    """The row that `row` is best swapped with, among the swaps that the rules allow, even at a loss."""
    best = stepper.best()
    if best and row in (best.first, best.second):
        return best.first + best.second - row
    # Sorting in single precision makes ties of gains that differ only by rounding.
    in_order = np.argsort(-stepper.gains[row].astype(np.float32), kind="stable").tolist()
    return next((other for other in in_order if other != row and not stepper.objection(row, other)), None)
