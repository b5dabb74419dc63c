"""What the user has said about how to read a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from roomswap.basics.names import listed, quoted
from roomswap.errors import InputError

# For each choice of --names: whether names stand along the top, and down the side.
NAMED_EDGES = {"both": (True, True), "top": (True, False), "side": (False, True), "none": (False, False)}
# What --column can call a column.
COLUMN_KINDS = (
    *("from", "to", "flow", "cost", "distance", "department", "room"),
    *("x", "y", "z", "latitude", "longitude", "size", "rooms", "pin", "forbid", "route", "order", "stop"),
)


@dataclass(frozen=True)
class Settings:
    """Flags go by headings and labels, and hold for every table.

    `row_roles` and `column_roles` go by place, and are for the one table in which they were chosen.
    """

    decimal: str | None = None
    names: str | None = None
    # Pairs of a kind and a heading.
    columns: tuple[tuple[str, str], ...] = ()
    skip: tuple[str, ...] = ()
    row_roles: Mapping[int, str] = field(default_factory=dict)
    column_roles: Mapping[int, str] = field(default_factory=dict)
    fill_gaps: bool = False
    # Whether the costs of trips come in a table of their own.
    has_trip_costs: bool = False

    def with_flag(self, flag: str, value: str) -> "Settings":
        if flag == "column":
            return replace(self, columns=(*self.columns, _kind_and_heading(value)))
        if flag == "fill-gaps":
            return replace(self, fill_gaps=True)
        if flag == "skip":
            return replace(self, skip=(*self.skip, value))
        return replace(self, decimal=value) if flag == "decimal" else replace(self, names=value)


def _kind_and_heading(text: str) -> tuple[str, str]:
    kind, _, heading = text.partition("=")
    if (kind := kind.strip().lower()) not in COLUMN_KINDS or not heading.strip():
        raise InputError(
            f"--column {quoted(text)}: write it as KIND=HEADING. The kinds are {listed(COLUMN_KINDS, 99)}."
        )
    return kind, heading
