"""Terminal input put right before Textual parses it.

A slow link joins keys and splits codes. Textual takes Escape with a key close behind it for Alt or for
a sign, and the parts of a split mouse code for typed keys.
"""

import codecs
import math
import re
import time
from collections.abc import Iterable
from functools import partial
from typing import Any

from textual._xterm_parser import XTermParser
from textual.message import Message

_ESC = "\x1b"
# The Escape key in a code that cannot be the start of another.
_ESCAPE_KEY = "\x1b[27u"
_PASTE = re.compile(r"(\x1b\[20[01]~)")
_UNFINISHED = re.compile(r"\x1b(?:O|\[[\d;<?]*)?\Z")
_LONE = re.compile(r"\x1b(?![\[O])")
_REMAINS = re.compile(r"\[(?:<\d|[A-D]|\d+[;~])")
_ESCAPE_SECONDS = 0.05
_SPLIT_SECONDS = 2.0


class Parser(XTermParser):
    def __init__(self, debug: bool = False) -> None:
        super().__init__(debug)
        self._held, self._since = "", 0.0
        self._escaped = -math.inf
        self._pasting = False

    def feed(self, data: str) -> Iterable[Message]:
        if not data:
            return super().feed(data)
        now = time.monotonic()
        if now - self._escaped < _SPLIT_SECONDS and _REMAINS.match(data):
            data = _ESC + data
        data, self._held, self._since, self._escaped = self._held + data, "", now, -math.inf
        if unfinished := _UNFINISHED.search(data):
            data, self._held = data[: unfinished.start()], unfinished[0]
        parts = []
        for part in _PASTE.split(data):
            if _PASTE.fullmatch(part):
                self._pasting = part == "\x1b[200~"
            # Enter, typed before the app had set the terminal's modes, comes as a line feed.
            parts.append(part if self._pasting else _LONE.sub(_ESCAPE_KEY, part).replace("\n", "\r"))
        return super().feed(text) if (text := "".join(parts)) else ()

    def tick(self) -> Iterable[Message]:
        patience = _ESCAPE_SECONDS if self._held == _ESC else _SPLIT_SECONDS
        if self._held and not self._pasting and time.monotonic() - self._since > patience:
            held, self._held, self._escaped = self._held, "", time.monotonic()
            yield from super().feed(_ESCAPE_KEY + held[1:]) if len(held) < 3 else ()
        yield from super().tick()


def install() -> None:
    """Textual's driver has no setting for its parser, nor for bytes that are not UTF-8, which crash it."""
    from textual.drivers import linux_driver

    driver: Any = linux_driver
    driver.XTermParser = Parser
    driver.getincrementaldecoder = lambda name: partial(codecs.getincrementaldecoder(name), "replace")
