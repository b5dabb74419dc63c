"""Driving the app through Textual's pilot."""

import asyncio
from contextlib import asynccontextmanager

from rich.cells import cell_len
from rich.color import Color
from textual import events
from textual.keys import _character_to_key

from roomswap.files.inputs import Inputs
from roomswap_tui.app import RoomswapApp
from roomswap_tui.state import document
from roomswap_tui.state.session import Session
from roomswap_tui.terminal import input_parser


class Driver:
    expects_faults = False

    def __init__(self, pilot):
        self.pilot, self.app, self.main = pilot, pilot.app, pilot.app.main
        self.session = self.main.session

    async def keys(self, *keys):
        """Sends keys all at once, as a slow link does. Anything in quotes is typed letter by letter."""
        for entry in keys:
            for key in entry[1:-1] if entry[0] == "'" else [entry]:
                single = len(key) == 1
                await self.app.on_event(
                    events.Key(_character_to_key(key) if single else key, key if single else None)
                )
        await self.settled()

    async def codes(self, text):
        """Sends what a terminal would send, through the app's own parser."""
        for event in input_parser.Parser().feed(text):
            await self.app.on_event(event)
        await self.settled()

    async def command(self, title):
        await self.keys(":", f"'{title}'", "enter")

    async def import_(self, kind, file):
        await self.keys("i", f"'{file}'", "enter", f"'{kind}'", "enter")

    async def blank(self, departments, rooms=None):
        """A new problem with no numbers at all, and the cursor in the first cell of its flows."""
        await self.keys(
            "N", f"'{departments}'", "enter", "down", f"'{rooms or departments}'", "enter", "F", "home"
        )

    async def drag(self, start, end):
        first, last = self.place_of(start), self.place_of(end)
        await self.codes(f"\x1b[<0;{first}M\x1b[<32;{last}M\x1b[<0;{last}m")

    def place_of(self, label):
        y, line = next((y, line) for y, line in enumerate(self.text.split("\n")) if label in line)
        return f"{cell_len(line[: line.index(label)]) + 1};{y + 1}"

    async def paste(self, text):
        await self.app.on_event(events.Paste(text))
        await self.settled()

    async def settled(self):
        delivered = asyncio.ensure_future(self.app.waiting.join())
        while not delivered.done() and not self.app._exit:
            await asyncio.wait([delivered], timeout=0.1)
        delivered.cancel()
        await self.pilot.pause(0)
        self.check()

    def check(self):
        """The app outlives errors, so a test has to ask for them."""
        if error := self.app.fatal or (not self.expects_faults and self.app.fault):
            raise error

    async def until(self, condition):
        for _ in range(12_000):
            if condition():
                return
            await self.pilot.pause(0.01)
        raise AssertionError(f"never happened:\n{self.text}")

    async def click(self, label, times=1):
        place = self.place_of(label)
        await self.codes(f"\x1b[<0;{place}M\x1b[<0;{place}m" * times)

    def on_colour(self, name):
        """The texts on the screen that have this one of the terminal's colours behind them."""
        self.app.screen._refresh_layout()
        number, strips = Color.parse(name).number, self.app.screen._compositor.render_strips()
        coloured = [each for strip in strips for each in strip if each.style and each.style.bgcolor]
        return [each.text for each in coloured if each.style.bgcolor.number == number]

    @property
    def text(self):
        self.app.screen._refresh_layout()
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())


@asynccontextmanager
async def alone(file, size=(80, 24)):
    """With one table open by itself."""
    async with running(size=size) as app:
        await app.keys("o", f"'{file}'", "enter")
        yield app


@asynccontextmanager
async def running(file=None, size=(80, 24), **inputs):
    given = Inputs.of(file, **inputs) if file or inputs else Inputs(sample="paper-rooms")
    async with RoomswapApp(Session(*document.opened(given, lambda _: None))).run_test(size=size) as pilot:
        driver = Driver(pilot)
        await driver.settled()
        yield driver
        driver.check()
