"""The main screen. It shows the session in panes, and runs the commands that the app hands it."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from inspect import isawaitable
from typing import TYPE_CHECKING

from textual import events
from textual.app import ComposeResult
from textual.screen import Screen
from textual.timer import Timer

from roomswap import InputError
from roomswap.basics.names import quoted
from roomswap.basics.notes import Note
from roomswap.draft.draft import Draft
from roomswap_tui.dialogs.question import Choice, Question, one_of
from roomswap_tui.panes.editors.editor import Editor
from roomswap_tui.panes.pane import TabChosen
from roomswap_tui.registry import COMMANDS, chord_of, key_of
from roomswap_tui.screen import footer_keys
from roomswap_tui.screen.bars import Controls, Header
from roomswap_tui.screen.pane_area import PaneArea
from roomswap_tui.state.advice import on_a_lone_table
from roomswap_tui.state.auto_step import AutoStep
from roomswap_tui.state.background_search import BackgroundSearch, Method
from roomswap_tui.state.document import Document
from roomswap_tui.state.keeper import Keeper
from roomswap_tui.state.recovery import Typing
from roomswap_tui.state.session import Session
from roomswap_tui.terminal.stray_typing import StrayKey
from roomswap_tui.widgets.faults import Resilient, reported
from roomswap_tui.widgets.messages import CommandChosen, Said

if TYPE_CHECKING:
    from roomswap.files.preview import TablePreview

_SEARCH_LOOK_SECONDS = 0.1
# How many screen cells a run may repaint a second. This keeps it usable over a slow link.
_CELLS_A_SECOND = 18_000


class MainScreen(Resilient, Screen[None], inherit_bindings=False):
    AUTO_FOCUS = ""
    DEFAULT_CSS = "MainScreen { overflow: hidden hidden; }"

    def __init__(self, session: Session, notes: Sequence[Note], *, lesson: bool = False) -> None:
        super().__init__()
        self._opens_on_lesson, self.awaits_tables = lesson, False
        self.session, self._notes = session, notes
        session.note_reading(notes)
        self.header, self.panes, self.controls = Header(session), PaneArea(session), Controls()
        self.auto_step = AutoStep(session, self.set_interval, self._stepped)
        self.search = BackgroundSearch(session)
        self.keeper = Keeper(session, self.search, self._typing, self._keeping_failed)
        # What is half typed in a dialog that would be worth keeping.
        self.typing_in_dialog: Callable[[], Typing | None] = lambda: None
        self._search_timer: Timer | None = None
        self._run_painted_at = 0.0
        # The key behind a command, if that key could be part of a word.
        self._last_letter: events.Key | None = None

    def compose(self) -> ComposeResult:
        yield from (self.header, self.panes, self.controls)

    async def on_mount(self) -> None:
        await self._show_from_the_start()
        self.tell(self._notes)
        self.sync()

    async def _show_from_the_start(self) -> None:
        await self.panes.reset()
        if self._opens_on_lesson:
            await self.panes.show("Lesson")
        # Tables that are still to be checked open later, and the lesson is meant for them.
        self._opens_on_lesson = self._opens_on_lesson and self.awaits_tables
        self.awaits_tables = False

    def on_unmount(self) -> None:
        self.search.stop()

    # Showing

    def say(self, text: str, *, error: bool = False) -> None:
        self.controls.say(text, error=error)

    def say_done(self, text: str) -> None:
        self.say(f"{text} {chord_of('undo')} undoes that.")

    def sync(self) -> None:
        """Bring the whole screen up to date."""
        if self.session.notices:
            self.say(" ".join([*self.session.notices, self.controls.message]))
            self.session.notices.clear()
        self.panes.sync()
        self.header.redraw()
        self._sync_controls()
        self.panes.call_later(self.panes.arrange_panes)

    def _sync_controls(self) -> None:
        controls, pane = self.controls, self.panes.current
        advice = self.session.advice()
        controls.advice, controls.is_warning, controls.activity = advice.line, advice.is_warning, ""
        lone_kind = self.session.document.lone_kind if self.session.missing_half else None
        if lone_kind:
            controls.advice, controls.is_warning = on_a_lone_table(lone_kind), True
        controls.is_typing = pane.takes_letters
        if pane.takes_letters:
            controls.keys = [*pane.hints(), *footer_keys.TYPING]
        elif isinstance(pane, Editor) and pane.mark:
            controls.keys = pane.hints()
        elif self.search.job:
            controls.keys = footer_keys.SEARCH
        elif self.auto_step.running:
            controls.keys, controls.activity = footer_keys.RUN, self.auto_step.describe()
        elif lone_kind and self.panes.view == "tables":
            controls.keys = footer_keys.LONE_TABLE
        else:
            controls.keys = footer_keys.view(self.panes.view, pane.hints(), has_edits=self.session.unsaved)
        if self.search.job:
            controls.activity = self.search.describe()
        controls.sync()

    def on_changed(self) -> None:
        self.auto_step.pause()
        self.sync()

    def on_hints_changed(self) -> None:
        self._sync_controls()

    def on_descendant_focus(self) -> None:
        self.call_later(self._sync_controls)

    def on_pair_chosen(self) -> None:
        self.panes.sync(pair_only=True)

    def on_said(self, message: Said) -> None:
        self.say(message.text, error=message.error)

    # Commands

    @contextmanager
    def acting(self) -> Iterator[None]:
        """Wraps whatever the user asks for: a refusal becomes a message, and the screen is updated."""
        with reported(self):
            try:
                yield
            except InputError as error:
                self.say(str(error), error=True)
            self.sync()

    def act(self, action: Callable[[], object]) -> None:
        with self.acting():
            action()

    async def run_command(self, name: str) -> bool:
        """Run a command, and return whether it was accepted."""
        with self.acting():
            if self.panes.current.finish():
                self.session.ground.check_is(COMMANDS[name].only_on)
                result = COMMANDS[name].action(self)
                if isawaitable(result):
                    await result
                return True
        return False

    async def action_key_of(self, name: str) -> None:
        if not await self.run_command(name) and self._last_letter:
            self.app.post_message(StrayKey(self._last_letter))

    async def on_tab_chosen(self, message: TabChosen) -> None:
        with self.acting():
            if self.panes.current.finish():
                await self.panes.show_tab(message.name)

    async def on_command_chosen(self, message: CommandChosen) -> None:
        self.controls.expire()
        await self.run_command(message.name)

    def on_key(self, event: events.Key) -> None:
        """Handle the keys that the focused pane did not take."""
        self._last_letter = event if event.is_printable else None
        is_bound = any(event.character in command.keys for command in COMMANDS.values())
        if event.is_printable and event.character != " " and not is_bound:
            self.app.post_message(StrayKey(event))
            advice = f"To type a name, go to it with ←. {key_of('help')} lists the keys."
            self.say(f"The key {quoted(event.character)} does nothing here. {advice}")

    def on_paste(self) -> None:
        self.say(
            f"Paste into a table: {key_of('show_Flow')} shows the flows, "
            f"and {key_of('show_Distance')} the distances."
        )

    def edit(self, action: str, change: Callable[[Draft], Draft]) -> None:
        self.auto_step.pause()
        self.session.edit(action, change)

    def open(self, draft: Draft, document: Document, notes: Sequence[Note]) -> None:
        self.auto_step.pause()
        old_name = self.session.document.name
        with self.keeper.leaving() as layout_stays:
            self.session.open(draft, document)
        self.session.note_reading(notes)
        if layout_stays and document.name != old_name:
            notes = [
                *notes,
                Note(f"Your layout of {old_name} is kept, and is offered when you open that again."),
            ]
        self.controls.is_first_look = True
        self.tell(notes)
        self.call_later(self._show_from_the_start)

    # Questions. Their dialogs are imported when first wanted, to keep the start quick.

    def ask(self, question: Question) -> None:
        from roomswap_tui.dialogs.ask import Ask

        def accept(text: str) -> None:
            question.accept(text)
            self.sync()

        self.auto_step.pause()
        self.app.push_screen(Ask(replace(question, accept=accept)))

    def pick(self, title: str, choices: Sequence[str], accept: Callable[[str], object]) -> None:
        self.ask(one_of(title, [Choice(value) for value in choices], accept))

    def confirm(
        self,
        title: str,
        question: str,
        answers: Mapping[str, Callable[[], object] | None],
        cancel: Callable[[], object] | None = None,
        *,
        is_opaque: bool = False,
    ) -> None:
        from roomswap_tui.dialogs.confirm import Confirm

        self.auto_step.pause()
        actions = {label: partial(self.act, action) if action else None for label, action in answers.items()}
        self.app.push_screen(Confirm(title, question, actions, cancel).set_class(is_opaque, "opaque"))

    def check(self, preview: "TablePreview", accept: Callable[[Draft], object]) -> None:
        """Go on with the draft that the tables give. Unless they are plainly clean, show a preview first."""

        def accepted() -> None:
            with self.acting():
                if preview.draft:
                    accept(preview.draft)

        if preview.is_clean and preview.draft:
            accept(preview.draft)
        elif preview.error and not preview.can_be_shown:
            raise preview.error
        else:
            from roomswap_tui.dialogs.preview import Preview

            self.auto_step.pause()
            self.app.push_screen(Preview(preview, accepted, self.say_nothing_was_read))

    def tell(self, notes: Sequence[Note]) -> None:
        """Show notes as a message. A table's warnings lose their flags, which its preview had as buttons."""
        shown = [note._replace(fixes=()) if note.is_warning and note.kind else note for note in notes]
        self.say(" · ".join(map(str, shown)))

    def say_nothing_was_read(self) -> None:
        """After a cancelled dialog, say that the problem on screen is not the one from the tables."""
        self.say(f"Nothing was read. This is still {self.session.document.name}.")

    # Runs and searches

    @property
    def busy(self) -> bool:
        return self.auto_step.running or self.search.job is not None

    def halt(self) -> None:
        self.auto_step.pause()
        self.search.stop()

    def _stepped(self) -> None:
        is_due = time.monotonic() - self._run_painted_at > self.size.area / _CELLS_A_SECOND
        if is_due or not self.auto_step.running:
            self._run_painted_at = time.monotonic()
            self.sync()

    def start_search(self, label: str, method: Method) -> None:
        self.search.start(label, method)
        self._search_timer = self.set_interval(_SEARCH_LOOK_SECONDS, self._look_at_search)

    def end_search(self) -> None:
        """Stop any search, and take its best layout before anything else happens."""
        if self.search.job:
            self.search.stop_and_wait()
            self._look_at_search()

    def _look_at_search(self) -> None:
        with reported(self):
            try:
                trail = self.session.trail
                if news := self.search.collect():
                    if self.session.trail is not trail and self.panes.view != "plan":
                        news += f" {key_of('show_Plan')} shows it."
                    # A saving means little while distances are missing.
                    self.say(" ".join(filter(None, [news, self.session.gaps(), self.session.pieces()])))
                if self.session.trail is not trail:
                    self.keeper.keep_found_layout()
            except InputError as error:
                self.say(str(error), error=True)
        if self.search.job:
            self._sync_controls()
            self.header.redraw()
            for pane in filter(None, map(self.panes.shown, ("Plan", "Steps"))):
                pane.sync()
        elif self._search_timer:
            self._search_timer.stop()
            self._search_timer = None
            self.on_changed()

    # Keeping the work

    def _typing(self) -> Typing | None:
        for pane in list(self.panes.built.values()):
            if isinstance(pane, Editor) and (typing := pane.half_typed()):
                return typing
        return self.typing_in_dialog()

    def _keeping_failed(self, text: str) -> None:
        self.post_message(Said(text, error=True))

    def recover_from(self, error: Exception) -> None:
        self.auto_step.pause()
        self.say(self.keeper.keep_after(error), error=True)
        with suppress(Exception):
            self.session.rebuild()
