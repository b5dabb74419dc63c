"""A problem put together from the tables that the inputs name."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from roomswap.basics.limits import check_room_count
from roomswap.basics.names import Index, counted, key, quoted
from roomswap.draft import edits, geometry, homes, sizing, walks
from roomswap.draft.draft import Draft
from roomswap.errors import InputError, Notify, at
from roomswap.files import importing, picking
from roomswap.files.inputs import ROLES, Inputs
from roomswap.files.picking import FLOW_HALF, ROOM_HALF, Picks
from roomswap.tables import evidence
from roomswap.tables.lists.columns import Columns
from roomswap.tables.reading import Reading
from roomswap.tables.remarks import Fix, Remark, TableError


def check_flags_were_used(readings: Iterable[Reading], inputs: Inputs, notify: Notify) -> None:
    readings, settings = list(readings), inputs.settings
    matched = {name for reading in readings for name in reading.matched}
    for kind, heading in settings.columns:
        if key(heading) not in matched:
            headers = [reading.header for reading in readings if reading.header and not reading.column_names]
            cells = {key(cell): cell for header in headers for cell in header.cells if cell}
            if not cells:
                raise InputError(
                    f"--column {kind}={heading}: no list has headings. Give the column's letter."
                )
            with at(f"--column {kind}={heading}"):
                raise Index(cells.values(), "heading").unknown(heading)
    for label in settings.skip:
        if key(label) not in matched:
            notify(f"warning: --skip has no effect, since no row or column has the label {quoted(label)}.")


def _with_room_area(draft: Draft, inputs: Inputs) -> Draft:
    if inputs.room_area is None:
        return draft
    with at("--room-area"):
        sized = importing.with_counts_changed(draft, sizing.with_room_area(draft, str(inputs.room_area)))
        check_room_count(len(draft.departments), len(draft.rooms), len(sized.parts))
    return sized


def _check_sizes_are_areas(draft: Draft, picks: Picks, notify: Notify) -> None:
    """Where no room has a size, numbers under a heading such as Seats may well count rooms."""
    reading = picks["departments"].reading if "departments" in picks else None
    if not reading or any(about.size for about in draft.about_rooms) or reading.columns_of("rooms"):
        return
    found = Columns(reading)
    for column in found.holding("size"):
        if not column.fit("size") and not found.was_chosen("size") and evidence.whole_numbers(column.filled):
            reading.warn(
                f"{column.label} is read as areas, but could count rooms.",
                *found.reading_as(column, "rooms", "size"),
            )
            notify(f"{reading.table.source}: warning: {reading.warnings[-1]}")


def assembled(whole: Draft | None, picks: Picks, inputs: Inputs, notify: Notify) -> Draft:
    """A whole problem with parts replaced from tables, or a problem made of tables alone."""
    draft = before = whole or importing.empty_draft()
    if inputs.room_area is not None and (inputs.grid or picks.keys() & ROOM_HALF):
        # The new rooms may be too few for the counts of the old area.
        draft = sizing.with_room_area(draft, "")
    if inputs.grid:
        with at("--grid"):
            draft = edits.with_grid(draft, inputs.grid, inputs.metric)
    has_distances = bool(picks.keys() & {"distance", "plan"} or inputs.grid)
    metric = None if has_distances else inputs.metric or geometry.METRICS[0]
    for role in ROLES:
        if role == "flow" and inputs.tour:
            draft = walks.touring(draft)
        if role == "start":
            draft = _with_room_area(draft, inputs)
            # The stops of a tour are no departments, and have no rooms of their own.
            counts_only = role in picks or inputs.tour
            draft = homes.with_today_by_name(before, draft, notify, counts_only=counts_only)
        if pick := picks.get(role):
            # An import adds the rooms that it lacks. Here all rooms were given, so that is an error.
            most = None if role in ROOM_HALF else len(draft.rooms)
            draft = importing.with_pick(draft, pick, notify, metric, most_rooms=most)
    _check_sizes_are_areas(draft, picks, notify)
    if inputs.tour and "rooms" in picks and draft.metric and not inputs.metric:
        notify("the tour follows the axes, as corridors do. For straight lines, give --metric straight.")
    return draft


class NoRoomsError(TableError):
    """Departments with areas or counts, and no rooms. It has the grid that fits them."""

    grid = room_area = ""


def check_has_rooms(picks: Picks, inputs: Inputs) -> None:
    if "departments" not in picks or picking.missing_halves(picks, inputs) != [ROOM_HALF]:
        return
    draft = importing.empty_draft()
    # Any fault in these tables is named once there are rooms.
    with suppress(InputError):
        for role in (role for role in FLOW_HALF if role in picks):
            draft = importing.with_pick(draft, replace(picks[role]), lambda _: None)
        draft = importing.with_sizes(draft, replace(picks["departments"]).begin_reading())
    has_counts = any(about.rooms for about in draft.about_departments)
    area = str(inputs.room_area or ("" if has_counts else sizing.fitting_room_area(draft)))
    if not area and not has_counts:
        return
    with at("--room-area"):
        needed = len(sizing.with_room_area(draft, area).parts)
    flags = {"grid": sizing.grid_for(needed)} | ({"room-area": area} if area and not inputs.room_area else {})
    fix = Fix("lay them out on a grid that fits", tuple(flags.items()))
    cells = f"{counted(needed, 'cell')} of area {area}" if area else counted(needed, "room")
    error = NoRoomsError(
        picks["departments"].name, Remark(f"the departments need {cells}, and no rooms are given.", (fix,))
    )
    error.grid, error.room_area = flags["grid"], area
    raise error
