"""A question that takes a line of text, and the choices to offer for it. This imports no widgets."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from roomswap import InputError
from roomswap.basics.names import key, quoted


class Choice(NamedTuple):
    """An answer to offer. `label`, if given, is shown in place of the value."""

    value: str
    note: str = ""
    label: str = ""


@dataclass(frozen=True)
class Question:
    """A question whose answer goes to `accept`.

    If `accept` raises InputError, the question is asked again, with the error's message.
    """

    title: str
    accept: Callable[[str], object]
    # The answer to suggest.
    text: str = ""
    about: str = ""
    # What to offer for the text typed so far.
    choices: Callable[[str], list[Choice]] | None = None
    must_choose: bool = False
    takes_only_match: bool = False
    # Whether, with nothing typed, Enter takes the first choice.
    suggests_first: bool = False
    # With `must_choose`: whether the text typed so far is enough for Enter to take the first choice.
    is_enough: Callable[[str], bool] = lambda _: True


def matching(choices: Sequence[Choice], text: str) -> list[Choice]:
    """The choices that hold every typed word, the closest first."""
    wanted = key(text)
    hits = [choice for choice in choices if all(word in key(choice.value) for word in wanted.split())]
    return sorted(hits, key=lambda hit: (key(hit.value) != wanted, not key(hit.value).startswith(wanted)))


def one_of(title: str, choices: Sequence[Choice], accept: Callable[[str], object]) -> Question:
    def chosen(text: str) -> None:
        if text not in (choice.value for choice in choices):
            raise InputError(f"Nothing matches {quoted(text)}. Type less of it.")
        accept(text)

    return Question(title, chosen, choices=partial(matching, choices), must_choose=True)


def _paths_beginning_with(text: str) -> list[Choice]:
    """The paths that complete the text. A hidden file shows only once the start of its name is typed."""
    folder, begun = os.path.split(text)
    names: list[str] = []
    with suppress(OSError, ValueError):
        entries = os.scandir(os.path.expanduser(folder or "."))
        names = [f"{entry.name}/" if entry.is_dir() else entry.name for entry in entries]
    wanted = [name for name in names if name.lower().startswith(begun.lower()) and (begun or name[0] != ".")]
    return [Choice(os.path.join(folder, name)) for name in sorted(wanted, key=str.lower)]


def for_a_path(
    ask: Callable[[Question], object],
    title: str,
    accept: Callable[[Path], object],
    *,
    text: str = "",
    about: str = "",
    samples: Sequence[str] = (),
    menu: Sequence[Choice] = (),
    existing: bool = False,
) -> None:
    """Ask for a file, going into any folder that is chosen.

    For an `existing` file, a start that matches only one name is enough. A `menu` is offered until something
    is typed.
    """

    def answered(answer: str) -> None:
        if answer.startswith(":"):
            raise InputError(f"{quoted(answer)} looks like a command. Type a file's name, or press Esc.")
        path = os.path.expanduser(answer or ".")
        if os.path.isdir(path):
            ask_from(os.path.join(answer, ""))
        else:
            accept(Path(path))

    def choices(typed: str) -> list[Choice]:
        if menu and not typed:
            return list(menu)
        offered = [Choice(name, "sample") for name in samples if name.startswith(typed.lower())]
        return offered + _paths_beginning_with(typed)

    def ask_from(start: str) -> None:
        ask(
            Question(
                title, answered, start, about, choices, takes_only_match=existing, suggests_first=bool(menu)
            )
        )

    ask_from(text)
