"""One line to a department: where it is, where it goes, how much of it moves, and how its walking changes."""

from collections import Counter
from typing import NamedTuple

from roomswap.basics.arrays import Array
from roomswap.basics.names import capitalized
from roomswap.basics.ranges import in_natural_order
from roomswap.draft.draft import Draft
from roomswap.problem import Problem, model_of
from roomswap.views import moves, whereabouts
from roomswap.views.walking import Walking


class Entry(NamedTuple):
    """A department's line in the list. `moved` counts its new rooms, and `stage` is 0 if it stays."""

    stage: int
    department: int
    old: list[int]
    new: list[int]
    moved: int


class MovingList:
    """`entries` has those who move, stage by stage, and then those who stay."""

    def __init__(self, draft: Draft, problem: Problem, layout: Array) -> None:
        model, found = model_of(problem), moves.in_order(problem, layout)
        self._problem, self._moves, self.where = problem, found, whereabouts.of(draft, problem)
        self.walking = Walking.since_today(draft, problem, layout)
        stage_of = {move.department: move.stage for move in found}
        moved = Counter(move.department for move in found)
        # Each department's name, with its rooms in this layout.
        self.held = dict(zip(problem.departments, model.parts.held(layout), strict=True))
        held_today = model.parts.held(problem.today)
        entry_of = {
            name: Entry(stage_of.get(name, 0), k, held_today[k], rooms, moved[name])
            for k, (name, rooms) in enumerate(self.held.items())
        }
        self.entries = [entry_of[name] for name in stage_of | entry_of]
        self.headings = list(moves.HEADINGS)
        if model.split:
            self.headings.append(f"{capitalized(draft.nouns.room)}s")
        if self.walking:
            self.headings.append("Walking" if self.walking.is_walking else "Cost")

    @property
    def movers(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.stage]

    def cells(self, entry: Entry, *, in_short: bool = False) -> list[str]:
        """The cells that stand under the headings."""
        name, count = self._problem.departments[entry.department], len(entry.new)
        old, new = (self.where.roughly(rooms, in_short=in_short) for rooms in (entry.old, entry.new))
        cells = [str(entry.stage or ""), name, old, new if entry.stage else "stays"]
        if model_of(self._problem).split:
            of = "/" if in_short else " of "
            cells.append(str(entry.moved) if entry.moved in (0, count) else f"{entry.moved}{of}{count}")
        return [*cells, self.walking.of(entry.department)] if self.walking else cells

    def by_room(self) -> list[tuple[moves.Move, str, str]]:
        """Each room that changes hands, with the two places in words."""
        position = {name: k for k, name in enumerate(self._problem.rooms)}
        found = [
            (
                move,
                self.where.exactly([position[move.old_room]]),
                self.where.exactly([position[move.new_room]]),
            )
            for move in self._moves
        ]
        turn = {self._problem.departments[entry.department]: k for k, entry in enumerate(self.entries)}
        return sorted(found, key=lambda each: (turn[each[0].department], in_natural_order(each[1])))

    def _row(self, entry: Entry) -> list[str]:
        """An entry's cells for a report. If From and To read alike, they name the rooms left and taken."""
        stage, name, old, new, *others = self.cells(entry)
        if old == new:
            old += f" (leaves {self.where.ranges(set(entry.old) - set(entry.new))})"
            new += f" (takes {self.where.ranges(set(entry.new) - set(entry.old))})"
        return [stage, name, old, new, *others]

    def rows(self) -> list[list[str]]:
        """The rows for a report. Departments of several rooms are few, so then non-movers are listed too."""
        is_whole = self.movers and model_of(self._problem).split
        return [self._row(entry) for entry in (self.entries if is_whole else self.movers)]

    def winners_and_losers(self) -> list[str]:
        return self.walking.winners_and_losers() if self.walking and self.movers else []
