"""Terminal input, cut into keys, pastes and reports.

A slow link runs keys together and splits escape codes. Textual's own parser mistakes Escape with a key close
behind it for Alt or for a symbol, and the parts of a split mouse code for typed keys.
"""

import math
import re
import time
from collections.abc import Iterable, Iterator

from textual._xterm_parser import XTermParser
from textual.events import Key, Paste
from textual.message import Message

from roomswap_tui.terminal.key_codes import WORD_KEYS, keys_of

_ESC = "\x1b"
_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"
_CODE = re.compile(
    "|".join(
        [
            r"\x1b\[M...",  # The oldest kind of mouse report
            r"\x1b\[\[[A-E]",  # The Linux console's function keys
            r"\x1b\[\d+\$",  # rxvt's keys with Shift
            r"\x1b\[[0-?]*[ -/]*[@-~]",
            r"\x1bO[\d;]*[@-~]",
            *map(re.escape, WORD_KEYS),
            ".",
        ]
    ),
    re.DOTALL,
)
# A report of the mouse, of a mode or of a new size. These are left to Textual's parser.
_REPORT = re.compile(r"\x1b\[(?:<[-\d;]{5,20}[Mm]|\?\d+;\d\$y|48;[\d:;]{7,24}t)")
_UNFINISHED = re.compile(r"\x1b(?:O|\[M.{0,2}|\[(?:[\d:;<]*|\?[\d;]*\$?))?\Z", re.DOTALL)
# What is left of a code whose first byte was taken for the Escape key.
_REMAINS = re.compile(r"\[(?:<\d|[A-D]|\d+[:;~u])")
_ESCAPE_SECONDS = 0.05
_SPLIT_SECONDS = 2.0


class Parser(XTermParser):
    def __init__(self, debug: bool = False) -> None:
        super().__init__(debug)
        self._held, self._held_since = "", 0.0
        self._escaped_at = -math.inf
        self._pasted: list[str] | None = None

    def feed(self, data: str) -> Iterator[Message]:
        if not data:
            return
        yield from self._give_up_waiting()
        now = time.monotonic()
        if now - self._escaped_at < _SPLIT_SECONDS and _REMAINS.match(data):
            data = _ESC + data
        data, self._held = self._held + data, ""
        self._held_since, self._escaped_at = now, -math.inf
        if unfinished := _UNFINISHED.search(data):
            data, self._held = data[: unfinished.start()], unfinished[0]
        yield from self._messages(data)

    def tick(self) -> Iterable[Message]:
        return self._give_up_waiting()

    def _give_up_waiting(self) -> Iterator[Message]:
        """If the rest of a code is overdue, take it for Escape, perhaps then [ or O. Drop anything longer."""
        patience = _ESCAPE_SECONDS if self._held == _ESC else _SPLIT_SECONDS
        if self._held and self._pasted is None and time.monotonic() - self._held_since > patience:
            held, self._held, self._escaped_at = self._held, "", time.monotonic()
            if len(held) <= 2:
                yield from (key for character in held for key in keys_of(character))

    def _messages(self, data: str) -> Iterator[Message]:
        while data:
            if self._pasted is None:
                typed, marker, data = data.partition(_PASTE_START)
                for code in _CODE.findall(typed):
                    yield from self._report(code) if _REPORT.fullmatch(code) else keys_of(code)
                self._pasted = [] if marker else None
            else:
                text, marker, data = data.partition(_PASTE_END)
                self._pasted.append(text)
                if marker:
                    yield Paste("".join(self._pasted).replace("\0", ""))
                    self._pasted = None

    def _report(self, code: str) -> Iterator[Message]:
        return (message for message in super().feed(code) if not isinstance(message, Key))
