"""The Textual app."""

import asyncio
from collections.abc import Sequence

from textual import events
from textual.app import App
from textual.filter import LineFilter
from textual.message_pump import MessagePump

from roomswap.names import printable_lines
from roomswap_tui import look
from roomswap_tui.desk import Desk
from roomswap_tui.plain_text import AsciiFilter
from roomswap_tui.session import Session


class RoomswapApp(App[None], inherit_bindings=False):
    TITLE = "roomswap"
    # The app's own palette filters at once, so a command typed ahead of the screen is still the right one.
    ENABLE_COMMAND_PALETTE = False
    CSS = """
    Input > .input--selection, TextArea .text-area--selection {
        color: ansi_cyan; background: ansi_default; text-style: reverse;
    }
    """

    def __init__(self, session: Session, notes: Sequence[str] = (), *, ascii_only: bool = False) -> None:
        self._ascii = [AsciiFilter()] * ascii_only
        super().__init__(ansi_color=True)
        self.register_theme(look.THEME)
        self.theme = look.THEME.name
        self.animation_level = "none"
        self.desk = Desk(session, notes)
        self.waiting: asyncio.Queue[events.Event] = asyncio.Queue()

    def get_default_screen(self) -> Desk:
        return self.desk

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def on_mount(self) -> None:
        if self._driver and not self.is_headless:
            # Report the mouse only while a button is down: its every move would load a slow link.
            self._driver.write("\x1b[?1003l\x1b[?1002h")
        self.run_worker(self._deliver())

    async def on_event(self, event: events.Event) -> None:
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
        while True:
            event = await self.waiting.get()
            if isinstance(event, events.Key):
                self.desk.controls.expire()
            elif isinstance(event, events.Paste):
                event.text = printable_lines(event.text)
            await super().on_event(event)
            await self._settle()
            self.waiting.task_done()

    def _path(self) -> list[MessagePump]:
        return list((self.focused or self.screen).ancestors_with_self) if self.screen_stack else []

    async def _settle(self) -> None:
        """Wait until everything from the focused widget up to the app has dealt with its messages."""
        while path := self._path():
            for node in path:
                done = asyncio.get_running_loop().create_future()
                if node.is_running and node.call_later(done.set_result, None):
                    closed = [] if node is self else [node.task]
                    await asyncio.wait([done, *closed], return_when=asyncio.FIRST_COMPLETED)
                else:
                    await asyncio.sleep(0)
            if path == self._path() and all(
                node.is_running and not node.message_queue_size for node in path[:-1]
            ):
                return
