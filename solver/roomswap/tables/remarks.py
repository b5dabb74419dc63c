"""What roomswap has to say of a table, with the ways to settle it."""

import shlex
from typing import NamedTuple

from roomswap.errors import InputError

# A flag's name without its dashes, and its value if it takes one.
Flag = tuple[str, str]
# The purpose of a fix that changes nothing, and silences a warning.
CONFIRM = "confirm this"


class Fix(NamedTuple):
    """One way to settle a doubt. `purpose` completes the words "in order to"."""

    purpose: str
    flags: tuple[Flag, ...]

    @classmethod
    def of(cls, purpose: str, flag: str, *values: str) -> "Fix":
        return cls(purpose, tuple((flag, value) for value in values))

    @property
    def typed(self) -> str:
        """The flags as a shell takes them."""
        return " ".join(
            f"--{flag}{'=' if value.startswith('-') else ' '}{shlex.quote(value)}" if value else f"--{flag}"
            for flag, value in self.flags
        )


FILL_GAPS = Fix.of("take the shortest way through other rooms", "fill-gaps", "")


class Remark(NamedTuple):
    text: str
    fixes: tuple[Fix, ...] = ()

    def __str__(self) -> str:
        advice = ", or ".join(f"{fix.typed} to {fix.purpose}" for fix in self.fixes)
        return f"{self.text} Give {advice}." if advice else self.text


class TableError(InputError):
    """A table that is refused. `place` is the row's number and the column, where they are known."""

    def __init__(
        self, source: str, remark: Remark | None = None, place: tuple[int | None, int | None] = (None, None)
    ) -> None:
        super().__init__(f"{source}: {remark}" if remark else source)
        self.source, self.remark, self.place = source, remark or Remark(""), place
