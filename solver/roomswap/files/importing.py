"""Bringing a table into a draft, and what it does to the rest.

The command line, the app's import and a paste with names all come this way.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from roomswap.basics.arithmetic import spell
from roomswap.basics.arrays import is_empty, numbers
from roomswap.basics.cells import Cells
from roomswap.basics.limits import check_room_count
from roomswap.basics.names import Index, counted, listed, lookalikes, numbered, quoted
from roomswap.basics.parts import layout_from
from roomswap.draft import edits, floor_plans, geometry, homes, routes, rule_edits
from roomswap.draft.draft import NOBODY, Draft, Room
from roomswap.errors import InputError, Notify
from roomswap.files import advice
from roomswap.files.picking import Pick, readings_of
from roomswap.formats import plan_sheets, qaplib, route_text, tsplib
from roomswap.tables import charts
from roomswap.tables.lists import departments as department_lists
from roomswap.tables.lists import layouts
from roomswap.tables.lists import rooms as room_lists
from roomswap.tables.lists import routes as route_lists
from roomswap.tables.reading import Reading
from roomswap.tables.remarks import TableError
from roomswap.tables.table import LINES


def empty_draft() -> Draft:
    return replace(Draft.blank(1, 1), departments=(NOBODY,), rooms=(NOBODY,))


def _by_position(names: tuple[str, ...], count: int) -> tuple[str, ...]:
    """Names for a table that has none."""
    return names if len(names) == count > 1 else numbered(count)


def _with_departments(draft: Draft, names: Sequence[str], reading: Reading, *, keep: bool) -> Draft:
    """The draft with these departments too. If it shares none and need not `keep` its own, they give way."""
    index = Index(draft.departments, "department")
    if not keep and not any(name in index for name in names):
        if draft.legs.walks:
            reading.notes.append("the old routes are now comments")
        draft, index = replace(draft, routes=routes.commented(draft.routes)), Index([], "department")
    for name in names:
        index.add(name)
    for pair in lookalikes(index.names)[:3]:
        if set(pair) & set(names):
            reading.warn(f"{listed(pair)} are read as two departments. Is one misspelt?")
    return edits.with_departments(draft, index.names)


def _flow(draft: Draft, reading: Reading) -> Draft:
    names, cells = charts.read(reading)
    names = names or _by_position(draft.departments, len(cells.base))
    draft = _with_departments(draft, names, reading, keep=False)
    if draft.legs.walks:
        reading.notes.append("the routes still add to it")
    order = Index(names, "department").positions_of(draft.departments)
    return edits.with_ratings(replace(draft, flow=cells.picked(order)), draft.ratings)


def _trip_cost(draft: Draft, reading: Reading) -> Draft:
    """Every pair that has trips needs a cost."""
    found, index = charts.read_costs(reading), Index(draft.departments, "department")
    if not found.names and len(found.values) != len(index.names):
        raise reading.error(
            f"it has no names, so it needs a row for each of {counted(len(index.names), 'department')}."
        )
    names = Index(found.names or index.names, "department")
    if strangers := [name for name in names.names if name not in index]:
        reading.warn(
            f"no department is called {listed(list(map(quoted, strangers)), 4)}, so those costs are not used."
        )
    order, is_blank = names.positions_of(draft.departments), is_empty(found.values)
    lacks_a_cost = Cells(is_blank.astype(int), blank=1).picked(order).base == 1
    np.fill_diagonal(lacks_a_cost, False)
    if len(unpriced := np.argwhere(lacks_a_cost & (draft.all_trips != 0))):
        start, end = (draft.departments[k] for k in unpriced[0])
        raise reading.error(
            f"there are trips from {start} to {end}, but no cost for them either way. Give one."
        )
    costs = Cells(numbers(np.where(is_blank, 1, found.values)), found.formulas, blank=1)
    return replace(draft, trip_cost=costs.picked(order))


def _route_text(reading: Reading) -> str:
    if reading.table.separator == LINES:
        return route_text.read(reading)
    found = route_lists.read(reading)
    return "".join(
        f"{routes.join(*route) if len(route.stops) > 1 else '# ' + route.stops[0]}\n" for route in found
    )


def _routes(draft: Draft, reading: Reading) -> Draft:
    text, stops = _route_text(reading), Index([], "department")
    lines = [line for _, line in routes.lines(text)]
    for line in lines:
        for stop in routes.split(line).stops:
            stops.add(stop)
    has_flows = bool(draft.flow.values().any())
    draft = _with_departments(replace(draft, routes=""), stops.names, reading, keep=has_flows)
    reading.found = f"{counted(len(lines), 'route')} through {counted(len(stops.names), 'department')}"
    return replace(draft, routes=text)


def _distance(draft: Draft, reading: Reading) -> Draft:
    names, cells = charts.read(reading)
    names = names or _by_position(draft.rooms, len(cells.base))
    return replace(edits.rearranged(edits.by_hand(draft), rooms=names), distance=cells)


def _rooms(draft: Draft, reading: Reading, metric: str | None) -> Draft:
    """With a `metric`, rooms with positions replace the draft's. Others add to what is known."""
    names, columns = room_lists.read(reading, Index(draft.rooms, "room").keys)
    gives_distances = metric is not None and ("x" in columns or "latitude" in columns)
    reading.found = counted(len(names), "room")
    if gives_distances:
        draft = edits.rearranged(edits.by_hand(draft), rooms=names)
    elif draft.rooms == (NOBODY,):
        raise reading.error(
            "it has no positions to give the distances. Add X and Y, or give the distances too."
        )
    if "latitude" in columns:
        degrees = np.array([columns.pop("latitude"), columns.pop("longitude")], float).T
        columns["x"], columns["y"] = (
            list(map(spell, axis)) for axis in geometry.on_a_map(degrees).T.tolist()
        )
        if gives_distances:
            draft = replace(draft, distance=Cells(partial(geometry.great_circles, degrees)))
            reading.found += ", great-circle distances in km"
    elif gives_distances:
        draft = replace(draft, metric=metric)
        reading.found += f", {metric} distances"
    if "size" in columns:
        reading.found += ", with sizes"
    index, about = Index(draft.rooms, "room"), list(draft.about_rooms)
    for k, name in enumerate(names):
        position = index.find(name)
        known = Room(size=about[position].size) if gives_distances else about[position]
        about[position] = known._replace(**{field: cells[k] for field, cells in columns.items()})
    return edits.measured(replace(draft, about_rooms=tuple(about)))


def _outside_blocks(draft: Draft) -> list[str]:
    in_blocks = {room for rooms in draft.blocks.values() for room in rooms}
    return [room for room in draft.rooms if room not in in_blocks]


def _plan(draft: Draft, reading: Reading) -> Draft:
    draft = edits.with_plan(draft, text := plan_sheets.read(reading))
    singles = _outside_blocks(draft)
    if wordy := [quoted(name) for name in singles if name.count(" ") > 1 or name.endswith(":")]:
        reading.warn(f"every name in a plan is a room, even {listed(wordy, 3)}. Start a title with //.")
    for pair in lookalikes([*draft.blocks, *singles])[:3] if draft.blocks else ():
        if draft.blocks.keys() & pair:
            reading.warn(f"{listed(pair)} are read as two names. Is one misspelt?")
    floors = counted(len(floor_plans.parse(text).floors), "floor")
    reading.found = (
        f"a plan of {counted(len(draft.rooms), 'room')} on {floors}: {listed([*draft.blocks, *singles], 4)}"
    )
    return draft


def with_sizes(draft: Draft, reading: Reading) -> Draft:
    """From a list of departments, all that does not need rooms."""
    found = department_lists.read(reading, Index(draft.departments, "department"), Index([], "room"))
    sizes = {
        name: {kind: cells[kind] for kind in cells.keys() & {"size", "rooms"}}
        for name, cells in found.items()
    }
    return _with_listed(draft, reading, sizes)


def _departments(draft: Draft, reading: Reading) -> Draft:
    indexes = Index(draft.departments, "department"), Index(draft.rooms, "room")
    return _with_listed(draft, reading, department_lists.read(reading, *indexes))


def _with_listed(draft: Draft, reading: Reading, found: dict[str, dict[str, str]]) -> Draft:
    """A department that the flows do not know joins with none, unless its name looks like a slip."""
    index = Index(draft.departments, "department")
    reading.found = f"rules for {counted(len(found), 'department')}"
    if new := [name for name in found if name not in index]:
        listing = Index(found, "department")
        unlisted = [name for name in draft.departments if name not in listing]
        if unlisted:
            raise index.unknown(new[0], among=unlisted)
        reading.warn(f"{listed(new)} will get a room, but no flow names them.")
        draft = _with_departments(draft, new, reading, keep=True)
        index = Index(draft.departments, "department")
    texts = {
        (index.find(name), field): text for name, cells in found.items() for field, text in cells.items()
    }
    return with_counts_changed(draft, rule_edits.set_departments(draft, texts))


def with_counts_changed(before: Draft, after: Draft) -> Draft:
    """Departments that merely took the rooms in order go on doing so."""
    is_in_a_row = before.layout == before.today and homes.is_today_assumed(before)
    return edits.as_today(after, after.parts.in_a_row()) if is_in_a_row else after


def _start(draft: Draft, reading: Reading) -> Draft:
    indexes = Index(draft.departments, "department"), Index(draft.rooms, "room")
    held = layouts.read(reading, *indexes, draft.counts)
    reading.found = f"today's rooms of {counted(len(held), 'department')}"
    return edits.as_today(draft, layout_from(held))


def _with_reading(draft: Draft, reading: Reading, metric: str | None, most_rooms: int | None) -> Draft:
    """The draft with the part that a table gives. With a `metric`, positions give the distances."""
    importers: dict[str, Callable[[Draft, Reading], Draft]] = {
        "distance": _distance,
        "plan": _plan,
        "rooms": partial(_rooms, metric=metric),
        "flow": _flow,
        "routes": _routes,
        "trip-cost": _trip_cost,
        "departments": _departments,
        "start": _start,
    }
    try:
        draft = importers[reading.part](draft, reading)
        if most_rooms is not None:
            check_room_count(len(draft.departments), most_rooms, len(draft.parts))
    except TableError:
        raise
    except InputError as error:
        raise reading.error(str(error)) from None
    reading.check_merged_cells()
    return draft


def _bare_layout(draft: Draft, pick: Pick, notify: Notify) -> Draft | None:
    """A layout that is no table: a list of rooms, as the public libraries have them."""
    text, path = pick.source.text, Path(pick.source.file)
    if pick.part != "start" or text is None or pick.place or draft.parts.are_split:
        return None
    if path.suffix.lower() == ".tour" or "TOUR_SECTION" in text:
        return edits.as_today(draft, tsplib.read_layout(text, path, draft.problem(skip_bad_routes=True)))
    if path.suffix.lower() == ".sln" or qaplib.is_layout(text, len(draft.departments)):
        layout = qaplib.read_layout(text, path, draft.problem(skip_bad_routes=True), notify)
        first = f"{draft.departments[0]} is in {draft.rooms[layout[0]]}"
        notify(f"{path}: a room for each department in order, so {first}")
        return edits.as_today(draft, layout)
    return None


def with_pick(
    draft: Draft,
    pick: Pick,
    notify: Notify,
    metric: str | None = None,
    *,
    most_rooms: int | None = None,
) -> Draft:
    if laid_out := _bare_layout(draft, pick, notify):
        return laid_out
    try:
        draft = _with_reading(draft, reading := pick.begin_reading(), metric, most_rooms)
        notify(f"{reading.table.source}: {reading.summary}")
    except TableError as error:
        raise advice.for_refusal(pick, error) from None
    finally:
        # A warning may be the very reason for a refusal.
        for begun in readings_of([pick]):
            begun.warnings = [advice.tried(pick, remark) for remark in begun.warnings]
            for remark in begun.warnings:
                notify(f"{begun.table.source}: warning: {remark}")
    return draft


def added(draft: Draft, pick: Pick, notify: Notify, metric: str | None = None) -> Draft:
    """One table imported into an open problem."""
    result = with_pick(draft, pick, notify, metric or geometry.METRICS[0])
    return result if pick.part == "start" else homes.with_today_by_name(draft, result, notify)


def from_one_table(pick: Pick, notify: Notify, metric: str | None = None) -> Draft:
    """Half a problem, with numbers for the names of the other half. A plan's blocks are departments."""
    draft = with_pick(empty_draft(), pick, notify, metric or geometry.METRICS[0])
    if draft.blocks:
        names = [*draft.blocks, *_outside_blocks(draft)]
        return homes.with_today_by_name(empty_draft(), edits.rearranged(draft, names), notify)
    if NOBODY in draft.departments:
        return edits.rearranged(draft, numbered(len(draft.rooms)))
    return replace(draft, rooms=numbered(len(draft.rooms)))
