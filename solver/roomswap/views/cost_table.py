"""A layout's cost as trips × distance, pair by pair."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, scalar
from roomswap.basics.names import counted
from roomswap.problem import Problem, model_of

HEADINGS = ("Between", "Trips", "× distance", "= cost")


class CostRow(NamedTuple):
    """A row of the cost table. One that sums several pairs, or is not about trips, has only a cost."""

    label: str
    cost: float
    trips: float | None = None
    distance: float | None = None


def distances(problem: Problem, places: Array) -> Array:
    """The distances between the departments. For a department of several rooms, they are means."""
    model = model_of(problem)
    parts, every = model.parts, np.arange(model.part_count)
    between_parts = model.distances_at(places, every, every)
    if not model.split:
        return between_parts
    summed = parts.summed(parts.summed(between_parts.astype(float)).T).T
    return np.asarray(summed / np.outer(parts.counts, parts.counts))


def _walks(problem: Problem, places: Array, most: int) -> list[CostRow]:
    model, names = model_of(problem), problem.departments
    flow = problem.flow if model.split else model.terms.A[: len(names), : len(names)]
    if model.has_one_way_distances:
        trips, sign = np.triu(flow, 1) + np.tril(flow, -1), "→"
    else:
        trips, sign = np.triu(flow + flow.T, 1), "–"
    starts, ends = trips.nonzero()
    trips, apart = trips[starts, ends], distances(problem, places)[starts, ends]
    costs, shown = trips * apart, np.arange(len(starts))
    if len(starts) > most:
        # The last row is kept for the sum of the other pairs.
        sizes = -np.abs(costs.astype(float))
        shown = np.argpartition(sizes, most - 1)[: most - 1]
        shown = shown[np.lexsort((shown, sizes[shown]))]
    rows = [
        CostRow(f"{names[starts[k]]} {sign} {names[ends[k]]}", *map(scalar, (costs[k], trips[k], apart[k])))
        for k in shown
    ]
    if rest := len(starts) - len(shown):
        rows.append(CostRow(counted(rest, "other pair"), scalar(np.delete(costs, shown).sum())))
    return rows


def _other_costs(problem: Problem, places: Array) -> list[CostRow]:
    model = model_of(problem)
    L, moving = model.terms.L, model.rules.price * model.rules.moves(places)
    placing = 0 if L is None else scalar(L[np.arange(len(L)), places].sum()) - moving
    assumed = model.assumed_cost(places)
    rows = [
        CostRow("inside departments", model.spread_cost(model.layout_of(places)) - assumed),
        CostRow("assumed, inside departments", assumed),
        CostRow("being in the rooms", placing),
        CostRow("moving", moving),
    ]
    return [row for row in rows if abs(row.cost) > model.slack.sum()]


def rows(problem: Problem, places: Array, most: int) -> list[CostRow]:
    """Rows that add up to the layout's cost. Past `most`, the dearest pairs lead and the rest share a row."""
    others = _other_costs(problem, places)
    return _walks(problem, places, max(1, most - len(others))) + others


def as_text(problem: Problem, places: Array, most: int, number: Callable[[float], str]) -> list[list[str]]:
    """The cells under HEADINGS, with the total last."""
    total = CostRow("Total", model_of(problem).cost_at(places))
    return [
        [label, *("" if value is None else number(value) for value in (trips, distance, cost))]
        for label, cost, trips, distance in [*rows(problem, places, most), total]
    ]
