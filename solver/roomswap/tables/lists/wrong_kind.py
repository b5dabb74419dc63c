"""Tables that were given as one part of a problem, and have the shape of another."""

from collections.abc import Sequence

from roomswap.basics.names import key
from roomswap.basics.notes import Fix
from roomswap.tables.cell_kinds import is_text
from roomswap.tables.lists import stops
from roomswap.tables.lists.columns import Column, Columns


def check_not_a_matrix(found: Columns, part: str) -> None:
    """Most headings over numbers come again down a column. `part` is what such a matrix would be."""
    if any(map(found.was_chosen, ("stop", "flow", "x", "size"))):
        return
    headings = {key(column.heading) for column in found.all if is_text(column.heading) and not column.is_text}
    shared = max((len(column.keys & headings) for column in found.all), default=0)
    if shared > 2 and 2 * shared > len(headings):
        raise found.reading.error(
            f"it has the same names across and down, so it is a matrix. Give it as the {part}s (--{part})."
        )


def check_not_rooms(found: Columns, naming: Sequence[Column], fix: Fix) -> None:
    """Two columns of numbers that were taken for names, in rows that each have a name of their own."""
    names = [column for column in found.all if column.is_text and column.is_full and column.is_distinct]
    if names and len(found.reading.rows) > 2 and all(column.is_numeric for column in naming):
        first, second = (column.label for column in naming)
        found.reading.warn(
            f"each row has its own name in {names[0].label}, so {first} and {second} may be positions. "
            "If so, give it as the rooms (--rooms).",
            fix,
        )


def could_be_a_stop(column: Column, start: Column, end: Column) -> bool:
    """Whether words beside those of from and to may go on with a route, though they are new names."""
    if [column, end] in stops.series_of([column, end]):
        return True
    follows = column.index == end.index + 1 == start.index + 2
    return follows and end.is_text and not (end.fit("to") or column.fit("note"))
