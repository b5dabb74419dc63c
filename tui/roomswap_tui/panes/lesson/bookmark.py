"""Where the student is in the lesson: the stage, the cell, and in practice the answer so far."""

from roomswap.views.lesson import practice, stages
from roomswap.views.lesson.lesson import END, PICK
from roomswap.views.lesson.practice import Verdict
from roomswap.views.lesson.sheet import EDGE, Cell, Sheet
from roomswap_tui.panes.lesson.spread import Spread
from roomswap_tui.state.session import Session
from roomswap_tui.widgets.entry import Entry

# The name of the stage after END. It shows bars in place of tables.
ALL_STARTS = "All starts"


def _nearest(sheet: Sheet, i: int, j: int, *, moved_down: bool = False) -> Cell:
    first_row, first_column = (EDGE, EDGE) if sheet.edges else (sheet.rows[0], sheet.columns[0])
    i, j = max(first_row, min(i, sheet.rows[-1])), max(first_column, min(j, sheet.columns[-1]))
    if sheet.holds(i, j):
        return i, j
    if sheet.is_triangle:
        # Going down past the diagonal slides right along it, and going left slides up.
        return (i, i + 1) if moved_down else (j - 1, j)
    # The corner between the two edges leads from one to the other.
    return (EDGE, 0) if moved_down else (0, EDGE)


class Bookmark:
    """The student's place in the lesson. Call follow() before each use, to catch up with the session."""

    def __init__(self, session: Session) -> None:
        self._session, self._version = session, -1
        self._problem: object = None
        self.name, self.is_practice = "P", False

    # Stages

    @property
    def names(self) -> list[str]:
        has_starts = END in self.lesson.stages and self._session.model.has_fixed_rooms
        return [*self.lesson.stages, *([ALL_STARTS] if has_starts else [])]

    def follow(self) -> None:
        session = self._session
        if self._version != session.version:
            begins_again = self._problem is not session.problem or not session.trail.position
            self._version, self._problem = session.version, session.problem
            self._take_lesson("P" if begins_again else self.name, hides_best=self.is_practice)

    def _take_lesson(self, name: str, *, hides_best: bool) -> None:
        session = self._session
        lesson_type = stages.lesson_type(session.problem)
        self.lesson = lesson_type(session.stepper, session.draft.legs.walks, hides_best=hides_best)
        if name not in self.names:
            # The stage is gone: the end was reached or left, or the best swap was hidden or revealed.
            name = END if END in self.names else self.lesson.first_after_a_swap
        self.go_to(name)

    def go_to(self, name: str) -> None:
        self.name, self.stage = name, self.lesson.stages[END if name == ALL_STARTS else name]()
        self.spread = Spread(self.stage, self.lesson.present)
        self.point(self.stage.sheet(self.stage.start), self.stage.cell)

    # Cells

    def point(self, sheet: Sheet, cell: Cell) -> None:
        self.sheet, self.cell = sheet, cell
        self.entry: Entry | None = None
        self.verdict: Verdict | None = None
        self.is_revealed = False

    def next_sheet(self, step: int) -> None:
        shown = self.spread.shown
        sheet = shown[(shown.index(self.sheet) + step) % len(shown)] if self.sheet in shown else shown[0]
        self.point(sheet, _nearest(sheet, *self.cell))

    def move(self, down: int, across: int) -> None:
        i, j = self.cell
        self.point(self.sheet, _nearest(self.sheet, i + down, j + across, moved_down=bool(down)))

    # Practice

    def set_practice(self, is_on: bool) -> None:
        """Turn practice on or off. The cursor stays on its cell if the present stage still exists."""
        name, key, cell = self.name, self.sheet.key, self.cell
        self.is_practice = is_on
        self._take_lesson(name, hides_best=is_on)
        if self.name == name:
            self.point(self.stage.sheet(key), cell)

    @property
    def asks_for_number(self) -> bool:
        """Whether practice hides the cursor's number and asks for it. Flows are given, so are never asked."""
        is_worked_out = self.name not in (PICK, END, ALL_STARTS) and self.sheet.key != "flow"
        return self.is_practice and is_worked_out and not self.is_revealed

    def answer(self) -> None:
        """Check the typed answer, if there is one, and reveal the number."""
        if self.entry and self.entry.text.strip():
            self.verdict = practice.of_number(self.lesson.present, self.sheet, self.cell, self.entry.text)
        self.entry, self.is_revealed = None, True

    def show_best(self) -> None:
        self._take_lesson("Gains", hides_best=False)
        self.is_revealed = True

    def pick(self, pair: Cell | None) -> None:
        """Check the student's pick, and reveal the best swap. None claims that no swap saves anything."""
        verdict = practice.of_pair(self.lesson.present, pair)
        self.show_best()
        self.verdict = verdict
