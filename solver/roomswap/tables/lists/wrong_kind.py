"""Tables that were given as one kind of input, and have the shape of another."""

from collections.abc import Sequence

from roomswap.basics.names import key
from roomswap.basics.notes import Fix
from roomswap.tables.cell_kinds import is_text
from roomswap.tables.lists import stops
from roomswap.tables.lists.columns import Column, Columns


def check_not_a_matrix(found: Columns, flag: str) -> None:
    """Refuse a matrix given as a list, and suggest `flag`. Most of a matrix's headings recur down a column.

    routes: Dept,Lab,Ward,Shop
            Lab,0,4,1
            Ward,2,0,3
            Shop,6,7,0
    """
    if any(map(found.was_chosen, ("stop", "flow", "x", "size"))):
        return
    headings = {key(column.heading) for column in found.all if is_text(column.heading) and not column.is_text}
    shared = max((len(column.keys & headings) for column in found.all), default=0)
    if shared > 2 and 2 * shared > len(headings):
        raise found.reading.error(
            f"it has the same names across and down, so it is a matrix. Give it as the {flag}s (--{flag})."
        )


def check_not_rooms(found: Columns, naming: Sequence[Column], fix: Fix) -> None:
    """Warn that the list may be of rooms if the `naming` columns are numbers and each row has its own name.

    flow:   Tila,Itä,Pohja,Ala
            Hall,0,0,20
            Lab,1,0,30
            Ward,2,0,20
            Yard,0,1,25
            Shop,1,2,10
            Gym,2,1,40
    """
    names = [column for column in found.all if column.is_text and column.is_full and column.is_distinct]
    if names and len(found.reading.rows) > 2 and all(column.is_numeric for column in naming):
        first, second = (column.label for column in naming)
        found.reading.warn(
            f"each row has its own name in {names[0].label}, so {first} and {second} may be positions. "
            "If so, give it as the rooms (--rooms).",
            fix,
        )


def could_be_a_stop(column: Column, start: Column, end: Column) -> bool:
    """Whether a column of words beside from and to could hold further stops, though its names are new.

    flow:   Määrä,Step 1,Step 2,Step 3
            5,Hall,Lab,Ward
            3,Lab,Hall,Yard
    """
    if [column, end] in stops.series_of([column, end]):
        return True
    follows = column.index == end.index + 1 == start.index + 2
    return follows and end.is_text and not (end.fit("to") or column.fit("note"))
