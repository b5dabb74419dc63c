"""The lesson's pane: its keys, and making the swap."""

import string
import time
from collections.abc import Callable
from functools import cached_property, partial

from textual import events

from roomswap import InputError
from roomswap.basics.arithmetic import readable
from roomswap.views.lesson import stages
from roomswap.views.lesson.lesson import PICK
from roomswap_tui.panes.lesson.bookmark import ALL_STARTS, Bookmark
from roomswap_tui.panes.lesson.page import Page
from roomswap_tui.panes.pane import Pane
from roomswap_tui.registry import key_of
from roomswap_tui.widgets.canvas import Canvas
from roomswap_tui.widgets.entry import Entry
from roomswap_tui.widgets.faults import reported
from roomswap_tui.widgets.grid import MOVES, TAB_KEYS
from roomswap_tui.widgets.lines import Line, indented, wrapped
from roomswap_tui.widgets.messages import HintsChanged, Said
from roomswap_tui.widgets.view import Hint

# The characters that can begin an answer. The s is for sqrt.
_STARTS_OF_NUMBERS = "0123456789-+.(=s"
# Other starts are tried in short bursts, so that keys are answered between them.
_BURST_SECONDS, _SECONDS_BETWEEN_BURSTS, _SECONDS_BETWEEN_DRAWINGS = 0.02, 0.002, 0.3


class Lesson(Pane, Canvas, can_focus=True):
    """The lesson for the session's present layout. The swap itself is made on leaving the last stage."""

    DEFAULT_CSS = "Lesson, Lesson:focus-within, Lesson:focus-within:nocolor { border: none; }"
    _is_trying_starts = False
    _starts_drawn_at = 0.0

    @cached_property
    def _bookmark(self) -> Bookmark:
        return Bookmark(self.session)

    @property
    def bookmark(self) -> Bookmark:
        self._bookmark.follow()
        return self._bookmark

    @cached_property
    def page(self) -> Page:
        return Page(self.session, self._bookmark, self._on_click_at)

    def _do(self, action: Callable[[], object]) -> None:
        try:
            action()
        except InputError as error:
            self.post_message(Said(str(error), error=True))
        self.redraw()
        self.post_message(HintsChanged())

    def _on_click_at(self, x: int, y: int, width: int, action: Callable[[], object]) -> None:
        self.clickable(x, y, width, partial(self._do, action))

    @property
    def takes_letters(self) -> bool:
        return self.bookmark.entry is not None

    def hints(self) -> list[Hint]:
        """The lesson's key hints. The footer puts the first four before its own, and the rest after them."""

        def hint(key: str, label: str) -> Hint:
            return Hint(label, partial(self._do, self._actions()[key.lower()]), key)

        bookmark = self.bookmark
        if bookmark.entry:
            return [hint("Enter", "Check"), Hint("Cancel", partial(self._do, self._cancel), "Esc")]
        keys = [hint("Space", "Next"), hint("Backspace", "Back")]
        if bookmark.name == PICK:
            keys = [hint("Enter", "Pick"), hint("0", "None"), hint("Space", "Show")]
        practice = hint("p", "End practice" if bookmark.is_practice else "Practice")
        return [
            *keys,
            practice,
            Hint("Working", "export"),
            Hint("Cell", own_key="Arrows"),
            hint("Tab", "Table"),
        ]

    # Stages

    def _next(self) -> None:
        bookmark, session = self.bookmark, self.session
        if bookmark.name != bookmark.names[-1]:
            bookmark.go_to(bookmark.names[bookmark.names.index(bookmark.name) + 1])
        elif bookmark.name == PICK:
            bookmark.show_best()
        elif bookmark.lesson.pair and self.attempt(session.step):
            self.bookmark.go_to(bookmark.lesson.first_after_a_swap)
            news = f"{session.trail.present.label} is made: cost {readable(session.stepper.cost)}."
            self.post_message(Said(f"{news} {bookmark.lesson.after_a_swap}"))
        else:
            self.post_message(
                Said(
                    "That is the end. "
                    f"{key_of('back')} goes back to the start, and {key_of('halt')} leaves the lesson."
                )
            )

    def _back(self) -> None:
        bookmark, trail = self.bookmark, self.session.trail
        if bookmark.name == bookmark.lesson.first_after_a_swap and stages.follows_best_swap(
            self.session.problem, trail
        ):
            self.attempt(lambda: self.session.go_to(trail.position - 1))
            self.bookmark.go_to(self.bookmark.names[-1])
        else:
            bookmark.go_to(bookmark.names[max(0, bookmark.names.index(bookmark.name) - 1)])

    # Keys

    def _cancel(self) -> None:
        self.bookmark.entry = None

    def _actions(self) -> dict[str, Callable[[], object]]:
        """What each key does just now."""
        bookmark = self.bookmark
        if bookmark.entry:
            return {"enter": bookmark.answer, "escape": self._cancel}
        actions: dict[str, Callable[[], object]] = {
            **dict.fromkeys(("space", "enter", "pagedown"), self._next),
            **dict.fromkeys(("backspace", "pageup"), self._back),
            **{key: partial(bookmark.next_sheet, step) for key, step in TAB_KEYS.items()},
            **{key: partial(bookmark.move, *step) for key, step in MOVES.items()},
            "p": partial(bookmark.set_practice, not bookmark.is_practice),
        }
        if bookmark.name == PICK:
            actions |= {"enter": partial(bookmark.pick, bookmark.cell), "0": partial(bookmark.pick, None)}
        elif bookmark.asks_for_number:
            actions["enter"] = bookmark.answer
        elif bookmark.is_practice:
            shown = Said("This number is not hidden. The arrows go to another, and Space to the next stage.")
            actions |= dict.fromkeys(string.digits, partial(self.post_message, shown))
        return actions

    def _type(self, key: str, character: str | None) -> bool:
        bookmark = self.bookmark
        if not bookmark.entry and bookmark.asks_for_number and character and character in _STARTS_OF_NUMBERS:
            bookmark.entry = Entry("", amending=True)
        return bookmark.entry is not None and bookmark.entry.press(key, character)

    def on_key(self, event: events.Key) -> None:
        if self.session.lack():
            return
        if action := self._actions().get(event.key):
            self._do(action)
        elif self._type(event.key, event.character if event.is_printable else None):
            self._do(lambda: None)
        else:
            return
        event.stop()
        event.prevent_default()

    # Drawing

    def _try_starts(self) -> None:
        with reported(self):
            starts, until = self.page.starts, time.monotonic() + _BURST_SECONDS
            while not starts.is_done and time.monotonic() < until:
                starts.advance()
            self._is_trying_starts = not starts.is_done and self.display and self.bookmark.name == ALL_STARTS
            if self._is_trying_starts:
                self.set_timer(_SECONDS_BETWEEN_BURSTS, self._try_starts)
            if starts.is_done or until - self._starts_drawn_at > _SECONDS_BETWEEN_DRAWINGS:
                self._starts_drawn_at = until
                self.redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        if lack := self.session.lack():
            return [[], *indented(wrapped(f"{lack} {key_of('halt')} leaves the lesson.", width - 2, 3))]
        if self.bookmark.name == ALL_STARTS and not (self.page.starts.is_done or self._is_trying_starts):
            self._is_trying_starts = True
            self.set_timer(_SECONDS_BETWEEN_BURSTS, self._try_starts)
        return self.page.lines(width, height)
