"""The open problem and its stepper, and every change to them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from roomswap import Problem, Progress, Result, Stepper
from roomswap.basics.arrays import Array
from roomswap.basics.input_kinds import Half, InputKind
from roomswap.basics.notes import Note
from roomswap.descent import status_of
from roomswap.draft import rule_edits
from roomswap.draft.draft import Draft
from roomswap.files import trails
from roomswap.files.load import problem_of
from roomswap.model.model import Model
from roomswap.model.trail import Step, Trail
from roomswap.patching import open_tables
from roomswap.patching.open_tables import OpenTable
from roomswap.problem import model_of
from roomswap.stepper import resume
from roomswap.views import blocks, figures, sentences
from roomswap.views.gain_table import GainTable
from roomswap_tui.registry import Ground, key_of
from roomswap_tui.state.advice import Advice, advice_on
from roomswap_tui.state.document import Document
from roomswap_tui.state.history import History, State
from roomswap_tui.state.sources import Sources


class Clip(NamedTuple):
    """Copied cells: as other programs get them, and as they were typed."""

    text: str
    typed: list[list[str]]


class Session:
    def __init__(self, draft: Draft, document: Document) -> None:
        self.clip: Clip | None = None
        # What was last looked for in a table.
        self.sought = ""
        # What the user chose not to save in a .toml, and is not asked about at every save.
        self.declined: list[str] = []
        # Counts every change of the problem or the layout.
        self.version = 0
        self._checked_for_gaps: Problem | None = None
        self._advised: Advice | None = None
        self._proof: tuple[Draft | None, float] = (None, 0)
        self.open(draft, document)

    def open(self, draft: Draft, document: Document) -> None:
        # What the user must be told, such as that a layout was mended.
        self.notices: list[str] = []
        self.stepper = Stepper(problem_of(draft, self.notice, may_be_unfinished=True))
        trail = Trail.from_start(self.stepper.places, self.stepper.cost)
        if draft.steps:
            trail = trails.of_draft(draft, self.problem, self.notice)
            resume(self.stepper, self.problem, trail.present.places)
            # The trail holds the steps from now on, so the draft drops its copy.
            draft = replace(draft, steps=())
        self.document = document
        # Whether an edit of a distance also sets the way back.
        self.mirror = not self.model.has_one_way_distances
        # Whether a chart is being typed with each pair once.
        self.types_half = False
        table_keys = frozenset(table.key for table in document.tables)
        self.state = State(draft, trail, "open", table_keys, Sources(document.read, (), draft))
        self.history = History()
        self._budget: dict[int, Result] = {}
        self._budget_draft = draft
        self._moved()
        self.mark_saved()

    def notice(self, note: Note) -> None:
        self.notices.append(str(note))

    @property
    def draft(self) -> Draft:
        return self.state.draft

    @property
    def sources(self) -> Sources:
        """Where the tables came from. Undoing an import also takes its file out of a report."""
        return self.state.sources

    @sources.setter
    def sources(self, sources: Sources) -> None:
        self.state = replace(self.state, sources=sources)

    def note_reading(self, notes: Iterable[Note]) -> None:
        self.sources = self.sources._replace(notes=(*self.sources.notes, *notes))

    @property
    def trail(self) -> Trail:
        return self.state.trail

    @property
    def problem(self) -> Problem:
        return self.stepper.problem

    @property
    def model(self) -> Model:
        return model_of(self.problem)

    @property
    def ground(self) -> Ground:
        return Ground.SITE if self.draft.site else Ground.ROOMS

    @property
    def tables(self) -> list[OpenTable]:
        """The open tables, to which the draft's edits can be saved back."""
        in_use = [table for table in self.document.tables if table.key in self.state.table_keys]
        draft = open_tables.as_in_files(self.draft, in_use)
        return [table for table in in_use if table.gives(draft)]

    @property
    def missing_half(self) -> Half | None:
        """What a table that was opened by itself still lacks, to make a problem."""
        if (kind := self.document.lone_kind) is None:
            return None
        if kind.half is Half.TRIPS:
            return Half.ROOMS if not self.advice().has_distances else None
        return Half.TRIPS if self.lack() else None

    def saved_draft_of(self, kind: InputKind) -> Draft:
        """The draft as it was when this table was last read or saved."""
        return next((table.draft for table in self.tables if table.kind is kind), self.saved_draft)

    @property
    def unsaved(self) -> bool:
        """Whether there are edits to save. Swaps and searches do not count as edits."""
        return self.draft is not self.saved_draft or self.was_never_saved

    def mark_saved(self, *, with_layout: bool = True) -> None:
        self.saved_draft, self.was_never_saved = self.draft, False
        if with_layout:
            self.saved_layout = tuple(self.stepper.assignment.tolist())
        self.version += 1

    def take_tables(self, tables: Iterable[OpenTable]) -> None:
        """Record tables that were just saved or imported. Each replaces any other of its kind."""
        tables = list(tables)
        self.document = self.document.with_tables(tables)
        kinds = {table.kind for table in tables}
        self.use_tables([*(table for table in self.tables if table.kind not in kinds), *tables])

    def use_tables(self, tables: Iterable[OpenTable]) -> None:
        self.state = replace(self.state, table_keys=frozenset(table.key for table in tables))
        self.version += 1

    def current(self) -> Draft:
        """The draft with the present layout."""
        return self.draft.at(self.places)

    def result(self) -> Result:
        """The present layout, for writing to a file."""
        stepper, start = self.stepper, self.trail.steps[0]
        return Result(
            stepper.cost,
            stepper.assignment,
            "optimal" if self.is_proved else status_of(stepper),
            self.model.layout_of(start.places),
            start.cost,
            lower_bound=stepper.cost if self.is_proved else None,
            steps=trails.swaps_of(self.trail, self.problem),
        )

    def gaps(self) -> str | None:
        """A warning about missing distances. Published instances have zeros on purpose."""
        return None if self.document.is_published else sentences.gaps(self.problem)

    def pieces(self) -> str | None:
        """A warning about departments whose rooms are not next to each other."""
        return blocks.warning(self.draft, self.problem, self.places)

    def advice(self) -> Advice:
        if self._advised is None or self._advised.problem is not self.problem:
            self._advised = advice_on(self.draft, self.problem, is_published=self.document.is_published)
        return self._advised

    def lack(self) -> str:
        """What must still be typed before a swap can gain anything, or nothing."""
        return self.advice().lack

    def note_proof(self, least_cost: float) -> None:
        self._proof = (self.draft, least_cost)
        self.version += 1

    @property
    def is_proved(self) -> bool:
        """Whether the present layout is known to be the best."""
        draft, least_cost = self._proof
        return draft is self.draft and not figures.saving(self.stepper.cost, least_cost)

    def check_distances(self) -> None:
        """Warn of missing distances, once for each problem."""
        if self._checked_for_gaps is not self.problem and (gaps := self.gaps()):
            self.notices.append(gaps)
        self._checked_for_gaps = self.problem

    # Edits

    def edit(self, action: str, change: Callable[[Draft], Draft], *, merge: bool = False) -> None:
        """Change the draft. With `merge`, a run of the same action is one undo step."""
        draft, old = change(self.current()), self.problem
        problem = problem_of(draft, self.notice, may_be_unfinished=True)
        trail = self.trail.after_edit(action, self.model, model_of(problem))
        state = replace(
            self.state, draft=draft, trail=trail, action=action, size=draft.bytes_beyond(self.draft)
        )
        if merge and self.state.action == action and self.history.is_after_an_action:
            self._enter(state, problem)
        else:
            self._push(state, problem)
        self.history.forget_old_edits()
        if not self.missing_half and not draft.site:
            self._tell_of_new_rooms(old)

    def _tell_of_new_rooms(self, old: Problem) -> None:
        draft, problem = self.draft, self.problem
        self.notices += filter(None, [sentences.new_count(old, problem)])
        if draft.parts.are_split and draft.metric and len(problem.rooms) > len(old.rooms):
            self.notices.append(f"The grid has grown to {len(problem.rooms):,} rooms.")
        elif not draft.plan and (note := sentences.new_room(old, problem, by_position=bool(draft.metric))):
            key = key_of("show_Rooms" if draft.metric else "show_Distance")
            self.notices.append(f"{note}: {key} shows the table.")

    # Layouts

    def step(self) -> bool:
        """Make the best swap, if there is one."""
        if best := self.stepper.best():
            self.swap(best.first, best.second)
        return best is not None

    def swap(self, first: int, second: int) -> None:
        made = self.stepper.swap(first, second)
        label = sentences.step(self.problem, self.places, made.first, made.second)
        self._follow(self.trail.followed_by(Step(label, self.stepper.places, made.cost, is_swap=True)), label)

    def jump(self, label: str, layout: Array) -> None:
        """Go to any layout, as one step."""
        self._follow(self.trail.followed_by(Step.to(label, self.model, self.model.places_of(layout))), label)

    def go_to(self, position: int) -> None:
        if position != self.trail.position:
            self._follow(self.trail.at(position), f"go to step {position}")

    def restart_at_random(self) -> None:
        trail = Trail.from_random_start(self.model)
        self._follow(trail, trail.present.label)

    @property
    def budget(self) -> dict[int, Result]:
        """The best layout for each cap on moves, if that was worked out for this draft."""
        return self._budget if self._budget_draft is self.draft else {}

    def remember_budget(self, budget: dict[int, Result]) -> None:
        self._budget, self._budget_draft = budget, self.draft
        self.version += 1

    def set_cap(self, text: str) -> None:
        """Set the cap on moves.

        The budget stays valid. If the layout has too many moves, the budget's best for that cap replaces it.
        """
        cap = rule_edits.set_cap(self.draft, text).max_moves
        within = []
        if cap is not None and self.model.rules.moves(self.places) > cap:
            rows = figures.by_cap(self.problem, self.budget)
            within = [row.cap for row in rows if row.cap <= cap and row.saved >= 0]
        self._cap("cap on moves", cap, max(within, default=None))

    def take_from_budget(self, cap: int) -> None:
        """Go to the budget's layout for a cap, and set that cap."""
        self._cap(f"best {cap} moves", cap, cap)

    def _cap(self, action: str, cap: int | None, row_of_budget: int | None) -> None:
        budget, layout = self.budget, self.places
        if row_of_budget is not None:
            layout = figures.best_within(self.problem, budget)[row_of_budget].assignment
        self.edit(action, lambda draft: replace(draft.at(layout), max_moves=cap))
        self.remember_budget(budget)

    # The history

    def undo(self) -> str | None:
        """Undo the last action, and return its name."""
        action = self.state.action
        if not (state := self.history.back(self.state)):
            return None
        self._enter(state)
        return action

    def redo(self) -> str | None:
        if not (state := self.history.forward(self.state)):
            return None
        self._enter(state)
        return state.action

    def rebuild(self) -> None:
        """Work the tables out afresh, after an error that may have left them half changed."""
        self.stepper = Stepper(self.draft.problem(may_be_unfinished=True))
        self._enter(self.state)

    def _follow(self, trail: Trail, action: str) -> None:
        self._push(replace(self.state, trail=trail, action=action, size=0))

    def _push(self, state: State, problem: Problem | None = None) -> None:
        before = self.state
        self._enter(state, problem)
        self.history.leave(before)

    def _enter(self, state: State, problem: Problem | None = None) -> None:
        if problem is None:
            problem = (
                self.problem if state.draft is self.draft else state.draft.problem(may_be_unfinished=True)
            )
        places = state.trail.present.places
        if problem is not self.problem or places.tobytes() != self.stepper.places.tobytes():
            resume(self.stepper, problem, places)
        self.state = state
        self._moved()

    def _moved(self) -> None:
        self.version += 1
        # The best layout of a search that is under way, if that beats the present one.
        self.leading: Step | None = None
        # How the search from this layout went, or is going.
        self.reports: list[Progress] = []
        self.places = self.stepper.places
        self.gain_table = GainTable(self.stepper)
        # The swap that the panes explain: the best one, until the user picks another.
        self.pair = self.gain_table.first_pair()
