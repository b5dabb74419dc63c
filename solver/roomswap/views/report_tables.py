"""The tables of a report: the one that gives the answer, and those that back it up."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from roomswap.basics.arrays import scalar
from roomswap.basics.names import capitalized
from roomswap.problem import model_of
from roomswap.views import cost_table, figures, moves, summary
from roomswap.views.summary import Answer

_MOST_PAIRS = 12


class Table(NamedTuple):
    """`note` comes before the rows, and the `findings` after them."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str | float]]
    note: str = ""
    findings: Sequence[str] = ()


def _visits(answer: Answer) -> Table:
    problem = answer.problem
    rooms = answer.result.assignment[model_of(problem).itinerary].tolist()
    legs: list[str | float] = ["", *(scalar(problem.distance[leg]) for leg in pairwise(rooms))]
    rows = [(k, problem.rooms[room], leg) for k, (room, leg) in enumerate(zip(rooms, legs, strict=True), 1)]
    return Table("The visits, in order", ("Visit", "Place", "Distance to it"), rows)


def _layout(answer: Answer) -> Table:
    model, (who, room) = model_of(answer.problem), map(capitalized, answer.draft.nouns)
    rows = [(name, answer.moving.where.roughly(own), len(own)) for name, own in answer.moving.held.items()]
    if model.split:
        return Table("The layout", (who, "Where", f"{room}s"), rows)
    return Table("The layout", (who, room), [row[:2] for row in rows])


def _about_stages(count: int, room: str) -> str:
    if count > 1:
        return (
            f"Finish each stage before the next. Those who exchange {room}s in a stage move at the same time."
        )
    return f"Those who exchange {room}s move at the same time." if count else "Nobody moves."


def main(answer: Answer) -> Table:
    """The table that gives the answer: a site's rectangles, a tour's visits, or the moves in order.

    Where moves are not counted, the layout takes their place.
    """
    if found := answer.rectangles:
        return Table("The rectangles", found.headings, found.rows(), found.note(), found.findings())
    if answer.is_tour:
        return _visits(answer)
    if not figures.counts_moves(answer.problem):
        return _layout(answer)
    moving = answer.moving
    note = _about_stages(max((entry.stage for entry in moving.entries), default=0), answer.draft.nouns.room)
    rows: list[list[str | float]] = [
        [int(stage) if stage else "", *others] for stage, *others in moving.rows()
    ]
    return Table("The moves, in order", moving.headings, rows, note, moving.winners_and_losers())


def savings(answer: Answer) -> Table:
    rows = figures.by_cap(answer.problem, answer.budget or {})
    note = "The best layout found for each cap on moves."
    return Table("What each further move saves", figures.CAP_HEADINGS, rows, note)


def _dearest_pairs(answer: Answer) -> Table:
    rows: list[list[str | float]] = [
        [label, trips or "", "" if distance is None else distance, cost]
        for label, cost, trips, distance in cost_table.rows(
            answer.problem, answer.result.assignment, _MOST_PAIRS
        )
    ]
    return Table("Where the cost lies", ("Between", "Trips", "Distance", "Cost"), rows)


def background(answer: Answer) -> list[Table]:
    """The tables of the rules and the files read, and on a site that of the dearest pairs."""
    rules = [[rule] for rule in summary.rules(answer)]
    found = [Table("The rules", (), rules, "" if rules else "Any department may take any room.")]
    if answer.rectangles:
        found.insert(0, _dearest_pairs(answer))
    if answer.sources:
        found.append(Table("What was read from which file", ("What", "File", "Read as"), answer.sources))
    return found


def by_room(answer: Answer) -> Table:
    """The appendix for those who do the moving, where departments take several rooms."""
    problem, where, noun = answer.problem, answer.moving.where, answer.draft.nouns.room
    title = f"Appendix: {noun} by {noun}"
    if not figures.counts_moves(problem):
        rows = [(name, where.exactly(own)) for name, own in answer.moving.held.items()]
        return Table(title, (capitalized(answer.draft.nouns.department), f"{capitalized(noun)}s"), rows)
    rows_of_moves = [(move.stage, move.department, old, new) for move, old, new in answer.moving.by_room()]
    return Table(title, moves.HEADINGS, rows_of_moves)
