"""Which columns hold the stops of routes that have a row each, and in which order."""

import re
from collections import defaultdict

from roomswap.basics.names import ARROW, key
from roomswap.tables import evidence, vocabulary
from roomswap.tables.lists.columns import Column, Columns, sharing_names
from roomswap.tables.reading import Reading

_JOINTS = [ARROW, *(re.compile(joint) for joint in (">", "[,;]", " [-–] ", "[-–]", " "))]
_NUMBERED = re.compile(r"(\D*)(\d{1,6})(?:st|nd|rd|th|\.)?(\D*)")


def joint_of(paths: list[str]) -> re.Pattern[str]:
    """The pattern of the separator between stops that share a cell."""
    return next((joint for joint in _JOINTS if any(map(joint.search, paths))), ARROW)


def is_path(column: Column) -> bool:
    """Whether each cell holds a whole route, and not a name such as X-ray or WC-10.

    routes: Part,Reitti,Väri
            P1,Saw-Drill-Paint,red
            P2,Paint-Saw,blue
    """
    joint = joint_of(column.filled)
    routes = [[key(stop) for stop in joint.split(cell)] for cell in column.filled]
    if 4 * sum(len(route) > 1 for route in routes) < 3 * len(routes) or not routes:
        return False
    if len(column.keys) == 1 < len(routes) and joint.pattern == " ":
        return False
    if joint not in _JOINTS[:2] and column.fit("name") and not column.is_distinct:
        return False
    comes_again = {route[0] for route in routes} & {stop for route in routes for stop in route[1:]}
    is_long = max(map(len, routes)) > 2 and joint.pattern != " "
    return joint in _JOINTS[:2] or column.fit("path") > 0 or (column.is_text and bool(comes_again or is_long))


def _number(column: Column) -> int:
    return int(found[2]) if (found := _NUMBERED.fullmatch(key(column.heading))) else 0


def series_of(found: list[Column]) -> list[list[Column]]:
    """The groups of columns whose headings differ only in a number, as Step 1 and Step 2 do.

    routes: Osa,Vaihe 2,Vaihe 1
            P1,Saw,Drill
            P2,Paint,Saw
    """
    by_stem = defaultdict[tuple[str, str], list[Column]](list)
    for column in found:
        if parts := _NUMBERED.fullmatch(key(column.heading)):
            by_stem[parts[1].strip(), parts[3].strip()].append(column)
    return [series for series in by_stem.values() if len(series) > 1 or series[0].is_called("stop")]


def _keys(found: list[Column]) -> set[str]:
    return {name for column in found for name in column.keys}


def _is_label(column: Column) -> bool:
    """Whether a column's heading marks it as the routes' labels. "Route" may also head the first stop."""
    return column.fit("route", "name") > 0 and not column.fit("path")


def _is_an_end(column: Column) -> bool:
    return column.fit("from", "to") >= vocabulary.BEGINS


def _run_of_shared_names(found: list[Column]) -> list[Column]:
    """The run of columns from the first to the last that shares names with another.

    routes: Osa,Alku,Loppu,Kpl,Väri
            P1,Saw,Drill,4,red
            P2,Drill,Saw,7,blue
    """
    words = [c for c in found if c.is_text and not (c.is_apart or c.fit("note") or _is_label(c))]
    sharing = sharing_names(words)
    # Routes may be named like departments, but such names stand apart from the stops.
    if len(sharing) > 1 and sharing[0].is_distinct and sharing[1].index > sharing[0].index + 1:
        sharing.pop(0)
    return words[words.index(sharing[0]) : words.index(sharing[-1]) + 1] if len(sharing) > 1 else []


def _run_on(found: list[Column]) -> list[Column]:
    """The columns of stops that continue under empty headings, and the last headed one if it is a stop."""
    if not (last := next((column for column in reversed(found) if column.heading), None)):
        return []
    after = [
        column for column in found if column.index > last.index and column.filled and not column.is_apart
    ]
    if not after or last.fit("flow", "amount", "note"):
        return after
    return [last, *after] if last.is_text or last.fit("stop", "path") or not after[0].is_text else after


def in_words(found: list[Column]) -> list[Column]:
    """The columns of stops, as far as names or headings show them."""
    if series := [each for each in series_of(found) if any(column.is_text for column in each)]:
        return max(series, key=lambda each: (each[0].fit("place"), each[0].fit("stop"), -len(_keys(each))))
    ends = [column for column in found if _is_an_end(column) and column.is_text]
    return _run_of_shared_names(found) or (ends if len(ends) > 1 else _run_on(found))


def in_numbers(found: list[Column]) -> list[Column]:
    """The columns of stops when the departments are numbered and not named."""
    if series := series_of(found):
        return max(series, key=lambda each: (each[0].fit("place"), each[0].fit("stop"), len(each)))
    rest = [c for c in found if c.filled and not c.fit("flow", "amount", "route", "name", "note")]
    has_volume = any(column.fit("flow", "amount") for column in found)
    return rest if len(rest) > 1 and has_volume else []


def _joins(column: Column, stops: list[Column]) -> bool:
    """Whether a column next to the stops holds one more stop."""
    if column.fit("note", "flow", "amount") or _is_label(column):
        return False
    if not column.heading or not column.filled or _is_an_end(column):
        return not column.is_apart and (column.is_text or not column.filled or not stops[0].is_text)
    shares_names = evidence.overlap(column.keys, _keys(stops)) > 0.3 and not column.fit("route")
    could_be_labels = column.is_first and column.is_distinct
    return column.is_text and (shares_names or not (could_be_labels or series_of(stops)))


def _neighbours(found: list[Column], stops: list[Column], step: int) -> list[Column]:
    by_index, joined = {column.index: column for column in found}, list[Column]()
    k = (stops[-1] if step > 0 else stops[0]).index + step
    while k in by_index and _joins(by_index[k], stops):
        joined.append(by_index[k])
        k += step
    return joined


def widened(found: Columns, pool: list[Column], stops: list[Column]) -> list[Column]:
    """The `stops`, plus first and last stops with headings of their own, and any under empty headings."""
    before, after = _neighbours(pool, stops, -1), _neighbours(pool, stops, 1)
    for column in before[-1:]:
        if column.is_first and column.is_distinct and series_of(stops) and not column.fit("from"):
            before.pop()
            if column in found.free:
                text = f"{column.label} is read as the routes' names, but could be their first stops."
                found.reading.warn(text, *found.reading_as(column, "stop", "route"))
    return [*before, *stops, *after, *(column for column in _run_on(pool) if not column.heading)]


def in_order(reading: Reading, stops: list[Column]) -> list[int]:
    """The indices of the columns of stops, ordered by the numbers in their headings where they have any."""
    series = max(series_of(stops), key=len, default=[])
    numbers = [_number(column) for column in series]
    if numbers == sorted(numbers):
        return [column.index for column in stops]
    reading.details.append("stops in the order of their headings' numbers")
    if numbers == sorted(numbers, reverse=True):
        stops = stops[::-1]
    by_number = iter(sorted(series, key=_number))
    starts = [column for column in stops if column not in series and column.fit("from")]
    ends = [column for column in stops if column not in series + starts and column.fit("to")]
    middle = [
        next(by_number) if column in series else column for column in stops if column not in starts + ends
    ]
    for place, column in enumerate(middle, len(starts) + 1):
        if column.heading and column not in series:
            reading.warn(f"{column.label} is read as stop {place}. Number its heading to settle that.")
    return [column.index for column in starts + middle + ends]
