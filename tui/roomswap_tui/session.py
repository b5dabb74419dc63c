"""The open problem, its stepper and the one undo history. No widgets live here."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from roomswap import Problem, Progress, Result, Stepper, describe, layouts
from roomswap.arrays import Array
from roomswap.draft import Draft
from roomswap.files.inputs import problem_of
from roomswap_tui.document import Document

# After an edit, earlier steps get their new costs if that takes fewer multiplications than this.
_RECOST_BUDGET = 2e7


@dataclass(frozen=True, eq=False)
class Step:
    label: str
    places: Array
    cost: float


@dataclass(frozen=True, eq=False)
class State:
    """One point in the undo history. `action` says what led to it."""

    draft: Draft
    steps: tuple[Step, ...]
    position: int
    action: str


class Session:
    def __init__(self, draft: Draft, document: Document) -> None:
        self.mirror = True
        self.version = 0
        self._checked: Problem | None = None
        self.open(draft, document)

    def open(self, draft: Draft, document: Document) -> None:
        # What the user must be told, such as that a layout was mended.
        self.notices: list[str] = []
        self.stepper = Stepper(problem_of(draft, self.notices.append, skip_bad_routes=True))
        self._budget: tuple[Draft, dict[int, Result]] | None = None
        self.document = document
        self.saved: Draft | None = draft
        self.state = State(draft, (Step("start", self.stepper.places, self.stepper.cost),), 0, "open")
        self._past: list[State] = []
        self._future: list[State] = []
        self._moved()

    @property
    def draft(self) -> Draft:
        return self.state.draft

    @property
    def problem(self) -> Problem:
        return self.stepper.problem

    @property
    def unsaved(self) -> bool:
        return self.draft is not self.saved

    def current(self) -> Draft:
        """The draft with the present layout."""
        return self.draft.at(self.places)

    def label(self, k: int) -> str:
        return describe.label(self.problem, self.places, k)

    def edit(self, action: str, change: Callable[[Draft], Draft], *, merge: bool = False) -> None:
        """Change the draft. With `merge`, a run of the same action is one undo step."""
        draft = change(self.current())
        problem, old = problem_of(draft, self.notices.append, skip_bad_routes=True), self.problem
        steps, position = self.state.steps, self.state.position
        if (len(problem.departments), len(problem.rooms)) != (len(old.departments), len(old.rooms)):
            steps, position = (Step("start", problem._places(problem.start), 0),), 0
        elif (problem.today != old.today).any() or any(
            problem._bounds.breaches(step.places) for step in steps
        ):
            # The steps so far no longer hold. Begin again from today, as far as the rules allow.
            steps, position = (Step("start", problem._places(problem._beginning(problem.today)), 0),), 0
        elif len(steps) * len(problem.rooms) ** 2 > _RECOST_BUDGET:
            steps = (steps[0], replace(steps[position], label="earlier steps")) if position else steps[:1]
            position = len(steps) - 1
        if (steps[position].places[: len(problem.start)] != problem.start).any():
            steps = (*steps[: position + 1], Step(action, problem._places(problem.start), 0))
            position += 1
        costed = tuple(replace(step, cost=problem.cost(step.places[: len(problem.start)])) for step in steps)
        merged = merge and self.state.action == action and bool(self._past) and not self._future
        self._push(State(draft, costed, position, action), problem)
        if merged:
            self._past.pop()

    def check_distances(self) -> None:
        """Warn once for each problem. Published instances have zeros on purpose."""
        published = self.document.name.lower().endswith((".dat", "tsp"))
        if self._checked is not self.problem and not published and (gaps := describe.gaps(self.problem)):
            self.notices.append(gaps)
        self._checked = self.problem

    @property
    def baseline(self) -> float:
        """The cost that savings are counted from: today's, or a random start's."""
        start, problem = self.state.steps[0], self.problem
        if start.label != "start" or (start.places[: len(problem.today)] == problem.today).all():
            return start.cost
        return problem.cost(problem.today)

    def step(self) -> bool:
        """Make the best swap, if there is one."""
        if best := self.stepper.best():
            self.swap(best.first, best.second)
        return best is not None

    def swap(self, first: int, second: int) -> None:
        first, second, _, cost = self.stepper.swap(first, second)
        moves = second >= len(self.problem.departments)
        other = f"→ {self.problem.rooms[self.places[second]]}" if moves else f"⇄ {self.label(second)}"
        self._add(Step(f"{self.label(first)} {other}", self.stepper.places, cost))

    def jump(self, label: str, assignment: Array) -> None:
        """Go to any layout, as one step."""
        self._add(Step(label, self.problem._places(assignment), self.problem.cost(assignment)))

    @property
    def budget(self) -> dict[int, Result]:
        """The best layout for each cap on moves, if that was worked out for this draft."""
        return self._budget[1] if self._budget and self._budget[0] is self.draft else {}

    def remember(self, budget: dict[int, Result]) -> None:
        self._budget = (self.draft, budget)
        self.version += 1

    def take(self, cap: int) -> None:
        """Go to the budget's layout for a cap, and set that cap."""
        budget = self.budget
        self.edit(f"best {cap} moves", lambda draft: replace(draft.at(budget[cap].assignment), max_moves=cap))
        self.remember(budget)

    def go_to(self, position: int) -> None:
        if position != self.state.position:
            self._push(replace(self.state, position=position, action=f"go to step {position}"))

    def restart_at_random(self) -> None:
        places = layouts.random_places(self.problem)
        start = Step("random start", places, self.problem.cost(places[: len(self.problem.departments)]))
        self._push(State(self.draft, (start,), 0, start.label))

    def undo(self) -> str | None:
        """Returns what was undone."""
        if not self._past:
            return None
        self._future.append(self.state)
        self._enter(self._past.pop())
        return self._future[-1].action

    def redo(self) -> str | None:
        if not self._future:
            return None
        self._past.append(self.state)
        self._enter(self._future.pop())
        return self.state.action

    def _add(self, step: Step) -> None:
        steps = (*self.state.steps[: self.state.position + 1], step)
        self._push(State(self.draft, steps, len(steps) - 1, step.label))

    def _push(self, state: State, problem: Problem | None = None) -> None:
        before = self.state
        self._enter(state, problem)
        self._past.append(before)
        self._future.clear()

    def _enter(self, state: State, problem: Problem | None = None) -> None:
        if problem is None:
            problem = self.problem if state.draft is self.draft else state.draft.problem(skip_bad_routes=True)
        places = state.steps[state.position].places
        if problem is not self.problem or (places != self.stepper.places).any():
            self.stepper._resume(problem, places)
        self.state = state
        self._moved()

    def _moved(self) -> None:
        self.version += 1
        # How the search from this layout went, or is going.
        self.reports: list[Progress] = []
        self.places = self.stepper.places
        best = self.stepper.best()
        # The swap that the panes explain: the best one, until the user picks another.
        self.pair = (best.first, best.second) if best else (0, min(1, len(self.places) - 1))
