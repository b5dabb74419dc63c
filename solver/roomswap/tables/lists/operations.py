"""Routes with one operation to a row: the route's name, perhaps the operation's number, and its stop."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from roomswap.basics.names import key
from roomswap.tables.lists import wrong_kind
from roomswap.tables.lists.columns import MOST_COMPARED, Column, Columns, best_fits, preferring

# For each route, the positions of its entries.
Groups = list[list[int]]


def groups_of(cells: list[str]) -> Groups:
    """The positions of the cells, grouped by name. An empty cell repeats the name above it."""
    groups, name = defaultdict[str, list[int]](list), ""
    for position, cell in enumerate(cells):
        name = key(cell) or name
        groups[name].append(position)
    return list(groups.values())


def is_constant(column: Column, groups: Groups) -> bool:
    return all(len({column.cells[position] for position in group} - {""}) < 2 for group in groups)


def _numbers(column: Column, groups: Groups) -> list[list[float]]:
    return [[column.numbers[position] for position in group] for group in groups]


def _gives_the_order(column: Column, groups: Groups) -> bool:
    """Whether a column numbers each route's operations: all from the same start, or rising as listed.

    routes: Osa,Nro,Kone
            P1,20,Drill
            P1,10,Saw
            P2,10,Drill
            P2,20,Paint
    """
    if not column.is_numeric or not column.is_full:
        return False
    routes = _numbers(column, groups)
    share_a_start = len(routes) > 1 and len({min(steps) for steps in routes}) == 1
    if any(len(set(steps)) < len(steps) for steps in routes):
        # Several machines may share an operation's number. Accept the column, so that this is refused later.
        return share_a_start and all(steps == sorted(steps) and steps[0] < steps[-1] for steps in routes)
    rises = [before < after for steps in routes for before, after in pairwise(steps)]
    return share_a_start or (len(rises) > 3 and all(rises)) or column.is_called("order")


def _is_ladder(column: Column, groups: Groups) -> bool:
    """Whether every route takes the same steps, such as 10, 20, 30, as far as it goes."""
    rungs = sorted(set(column.numbers))
    return all(sorted(steps) == rungs[: len(steps)] for steps in _numbers(column, groups))


def has_steps(found: Columns, column: Column) -> bool:
    """Whether each value of this column has several rows, which another column numbers afresh.

    routes: Tunnus,Vaihe,Kone
            RT-A-1,1,Saw
            RT-A-1,2,Drill
            RT-B-1,1,Saw
            RT-B-1,2,Paint
    """
    groups = groups_of(column.cells)
    if len(groups) < 2 or any(len(group) < 2 for group in groups):
        return False
    varying = [other for other in found.free if not is_constant(other, groups)]
    # Stops are repeated, whereas parts that share a route are each named once.
    has_stops = any(other.is_text and not other.is_distinct for other in varying)
    return has_stops and any(
        _gives_the_order(other, groups) and _is_ladder(other, groups) for other in varying
    )


class _Grouping(NamedTuple):
    """A column that could name the routes, and the columns that could then give the order."""

    column: Column
    groups: Groups
    orders: list[Column]

    @property
    def is_in_runs(self) -> bool:
        return all(group[-1] - group[0] == len(group) - 1 for group in self.groups)

    @property
    def ladders(self) -> list[Column]:
        return [column for column in self.orders if _is_ladder(column, self.groups)]

    @property
    def merit(self) -> tuple[int, ...]:
        by_shape = len(self.groups) > 1, bool(self.ladders), bool(self.orders)
        return *by_shape, self.column.fit("route"), self.column.is_text, self.is_in_runs, -self.column.index


def _groupings(found: Columns) -> Iterator[_Grouping]:
    chosen, chosen_order, usable = found.holding("route"), found.holding("order"), found.usable
    first_words = next((column for column in usable if column.is_text), None)
    likeliest = sorted(usable, key=lambda column: (column is not first_words, -column.fit("route")))
    for column in chosen or likeliest[:MOST_COMPARED]:
        groups = groups_of(column.cells)
        are_too_short = 3 * len(groups) > 2 * len(column.cells) and not chosen_order
        if are_too_short or all(is_constant(other, groups) for other in found.all):
            continue
        orders = [other for other in usable if other is not column and _gives_the_order(other, groups)]
        grouping = _Grouping(column, groups, chosen_order or orders)
        if chosen or column is first_words or column.fit("route"):
            if chosen or grouping.orders or grouping.is_in_runs:
                yield grouping
        elif grouping.orders and column.is_full:
            yield grouping


def _check_numbers_are_stops(found: Columns, stop: Column) -> None:
    """Warn or refuse when numbers are taken as the stops. They may be quantities, as in a list of orders.

    routes: Order,SKU,Qty
            1,Lab,2
            1,Ward,2
            2,Lab,1
    """
    fixes, route, order = found.reading_as(stop, "stop"), found.one("route"), found.one("order")
    if route and order and route.is_text:
        turned = found.naming(
            f"visit the {route.label} of each {order.label}", {"route": order, "stop": route}
        )
        fixes += [turned._replace(flags=turned.flags + skip.flags) for skip in found.skipping(stop)]
    if stop.fit("flow", "amount"):
        raise found.reading.doubt(
            f"{stop.label} holds quantities, and no other column seems to hold stops.", *fixes
        )
    if stop.heading:
        found.reading.warn(f"the numbers in {stop.label} are read as the stops.", *fixes)


def take(found: Columns) -> Groups | None:
    """Give the columns their roles, if the list has this form."""
    if not (best := max(_groupings(found), key=lambda grouping: grouping.merit, default=None)):
        return None
    # With no header, only the numbered steps can tell this form from one route to a row.
    shows_steps = len(best.groups) > 1 and any(not column.is_distinct for column in best.ladders)
    if not (found.reading.header or shows_steps or found.one("order")):
        return None
    is_settled = found.one("route") or best.column.fit("route")
    found.take("route", best.column)
    # Numbers that run on through the whole list only count its rows.
    orders = preferring(best.orders, lambda column: not column.is_distinct)
    orders = preferring(orders, lambda column: column in best.ladders)
    found.take("order", *(best_fits(orders, "order") or orders)[:1])
    if (order := found.one("order")) and not is_settled:
        fix = found.reading_as(best.column, "route")[0]
        wrong_kind.check_not_rooms(found, sorted([best.column, order], key=lambda column: column.index), fix)
    if not found.one("stop"):
        varying = [c for c in found.free if not is_constant(c, best.groups) and not c.fit("note")]
        varying = preferring(varying, lambda column: column.is_text)
        stop = found.take_one("stop", preferring(varying, lambda column: column.fit("place")))
        if stop and stop.is_numeric and not stop.fit("place", "stop"):
            _check_numbers_are_stops(found, stop)
    return best.groups
