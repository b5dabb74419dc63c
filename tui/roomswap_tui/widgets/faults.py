"""Handling of unexpected errors: the user sees a message, and loses no work."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from textual.message import Message
from textual.message_pump import MessagePump


@dataclass
class Failed(Message):
    error: Exception


@contextmanager
def reported(node: MessagePump) -> Iterator[None]:
    """Hand any error to the app, and go on."""
    try:
        yield
    except Exception as error:
        node.app.post_message(Failed(error))


class Resilient(MessagePump):
    """A widget or a screen that outlives an error in one of its handlers. Textual would end the app."""

    async def _dispatch_message(self, message: Message) -> None:
        with reported(self):
            await super()._dispatch_message(message)
