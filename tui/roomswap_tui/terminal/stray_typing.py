"""Ignoring a word that is typed by mistake where letters are commands."""

import math
from dataclasses import dataclass

from textual.events import Key
from textual.message import Message

_PAUSE_SECONDS = 0.5


@dataclass
class StrayKey(Message):
    """A letter or a digit that means nothing where it was typed."""

    key: Key


class StrayTyping:
    """After a letter that is no command, swallows the rest of the word and the Enter that follows it.

    The word ends at a pause or at any other key. A key pressed three times running is taken as deliberate.
    """

    def __init__(self) -> None:
        self._word, self._last_time = "", -math.inf

    def begin(self, key: Key) -> None:
        self._word, self._last_time = key.character or "", key.time

    def swallows(self, key: Key) -> bool:
        under_way = key.time - self._last_time < _PAUSE_SECONDS
        letter = key.character if key.is_printable and key.character != "?" else None
        if under_way and letter and not self._word.endswith(2 * letter):
            self._word, self._last_time = self._word + letter, key.time
            return True
        self._last_time = -math.inf
        return under_way and key.key == "enter"
