"""What a layout comes to: its visits, the parts of its cost, and what it saves."""

from collections.abc import Mapping
from typing import NamedTuple

from roomswap.basics.arrays import Array
from roomswap.problem import Problem, model_of
from roomswap.result import Result

CAP_HEADINGS = ("Most moves", "Cost", "Saved", "More than before")


class CapRow(NamedTuple):
    """What a cap on moves gives: `saved` is against today, and `extra` against the cap before."""

    cap: int
    cost: float
    saved: float
    extra: float


def saving(before: float, after: float) -> float:
    """The fall from one cost to another, with mere rounding shown as 0."""
    noise = 0 if isinstance(before, int) else 1e-13 * abs(before)
    return before - after if abs(before - after) > noise else 0


def percent_saved(before: float, after: float) -> float | None:
    return 100 * saving(before, after) / abs(before) if before else None


def visits(problem: Problem, layout: Array) -> list[int] | None:
    """For a tour, its rooms in the order of their visits."""
    stops = model_of(problem).tour
    return None if stops is None else layout[stops].tolist()


def travel_and_moving(problem: Problem, layout: Array) -> tuple[float, float]:
    """The two parts of a layout's cost."""
    model = model_of(problem)
    moving = model.bounds.price * model.bounds.moves(layout)
    return model.cost(model.layout_of(layout)) - moving, moving


def by_cap(problem: Problem, found: Mapping[int, Result]) -> list[CapRow]:
    today = before = problem.cost(problem.today)
    rows = []
    for cap, result in found.items():
        rows.append(CapRow(cap, result.cost, saving(today, result.cost), saving(before, result.cost)))
        before = result.cost
    return rows
