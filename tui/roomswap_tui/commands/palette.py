"""The palette: every command by name, and Vim's commands for saving and quitting."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from roomswap import InputError
from roomswap.basics.names import key, quoted
from roomswap_tui.commands import saving
from roomswap_tui.dialogs.question import Choice, Question, matching
from roomswap_tui.registry import COMMANDS, command
from roomswap_tui.screen.main_screen import MainScreen

_VIM = re.compile(r":?(?:(?P<write>w|wq|x)a?(?:!?\s+(?P<name>\S.*)|!?)|qa?(?P<force>!)?)")
_FEWEST_LETTERS = 3


def _vim_command(screen: MainScreen, text: str) -> tuple[str, Callable[[], object]] | None:
    """For a Vim command such as :wq, its description and the function that does it. Otherwise None."""
    if not (found := _VIM.fullmatch(text.strip())):
        return None
    leave = partial(saving.leave_at_once, screen)
    if not found["write"]:
        return ("Quit without saving", leave) if found["force"] else ("Quit", partial(saving.leave, screen))
    then, words = (None, "") if found["write"] == "w" else (leave, " and quit")
    if name := found["name"]:
        return f"Write {name}{words}", partial(saving.write_to, screen, Path(os.path.expanduser(name)), then)
    return f"Save{words}", partial(saving.save, screen, then)


def _begins_words_of(text: str, title: str) -> bool:
    words = re.findall(r"\w[\w']*", key(title))
    return all(any(word.startswith(typed) for word in words) for typed in re.findall(r"\w[\w']*", key(text)))


def _is_meant(text: str, found: list[Choice]) -> bool:
    """Whether Enter may run the first command found. One that only changes the view needs no close match."""
    if not text.strip() or not found:
        return False
    title = found[0].value
    if next(entry.group for entry in COMMANDS.values() if entry.title == title) == "View":
        return True
    is_clear = key(title).startswith(key(text).split()[0]) or not any(
        _begins_words_of(text, other.value) for other in found[1:]
    )
    return len(text.strip()) >= _FEWEST_LETTERS and _begins_words_of(text, title) and is_clear


@command("View", "All commands", [":", "ctrl+p"])
def palette(screen: MainScreen) -> None:
    name_of = {entry.title: name for name, entry in COMMANDS.items()}
    serving = (entry for entry in COMMANDS.values() if screen.session.ground.suits(entry.only_on))
    every = [Choice(entry.title, ", ".join(entry.key_names)) for entry in serving]

    def choices(text: str) -> list[Choice]:
        if vim := _vim_command(screen, text):
            return [Choice(text, "", vim[0])]
        return sorted(matching(every, text), key=lambda choice: not _begins_words_of(text, choice.value))

    def accept(text: str) -> None:
        if text in name_of:
            screen.call_later(screen.run_command, name_of[text])
        elif vim := _vim_command(screen, text):
            screen.call_later(screen.act, vim[1])
        elif text and choices(text):
            raise InputError(f"{quoted(text)} could mean several commands. Type more, or choose with ↓.")
        elif text:
            screen.say(f"Nothing matches {quoted(text)}, so nothing was done.", error=True)

    def is_enough(text: str) -> bool:
        return bool(_vim_command(screen, text)) or _is_meant(text, choices(text))

    screen.ask(Question("Commands", accept, choices=choices, must_choose=True, is_enough=is_enough))
