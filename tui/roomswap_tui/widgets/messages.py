"""What any widget may tell the screen."""

from dataclasses import dataclass

from textual.message import Message


class Changed(Message):
    """Something changed that the whole screen should show."""


class HintsChanged(Message):
    """The widget's key hints have changed, so the footer should be drawn again."""


@dataclass
class Said(Message):
    text: str
    error: bool = False


@dataclass
class Pasted(Message):
    text: str


@dataclass
class CommandChosen(Message):
    name: str
