"""An answer as a manager reads it. The page, the picture and the workbook all say this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from roomswap.basics import ratings
from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array, scalar
from roomswap.basics.names import capitalized, counted, in_ranges, listed
from roomswap.draft.draft import Draft
from roomswap.engine import enumeration
from roomswap.problem import Problem, model_of
from roomswap.result import Result
from roomswap.views import blocks, figures, moves, sentences

STAGES = (
    "Finish each stage before the next. Those who exchange rooms within one stage must move at the same time."
)


class Source(NamedTuple):
    """What a file gave, and how it was read."""

    part: str
    file: str
    reading: str


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str | float]]
    note: str = ""


@dataclass(frozen=True)
class Answer:
    """`warnings` are those on the inputs. If nobody gave a layout of today, one `is_today_assumed`."""

    draft: Draft
    problem: Problem
    result: Result
    budget: Mapping[int, Result] = field(default_factory=dict)
    sources: Sequence[Source] = ()
    warnings: Sequence[str] = ()
    is_today_assumed: bool = False

    @property
    def is_tour(self) -> bool:
        return model_of(self.problem).tour is not None

    @cached_property
    def is_proved(self) -> bool:
        """With a few rooms, trying every layout takes no time."""
        model, layout = model_of(self.problem), self.result.assignment
        if self.result.status == "optimal":
            return True
        can_be_tried = enumeration.suits(model) and not model.bounds.breaches(layout)
        return can_be_tried and model.is_as_good(layout, enumeration.best(model))


def _percent(share: float) -> str:
    """Whole, unless that would hide a small saving or make a large one seem total."""
    return f"{share:.0f} %" if 2 <= share < 99 else f"{readable(share, 2)} %"


def _effect(answer: Answer) -> str:
    """A share means something only for walks. With negative flows or other costs, the figures are given."""
    problem = answer.problem
    before = problem.cost(problem.today)
    after, _ = figures.travel_and_moving(problem, answer.result.assignment)
    is_walking = problem.placement is None and problem.flow.min() >= 0 and not answer.draft.has_ratings
    if not (saved := figures.saving(before, after)):
        return "at the same cost"
    if not is_walking or before <= 0:
        return (
            f"and {'lower' if saved > 0 else 'raise'} the cost from {readable(before)} to {readable(after)}"
        )
    verb = "spend" if answer.draft.trip_cost else "walk"
    return f"and {verb} {_percent(100 * abs(saved) / before)} {'less' if saved > 0 else 'more'}"


def _standing(answer: Answer) -> str:
    if answer.is_proved:
        return "proved best"
    if answer.result.lower_bound is not None:
        return f"not proved best, but {sentences.shortfall(answer.result.cost, answer.result.lower_bound)}"
    return "no single swap is better" if answer.result.status == "local optimum" else "not proved best"


def headline(answer: Answer) -> str:
    problem, result = answer.problem, answer.result
    if answer.is_tour:
        action = f"Visit {counted(len(problem.rooms), 'place')} by a way of length {readable(result.cost)}"
    elif found := moves.by_department(problem, result.assignment):
        movers = counted(len({move.department for move in found}), "department")
        rooms = f" into {counted(len(found), 'other room')}" if model_of(problem).split else ""
        action = f"Move {movers}{rooms} {_effect(answer)}"
    else:
        action = "Keep the order listed" if answer.is_today_assumed else "Keep today's layout"
    return f"{action}; {_standing(answer)}"


def subject(answer: Answer) -> str:
    draft = answer.draft
    size = f"{counted(len(draft.departments), 'department')} in {counted(len(draft.rooms), 'room')}."
    title = f"{draft.title}:" if draft.title else ""
    return " ".join(filter(None, [title, "" if answer.is_tour else size, draft.note]))


def sides(answer: Answer) -> list[tuple[str, Array]]:
    """The two layouts to draw, under their titles."""
    problem, layout = answer.problem, answer.result.assignment
    before = "As listed" if answer.is_tour or answer.is_today_assumed else "Today"
    return [
        (f"{before}: cost {readable(problem.cost(problem.today))}", problem.today),
        (f"After: cost {readable(answer.result.cost)}", layout),
    ]


def facts(answer: Answer) -> list[tuple[str, float]]:
    problem, result = answer.problem, answer.result
    before = problem.cost(problem.today)
    travel, moving = figures.travel_and_moving(problem, result.assignment)
    found = [("Cost before", before), ("Cost after", result.cost)]
    if problem.rules.move_cost:
        found += [("  of it travel", travel), ("  of it moving", moving)]
    if spread := model_of(problem).spread_cost(result.assignment):
        found.append(("  of it inside departments", spread))
    found.append(("Saved", figures.saving(before, result.cost)))
    if result.lower_bound is not None and result.status != "optimal":
        found.append(("Lower bound", result.lower_bound))
    return found


def meaning(answer: Answer) -> str:
    """What the cost is."""
    draft = answer.draft
    if answer.is_tour:
        return "The cost is the length of the way, in the unit of the distances."
    factors = [
        "closeness" if draft.has_ratings else "trips",
        *(["their cost"] if draft.trip_cost else []),
        "distance",
    ]
    extras = ", with the costs of being in each room" if draft.placement else ""
    return f"The cost is {' × '.join(factors)}, added up over all pairs of departments{extras}."


def cautions(answer: Answer) -> list[str]:
    problem, found = answer.problem, []
    if answer.is_today_assumed and not answer.is_tour:
        found.append(
            "No layout of today was given. The departments are taken to have the rooms in the order listed."
        )
    if breaches := model_of(problem).bounds.breaches(problem.today):
        found.append(f"Today's layout breaks the rules, so some must move: {listed(breaches, 4)}.")
    if pieces := blocks.warning(answer.draft, problem, answer.result.assignment):
        found.append(pieces)
    if faults := answer.draft.legs.faults:
        found.append(f"A route is not counted, {faults[0]}")
    return [*found, *answer.warnings]


def _rules_of_departments(problem: Problem) -> list[str]:
    bounds, found = model_of(problem).bounds, []
    barred: list[list[str]] = [[] for _ in problem.departments]
    for department, room in sorted(bounds.forbidden):
        barred[department].append(problem.rooms[room])
    for k, name in enumerate(problem.departments):
        count, pins = problem.room_counts[k], [problem.rooms[room] for room in bounds.pins_of(k)]
        demands = [f"takes {count:,} rooms"] if count > 1 else []
        if pins:
            demands.append(f"is pinned to {in_ranges(pins)}")
        if barred[k]:
            demands.append(f"may not be in {in_ranges(barred[k])}")
        if bounds.needs[k] and np.isfinite(bounds.sizes).any():
            demands.append(bounds.need_in_words(k))
        if demands:
            found.append(f"{name} {listed(demands)}.")
    return found


def rules(answer: Answer) -> list[str]:
    draft, problem, bounds = answer.draft, answer.problem, model_of(answer.problem).bounds
    found = [] if bounds.cap is None else [f"{capitalized(bounds.cap_in_words())}."]
    if bounds.price:
        found.append(f"Each move costs {readable(bounds.price)}.")
    if draft.has_ratings:
        scale = ratings.scale_of(draft.ratings).items()
        found.append(
            f"Ratings are worth {', '.join(f'{letter} = {readable(value)}' for letter, value in scale)}."
        )
    if draft.room_area:
        found.append(f"Each room has an area of {draft.room_area}. Departments may take any shape.")
    if answer.is_tour:
        return found + [
            f"Stop {bounds.names[stop]} is {problem.rooms[room]}."
            for stop, room in sorted(bounds.pins.items())
        ]
    return found + _rules_of_departments(problem)


def changes(answer: Answer) -> Table:
    """The moves in order, or a tour's visits."""
    problem, layout = answer.problem, answer.result.assignment
    if not answer.is_tour:
        found = moves.in_order(problem, layout)
        return Table("The moves, in order", moves.HEADINGS, found, STAGES if found else "Nobody moves.")
    rooms = layout[model_of(problem).itinerary].tolist()
    legs: list[str | float] = ["", *(scalar(problem.distance[leg]) for leg in pairwise(rooms))]
    rows = [(k, problem.rooms[room], leg) for k, (room, leg) in enumerate(zip(rooms, legs, strict=True), 1)]
    return Table("The visits, in order", ("Visit", "Place", "Distance to it"), rows)


def tables(answer: Answer) -> list[Table]:
    """All that follows the pictures."""
    found = [changes(answer)]
    if answer.budget:
        note = "The best layout found for each cap on moves."
        found.append(
            Table(
                "What each further move saves",
                figures.CAP_HEADINGS,
                figures.by_cap(answer.problem, answer.budget),
                note,
            )
        )
    own_rules = [[rule] for rule in rules(answer)]
    found.append(Table("The rules", (), own_rules, "" if own_rules else "Any department may take any room."))
    if answer.sources:
        found.append(Table("What was read from which file", ("What", "File", "Read as"), answer.sources))
    return found
