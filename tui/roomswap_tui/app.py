"""The Textual app. It joins the main screen to the commands, and hands on input in order."""

import asyncio
import gc
from collections.abc import Sequence

from textual import events
from textual.app import App
from textual.binding import Binding
from textual.driver import Driver
from textual.filter import LineFilter
from textual.message_pump import MessagePump
from textual.theme import Theme

from roomswap.basics.names import printable_lines
from roomswap.basics.notes import Note
from roomswap.files.load import OpenFiles
from roomswap_tui.commands import clipboard, opening, recovering
from roomswap_tui.registry import COMMANDS
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state.session import Session
from roomswap_tui.terminal import drivers
from roomswap_tui.terminal.ascii_filter import AsciiFilter
from roomswap_tui.terminal.layout_timing import hasten_layout
from roomswap_tui.terminal.stray_typing import StrayKey, StrayTyping
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.faults import Failed
from roomswap_tui.widgets.messages import Pasted

_MOST_LAYOUT_STEPS = 8


class RoomswapApp(App[str], inherit_bindings=False):
    """The app. Its return value is text to print at exit. `to_check` are tables to preview first."""

    TITLE = "roomswap"
    # The app's own palette filters at once, so a command typed ahead of the screen is still the right one.
    ENABLE_COMMAND_PALETTE = False
    CSS = """
    Input > .input--selection, TextArea .text-area--selection {
        color: ansi_cyan; background: ansi_default; text-style: reverse;
    }
    Input > .input--cursor, TextArea .text-area--cursor {
        color: ansi_default; background: ansi_default; text-style: reverse;
    }
    """

    def __init__(
        self,
        session: Session,
        notes: Sequence[Note] = (),
        *,
        ascii_only: bool = False,
        to_check: OpenFiles | None = None,
        lesson: bool = False,
    ) -> None:
        self._to_check = to_check
        self._ascii = [AsciiFilter()] if ascii_only else []
        super().__init__(ansi_color=True)
        self.animation_level = "none"
        self.main = MainScreen(session, notes, lesson=lesson)
        self.main.awaits_tables = to_check is not None
        for name, command in COMMANDS.items():
            for key in command.keys:
                # This gives a sign its key's name, such as number_sign for #.
                (binding,) = Binding.make_bindings([(key, f"screen.key_of('{name}')")])
                self.bind(binding.key, binding.action)
        self.waiting: asyncio.Queue[events.Event] = asyncio.Queue()
        self._stray = StrayTyping()
        # The latest unexpected error that the app outlived, and the one that ended it.
        self.fault: Exception | None = None
        self.fatal: Exception | None = None

    def get_driver_class(self) -> type[Driver]:
        return drivers.refined() or super().get_driver_class()

    def get_theme(self, theme_name: str) -> Theme:
        """The only theme. Switching to it in the usual way would make Textual parse all styles twice."""
        return styles.THEME

    def get_default_screen(self) -> MainScreen:
        return self.main

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def on_mount(self) -> None:
        self.run_worker(self._deliver())

    def on_ready(self) -> None:
        self.main.panes.is_painted = True
        self.main.panes.call_later(self.main.panes.arrange_panes)
        if not gc.isenabled():
            # Objects made during the start live until exit, so the collector need not scan them.
            gc.freeze()
            gc.enable()

    def on_pasted(self, message: Pasted) -> None:
        with self.main.acting():
            clipboard.paste_text(self.main, message.text)

    def on_stray_key(self, message: StrayKey) -> None:
        self._stray.begin(message.key)

    def on_failed(self, message: Failed) -> None:
        # Reporting it draws the screen, which may well fail in the same way again.
        is_news = repr(message.error) != repr(self.fault) or not self.main.controls.message
        self.fault = message.error
        if is_news:
            self.main.recover_from(message.error)

    def _handle_exception(self, error: Exception) -> None:
        """End with a few words, in place of Textual's pages of traceback."""
        self.fatal = self.fatal or error
        self.exit(return_code=1)

    def _set_pointer_shape(self, shape: str) -> None:
        """Do nothing, since Textual would leave the terminal with the last pointer shape that it set."""

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.AppBlur):
            # A look at another window must not end the number that is being typed.
            return
        if isinstance(event, events.InputEvent | events.Paste) and not event.is_forwarded:
            self.waiting.put_nowait(event)
        else:
            await super().on_event(event)

    async def _deliver(self) -> None:
        """Hand on input one event at a time.

        Textual sends each key to whatever has the focus when it arrives. In a burst, keys would overtake
        the ones that move the focus or open a dialog.
        """
        await self._settle()
        if self._to_check:
            self.main.call_later(opening.open_tables, self.main, self._to_check)
            self._to_check = None
        else:
            self.main.call_later(recovering.offer, self.main)
        await self._settle()
        while True:
            event = await self.waiting.get()
            if isinstance(event, events.Paste):
                event.text = printable_lines(event.text)
            if isinstance(event, events.MouseUp | events.Paste):
                self.main.controls.expire()
            if not isinstance(event, events.Key) or self._passes(event):
                await super().on_event(event)
                await self._settle()
            self.waiting.task_done()

    def _passes(self, key: events.Key) -> bool:
        """Whether a key goes on to what has the focus."""
        if self._stray.swallows(key):
            return False
        self.main.controls.expire()
        if key.key == "ctrl+c" and self.main.busy:
            self.main.halt()
            self.main.sync()
            return False
        return True

    def _focus_chain(self) -> list[MessagePump]:
        """The focused widget and all its ancestors, up to the app."""
        return list((self.focused or self.screen).ancestors_with_self) if self.screen_stack else []

    async def _catch_up(self, node: MessagePump) -> None:
        """Wait until a node has dealt with the messages that it has now, or has closed."""
        done = asyncio.get_running_loop().create_future()
        if node.is_running and node.call_later(done.set_result, None):
            closed = [] if node is self else [node.task]
            await asyncio.wait([done, *closed], return_when=asyncio.FIRST_COMPLETED)
        else:
            await asyncio.sleep(0)

    async def _settle(self) -> None:
        """Wait until all messages are handled and the layout is done.

        The wait is bounded, since a layout that flips to and fro must not block keys.
        """
        await self._quieten()
        for _ in range(_MOST_LAYOUT_STEPS):
            if not self.screen_stack or not hasten_layout(self.screen):
                return
            await self._quieten()

    async def _quieten(self) -> None:
        """Wait until the focus stays put, and nothing from there up has messages left."""
        while chain := self._focus_chain():
            for node in chain:
                await self._catch_up(node)
            is_idle = all(node.is_running and not node.message_queue_size for node in chain[:-1])
            if is_idle and chain == self._focus_chain():
                return
