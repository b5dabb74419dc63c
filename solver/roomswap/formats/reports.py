"""A result as JSON and as text."""

import json
import textwrap
from collections.abc import Iterator
from typing import Any

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import capitalized, counted, printable
from roomswap.descent import replayed
from roomswap.draft.draft import Draft
from roomswap.problem import Problem, model_of
from roomswap.result import Result
from roomswap.sites.site import Site
from roomswap.views import figures, moves, report_tables, sentences, summary
from roomswap.views.summary import Answer
from roomswap.views.text_tables import aligned


def _moves(problem: Problem, result: Result) -> list[dict[str, Any]]:
    if isinstance(problem, Site):
        old, new = map(problem.blocks_of, (problem.today, result.assignment))
        are_home = model_of(problem).rules.are_home(result.assignment)
        return [
            {"department": name, "from": old[name].in_words(), "to": new[name].in_words(), "stage": 1}
            for name, is_home in zip(problem.departments, are_home, strict=True)
            if not is_home
        ]
    return [
        {"department": name, "from": old, "to": new, "stage": stage}
        for stage, name, old, new in moves.by_department(problem, result.assignment)
    ]


def _steps(problem: Problem, result: Result) -> Iterator[dict[str, Any]]:
    model = model_of(problem)
    for (first, second, gain, cost), places in replayed(problem, result):
        is_move, rooms = second >= model.part_count, [problem.rooms[places[k]] for k in (first, second)]
        names = [model.rules.names[first], None if is_move else model.rules.names[second]]
        step: dict[str, Any] = {"swap": names, "gain": gain, "cost": cost}
        if is_move:
            step["room"] = rooms[1]
        if model.split:
            step["rooms"] = rooms
        yield step


def as_json(answer: Answer) -> str:
    problem, result, today = answer.problem, answer.result, answer.problem.cost(answer.problem.today)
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
        "today_cost": today,
        "travel_cost": travel,
        "moving_cost": moving,
        "moves": _moves(problem, result),
        "rooms": held,
        "spread_cost": model_of(problem).spread_cost(result.assignment),
        "centre_cost": answer.centre_costs[1],
        "today_centre_cost": answer.centre_costs[0],
    }
    if isinstance(problem, Site):
        document["blocks"] = {
            name: block._asdict() for name, block in problem.blocks_of(result.assignment).items()
        }
    if answer.budget is not None:
        document["savings"] = [
            {
                "max_moves": cap,
                "cost": best.cost,
                "saved": figures.saving(today, best.cost),
                "moves": _moves(problem, best),
            }
            for cap, best in answer.budget.items()
        ]
    if visits := figures.visits(problem, result.assignment):
        document["tour"] = [rooms[room] for room in visits]
    return json.dumps(document) + "\n"


def _tour(answer: Answer) -> list[str]:
    order = printable(sentences.tour(answer.problem, answer.result.assignment, "->"))
    return [
        "Order of visits:",
        *textwrap.wrap(order, 100, break_on_hyphens=False, break_long_words=False),
        "",
    ]


def _layout(answer: Answer) -> list[str]:
    model, where = model_of(answer.problem), answer.moving.where
    who, room = map(capitalized, answer.draft.nouns)
    rows = [[name, where.ranges(own)] for name, own in answer.moving.held.items()]
    return [*aligned([[who, f"{room}s" if model.split else room], *rows], 2), ""]


def _main_table(answer: Answer) -> list[str]:
    """The order of a tour's visits, or who moves, or with no layout of today who is where."""
    if answer.is_tour:
        return _tour(answer)
    _, headings, rows, note, findings = report_tables.main(answer)
    notes = list(filter(None, [note if answer.rectangles else answer.note_on_places, *findings]))
    texts = [[cell if isinstance(cell, str) else readable(cell) for cell in row] for row in rows]
    table = aligned([headings, *texts], 2 if answer.rectangles else len(headings))
    return [*table, "", *map(printable, notes), *([""] if notes else [])] if rows else []


def _cost_lines(answer: Answer) -> list[str]:
    problem, (before, after) = answer.problem, answer.own_costs
    line = f"Cost {sentences.cost(problem, answer.result.assignment)}"
    if problem.has_today and (saved := figures.percent_saved(before, after)):
        line += f", {abs(saved):.1f} % {'less' if saved > 0 else 'more'} than {readable(before)} before"
    elif problem.has_today:
        line += f"; it was {readable(before)} before"
    return [*map(printable, summary.other_costs(answer)), f"{line}."]


def in_brief(draft: Draft, problem: Problem, layout: Array) -> str:
    """A layout's moves and its cost."""
    cost = problem.cost(layout)
    answer = Answer(draft, problem, Result(cost, layout, "best found", layout, cost))
    return "\n".join([*_main_table(answer), *_cost_lines(answer)])


def as_text(answer: Answer) -> str:
    problem, result, lines = answer.problem, answer.result, []
    if result.steps:
        rows = [
            [str(k), sentences.swap(problem, places, *step[:2]), readable(step.gain), readable(step.cost)]
            for k, (step, places) in enumerate(replayed(problem, result), 1)
        ]
        lines += [*aligned([["Step", "", "Saves", "Cost"], *rows], 2), ""]
    # Where there are no moves to list, the main table is the layout already.
    if not (answer.is_tour or answer.rectangles) and (figures.counts_moves(problem) or answer.note_on_places):
        lines += _layout(answer)
    lines += _main_table(answer)
    if answer.budget:
        rows = [[readable(value) for value in row] for row in figures.by_cap(problem, answer.budget)]
        lines += [*aligned([figures.CAP_HEADINGS, *rows], 0), ""]
    lines += _cost_lines(answer)
    effort = f", after {counted(result.iterations, 'swap')}" if result.iterations else ""
    lines.append(f"Status: {result.status}{effort}.")
    if result.lower_bound is not None and result.status != "optimal":
        lines.append(sentences.not_proved(result.cost, result.lower_bound))
    elif result.status == "best found" and answer.is_proved:
        lines.append(sentences.PROVED)
    return "\n".join(lines) + "\n"
