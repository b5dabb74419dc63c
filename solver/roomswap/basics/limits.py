"""Sizes past which input is refused before memory or time is spent on it."""

from roomswap.basics.names import counted
from roomswap.errors import InputError

ROOMS = 4096
FILE_BYTES = 512 * 2**20
# roomswap's own file holds up to four tables, and whatever is saved must open again.
OWN_FILE_BYTES = 4 * FILE_BYTES
UNPACKED_BYTES = 256 * 2**20
TABLE_ROWS = 2_000_000
TABLE_CELLS = 17_000_000
# The cells in the rectangle from a sheet's first value to its last. The workbook reader takes 40 bytes for
# each, filled or not.
SHEET_CELLS = 30_000_000
PLAN_CELLS = 100_000
EXPRESSION_LENGTH = 200
MAGNITUDE = 1e100


class TooManyError(InputError):
    """More rooms or departments than a problem may have."""


def check_size(count: int, what: str = "rooms") -> None:
    if count > ROOMS:
        raise TooManyError(f"{count:,} {what} are more than the limit of {ROOMS:,}. Split the problem.")


def check_cells(source: object, rows: int, cells: int) -> None:
    for count, most, what in ((rows, TABLE_ROWS, "rows"), (cells, TABLE_CELLS, "cells")):
        if count > most:
            raise InputError(
                f"{source}: the table has {count:,} {what}, which is past the limit of {most:,}. "
                f"A problem may have {ROOMS:,} rooms. Split it."
            )


def check_plan(cells: float) -> None:
    if cells > PLAN_CELLS:
        raise InputError(f"the plan has more than {PLAN_CELLS:,} cells. Draw it with larger steps.")


def check_room_count(departments: int, rooms: int, needed: int = 0) -> None:
    """Refuse too many rooms, or too few. `needed` counts the rooms taken, if a department has several."""
    check_size(rooms)
    if needed > max(departments, rooms):
        raise InputError(
            f"the departments need {needed:,} rooms, but there are only {rooms:,}. "
            "Add rooms, or give the departments fewer."
        )
    if departments < 1:
        raise InputError("a problem needs at least one department.")
    if departments > rooms:
        raise InputError(
            f"{departments} departments do not fit in {counted(rooms, 'room')}. "
            "Add rooms or remove departments."
        )
