"""What roomswap has to say of its inputs. A note is data, and becomes a sentence only when it is shown."""

import re
import shlex
import sys
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from roomswap.basics.addresses import Location
from roomswap.basics.input_kinds import InputKind
from roomswap.errors import InputError

# The purpose of a fix that changes nothing, and silences a warning.
CONFIRM = "confirm this"


def for_the_shell(word: str) -> str:
    """The word, quoted as this system's shell needs it. cmd.exe knows only double quotes."""
    if sys.platform != "win32":
        return shlex.quote(word)
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    # Backslashes are doubled only where a quote follows them.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'


class Fix(NamedTuple):
    """One way to settle a doubt. `purpose` completes the words "in order to".

    Each of the `flags` is a name without its dashes, and a value, which is empty if the flag takes none.
    """

    purpose: str
    flags: tuple[tuple[str, str], ...]

    @classmethod
    def of(cls, purpose: str, flag: str, *values: str) -> "Fix":
        return cls(purpose, tuple((flag, value) for value in values))

    @property
    def typed(self) -> str:
        """The flags as a shell takes them."""
        return " ".join(
            f"--{flag}{'=' if value.startswith('-') else ' '}{for_the_shell(value)}" if value else f"--{flag}"
            for flag, value in self.flags
        )


class Level(Enum):
    INFO = auto()
    WARNING = auto()
    REFUSAL = auto()


class Note(NamedTuple):
    """A remark, warning or refusal about an input. `kind` says which input, since a file may give several."""

    text: str
    fixes: tuple[Fix, ...] = ()
    where: Location = Location()
    level: Level = Level.INFO
    kind: InputKind | None = None

    @property
    def is_warning(self) -> bool:
        return self.level is Level.WARNING

    @property
    def with_advice(self) -> str:
        advice = ", or ".join(f"{fix.typed} to {fix.purpose}" for fix in self.fixes)
        sentence = self.text if self.text.endswith((".", "?")) else f"{self.text}."
        return f"{sentence} Give {advice}." if advice else self.text

    def __str__(self) -> str:
        level = "warning" if self.is_warning else ""
        return ": ".join(filter(None, [str(self.where), level, self.with_advice]))


# A callback for notes and warnings, which unlike errors do not end the reading.
Notify = Callable[[Note], object]


def warning(text: str, *fixes: Fix, file: object = "") -> Note:
    return Note(text, fixes, Location(str(file)), Level.WARNING)


def about(file: object, text: str, *fixes: Fix) -> Note:
    return Note(text, fixes, Location(str(file)))


class TableError(InputError):
    """A table that is refused, with the place of the fault and the ways to settle it."""

    def __init__(self, note: Note) -> None:
        self.note = note._replace(level=Level.REFUSAL)
        super().__init__(str(self.note))

    def __reduce__(self) -> tuple[type[InputError], tuple[object, ...]]:
        # Only InputError is public, so that is what a pickle may depend on.
        return InputError, self.args
