"""One reader for each kind of input: it reads a table, and says what that does to a draft."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from roomswap.basics.arithmetic import spell
from roomswap.basics.cells import Cells
from roomswap.basics.input_kinds import (
    DEPARTMENTS,
    DISTANCE,
    FLOW,
    PLACEMENT,
    PLAN,
    ROOMS,
    ROUTES,
    START,
    TRIP_COST,
    VOLUMES,
    InputKind,
)
from roomswap.basics.names import Index, counted, listed, lookalikes, numbered, quoted
from roomswap.basics.notes import TableError
from roomswap.basics.parts import layout_from
from roomswap.draft import building_edits, edits, floor_plans, geometry, routes, rule_edits, today_by_name
from roomswap.draft.draft import NOBODY, Draft, Nouns, Room
from roomswap.draft.open_floor import NO_ROOMS
from roomswap.errors import InputError
from roomswap.files import site_readers
from roomswap.formats import plan_sheets, route_text
from roomswap.tables import charts, checks, placement, vocabulary
from roomswap.tables.lists import departments as department_lists
from roomswap.tables.lists import layouts, shapes, volumes
from roomswap.tables.lists import rooms as room_lists
from roomswap.tables.lists import routes as route_lists
from roomswap.tables.reading import Reading
from roomswap.views import readings

# The draft that tables are read into when there is no problem yet.
EMPTY = replace(Draft.blank(1, 1), departments=(NOBODY,), rooms=(NOBODY,))


def _known(draft: Draft) -> tuple[Index, Index]:
    """The departments and the rooms that there are so far."""
    departments = Index(() if NOBODY in draft.departments else draft.departments, "department")
    return departments, Index((), "room") if NOBODY in draft.rooms else draft.room_index()


def _by_position(names: tuple[str, ...], count: int) -> tuple[str, ...]:
    """Names for a table that has none."""
    return names if len(names) == count > 1 else numbered(count)


def _with_departments(draft: Draft, names: Sequence[str], reading: Reading, *, keep: bool) -> Draft:
    """The draft with these departments added.

    If none of them is in the draft, they replace its own, unless `keep` is set.
    """
    old, new = Index(draft.departments, "department"), Index(names, "department")
    if not keep and not any(name in old for name in names):
        if draft.legs.walks:
            reading.details.append("the old routes are now comments")
        draft, old = replace(draft, routes=routes.commented(draft.routes)), Index([], "department")
    known = set(new.positions_of(old.names))
    every = [*old.names, *(name for k, name in enumerate(names) if k not in known)]
    for pair in lookalikes(every)[:3]:
        if set(pair) & set(names) and not any(map(reading.keeps, pair)):
            text = f"{listed(pair)} are read as two departments. Is one misspelt? Then spell them one way."
            reading.warn(text, checks.keeping(*pair))
    return edits.with_departments(draft, every)


def _flows(draft: Draft, reading: Reading) -> Draft:
    names, cells = charts.read(reading)
    names = names or _by_position(draft.departments, len(cells.base))
    reading.headline = readings.of_flows(reading, len(names))
    draft = _with_departments(draft, names, reading, keep=False)
    if draft.legs.walks:
        reading.details.append("the routes' trips are added to these flows")
    order = Index(names, "department").positions_of(draft.departments)
    return edits.with_ratings(replace(draft, flow=cells.picked(order)), draft.ratings)


def _routes(draft: Draft, reading: Reading) -> Draft:
    if reading.table.is_lines:
        text = route_text.read(reading)
    else:
        text = "".join(
            routes.as_line(stops, routes.volume_text(volume, batch, name)) + "\n"
            for stops, volume, batch, name in route_lists.read(reading)
        )
    visits = [route.stops for route in routes.listed_in(text) if len(route.stops) > 1]
    stops = checks.names_along(reading, visits)
    reading.headline = f"{counted(len(visits), 'route')} through {counted(len(stops), 'department')}"
    has_flows = bool(draft.flow.values().any())
    return replace(_with_departments(replace(draft, routes=""), stops, reading, keep=has_flows), routes=text)


def _volumes(draft: Draft, reading: Reading) -> Draft:
    found = routes.listed_in(draft.routes)
    if not found and draft is not EMPTY:
        raise reading.error("there are no routes for these volumes. Give the routes too.")
    is_needed = [len(route.stops) > 1 or bool(draft.entry or draft.exit) for route in found]
    given = volumes.read(reading, [route.name for route in found], is_needed)
    reading.headline = f"the volumes of {counted(len(given if found else reading.rows), 'route')}"
    if any(route.has_volume for route in found):
        reading.details.append("they replace the routes' own")
    tails = {
        found[k].line: routes.volume_text(amount, batch or found[k].batch, found[k].name)
        for k, (amount, batch) in given.items()
    }
    return replace(draft, routes=routes.with_tails(draft.routes, tails))


def _trip_costs(draft: Draft, reading: Reading) -> Draft:
    """Read the cost of a trip for each pair. Every pair that has trips needs one."""
    found, (known, _) = charts.read_costs(reading), _known(draft)
    reading.headline = f"the cost of a trip between {counted(len(found.values), 'department')}"
    if not known.names:
        return draft
    if not found.names and len(found.values) != len(known.names):
        wanted = counted(len(known.names), "department")
        raise reading.error(f"it has no names, so it needs a row for each of {wanted}.")
    names = Index(found.names or known.names, "department")
    if strangers := [quoted(name) for name in names.names if name not in known]:
        reading.warn(f"no department is called {listed(strangers, 4)}, so those costs are not used.")
    order = names.positions_of(draft.departments)
    if unpriced := charts.unpriced_pairs(found, order, draft.all_trips):
        start, end = (draft.departments[k] for k in unpriced[0])
        raise reading.error(
            f"there are trips from {start} to {end}, but no cost for them either way. Give one."
        )
    return replace(draft, trip_cost=charts.cost_cells(found).picked(order))


def _distances(draft: Draft, reading: Reading) -> Draft:
    names, cells = charts.read(reading)
    names = names or _by_position(draft.rooms, len(cells.base))
    reading.headline = counted(len(names), "room") + (", one-way distances" if reading.is_one_way else "")
    return replace(edits.rearranged(edits.by_hand(draft), rooms=names), distance=cells)


def _plan(draft: Draft, reading: Reading) -> Draft:
    draft = building_edits.with_plan(draft, text := plan_sheets.read(reading))
    plan_sheets.check_names(reading, plan := floor_plans.parse(text))
    size = f"{counted(len(draft.rooms), 'room')} on {counted(len(plan.floors), 'floor')}"
    reading.headline = f"a plan of {size}: {listed(plan.drawn_names, 4)}"
    return draft


def _rooms(draft: Draft, reading: Reading) -> Draft:
    """Read a list of rooms.

    With positions and a metric, it replaces the draft's rooms. Otherwise it adds to what is known of them.
    """
    names, columns = room_lists.read(reading, _known(draft)[1].keys)
    metric, facts = reading.settings.metric, [counted(len(names), "room")]
    gives_distances = metric is not None and ("x" in columns or "latitude" in columns)
    if gives_distances:
        draft = edits.rearranged(edits.by_hand(draft), rooms=names)
    elif draft.site or (draft.rooms == (NOBODY,) and metric):
        raise reading.error(
            "it has no positions to give the distances. Add X and Y, or give the distances too."
        )
    elif draft.rooms == (NOBODY,):
        draft = edits.rearranged(draft, rooms=names)
    if "latitude" in columns:
        degrees = np.array([columns.pop("latitude"), columns.pop("longitude")], float).T
        columns["x"], columns["y"] = (
            list(map(spell, axis)) for axis in geometry.on_a_map(degrees).T.tolist()
        )
        if gives_distances:
            draft = replace(draft, distance=Cells(partial(geometry.great_circles, degrees)))
            facts.append("great-circle distances in km")
    elif gives_distances:
        draft = replace(draft, metric=metric)
        facts.append(f"{metric} distances")
    reading.headline = ", ".join([*facts, "with sizes"] if "size" in columns else facts)
    index, about = Index(draft.rooms, "room"), list(draft.about_rooms)
    for k, name in enumerate(names):
        position = index.find(name)
        known = Room(size=about[position].size) if gives_distances else about[position]
        about[position] = known._replace(**{field: cells[k] for field, cells in columns.items()})
    return edits.measured(replace(draft, about_rooms=tuple(about)))


def _with_newcomers(draft: Draft, names: Sequence[str], reading: Reading) -> Draft:
    """Add departments that the flows do not name, with no trips, unless a name looks misspelt."""
    known, listing = _known(draft)[0], Index(names, "department")
    if not (new := [name for name in names if name not in known]):
        return draft
    if unlisted := [name for name in known.names if name not in listing]:
        raise known.unknown(new[0], among=unlisted)
    if draft.site:
        reading.details.append(f"no flow names {listed(new)}")
    else:
        reading.warn(f"{listed(new)} will get a room, but no flow names them.")
    return _with_departments(draft, new, reading, keep=True)


def _shapes(draft: Draft, reading: Reading, *, is_row: bool) -> Draft:
    found = shapes.read(reading, known := _known(draft)[0], is_row=is_row)
    reading.headline = f"the shapes of {counted(len(found), 'department')}"
    return (
        site_readers.with_shapes(_with_newcomers(draft, list(found), reading), reading, found)
        if known.names
        else draft
    )


def _rectangles(draft: Draft, reading: Reading, *, is_row: bool) -> Draft:
    found = shapes.read_today(reading, known := _known(draft)[0], is_row=is_row)
    reading.headline = f"today's rectangles of {counted(len(found), 'department')}"
    return (
        site_readers.with_today(_with_newcomers(draft, list(found), reading), reading, found)
        if known.names
        else draft
    )


def _departments(draft: Draft, reading: Reading) -> Draft:
    if draft.site:
        return _shapes(draft, reading, is_row=draft.site.is_row)
    known, rooms = _known(draft)
    have_sizes = any(about.size for about in draft.about_rooms)
    found = department_lists.read(reading, known, rooms, rooms_have_sizes=have_sizes)
    reading.headline = f"rules for {counted(len(found), 'department')}"
    if not known.names:
        return draft
    draft = _with_newcomers(draft, list(found), reading)
    index = Index(draft.departments, "department")
    texts = {
        (index.find(name), field): text for name, cells in found.items() for field, text in cells.items()
    }
    if not rooms.names:
        texts = {place: text for place, text in texts.items() if place[1] in ("size", "rooms")}
    return today_by_name.kept_in_order(draft, rule_edits.set_departments(draft, texts))


def _placement(draft: Draft, reading: Reading) -> Draft:
    if draft.site:
        raise reading.error(f"{NO_ROOMS} So it can have no costs in rooms.")
    departments, rooms = _known(draft)
    cells = placement.read(reading, departments, rooms)
    reading.headline = (
        f"the costs of {counted(len(departments.names), 'department')} in {counted(len(rooms.names), 'room')}"
    )
    return draft if NOBODY in draft.departments + draft.rooms else replace(draft, placement=cells)


def _start(draft: Draft, reading: Reading) -> Draft:
    if draft.site:
        return _rectangles(draft, reading, is_row=draft.site.is_row)
    departments, rooms = _known(draft)
    columns = layouts.find(reading, departments, rooms)
    reading.headline = f"today's rooms of {counted(len(departments.names or reading.rows), 'department')}"
    if not departments.names:
        return draft
    if not draft.parts.are_split and (
        counts := layouts.counts_as_written(reading, columns, departments, rooms)
    ):
        draft = rule_edits.set_departments(draft, {(k, "rooms"): str(count) for k, count in counts.items()})
    return edits.as_today(
        draft, layout_from(layouts.read(reading, columns, departments, rooms, draft.counts))
    )


READERS: dict[InputKind, Callable[[Draft, Reading], Draft]] = {
    FLOW: _flows,
    ROUTES: _routes,
    VOLUMES: _volumes,
    TRIP_COST: _trip_costs,
    DISTANCE: _distances,
    PLAN: _plan,
    ROOMS: _rooms,
    DEPARTMENTS: _departments,
    PLACEMENT: _placement,
    START: _start,
}


def _with_nouns(draft: Draft, reading: Reading) -> Draft:
    """Headings such as Team and Desks say what the report should call departments and rooms."""
    department, room = draft.nouns
    if any(vocabulary.fit(reading.heading(k), "team") for k in reading.columns_of("department")):
        department = "team"
    if any(vocabulary.fit(reading.heading(k), "desk") for k in reading.columns_of("room", "rooms")):
        room = "desk"
    return draft if (department, room) == draft.nouns else replace(draft, nouns=Nouns(department, room))


def read(draft: Draft, reading: Reading) -> Draft:
    """The draft with a table read into it. Every refusal names the table."""
    try:
        draft = READERS[reading.kind](draft, reading)
    except TableError:
        raise
    except InputError as error:
        raise reading.error(str(error)) from None
    checks.of_whole_reading(reading)
    return _with_nouns(draft, reading)
