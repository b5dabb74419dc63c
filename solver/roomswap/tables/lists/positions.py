"""Which columns of a list of rooms say where they are: x and y, or degrees on the globe."""

import math
import re
from itertools import pairwise

from roomswap.basics.arithmetic import spell
from roomswap.basics.names import quoted
from roomswap.basics.notes import CONFIRM, Fix
from roomswap.tables import vocabulary
from roomswap.tables.cell_kinds import rough
from roomswap.tables.lists.columns import Column, Columns, best_fits
from roomswap.tables.reading import Reading

DEGREES = {"latitude": 90, "longitude": 360}
_PARTNER = {"latitude": "longitude", "longitude": "latitude", "x": "y", "y": "x"}
_PART = r"(\d+(?:[.,]\d+)?(?:[eE][-+]?\d\d?)?)"
_ANGLE = re.compile(
    rf"([-+−NSEW]?)\s*{_PART}(?:\s*[°º]\s*(?:{_PART}\s*['′’]\s*(?:{_PART}\s*(?:[\"″”]|'')?)?)?)?\s*([NSEW]?)"
)


def _is_fine(column: Column) -> bool:
    """Whether most cells have two decimals or more, as degrees have."""
    return 2 * sum(bool(re.search(r"[.,]\d\d|[°º]", cell)) for cell in column.filled) > len(column.filled)


def _is_within(column: Column, limit: float) -> bool:
    return all(abs(rough(cell)) <= limit for cell in column.filled)


def _is_far_from_zero(column: Column) -> bool:
    """Whether a column's numbers are close together and far from 0, as degrees on the globe usually are."""
    sizes = [abs(rough(cell)) for cell in column.filled]
    return 3 * min(sizes, default=0) > 2 * max(sizes, default=0)


def _take_by_headings(found: Columns, *roles: str) -> bool:
    """Give all the roles to columns by their headings, or give none and return False.

    Once one role has a column, the only other column of numbers will do for its partner.
    """
    taken = {role: column for role in roles if (column := found.one(role))}
    for role in [role for role in roles if role not in taken]:
        usable = [column for column in found.usable if column not in taken.values()]
        numeric = [column for column in usable if column.is_numeric]
        if choices := best_fits(usable, role) or (numeric if taken and len(numeric) == 1 else []):
            taken[role] = choices[0]
    if is_whole := len(taken) == len(roles):
        for role, column in taken.items():
            found.take(role, column)
    return is_whole


def _pair_in(cell: str) -> list[float] | None:
    """The two numbers in a cell such as 60.05, 9.34 or (3; 4) or POINT(9.34 60.05), or None.

    A bare comma or space could be inside one number, so it separates only parts with a point or a degree
    sign.
    """
    text = re.sub(r"(?i)^(?:point ?)?[(\[]|[)\]]$", "", cell).strip()
    for joint in (";", ", ", ",", " "):
        parts = [part.strip() for part in text.split(joint)]
        angles = [angle for part in parts if (angle := _angle(part)) is not None]
        if len(parts) == len(angles) == 2 and (
            joint in (";", ", ") or all(re.search("[.°º]", part) for part in parts)
        ):
            return angles
    return None


def _first_of_pair(found: Columns, column: Column) -> str:
    """The role of the first of the two numbers in each cell."""
    words, cell = re.findall(r"[^\W\d_]+", column.heading), column.filled[0].upper()
    named = [role for word in words for role in _PARTNER if vocabulary.fit(word, role) == vocabulary.IS]
    if named or (letter := re.match(r"(POINT)|[^NSEW]*([NSEW])", cell)):
        return named[0] if named else "latitude" if letter and letter[2] in ("N", "S") else "longitude"
    role = (
        "latitude"
        if _is_fine(column) and all(abs((_pair_in(cell) or [0])[0]) <= 90 for cell in column.filled)
        else "x"
    )
    fixes = [
        found.naming(f"read {first} and {second}", {first: column})
        for first, second in _PARTNER.items()
        if first != "y"
    ]
    found.reading.warn(f"{column.label} is read as {role} and {_PARTNER[role]}.", *fixes)
    return role


def take_pair(found: Columns) -> bool:
    """Take a column that has both numbers of a position in each cell. Returns whether there is one.

    rooms:  Place,"Latitude, Longitude"
            Askvik,"60.05, 9.34"
            Brenna,"60.31, 17.02"
    """
    chosen = found.holding(*_PARTNER)
    pairs = [c for c in chosen or found.usable if 2 * sum(map(bool, map(_pair_in, c.filled))) > len(c.filled)]
    others = [
        c
        for c in found.usable
        if c not in pairs and c.is_numeric and not c.counts_the_rows and not c.fit("size", "z", "name")
    ]
    if len(pairs) != 1 or len(chosen) > 1 or (len(others) > 1 and not chosen):
        return False
    role = found.reading.role_of_column(pairs[0].index).name or _first_of_pair(found, pairs[0])
    found.take(role, *pairs)
    found.reading.cell_mates[_PARTNER[role]] = role
    return True


def pairs_of(reading: Reading) -> dict[str, list[str]]:
    """The two numbers of each room, from the column that holds both."""
    ((second, first),) = reading.cell_mates.items()
    (column,), cells = reading.columns_of(first), {first: list[str](), second: list[str]()}
    for row in reading.rows:
        pair = _pair_in(row.at(column)) or []
        if not pair or any(
            abs(value) > DEGREES.get(role, math.inf) for role, value in zip(cells, pair, strict=True)
        ):
            raise reading.error(f"{quoted(row.at(column))} is no {first} and {second}.", row, column)
        for own, value in zip(cells.values(), pair, strict=True):
            own.append(spell(value))
    return cells


def take_by_headings(found: Columns) -> bool:
    """Take the columns that are headed as positions. Returns whether there are any."""
    is_on_the_globe = bool(found.holding(*DEGREES))
    if not is_on_the_globe and _take_by_headings(found, "x", "y"):
        _take_by_headings(found, "z")
        return True
    # In German and Dutch, the words for a room's width and length are those for degrees too.
    latitudes = best_fits(found.free, "latitude")
    is_on_the_globe |= any(
        column.heading.lower().startswith("lat") or _is_fine(column) for column in latitudes
    )
    return is_on_the_globe and _take_by_headings(found, *DEGREES)


def _as_x_and_y(found: Columns, numeric: list[Column]) -> list[Fix]:
    pairs = [(x, y) for x, y in pairwise(numeric[:4]) if not x.fit("side") and not y.fit("side")]
    return [found.naming(f"read {x.label} and {y.label} as x and y", {"x": x, "y": y}) for x, y in pairs]


def take_by_place(found: Columns, numeric: list[Column]) -> None:
    """Take the only two columns of numbers as x and y. A list with sizes needs no positions, and gets none.

    rooms:  a,0,0
            b,3,4
            c,6,8
    """
    fixes = _as_x_and_y(found, numeric)
    is_a_pair = len(numeric) == 2 and bool(fixes)
    if not found.one("size") and not is_a_pair:
        text = "no heading says which columns are the positions or the sizes: X, Y, Area."
        raise found.reading.doubt(text, *fixes)
    if not found.one("size"):
        found.take("x", numeric[0])
        found.take("y", numeric[1])
    elif is_a_pair and not any(column.fit("latitude") for column in numeric):
        found.reading.warn(
            f"{numeric[0].label} and {numeric[1].label} may be positions, and are not used.", *fixes
        )


def check(found: Columns) -> None:
    """Refuse a lone coordinate. Warn if x and y were guessed, or have many decimals and may be degrees.

    rooms:  Name,X,Y
            a,60.1699,24.9384
            b,61.4978,23.7610
    """
    if found.reading.cell_mates:
        return
    for first, second in (("x", "y"), tuple(DEGREES)):
        if len(found.holding(first, second)) == 1:
            raise found.reading.error(f"it needs both {first} and {second}. Say which column is the other.")
    x, y = found.one("x"), found.one("y")
    if not x or not y or found.was_chosen("x"):
        return
    is_guess, fixes = bool(x.heading) and not x.fit("x"), []
    if _is_fine(x) and _is_fine(y) and (is_guess or _is_far_from_zero(x) or _is_far_from_zero(y)):
        fixes = [
            found.naming(f"read {north.label} as the latitude", {"latitude": north, "longitude": east})
            for north, east in ((x, y), (y, x))
            if _is_within(north, 90) and _is_within(east, 180)
        ]
    if is_guess or fixes:
        text = (
            f"{x.label} and {y.label} are read as x and y{', though they could be degrees' if fixes else ''}."
        )
        found.reading.warn(text, *fixes, found.naming(CONFIRM, {"x": x, "y": y}))


def _angle(cell: str) -> float | None:
    """The degrees in a text such as 60.05, 60,05° N or 60°03′N."""
    if not (found := _ANGLE.fullmatch(cell.replace("．", "."))):
        return None
    before, *parts, after = found.groups()
    size = sum(float(part.replace(",", ".")) / 60**k for k, part in enumerate(parts) if part)
    return -size if {before, after} & {"-", "−", "S", "W"} else size


def degrees(reading: Reading, role: str, column: int) -> list[str]:
    cells = []
    for row in reading.rows:
        reading.check_cell(row, column)
        if (angle := _angle(row.at(column))) is None or abs(angle) > DEGREES[role]:
            text = f"{quoted(row.at(column))} is no {role}. Give degrees, up to {DEGREES[role]}."
            raise reading.error(text, row, column)
        cells.append(spell(angle))
    return cells
