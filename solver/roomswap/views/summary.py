"""An answer as a manager reads it. The page, the picture and the workbook all say this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from roomswap.basics import ratings
from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import capitalized, counted, listed
from roomswap.draft.draft import Draft
from roomswap.engine import enumeration
from roomswap.problem import Problem, model_of
from roomswap.result import Result
from roomswap.sites import solving
from roomswap.sites.site import Site, site_model
from roomswap.views import blocks, centres, figures, rectangles, scene, sentences, walking
from roomswap.views.moving_list import MovingList
from roomswap.views.rectangles import Rectangles


class Source(NamedTuple):
    """What a file gave, and how it was read."""

    part: str
    file: str
    reading: str


@dataclass(frozen=True)
class Answer:
    """A result with all that a report needs.

    `warnings` are about the inputs. `metric`, if given, replaces the draft's for the cost between centres.
    """

    draft: Draft
    problem: Problem
    result: Result
    budget: Mapping[int, Result] | None = None
    sources: Sequence[Source] = ()
    warnings: Sequence[str] = ()
    metric: str | None = None

    @cached_property
    def moving(self) -> MovingList:
        return MovingList(self.draft, self.problem, self.result.assignment)

    @cached_property
    def rectangles(self) -> Rectangles | None:
        """A site's rectangles, which take the place of the list of moves. None for a problem of rooms."""
        return (
            Rectangles(self.draft, self.problem, self.result.assignment)
            if isinstance(self.problem, Site)
            else None
        )

    @property
    def note_on_places(self) -> str:
        return "" if self.rectangles else self.moving.where.note()

    @cached_property
    def own_costs(self) -> tuple[float, float]:
        """The cost of today's layout and of the result, without the assumed trips."""
        model = model_of(self.problem)
        return model.own_cost(self.problem.today), model.own_cost(self.result.assignment, self.result.cost)

    @cached_property
    def centre_costs(self) -> list[float | None]:
        """The cost between centres, for today's layout and the result. None if rooms have no positions."""
        if self.rectangles:
            return list(self.own_costs)
        layouts = self.problem.today, self.result.assignment
        return [centres.cost(self.draft, self.problem, layout, self.metric) for layout in layouts]

    @property
    def is_tour(self) -> bool:
        return model_of(self.problem).tour is not None

    @cached_property
    def is_proved(self) -> bool:
        """Whether no layout is better. With a few rooms, trying every layout takes no time."""
        model, layout = model_of(self.problem), self.result.assignment
        if self.result.status == "optimal":
            return True
        if isinstance(self.problem, Site):
            site = site_model(self.problem)
            return solving.is_quickly_proved(site) and site.is_as_good(layout, solving.best(site))
        can_be_tried = enumeration.suits(model) and not model.rules.breaches(layout)
        return can_be_tried and model.is_as_good(layout, enumeration.best(model))


def _effect(answer: Answer) -> str:
    """What the result does to the cost, as the end of a headline.

    A percentage means something only for walking, so ratings, negative flows and placement costs get figures.
    """
    problem = answer.problem
    before, after = answer.own_costs[0], figures.own_travel(problem, answer.result.assignment)
    if not problem.has_today:
        return f"for a cost of {readable(answer.own_costs[1])}"
    if not (saved := figures.saving(before, after)):
        return "at the same cost"
    share = figures.percent_saved(before, after)
    if not share or problem.placement is not None or not walking.is_walking(answer.draft, problem):
        return (
            f"and {'lower' if saved > 0 else 'raise'} the cost from {readable(before)} to {readable(after)}"
        )
    verb = "spend" if answer.draft.trip_cost else "walk"
    return f"and {verb} {figures.percent(abs(share))} {'less' if saved > 0 else 'more'}"


def standing(answer: Answer) -> str:
    if answer.is_proved:
        return "proved best"
    if answer.result.lower_bound is not None:
        return f"not proved best, but {sentences.shortfall(answer.result.cost, answer.result.lower_bound)}"
    return "not proved best"


def _action_on_a_site(answer: Answer, found: Rectangles) -> str:
    if not answer.problem.has_today:
        count = sum(bool(block.width) for block in found.blocks)
        return f"A layout of {counted(count, found.noun)}, {_effect(answer)}"
    return (
        f"Move {counted(len(found.movers), found.noun)} {_effect(answer)}"
        if found.movers
        else "Keep today's layout"
    )


def action(answer: Answer) -> str:
    problem, (who, room) = answer.problem, answer.draft.nouns
    if answer.is_tour:
        return (
            f"Visit {counted(len(problem.rooms), 'place')} by a way of length {readable(answer.result.cost)}"
        )
    if answer.rectangles:
        return _action_on_a_site(answer, answer.rectangles)
    if not figures.counts_moves(problem):
        return f"A layout of {counted(len(problem.departments), who)}, {_effect(answer)}"
    if not (movers := answer.moving.movers):
        return "Keep today's layout" if problem.has_today else "Keep the order listed"
    rooms = f" ({counted(sum(entry.moved for entry in movers), room)})" if model_of(problem).split else ""
    return f"Move {counted(len(movers), who)}{rooms} {_effect(answer)}"


def headline(answer: Answer) -> str:
    return f"{action(answer)}; {standing(answer)}"


def subject(answer: Answer) -> str:
    draft = answer.draft
    who, room = draft.nouns
    size = f"{counted(len(draft.departments), who)} and {counted(len(draft.rooms), room)}."
    if isinstance(answer.problem, Site):
        size = rectangles.subject(draft, answer.problem)
    if not figures.counts_moves(answer.problem):
        size += " No layout of today was given to compare with."
    title = f"{draft.title}:" if draft.title else ""
    return " ".join(filter(None, [title, "" if answer.is_tour else size, draft.note]))


def sides(answer: Answer) -> list[tuple[str, Array]]:
    """The layouts to draw, under their titles."""
    problem, layout = answer.problem, answer.result.assignment
    before, after = map(readable, answer.own_costs)
    if not figures.counts_moves(problem):
        return [("The plan", layout)]
    first = "Today" if problem.has_today and not answer.is_tour else "As listed"
    return [(f"{first}: cost {before}", problem.today), (f"After: cost {after}", layout)]


def facts(answer: Answer) -> list[tuple[str, float]]:
    """A report's main figures, each with its label. The costs are without the assumed trips."""
    problem, result, (before, after) = answer.problem, answer.result, answer.own_costs
    found = [("Cost before", before), ("Cost after", after)] if problem.has_today else [("Cost", after)]
    if problem.rules.move_cost:
        travel = figures.own_travel(problem, result.assignment)
        found += [("  of it travel", travel), ("  of it moving", after - travel)]
    if problem.has_today:
        found.append(("Saved", figures.saving(before, after)))
    if result.lower_bound is not None and result.status != "optimal":
        found.append(
            ("Lower bound" if after == result.cost else "Lower bound, with assumed trips", result.lower_bound)
        )
    return found


def meaning(answer: Answer) -> str:
    """A sentence that says what the cost measures."""
    draft = answer.draft
    if answer.is_tour:
        return "The cost is the length of the way, in the unit of the distances."
    factors = [
        "closeness" if draft.has_ratings else "trips",
        *(["their cost"] if draft.trip_cost else []),
        "distance",
    ]
    if draft.site:
        way = "in a straight line" if draft.site.metric == "straight" else "along the axes"
        factors[-1] += f" from centre to centre {way}"
    extras = ", with the costs of being in each room" if draft.placement else ""
    return f"The cost is {' × '.join(factors)}, added up over all pairs of {draft.nouns.department}s{extras}."


def _before_and_after(answer: Answer, before: float, after: float) -> str:
    return (
        f"{readable(before)} today and {readable(after)} after"
        if answer.problem.has_today
        else readable(after)
    )


def other_costs(answer: Answer) -> list[str]:
    """What the cost leaves out where departments take several rooms, and the figure that textbooks give."""
    model, (who, room), found = model_of(answer.problem), answer.draft.nouns, []
    if not model.split:
        return []
    if len(model.split.assumed):
        costs = _before_and_after(answer, *map(model.assumed_cost, (model.today, answer.result.assignment)))
        found.append(
            f"Assumed trips inside each {who} keep its {room}s together. They are counted apart: {costs}."
        )
    before, after = answer.centre_costs
    if before is not None and after is not None and not scene.levels_of(answer.draft, answer.problem).any():
        costs = _before_and_after(answer, before, after)
        found.append(f"From centre to centre, as in textbooks, the trips cost {costs}.")
    return found


def cautions(answer: Answer) -> list[str]:
    problem, found = answer.problem, []
    is_compared = figures.counts_moves(problem) or answer.budget
    if is_compared and not problem.has_today and not answer.is_tour:
        found.append(
            "No layout of today was given. The departments are taken to have the rooms in the order listed."
        )
    if is_compared and (breaches := model_of(problem).breaches_of_today()):
        found.append(f"Today's layout breaks the rules, so some must move: {listed(breaches, 4)}.")
    if isinstance(problem, Site) and problem.lack():
        found.append(f"{problem.lack()}, so it is placed as a point.")
    if pieces := blocks.warning(answer.draft, problem, answer.result.assignment, with_advice=False):
        found.append(pieces)
    if faults := answer.draft.legs.faults:
        found.append(f"A route is not counted, {faults[0]}")
    return [*found, *answer.warnings]


def _rules_of_departments(draft: Draft, problem: Problem) -> list[str]:
    rules, found = model_of(problem).rules, []
    barred: list[list[str]] = [[] for _ in problem.departments]
    for department, room in sorted(rules.forbidden):
        barred[department].append(problem.rooms[room])
    for k, name in enumerate(problem.departments):
        count, pins = problem.room_counts[k], [problem.rooms[room] for room in rules.pins_of(k)]
        demands = [f"takes {counted(count, draft.nouns.room)}"] if count > 1 else []
        if pins:
            demands.append(f"is pinned to {draft.in_short(pins)}")
        if barred[k]:
            demands.append(f"may not be in {draft.in_short(barred[k])}")
        if only := draft.about_departments[k].only:
            demands.append(f"may be only in {draft.in_short(only)}")
        if rules.needs[k] and np.isfinite(rules.sizes).any():
            demands.append(rules.need_in_words(k))
        if demands:
            found.append(f"{name} {listed(demands)}.")
    return found


def rules(answer: Answer) -> list[str]:
    draft, problem, rules = answer.draft, answer.problem, model_of(answer.problem).rules
    found = [] if rules.cap is None else [f"{capitalized(rules.cap_in_words())}."]
    if rules.price:
        found.append(f"Each move costs {readable(rules.price)}.")
    if draft.has_ratings:
        scale = ratings.scale_of(draft.ratings).items()
        found.append(
            f"Ratings are worth {', '.join(f'{letter} = {readable(value)}' for letter, value in scale)}."
        )
    for verb, name in (("begins", draft.entry), ("ends", draft.exit)):
        found += [f"Every route {verb} at {name}."] if name else []
    if draft.room_area:
        found.append(f"Each room has an area of {draft.room_area}. Departments may take any shape.")
    if isinstance(problem, Site):
        return found + rectangles.limits(problem)
    if answer.is_tour:
        return found + [
            f"Stop {rules.names[stop]} is {problem.rooms[room]}." for stop, room in sorted(rules.pins.items())
        ]
    return found + _rules_of_departments(draft, problem)
