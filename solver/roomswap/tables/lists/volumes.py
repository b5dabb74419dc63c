"""The volumes of routes in a table of their own: by the routes' names, or in their order."""

from collections.abc import Sequence
from typing import NamedTuple

from roomswap.basics.names import Index, counted, key, listed, numbered, quoted
from roomswap.tables import surroundings
from roomswap.tables.cell_kinds import is_number, is_text
from roomswap.tables.lists import amounts, entries
from roomswap.tables.lists.columns import Columns
from roomswap.tables.notation import Notation
from roomswap.tables.reading import Form, Reading


class Volume(NamedTuple):
    amount: str
    batch: str = ""


def _bare_numbers(reading: Reading, names: set[str]) -> list[Volume] | None:
    """The volumes in a single row or column of numbers, perhaps under a heading. None for any other table."""
    surroundings.check_not_empty(reading)
    rows = reading.rows
    has_heading = len(rows) > 1 and rows[0].filled == 1 and is_text(rows[0].first)
    body = rows[1:] if has_heading else rows
    is_a_row = len(body) == 1 and all(map(is_number, filter(None, body[0].cells)))
    if not is_a_row and any(row.filled > 1 for row in body):
        return None
    # The only route may have a number for its name.
    if is_a_row and names == {key(body[0].first)} and body[0].filled > 1:
        return None
    if has_heading:
        reading.take_header(rows[0])
    places = [(row, k) for row in body for k, cell in enumerate(row.cells) if cell]
    for _, k in places:
        reading.take_column(k, "flow")
    notation = Notation(reading, (row.cells for row in body))
    found = [Volume(notation.at(row, k).text) for row, k in places]
    notation.check(places)
    return found


def _take_names(found: Columns, names: set[str]) -> None:
    """Take the column with the routes' names.

    A column of numbers qualifies only if it is headed so, or comes first and counts up or matches the
    `names`.
    """
    if found.one("route"):
        return
    words = [column for column in found.usable if column.is_text and not column.fit("note")]
    numbers = [
        column
        for column in found.usable
        if column.is_numeric and len(found.usable) > 1 and not column.fit("flow", "amount")
        if column.fit("route", "name")
        or (column.is_first and (column.share_in(names) == 1 or column.is_running))
    ]
    if candidates := words + numbers:
        found.take("route", max(candidates, key=lambda column: (column.share_in(names), column.fit("route"))))


def _listed(reading: Reading, names: set[str]) -> list[Volume]:
    found = entries.find(reading, ["amount", "name"], names, may_end_in_a_total=True)
    _take_names(found, names)
    numeric = [column for column in found.usable if column.is_numeric]
    like_batches = [column for column in numeric if column.fit("batch")]
    candidates = [column for column in found.usable if column not in like_batches or like_batches == numeric]
    if not amounts.take_amount(found, candidates, "flow", 0):
        raise reading.error("it has no volumes. Give rows of a route's name and a number.")
    found.leave_out_unused(found.free, "flow")
    found.note_those_used()
    entries.leave_out_skipped(reading, *reading.columns_of("route"))
    (volumes,), batches = entries.numbers(reading, "flow"), entries.batch_sizes(reading)
    return [
        Volume(volume.text if volume else "0", batch.text if batch else "")
        for volume, batch in zip(volumes, batches, strict=True)
    ]


def _in_order(reading: Reading, volumes: list[Volume], is_needed: Sequence[bool]) -> dict[int, Volume]:
    needed = [k for k, needs in enumerate(is_needed) if needs]
    if len(volumes) not in (len(is_needed), len(needed)):
        counts = f"{counted(len(volumes), 'volume')} for {counted(len(is_needed), 'route')}"
        raise reading.error(f"it has {counts}. Give one for each, or name the routes in both files.")
    reading.details.append("in the order of the routes")
    return dict(zip(needed if len(volumes) == len(needed) else range(len(volumes)), volumes, strict=True))


def _by_name(
    reading: Reading, given: dict[str, Volume], names: Sequence[str], is_needed: Sequence[bool]
) -> dict[int, Volume]:
    index, volumes, used = Index(given, "route"), list(given.values()), set(map(key, names))
    pairs = zip(names, is_needed, strict=True)
    if lacking := [name or "a route with no name" for name, needs in pairs if needs and name not in index]:
        raise reading.error(
            f"no volume is given for {listed(lacking, 5)}. List every route, with 0 if need be."
        )
    if len(set(map(key, filter(None, names)))) < len(list(filter(None, names))):
        reading.warn("some routes share a name, and each of them gets that name's whole volume.")
    if strangers := [quoted(name) for name in given if key(name) not in used]:
        reading.warn(f"no route is called {listed(strangers, 4)}, so those volumes are not used.")
    return {k: volumes[index.find(name)] for k, name in enumerate(names) if name in index}


def read(reading: Reading, names: Sequence[str], is_needed: Sequence[bool]) -> dict[int, Volume]:
    """The volumes, by each route's position.

    A route's name may be empty. `is_needed` is false for a route that makes no flow and so needs no volume.
    """
    reading.form, keys = Form.LIST, set(map(key, filter(None, names)))
    volumes = _bare_numbers(reading, keys) or _listed(reading, keys)
    naming = reading.column_of("route")
    labels = [] if naming is None else entries.distinct_names(reading, naming, "route")
    if not names:
        return {}
    if labels and keys:
        return _by_name(reading, dict(zip(labels, volumes, strict=True)), names, is_needed)
    if set(labels) == set(numbered(len(labels))):
        volumes = [volumes[labels.index(number)] for number in numbered(len(labels))] or volumes
    else:
        reading.warn("the routes have no names, so these volumes go by their order, and not by name.")
    return _in_order(reading, volumes, is_needed)
