"""What the screen asks of any widget that it shows."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from textual.widget import Widget

from roomswap_tui.registry import chord_of, key_of
from roomswap_tui.widgets.faults import Resilient
from roomswap_tui.widgets.messages import CommandChosen


class Hint(NamedTuple):
    """A key and its label, as shown to the user. A click on it runs `command`, a name or a function."""

    label: str
    command: str | Callable[[], object] = ""
    # For a key that a widget handles by itself, and that is therefore not in the registry.
    own_key: str = ""
    # The main controls are drawn as buttons.
    is_button: bool = False

    @property
    def key(self) -> str:
        return self.own_key or key_of(str(self.command))

    @property
    def chord(self) -> str:
        """The key to show while letters are typed as text, and so cannot be commands."""
        return self.own_key or chord_of(str(self.command))


class View(Resilient, Widget):
    def sync(self) -> None:
        """Bring the widget up to date with the state that it shows."""
        raise NotImplementedError

    def finish(self) -> bool:
        """Commit anything half typed. False if it was refused."""
        return True

    @property
    def can_be_drawn(self) -> bool:
        return True

    @property
    def takes_letters(self) -> bool:
        """Whether letters are text here, and not commands."""
        return False

    def action_of(self, command: str | Callable[[], object]) -> Callable[[], object]:
        """What a click on a hint does."""
        return partial(self.post_message, CommandChosen(command)) if isinstance(command, str) else command

    def hints(self) -> list[Hint]:
        """The key hints to show in the footer."""
        return []
