"""Every action, once. The modules in `commands` fill this in.

The bindings, the palette, the footer, the help and each message that names a key all come from here.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple, TypeVar

from roomswap.errors import InputError

Action = TypeVar("Action", bound=Callable[[Any], object])


class Ground(Enum):
    """The two kinds of problem, for the few panes and commands that serve only one."""

    ROOMS = auto()
    SITE = auto()

    def suits(self, needed: "Ground | None") -> bool:
        return needed in (None, self)

    def check_is(self, needed: "Ground | None") -> None:
        if self.suits(needed):
            return
        change = key_of("distances")
        if self is Ground.ROOMS:
            raise InputError(
                f"That is for a site, and this problem has rooms. {change} lays it out on a site."
            )
        shapes = key_of("show_Rules")
        raise InputError(f"A site has no rooms. {shapes} shows the shapes, and {change} changes the site.")


class Command(NamedTuple):
    """One action of the app. `action` is called with the main screen."""

    title: str
    keys: tuple[str, ...]
    group: str
    action: Callable[[Any], object]
    only_on: Ground | None = None

    @property
    def key_names(self) -> list[str]:
        return [key if len(key) == 1 else key.title().replace("Escape", "Esc") for key in self.keys]


COMMANDS: dict[str, Command] = {}


def command(
    group: str, title: str, keys: Sequence[str] = (), *, name: str = "", only_on: Ground | None = None
) -> Callable[[Action], Action]:
    """Register a function under its own name, or under `name`."""

    def register(action: Action) -> Action:
        COMMANDS[name or action.__name__] = Command(title, tuple(keys), group, action, only_on)
        return action

    return register


def key_of(name: str) -> str:
    """What to press for a command. For one without a key, it is what to type into the palette."""
    keys = COMMANDS[name].key_names
    return keys[0] if keys else f"{key_of('palette')}{name}"


def chord_of(name: str) -> str:
    """A key for the command that also works where letters are text, if it has one."""
    return next((key for key in COMMANDS[name].key_names if len(key) > 1), key_of(name))
