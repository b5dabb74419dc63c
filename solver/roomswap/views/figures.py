"""What a layout comes to: its visits, the parts of its cost, and what it saves."""

from collections.abc import Mapping
from typing import NamedTuple

from roomswap.basics.arithmetic import readable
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
    """The saving in per cent, or None if a cost is negative or `before` is 0, where it would mean nothing."""
    return 100 * saving(before, after) / before if before > 0 and after >= 0 else None


def percent(share: float) -> str:
    """A percentage as text. It is whole, unless that would hide a small saving or make a large one 100 %."""
    return f"{share:.0f} %" if 2 <= share < 99 or share >= 100 else f"{readable(share, 2)} %"


def counts_moves(problem: Problem) -> bool:
    """Whether moves are reported. A cap or a price counts them even if no layout of today was given."""
    return problem.has_today or problem.rules.max_moves is not None or bool(problem.rules.move_cost)


def visits(problem: Problem, layout: Array) -> list[int] | None:
    """A tour's rooms, in the order of their visits."""
    stops = model_of(problem).tour
    return None if stops is None else layout[stops].tolist()


def travel_and_moving(problem: Problem, layout: Array) -> tuple[float, float]:
    """A layout's cost in two parts: all but the price of moving, and that price."""
    model = model_of(problem)
    moving = model.rules.price * model.rules.moves(layout)
    return model.cost(model.layout_of(layout)) - moving, moving


def own_travel(problem: Problem, layout: Array) -> float:
    """The cost without the assumed trips and the price of moving."""
    return model_of(problem).own_cost(layout, travel_and_moving(problem, layout)[0])


def best_within(problem: Problem, found: Mapping[int, Result]) -> dict[int, Result]:
    """For each cap, the cheapest result within it, judged without the assumed trips.

    A search counts the assumed trips too, so the result of a lower cap may win.
    """
    model, best = model_of(problem), dict[int, Result]()
    for cap, result in found.items():
        rivals = [result, *list(best.values())[-1:]]
        best[cap] = min(rivals, key=lambda each: model.own_cost(each.assignment, each.cost))
    return best


def by_cap(problem: Problem, found: Mapping[int, Result]) -> list[CapRow]:
    """The figures for each cap, without the assumed trips."""
    model, rows = model_of(problem), []
    today = before = model.own_cost(problem.today)
    for cap, result in best_within(problem, found).items():
        cost = model.own_cost(result.assignment, result.cost)
        rows.append(CapRow(cap, cost, saving(today, cost), saving(before, cost)))
        before = cost
    return rows
