"""What the user has said about how to read a table, and what the other inputs mean for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from roomswap.basics.input_kinds import COLUMN_ROLES, InputKind
from roomswap.basics.names import listed, quoted
from roomswap.errors import InputError

# For each choice of --names: whether names stand along the top, and down the side.
NAMED_EDGES = {"both": (True, True), "top": (True, False), "side": (False, True), "none": (False, False)}


@dataclass(frozen=True)
class Settings:
    decimal: str | None = None
    names: str | None = None
    # Pairs of a role and a heading. Like the labels to skip and to keep, they hold for every table.
    columns: tuple[tuple[str, str], ...] = ()
    skip: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    fill_gaps: bool = False
    # Roles by row number and by column, chosen in the preview. They hold for that one table.
    row_roles: Mapping[int, str] = field(default_factory=dict)
    column_roles: Mapping[int, str] = field(default_factory=dict)
    # The inputs that are read with this one.
    other_kinds: frozenset[InputKind] = field(default=frozenset(), compare=False)
    # How to measure between positions, or None if the distances come from elsewhere.
    metric: str | None = field(default=None, compare=False)

    @property
    def shared_roles(self) -> set[str]:
        """The roles for which a --column flag could as well be meant for another input."""
        return {role for kind in self.other_kinds for role in kind.roles}

    def with_flag(self, flag: str, value: str) -> "Settings":
        match flag:
            case "column":
                return replace(self, columns=(*self.columns, _role_and_heading(value)))
            case "skip":
                return replace(self, skip=(*self.skip, value))
            case "keep":
                return replace(self, keep=(*self.keep, value))
            case "fill-gaps":
                return replace(self, fill_gaps=True)
        return replace(self, decimal=value) if flag == "decimal" else replace(self, names=value)


def _role_and_heading(text: str) -> tuple[str, str]:
    role, _, heading = text.partition("=")
    if (role := role.strip().lower().replace("-", "_")) not in COLUMN_ROLES or not heading.strip():
        roles = listed(list(COLUMN_ROLES), 99)
        raise InputError(f"--column {quoted(text)}: write it as KIND=HEADING. The kinds are {roles}.")
    return role, heading
