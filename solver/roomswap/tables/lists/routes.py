"""Routes in a table: a row of stops each, all stops in one cell, or one operation to a row."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from roomswap.basics.cells import Cell
from roomswap.basics.names import key, quoted
from roomswap.basics.notes import Fix
from roomswap.tables import checks
from roomswap.tables.cell_kinds import DASHES, rough
from roomswap.tables.lists import entries, operations, stops
from roomswap.tables.lists.columns import Columns
from roomswap.tables.lists.route_forms import HOW, find, visits_in
from roomswap.tables.reading import Form, Grounds, Reading
from roomswap.tables.table import Row

_NO_STOP = DASHES | {"n/a", "nan", "none", "null"}
_DATE = re.compile(r"(?:19|20)\d\d-[01]\d-[0-3]\d")


class Route(NamedTuple):
    stops: list[str]
    frequency: str
    batch: str = ""
    name: str = ""


def _stops_in(reading: Reading, row: Row, places: list[int]) -> list[str]:
    for k in places:
        reading.check_cell(row, k)
        if _DATE.match(row.at(k)):
            raise reading.error(f"{row.at(k)} is a date. A spreadsheet may have made it of a route.", row, k)
    return [row.name(k) for k in places if row.at(k) and row.at(k).lower() not in _NO_STOP]


def _visits_in_chart(reading: Reading, row: Row) -> list[str]:
    visits = [(number, k) for k in reading.columns_of("stop") for number in visits_in(row.at(k))]
    return [reading.heading(k) for _, k in sorted(visits)]


def _split_path(reading: Reading, path: str, joint: re.Pattern[str]) -> list[str]:
    """Split a route in one cell into its stops. A name that the user keeps stays whole.

    A lower-case stop after a capitalised one gets a warning, since the two may be one name, such as X-ray.

    routes: Part,Route,Volume
            P1,Desk-X-ray-Lab,12
            P2,Desk-Lab,5
    """
    kept = "|".join(map(re.escape, sorted(reading.settings.keep, key=len, reverse=True))) or "(?!)"
    whole = [found.span() for found in re.finditer(rf"(?i)\b(?:{kept})\b", path)]
    cuts = [cut.span() for cut in joint.finditer(path) if not any(a < cut.start() < b for a, b in whole)]
    spans = list(zip([0, *(end for _, end in cuts)], [*(start for start, _ in cuts), len(path)], strict=True))
    for (start, _), (second, end) in pairwise(spans) if joint.pattern in ("[-–]", " ") else ():
        if (
            path[start : start + 1].isupper()
            and path[second : second + 1].islower()
            and not reading.keeps(path[second:end])
        ):
            name = path[start:end]
            reading.warn(f"{quoted(name)} is read as two stops.", Fix.of("read it as one", "keep", name))
    return [path[start:end].strip() for start, end in spans]


def _visits(found: Columns) -> list[list[str]]:
    reading = found.reading
    if reading.form is Form.VISIT_CHART:
        return [_visits_in_chart(reading, row) for row in reading.rows]
    places = stops.in_order(reading, found.holding("stop"))
    visits = [_stops_in(reading, row, places) for row in reading.rows]
    if any(len(names) != 1 for names in visits):
        return visits
    joint = stops.joint_of([path for (path,) in visits])
    return [_split_path(reading, path, joint) for (path,) in visits]


def _by_row(found: Columns, volumes: Sequence[Cell | None], batches: Sequence[Cell | None]) -> list[Route]:
    reading, routes, visits = found.reading, [], _visits(found)
    checks.warn_of_strangers(
        reading,
        {row.number: names for row, names in zip(reading.rows, visits, strict=True)},
    )
    for row, names, volume, batch in zip(reading.rows, visits, volumes, batches, strict=True):
        if not names or not all(names):
            raise reading.error("this route has a stop with no name. Name its stops.", row)
        if len(names) == 1:
            reading.leave_out_rows([row], f"row {row.number}, which has one stop", Grounds.SHOWN)
        routes.append(
            Route(
                names,
                volume.text if volume else "1",
                batch.text if batch else "",
                row.name(reading.column_of("route")),
            )
        )
    return routes


def _one_number(reading: Reading, rows: list[Row], cells: Sequence[Cell | None], role: str) -> str:
    """The volume or the batch size of a route with these rows. It may be given once, or in each."""
    if (column := reading.column_of(role)) is None:
        return ""
    given = {cell.value: cell.text for cell in cells if cell}
    if len(given) != 1:
        name, what = (
            quoted(rows[0].name(reading.column_of("route"))),
            "volume" if role == "flow" else "batch size",
        )
        raise reading.error(f"{name} needs one {what}, the same for all its operations.", rows[0], column)
    return given.popitem()[1]


def _in_order(reading: Reading, rows: list[Row]) -> list[Row]:
    if (column := reading.column_of("order")) is None:
        return rows
    ordered = sorted(rows, key=lambda row: rough(row.at(column)))
    for before, row in pairwise(ordered):
        if not rough(before.at(column)) < rough(row.at(column)):
            text = f"this operation does not follow that of row {before.number}. Give each its own number."
            raise reading.error(text, row, column)
    return ordered


def _by_operation(
    reading: Reading, volumes: Sequence[Cell | None], batches: Sequence[Cell | None]
) -> list[Route]:
    naming, places, routes = reading.column_of("route"), reading.columns_of("stop"), []
    for group in operations.groups_of([row.name(naming) for row in reading.rows]):
        rows, names = [reading.rows[k] for k in group], []
        for row in _in_order(reading, rows):
            if not (own := _stops_in(reading, row, places)):
                raise reading.error("this operation has no stop. Name it.", row)
            names += own
        volume = _one_number(reading, rows, [volumes[k] for k in group], "flow")
        batch = _one_number(reading, rows, [batches[k] for k in group], "batch")
        routes.append(Route(names, volume or "1", batch, rows[0].name(naming)))
    return routes


def _without_padding(reading: Reading, routes: list[Route]) -> list[Route]:
    """The routes without the zeros that pad their rows.

    Zeros are padding if they occur only at the ends of routes, and some route ends in two of them.

    routes: Job,Step 1,Step 2,Step 3,Step 4
            J1,3,1,2,4
            J2,2,4,0,0
    """
    cut = [
        route._replace(stops=list(takewhile(lambda stop: key(stop) != "0", route.stops))) for route in routes
    ]
    ends = [whole.stops[len(start.stops) :] for whole, start in zip(routes, cut, strict=True)]
    if {key(stop) for end in ends for stop in end} != {"0"} or reading.skips("0") or reading.keeps("0"):
        return routes
    is_padding = any(len(end) > 1 for end in ends)
    text = (
        f"0 stands only at the ends of routes, and is read as {'no stop' if is_padding else 'a department'}."
    )
    reading.warn(text, Fix.of("leave it out", "skip", "0"), Fix.of("read it as a department", "keep", "0"))
    return cut if is_padding else routes


def _without_skipped(reading: Reading, routes: list[Route]) -> list[Route]:
    """The routes without the stops that the user asked to skip."""
    kept = [
        route._replace(stops=[stop for stop in route.stops if not reading.skips(stop)]) for route in routes
    ]
    return [route for route in kept if route.stops]


def read(reading: Reading) -> list[Route]:
    """The table's routes. A route of one stop is included, though it makes no flow."""
    found, groups = find(reading)
    (volumes,) = entries.numbers(reading, "flow", needed=not groups) or [[None] * len(reading.rows)]
    batches = entries.batch_sizes(reading, needed=not groups)
    routes = _by_operation(reading, volumes, batches) if groups else _by_row(found, volumes, batches)
    routes = _without_skipped(reading, _without_padding(reading, routes))
    if all(len(route.stops) < 2 for route in routes):
        raise reading.error(f"no route has two stops. {HOW}")
    return routes
