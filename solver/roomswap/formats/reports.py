"""A result as JSON and as text."""

import json
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import counted, in_ranges, printable
from roomswap.descent import replayed
from roomswap.problem import Problem, model_of
from roomswap.result import Result
from roomswap.views import figures, moves, sentences
from roomswap.views.text_tables import aligned


def _moves(problem: Problem, result: Result) -> list[dict[str, Any]]:
    return [
        {"department": name, "from": old, "to": new, "stage": stage}
        for stage, name, old, new in moves.by_department(problem, result.assignment)
    ]


def _steps(problem: Problem, result: Result) -> Iterator[dict[str, Any]]:
    model = model_of(problem)
    for (first, second, gain, cost), places in replayed(problem, result):
        is_move, rooms = second >= model.part_count, [problem.rooms[places[k]] for k in (first, second)]
        names = [model.bounds.names[first], None if is_move else model.bounds.names[second]]
        step: dict[str, Any] = {"swap": names, "gain": gain, "cost": cost}
        if is_move:
            step["room"] = rooms[1]
        if model.split:
            step["rooms"] = rooms
        yield step


def as_json(problem: Problem, result: Result, budget: Mapping[int, Result] | None = None) -> str:
    rooms, held = problem.rooms, problem.rooms_of(result.assignment)
    travel, moving = figures.travel_and_moving(problem, result.assignment)
    document: dict[str, Any] = {
        "cost": result.cost,
        "start_cost": result.start_cost,
        "status": result.status,
        "assignment": {name: own[0] for name, own in held.items()},
        "steps": list(_steps(problem, result)),
        "lower_bound": result.lower_bound,
        "iterations": result.iterations,
        "seconds": result.seconds,
        "seed": result.seed,
        "today_cost": problem.cost(problem.today),
        "travel_cost": travel,
        "moving_cost": moving,
        "moves": _moves(problem, result),
        "rooms": held,
        "spread_cost": model_of(problem).spread_cost(result.assignment),
    }
    if budget is not None:
        document["savings"] = [
            {"max_moves": cap, "cost": cost, "saved": saved, "moves": _moves(problem, budget[cap])}
            for cap, cost, saved, _ in figures.by_cap(problem, budget)
        ]
    if visits := figures.visits(problem, result.assignment):
        document["tour"] = [rooms[room] for room in visits]
    return json.dumps(document) + "\n"


def _changes(problem: Problem, layout: Array) -> list[str]:
    """The order of a tour's visits, or else who moves."""
    if order := printable(sentences.tour(problem, layout, "->")):
        lines = textwrap.wrap(order, 100, break_on_hyphens=False, break_long_words=False)
        return ["Order of visits:", *lines, ""]
    rows = [[str(stage), *others] for stage, *others in moves.in_order(problem, layout)]
    return [*aligned([moves.HEADINGS, *rows], len(moves.HEADINGS)), ""] if rows else []


def _cost_line(problem: Problem, layout: Array, cost: float) -> str:
    today = problem.cost(problem.today)
    saved = figures.percent_saved(today, cost)
    now, before = sentences.cost(problem, layout), readable(today)
    if not saved:
        return f"Cost {now}; it was {before} before."
    return f"Cost {now}, {abs(saved):.1f} % {'less' if saved > 0 else 'more'} than {before} before."


def in_brief(problem: Problem, layout: Array) -> str:
    """A layout's moves and its cost."""
    return "\n".join([*_changes(problem, layout), _cost_line(problem, layout, problem.cost(layout))])


def as_text(problem: Problem, result: Result, budget: Mapping[int, Result] | None = None) -> str:
    lines = []
    if result.steps:
        rows = [
            [str(k), sentences.swap(problem, places, *step[:2]), readable(step.gain), readable(step.cost)]
            for k, (step, places) in enumerate(replayed(problem, result), 1)
        ]
        lines += [*aligned([["Step", "", "Saves", "Cost"], *rows], 2), ""]
    if not figures.visits(problem, result.assignment):
        held = [[name, in_ranges(own)] for name, own in problem.rooms_of(result.assignment).items()]
        lines += [*aligned([["Department", "Rooms" if model_of(problem).split else "Room"], *held], 2), ""]
    lines += _changes(problem, result.assignment)
    if budget:
        rows = [[readable(value) for value in row] for row in figures.by_cap(problem, budget)]
        lines += [*aligned([figures.CAP_HEADINGS, *rows], 0), ""]
    lines.append(_cost_line(problem, result.assignment, result.cost))
    effort = f", after {counted(result.iterations, 'swap')}" if result.iterations else ""
    lines.append(f"Status: {result.status}{effort}.")
    if result.lower_bound is not None and result.status != "optimal":
        lines.append(sentences.not_proved(result.cost, result.lower_bound))
    return "\n".join(lines) + "\n"
