"""Every action, once. Keys, buttons, the palette and the help all come from here."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from roomswap_tui.screen.main_screen import Command, MainScreen
from roomswap_tui.state.ground import Ground

Action = TypeVar("Action", bound=Callable[[MainScreen], object])

COMMANDS: dict[str, Command] = {}


def command(
    group: str,
    title: str,
    keys: Sequence[str] = (),
    *,
    name: str = "",
    question: str = "",
    only_on: Ground | None = None,
) -> Callable[[Action], Action]:
    """Register a function under its own name, or under `name`."""

    def register(action: Action) -> Action:
        COMMANDS[name or action.__name__] = Command(title, tuple(keys), group, action, question, only_on)
        return action

    return register
