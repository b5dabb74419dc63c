"""Which column of a list says how much: trips, distances or sizes."""

import math
from collections.abc import Sequence
from itertools import combinations

from roomswap.basics.input_kinds import TRIP_COST
from roomswap.basics.notes import CONFIRM
from roomswap.tables import evidence
from roomswap.tables.lists.columns import MOST_COMPARED, Column, Columns, best_fits, preferring
from roomswap.tables.matrix.rating_charts import is_rating
from roomswap.tables.reading import Grounds, OlderMeaning

_OTHERS = {"flow": ("distance", "cost"), "distance": ("flow",), "cost": ("flow", "distance")}
ONE_TRIP = "count each row as one trip"
# It takes this many entries to tell serial numbers from chance.
_LONG_RUN = 6


def _is_serial(column: Column) -> bool:
    """Whether a column holds serial numbers: distinct whole numbers, close together or in order."""
    numbers = evidence.whole_numbers(column.filled)
    if len(numbers) < _LONG_RUN or not column.is_distinct:
        return False
    return max(numbers) - min(numbers) < len(numbers) or (numbers == sorted(numbers) and numbers[0] > 99)


def _is_code(column: Column, role: str, names_start: int) -> bool:
    """Whether a column holds codes: it is headed so, counts the rows, or is serial numbers before the names.

    flow:   Nro,Mistä,Mihin,N
            1,Lab,Ward,4
            2,Ward,Shop,9
            3,Shop,Lab,2
    """
    if column.fit(role, "amount"):
        return False
    is_called_so = column.fit("code") > 0 and column.is_distinct
    return is_called_so or column.counts_the_rows or (column.index < names_start and _is_serial(column))


def _without_codes(found: Columns, numeric: list[Column], role: str, names_start: int) -> list[Column]:
    """Leave out the columns of codes, and return the rest of `numeric`.

    If the only numbers look like codes, the user is warned. With no header, they are kept as the amounts.
    """
    if not found.reading.header:
        codes = [column for column in numeric if column.counts_the_rows and len(numeric) > 1]
    else:
        codes = [column for column in numeric if _is_code(column, role, names_start)]
    for column in codes:
        is_plain = len(numeric) > 1 or (column.fit("code") and _is_serial(column))
        found.leave_out(
            [column], Grounds.SHOWN if is_plain else Grounds.NONE, *found.reading_as(column, role)
        )
    return [column for column in numeric if column not in codes]


def _without_other_amounts(found: Columns, numeric: list[Column], role: str) -> list[Column]:
    """The columns that could hold this amount. A column headed Distance, or one of times, holds no trips."""
    if role == "flow":
        numeric = [column for column in numeric if column.fit(role) or ":" not in column.filled[0]]
        numeric = [column for column in numeric if not column.is_called("trip cost")] or numeric
    own = [column for column in numeric if column.fit(role) >= column.fit(*_OTHERS[role])]
    # A cost by itself may well be the amount.
    if own or not numeric or (len(numeric) == 1 and not numeric[0].fit(_OTHERS[role][0])):
        return own or numeric
    fixes = found.each_as(numeric[:3], role)
    if role == "flow":
        fixes += found.reading.skipping([column.index for column in numeric], ONE_TRIP)
    raise found.reading.doubt(f"its numbers, under {numeric[0].label}, do not seem to be {role}s.", *fixes)


def _check_unnamed(found: Columns, column: Column, role: str, names_start: int) -> None:
    """Warn or refuse if a column that no heading marks as the amounts could be codes, prices or row numbers.

    flow:   From,To,Tilaus
            Lab,Ward,50231
            Ward,Shop,50231
            Lab,Shop,50244
    """
    reading, fixes = found.reading, found.reading_as(column, role)
    if role == "flow":
        fixes += found.skipping(column, ONE_TRIP)
    lengths = {len(str(number)) for number in evidence.whole_numbers(column.filled)}
    is_like_codes = len(column.filled) > 2 and len(lengths) == 1 and min(lengths) > 3
    if _is_serial(column) or (column.is_running and column.index < names_start):
        if role == "flow" and column.heading and column.is_running:
            raise reading.doubt(
                f"{column.label} goes up by 1 from row to row, so it may be row numbers and not flows.",
                *fixes,
            )
        looks = (
            "goes up by 1 from row to row like row numbers"
            if column.is_running
            else "looks like serial numbers"
        )
        reading.warn(f"{column.label} {looks}, but is read as the {role}s.", *fixes)
    elif role == "flow" and column.is_called("when", "route"):
        reading.warn(f"{column.label} is read as the flows, but its heading does not suggest trips.", *fixes)
    elif role == "flow" and column.heading and (is_like_codes or column.fit("cost")):
        reading.warn(f"{column.label} is read as the flows, but could be codes or prices.", *fixes)


def take_amount(found: Columns, candidates: Sequence[Column], role: str, names_start: int) -> Column | None:
    """Choose the column of amounts and give it the `role`, which is "flow", "distance" or "cost".

    `names_start` is the first column of names.
    """
    if chosen := found.one(role):
        return chosen
    # A column that is headed as the amount counts even if its cells are not numbers.
    numeric = [column for column in candidates if column.is_numeric or column.is_called(role, "amount")]
    numeric = _without_other_amounts(found, _without_codes(found, numeric, role, names_start), role)
    hinted = best_fits(numeric, role) or best_fits(numeric, "amount")
    column = found.take_one(role, hinted or numeric)
    if column and not hinted:
        _check_unnamed(found, column, role, names_start)
    return column


def take_ratings(found: Columns) -> None:
    """Take a column of closeness ratings as the flows, unless a column of numbers is headed as the flows.

    flow:   From,To,Rating
            Lab,Ward,A
            Ward,Shop,I
    """
    if found.one("flow"):
        return
    lettered = [column for column in found.usable if holds_ratings(column)]
    called_so = [column for column in lettered if column.fit("rating")]
    numeric = [column for column in found.usable if column.is_numeric and not column.counts_the_rows]
    if called_so and (trips := found.take_one("flow", best_fits(numeric, "flow"))):
        text = f"{trips.label} is read as the flows, and the ratings under {called_so[0].label} are not used."
        found.reading.warn(text, *found.each_as([called_so[0], trips], "flow"))
    elif called_so:
        found.take_one("flow", called_so)
    elif not numeric:
        found.take_one("flow", [column for column in lettered if column.keys != {"x"}])


def holds_ratings(column: Column) -> bool:
    return 2 * sum(map(is_rating, column.filled)) > len(column.filled)


def take_trip_cost(found: Columns) -> None:
    """Take a column of costs beside the trips as the cost of one trip, unless its heading says otherwise.

    flow:   From,To,Loads,Unit cost
            Lab,Ward,4,2
            Ward,Shop,1,3
    """
    reading, numeric = found.reading, [column for column in found.usable if column.is_numeric]
    if found.one("cost") or TRIP_COST in reading.settings.other_kinds:
        return
    # Trips times another column is a total, whatever it is called.
    factors = [(trips, other) for trips in found.holding("flow") for other in numeric[:MOST_COMPARED]]
    numeric = [
        c
        for c in numeric
        if c.fit("cost", "trip cost") and not any(_is_product(c, *pair) for pair in factors)
    ]
    # Flows that are a cost times another column have been multiplied already.
    numeric = [
        c
        for c in numeric
        if not any(_is_product(trips, c, other) for trips, other in factors if other is not c)
    ]
    if column := found.take_one("cost", [column for column in numeric if column.is_called("trip cost")]):
        reading.details.append(f"{column.label} multiplies the flows")
    elif column := found.take_one("cost", [column for column in numeric if column.is_called("cost")]):
        text = f"{column.label} is read as the cost of one trip, and multiplies the flows."
        reading.warn(text, found.naming(CONFIRM, {"cost": column}), *found.skipping(column, "leave it out"))
    if column and (fixes := found.skipping(column, "count the trips alone")):
        warning = f"{column.label} does not give every trip a cost, so it is not used."
        reading.older_meaning = OlderMeaning(fixes[0], warning)


def _is_product(area: Column, width: Column, length: Column) -> bool:
    """Whether one column is the product of two others.

    departments: Osasto,Leveys,Ala,Pituus
                 Lab,4,20,5
                 Ward,3,18,6
    """
    triples = zip(area.numbers, width.numbers, length.numbers, strict=True)
    rows = [row for row in triples if not any(map(math.isnan, row))]
    is_telling = sum(whole != 0 and 1 not in sides for whole, *sides in rows) > 1
    return is_telling and all(math.isclose(whole, math.prod(sides), rel_tol=0.03) for whole, *sides in rows)


def take_size(found: Columns, candidates: Sequence[Column], *, any_numbers: bool) -> None:
    """Take as the sizes a column that is the product of two others, or whose heading suggests sizes.

    Failing that, `any_numbers` allows the only column of numbers to be taken.
    """
    if found.one("size"):
        return
    numeric = [column for column in candidates if column.is_numeric][:MOST_COMPARED]
    called_so = [column for column in candidates if column.is_called("size")]
    for area in called_so[:MOST_COMPARED] or numeric:
        for sides in combinations([column for column in numeric if column is not area], 2):
            if _is_product(area, *sides):
                found.take("size", area)
                found.leave_out(sides)
                return
    choices = called_so or [column for column in numeric if column.fit("size")]
    if any_numbers and not choices:
        choices = [column for column in numeric if not column.counts_the_rows]
    found.take_one("size", preferring(choices, lambda column: column.fit("area")))
