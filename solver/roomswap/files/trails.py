"""The steps that a saved file keeps: from a draft to a trail, and back."""

from dataclasses import replace
from itertools import pairwise

from roomswap.basics.arrays import Array
from roomswap.basics.names import Index
from roomswap.basics.notes import Notify, warning
from roomswap.descent import replayed
from roomswap.draft.draft import Draft, SavedStep
from roomswap.errors import InputError
from roomswap.model.trail import Step, Trail, with_rooms_exchanged
from roomswap.problem import Problem, model_of
from roomswap.result import Result
from roomswap.stepper import Swap
from roomswap.views import figures, sentences


def _after_exchange(problem: Problem, before: Step, one_room: int, other_room: int) -> Step:
    first, second = sorted(int((before.places == room).argmax()) for room in (one_room, other_room))
    if first >= model_of(problem).part_count:
        raise InputError("one swaps two empty rooms.")
    places = with_rooms_exchanged(before.places, one_room, other_room)
    cost = before.cost - model_of(problem).gain_at(before.places, first, second)
    return Step(sentences.step(problem, before.places, first, second), places, cost, is_swap=True)


def _saved_trail(draft: Draft, problem: Problem) -> Trail:
    model, rooms, steps = model_of(problem), Index(draft.rooms, "room"), list[Step]()
    for saved in draft.steps:
        if saved.swap:
            steps.append(_after_exchange(problem, steps[-1], *map(rooms.find, saved.swap)))
        else:
            layout = model.checked(draft.layout_from(saved.layout))
            steps.append(Step.to(saved.label, model, model.places_of(model.rules.in_order(layout))))
        if breaches := model.rules.breaches(steps[-1].places):
            raise InputError(f"one breaks a rule: {breaches[0]}.")
    trail = Trail(tuple(steps), len(steps) - 1 - draft.steps_back)
    if not model.is_same(trail.present.places, problem.start):
        raise InputError("they lead to another layout.")
    return trail


def _beginning_at(problem: Problem, layout: Array) -> Trail:
    return Trail.from_start(model_of(problem).places_of(layout), problem.cost(layout))


def of_draft(draft: Draft, problem: Problem, notify: Notify) -> Trail:
    """The trail of the draft's saved steps, or one that begins at the problem's start if they do not fit."""
    if draft.steps:
        try:
            return _saved_trail(draft, problem)
        except InputError as error:
            notify(warning(f"The saved steps are left out, since they no longer fit: {error}"))
    return _beginning_at(problem, problem.start)


def with_result(trail: Trail, problem: Problem, result: Result) -> Trail:
    """The trail extended by a result: a descent adds its swaps, and any other method a single step."""
    model = model_of(problem)
    if not model.is_same(trail.present.places, result.start):
        trail = _beginning_at(problem, result.start)
    steps = list(trail.steps[: trail.position + 1])
    for swap, places in replayed(problem, result):
        steps.append(_after_exchange(problem, steps[-1], places[swap.first], places[swap.second]))
    if not model.is_same(steps[-1].places, result.assignment):
        steps.append(Step.to("search", model, model.places_of(result.assignment)))
    return trail if steps[-1] is trail.present else Trail(tuple(steps), len(steps) - 1)


def into_draft(draft: Draft, trail: Trail) -> Draft:
    """The draft with the trail as its saved steps. A trail that has only its start saves none."""
    steps = []
    for position, step in enumerate(trail.steps if len(trail.steps) > 1 else ()):
        if pair := trail.swap_to(position):
            steps.append(SavedStep(swap=tuple(draft.rooms[step.places[row]] for row in reversed(pair))))
        else:
            steps.append(SavedStep(step.label, draft.by_name(step.places)))
    return replace(draft, steps=tuple(steps), steps_back=len(trail.steps) - 1 - trail.position)


def swaps_of(trail: Trail, problem: Problem) -> tuple[Swap, ...]:
    """The swaps that led to the present step. Empty if anything other than a swap did."""
    swaps = []
    for position, (before, step) in enumerate(pairwise(trail.steps[: trail.position + 1]), 1):
        if (pair := trail.swap_to(position)) is None or pair[0] >= model_of(problem).part_count:
            return ()
        swaps.append(Swap(*pair, figures.saving(before.cost, step.cost), step.cost))
    return tuple(swaps)
