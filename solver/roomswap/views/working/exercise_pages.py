"""A set of exercises for the students, and its key for the teacher."""

from collections.abc import Iterator, Sequence

from roomswap.basics.arithmetic import readable
from roomswap.draft.draft import Draft
from roomswap.views import sentences
from roomswap.views.working import tables
from roomswap.views.working.document import Working
from roomswap.views.working.pages import BLANK, Block, Heading, Table, Text

_TASKS = (
    "1. Work out the cost of the layout: trips × distance, added up over all pairs of departments.",
    "2. Fill in the gains: for each pair, the cost that swapping their rooms would save.",
    "3. Make the swap of largest gain. Go on with a new table of gains, until no swap saves anything.",
    "4. Give the last layout and its cost. Must it be the best of all layouts?",
)


def _blank_gains(names: Sequence[str]) -> Table:
    count = len(names)
    rows = [[names[i], *(BLANK if i < j else "" for j in range(1, count))] for i in range(count - 1)]
    return Table("Gains at the start", ["", *names[1:]], rows)


def question(draft: Draft) -> Iterator[Block]:
    problem = draft.problem()
    yield Heading(draft.title, 1)
    yield Text(f"{draft.note} Neighbouring rooms are 1 apart, and there are no diagonal steps.")
    yield [tables.Layouts(draft, problem).of(problem.start, "Layout at the start")]
    yield tables.of_problem(problem, readable)
    yield from map(Text, _TASKS)
    yield [_blank_gains(problem.departments)]


def _summary(working: Working) -> list[str]:
    problem, trail = working.answer.problem, working.trail
    pairs = filter(None, map(trail.swap_to, range(1, len(trail.steps))))
    swaps = ", ".join(sentences.step(problem, problem.start, *pair) for pair in pairs)
    if working.best is None:
        verdict = "may not be the best"
    elif (least := problem.cost(working.best)) < trail.present.cost:
        verdict = f"is not the best, which costs {readable(least)}"
    else:
        verdict = "is the best"
    costs = " → ".join(readable(step.cost) for step in trail.steps)
    return [working.answer.draft.title, swaps, costs, verdict]


def key(workings: Sequence[Working], command: str) -> Iterator[Block]:
    """The teacher's answers. `command` is the command line that makes the same exercises again."""
    yield Heading("Answers", 1)
    yield Text(f"These invented exercises are made by: {command}")
    headings = ["", "Swaps", "Costs", "The local optimum"]
    yield [Table("In short", headings, list(map(_summary, workings)), len(headings))]
    for working in workings:
        yield from working.blocks(working.answer.draft.title)
