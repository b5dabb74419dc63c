"""Which form a table of routes has, and the roles of its columns."""

import re
from collections.abc import Sequence
from itertools import pairwise

from roomswap.basics.input_kinds import VOLUMES
from roomswap.tables import evidence
from roomswap.tables.cell_kinds import is_nothing, is_number, is_wordy
from roomswap.tables.lists import amounts, entries, operations, stops, wrong_kind
from roomswap.tables.lists.columns import MOST_COMPARED, Column, Columns, preferring, sharing_names
from roomswap.tables.reading import Form, Reading
from roomswap.tables.table import SAMPLE, Joined, Row

_MOST_SKIPPED = 2
HOW = "Write a route as A -> B -> C: 2, or as a row of stops."


def _part_joined_stops(reading: Reading) -> None:
    """Split words that were joined into one name: in a route with single spaces, each word is a stop.

    routes: Lab Ward 12
            Shop Lab Ward 30
            Ward Desk Shop 8
    """
    for row in [row for row in reading.rows if isinstance(row.first, Joined) and row.filled < 3]:
        stops, k = row.first.split(), row.start
        cells = reading.shifted(row, k + 1, len(stops) - 1).cells
        reading.realign([Row(row.number, cells[:k] + stops + cells[k + len(stops) :])])


def _line_up_last_numbers(reading: Reading) -> None:
    """Move the volumes into one column, if most of the ragged rows end in a volume.

    A row that lacks its volume is then refused, so that it is not misread.

    routes: Lab,Ward,12
            Shop,Lab,Ward,30
            Ward,Desk,8
    """
    rows = [
        row
        for row in reading.rows
        if is_number(row.at(row.extent - 1)) and not is_number(row.at(row.extent - 2))
    ]
    if 2 * len(rows) > len(reading.rows) == len(rows) + sum(map(is_wordy, reading.rows)):
        last = max(row.extent for row in rows) - 1
        reading.realign(
            reading.shifted(row, row.extent - 1, last + 1 - row.extent) for row in rows if row.extent <= last
        )
        if reading.header and not reading.heading(last) and not reading.columns_of("flow"):
            reading.take_column(last, "flow")
        if lacking := [row for row in reading.rows if is_wordy(row)]:
            raise reading.error(
                "this route lacks the volume that the others end in. Give a number.", lacking[0]
            )


def _take_volume_by_place(found: Columns) -> Column | None:
    """With no header, the volume is first, second or last. Running numbers may stand before it.

    routes: 4,Lab,Ward,Shop
            7,Shop,Lab
            2,Ward,Lab
    """
    places = dict.fromkeys([*found.all[:2], found.all[-1]])
    full = [c for c in places if c in found.free and c.is_numeric and c.is_full and not stops.is_path(c)]
    if len(full) == 2 and full[0].counts_the_rows and any(column.is_text for column in found.all):
        found.take("route", full.pop(0))
    volume = found.take_one("flow", full)
    if volume and volume.is_running:
        text = f"{volume.label} is read as the volumes, but may only number the routes."
        found.reading.warn(text, *found.reading_as(volume, "flow", "route"))
    return volume


def _lacks_volumes(found: Columns) -> bool:
    """Whether the volumes come from another file, so that rows of numbers here hold only stops."""
    return VOLUMES in found.reading.settings.other_kinds and not any(c.is_text for c in found.all[1:])


def _stops_without_header(found: Columns) -> list[Column]:
    """The columns of stops in a table with no header: all but the volumes and the routes' names."""
    volume = found.one("flow") or (None if _lacks_volumes(found) else _take_volume_by_place(found))
    first, *others = found.all
    if first not in found.free or len(found.free) < 2:
        return found.free
    comes_again = any(first.keys & column.keys for column in others)
    only_counts = _lacks_volumes(found) and first.counts_the_rows and int(first.numbers[0]) < 2
    if volume is others[0]:
        found.take("route", first)
    elif (first.is_distinct and len(first.cells) > 1 and not comes_again) or only_counts:
        found.take("route", first)
        text = "the first column is read as the routes' names."
        found.reading.warn(text, *found.reading_as(first, "route", "stop"))
    return found.free


def visits_in(cell: str) -> list[int]:
    """In a chart, a cell has the numbers of the visits to its department, such as 2,4."""
    return [] if is_nothing(cell) else evidence.whole_numbers(re.split(r"[,;/ ]+", cell)) or [0]


def _has_gaps(lines: Sequence[Sequence[str]]) -> bool:
    return any(is_nothing(cell) and not is_nothing(after) for line in lines for cell, after in pairwise(line))


def _are_visit_numbers(lines: Sequence[Sequence[str]], skipped: int = 0) -> bool:
    """Whether each line has the numbers from 1 up, in any order, with at most `skipped` of them missing."""
    visits = [sorted(number for cell in line for number in visits_in(cell)) for line in lines]
    return all(own[:1] == [1] and len(set(own)) == len(own) >= own[-1] - skipped for own in visits)


def _rows_of(columns: Sequence[Column]) -> list[tuple[str, ...]]:
    return list(zip(*(column.cells for column in columns), strict=True))


def _chart_columns(found: Columns, pool: list[Column]) -> list[Column]:
    """The columns of a chart of operations: headed by departments, with cells that number the visits.

    Other columns of numbers may stand beside them.

    routes: Part,Saw,Drill,Paint,Volume
            P1,1,2,3,4
            P2,2,,1,7
    """
    numeric = [c for c in pool if c.heading and not (c.is_text or c.fit("flow", "amount", "route", "order"))]
    choices = [some for some in (numeric, numeric[1:], numeric[:-1], numeric[2:]) if len(some) > 2]
    choices = [some for some in choices if _has_gaps(_rows_of(some))]
    for some in choices:
        if _are_visit_numbers(_rows_of(some), _MOST_SKIPPED):
            return some
    if any(
        {number for c in some for cell in c.cells for number in visits_in(cell)} == {1} for some in choices
    ):
        raise found.reading.error("it shows which departments each route visits, but not in which order.")
    return []


def _check_not_turned(found: Columns) -> None:
    """Refuse a list or chart with a column for each route. Such a chart may end in a row of volumes.

    routes: Step,Shaft,Gear
            1,Saw,Saw
            2,Drill,Paint
            3,Paint,
    """
    taken = found.holding("stop")
    counts_steps = (
        found.all[0].counts_the_rows and found.all[0].is_called("order") and not stops.series_of(taken)
    )
    lines = [column.cells for column in taken]
    is_chart = _has_gaps(_rows_of(taken)) and any(
        map(_are_visit_numbers, (lines, [line[:-1] for line in lines]))
    )
    are_steps = any(column.fit("order") for column in taken)
    if (
        len(taken) > 1
        and found.reading.form is Form.ROUTE_ROWS
        and not are_steps
        and (counts_steps or is_chart)
    ):
        raise found.reading.error(
            "each route seems to have a column. Turn the table, so that each has a row."
        )


def _stops_under_header(found: Columns, pool: list[Column]) -> list[Column]:
    if in_words := stops.in_words(pool):
        return stops.widened(found, pool, in_words)
    paths = [column for column in pool if stops.is_path(column) and column.is_text]
    if not paths and (chart := _chart_columns(found, pool)):
        found.reading.form = Form.VISIT_CHART
        return chart
    if found.one("stop") and not stops.series_of(pool):
        return []
    if paths := [column for column in found.free if stops.is_path(column)]:
        return preferring(paths, lambda column: column.fit("path"))[-1:]
    if in_numbers := stops.in_numbers(pool):
        return stops.widened(found, pool, in_numbers)
    words = [column for column in found.free if column.is_text and not column.fit("note")]
    has_labels = len(words) > 1 and words[0].is_first and words[0].is_distinct
    return words[1:] if has_labels else words


def _could_be_operations(found: Columns, pool: list[Column]) -> bool:
    """Whether the table could have one operation to a row, because nothing shows several stops in a row."""
    if stops.series_of(pool) or (found.reading.header and stops.in_words(pool)):
        return False
    # A route's code, such as RT-PUMP-10, looks like stops joined by hyphens.
    paths = [column for column in found.free if stops.is_path(column)][:MOST_COMPARED]
    if not all(operations.has_steps(found, column) for column in paths):
        return False
    if found.reading.header and _chart_columns(found, pool):
        return False
    rows = found.reading.rows
    shares_names = any(column.is_text for column in sharing_names(pool))
    is_even = len(rows) > 3 and len({row.filled for row in rows}) == 1
    return found.reading.header is not None or (is_even and not shares_names)


def _take_stops(found: Columns) -> operations.Groups | None:
    """Settle the form of the table. For one operation to a row, returns the rows of each route."""
    pool = sorted(found.free + found.holding("stop"), key=lambda column: column.index)
    if (found.one("order") or _could_be_operations(found, pool)) and (groups := operations.take(found)):
        found.reading.form = Form.OPERATIONS
        return groups
    found.reading.form = Form.ROUTE_ROWS
    taken = _stops_under_header(found, pool) if found.reading.header else _stops_without_header(found)
    found.take("stop", *taken)
    return None


def _take_labels(found: Columns) -> None:
    """Take the first fitting column of words as the routes' names. Warn of any other next to the stops.

    Such a column could be one more stop.
    """
    places = found.reading.columns_of("stop")
    touching = (
        range(places[0] - 1, places[-1] + 2)
        if len(places) > 1 and found.reading.form is Form.ROUTE_ROWS
        else ()
    )
    for column in [column for column in found.free if column.is_text or column.is_called("route")]:
        if not found.one("route") and (column.is_distinct or column.fit("route")):
            found.take("route", column)
        elif column.index in touching and not column.fit("note", "name"):
            fixes = [*found.reading_as(column, "stop"), *found.skipping(column)]
            found.reading.warn(f"{column.label} is not read as a stop.", *fixes)


def _take_numbered_names(found: Columns) -> None:
    """Take the first column as the routes' names, since a file of volumes may refer to its numbers."""
    first = found.all[0]
    if (
        not found.one("route")
        and first in found.usable
        and first.is_distinct
        and not first.fit("flow", "amount")
    ):
        found.take("route", first)


def _take_volume(found: Columns, groups: operations.Groups | None) -> None:
    """Take the column of volumes, and leave out the remaining columns.

    An unused column that changes along a route is offered as the order of the operations.
    """
    hinted = [column for column in found.usable if column.fit("flow", "amount")]
    others = [column for column in found.usable if column not in hinted]
    varying = [column for column in others if groups and not operations.is_constant(column, groups)]
    candidates = [c for c in found.usable if c in hinted or not (c in varying or c.fit("route", "name"))]
    if VOLUMES in found.reading.settings.other_kinds:
        _take_numbered_names(found)
    elif not amounts.take_amount(found, candidates, "flow", found.all[0].index + 1):
        found.reading.details.append("no volumes, so each route counts once")
    _take_labels(found)
    found.leave_out_unused([column for column in found.free if column not in varying], "flow")
    if found.one("order"):
        found.leave_out(found.free)
    found.leave_out_unused(found.free, "order")


def find(reading: Reading) -> tuple[Columns, operations.Groups | None]:
    _part_joined_stops(reading)
    entries.find(reading, ["amount", "path", "from", "to"], may_end_in_a_total=True)
    if not reading.rows:
        raise reading.error(f"it lists no routes. {HOW}")
    if not reading.header or all(sum(map(is_number, row.cells)) == 1 for row in reading.rows[:SAMPLE]):
        _line_up_last_numbers(reading)
    wrong_kind.check_not_a_matrix(found := Columns(reading), "flow")
    groups = _take_stops(found)
    if not found.one("stop"):
        raise reading.error(f"no columns hold stops. {HOW}")
    if reading.settings.skip:
        entries.leave_out_skipped(reading)
        found = Columns(reading)
    _check_not_turned(found)
    _take_volume(found, groups)
    found.note_those_used()
    return found, groups
