"""The one table of inputs. Flags, keywords of `load`, the import menu and sheets' names all come from it.

Each kind of table has its reader in `files/readers.py`, which is imported only when a table is read.
Each flag that takes a value has its edit in `files/flag_edits.py`.
"""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple


class Half(Enum):
    """The two halves of the input. A problem needs both."""

    TRIPS = "who goes where"
    ROOMS = "the rooms"

    @property
    def kinds(self) -> list["InputKind"]:
        """The kinds of input that can give this half. The first is the usual one."""
        return [kind for kind in KINDS if kind.half is self]


@dataclass(frozen=True)
class InputKind:
    flag: str
    # What the input is called in messages, in the import menu, and in --help.
    noun: str
    menu: str
    help: str
    # A pattern for the sheet names and titles that mark a table as this kind.
    titles: str
    # The roles that its columns can have when it is a list, from COLUMN_ROLES.
    roles: tuple[str, ...] = ()
    # The roles that its columns can have on a site instead. The first is the column of names.
    site_roles: tuple[str, ...] = ()
    # For a matrix or a from-to list: the role of its numbers.
    amount: str = ""
    half: Half | None = None
    # The label of its button when the user is asked what a lone table holds. A kind with no button is never
    # guessed.
    button: str = ""
    # If a title announces several kinds, the lowest rank wins.
    title_rank: int = 4
    # What the names in such a table are.
    named: Literal["department", "room"] = "department"
    # Whether a workbook's sheet of this kind is read only when its flag is given. This keeps a workbook that
    # has such a sheet loading as it does in earlier releases.
    needs_its_flag: bool = False

    @property
    def keyword(self) -> str:
        return self.flag.replace("-", "_")


FLOW = InputKind(
    "flow",
    noun="flows",
    menu="flows",
    help="table of trips or closeness ratings; every cell counts once",
    titles=r"flows?|trips?|traffic|from[- ]?to|journeys|fluss|flux|flujos?|流量|フロー",
    roles=("from", "to", "flow", "cost", "batch"),
    amount="flow",
    half=Half.TRIPS,
    button="Flows",
    title_rank=1,
)
ROUTES = InputKind(
    "routes",
    noun="routes",
    menu="routes",
    help="routes with their trips, such as A -> B -> C: 2",
    titles=r"routes?|routings?",
    roles=("route", "flow", "order", "stop", "batch"),
    half=Half.TRIPS,
    button="Routes",
    title_rank=2,
)
VOLUMES = InputKind(
    "volumes",
    noun="volumes of routes",
    menu="the volumes of routes",
    help="list of each route's volume, by its name or in order",
    titles=r"volumes?|demands?",
    roles=("route", "flow", "batch"),
    needs_its_flag=True,
)
TRIP_COST = InputKind(
    "trip-cost",
    noun="costs of trips",
    menu="the costs of trips",
    help="table of the cost of one trip; it multiplies the flows",
    titles=r"trip costs?|costs? per trip",
    roles=("from", "to", "cost"),
    amount="cost",
    title_rank=0,
)
DISTANCE = InputKind(
    "distance",
    noun="distances",
    menu="distances",
    help="table of distances between rooms",
    titles=r"dist|distances?|travel times?|walking times?|entfernung(?:en)?|distanz(?:en)?|distancias?|距離",
    roles=("from", "to", "distance"),
    amount="distance",
    half=Half.ROOMS,
    named="room",
    button="Distances",
    title_rank=1,
)
PLAN = InputKind(
    "plan",
    noun="floor plan",
    menu="a floor plan",
    help="floor plan: names are rooms, # is a wall, . is floor",
    titles=r"(?:floor ?)?plans?",
    half=Half.ROOMS,
    named="room",
    title_rank=2,
)
ROOMS = InputKind(
    "rooms",
    noun="rooms",
    menu="rooms",
    help="list of rooms: room, x, y, and z or area if wanted",
    titles=r"rooms|coordinates",
    roles=("room", "x", "y", "z", "latitude", "longitude", "size"),
    half=Half.ROOMS,
    named="room",
    button="Positions",
)
DEPARTMENTS = InputKind(
    "departments",
    noun="departments",
    menu="departments' sizes and rules",
    help="list of departments: department, area, rooms, pin, forbid; on a site, their shapes",
    titles=r"departments",
    roles=("department", "size", "rooms", "pin", "forbid", "only"),
    site_roles=("department", "size", "max_ratio", "min_side", "length", "width", "x", "y"),
)
PLACEMENT = InputKind(
    "placement",
    noun="costs in rooms",
    menu="what departments cost in rooms",
    help="table of what each department costs in each room",
    titles=r"placements?|rents?",
    roles=("department", "room", "cost"),
    needs_its_flag=True,
)
START = InputKind(
    "start",
    noun="layout of today",
    menu="today's layout",
    help="today's layout: department,room rows, .sln or .tour; on a site, rectangles",
    titles=r"today|layout",
    roles=("department", "room"),
    site_roles=("department", "x", "y", "width", "depth"),
    title_rank=3,
)

# All kinds of input, in the order in which they are shown.
KINDS = (FLOW, ROUTES, VOLUMES, TRIP_COST, DISTANCE, PLAN, ROOMS, DEPARTMENTS, PLACEMENT, START)
# Rooms are read first, so that departments find their places among them.
READING_ORDER = sorted(KINDS, key=lambda kind: kind.half is not Half.ROOMS)
BY_FLAG = {kind.flag: kind for kind in KINDS}


class ValueFlag(NamedTuple):
    """An input that is given as a flag's value, and not as a file."""

    flag: str
    metavar: str
    help: str
    may_repeat: bool = False

    @property
    def keyword(self) -> str:
        return self.flag.replace("-", "_")


ENTRY = ValueFlag("entry", "NAME", "every route begins at this department")
EXIT = ValueFlag("exit", "NAME", "every route ends at this department")
PIN = ValueFlag("pin", "D=R", "keep department D in room R", may_repeat=True)
FORBID = ValueFlag("forbid", "D=R", "keep department D out of room R, or off a floor", may_repeat=True)
ONLY = ValueFlag("only", "D=R1,R2", "department D may have only these rooms or floors", may_repeat=True)
MAX_MOVES = ValueFlag("max-moves", "K", "at most K rooms change hands")
MOVE_COST = ValueFlag("move-cost", "X", "the price of each move")
MAX_RATIO = ValueFlag(
    "max-ratio", "X", "on a site, the limit on longer side over shorter, where none is given (default: 4)"
)
GAP = ValueFlag("gap", "X", "in a row, the clearance between neighbours")
VALUE_FLAGS = (ENTRY, EXIT, PIN, FORBID, ONLY, MAX_MOVES, MOVE_COST, MAX_RATIO, GAP)


class ColumnRole(NamedTuple):
    meaning: str
    holds_numbers: bool = False
    may_repeat: bool = False


# What a column of a list can hold, under the names that --column takes.
COLUMN_ROLES = {
    "from": ColumnRole("where each entry starts"),
    "to": ColumnRole("where each entry ends"),
    "flow": ColumnRole("the flows", True),
    "cost": ColumnRole("the cost of a trip", True),
    "distance": ColumnRole("the distances", True),
    "department": ColumnRole("the departments"),
    "room": ColumnRole("the rooms"),
    "x": ColumnRole("the positions across", True),
    "y": ColumnRole("the positions down", True),
    "z": ColumnRole("the heights", True),
    "latitude": ColumnRole("degrees north", True),
    "longitude": ColumnRole("degrees east", True),
    "size": ColumnRole("the sizes", True),
    "rooms": ColumnRole("how many rooms each takes", True),
    "pin": ColumnRole("rooms to stay in"),
    "forbid": ColumnRole("rooms to keep out of", may_repeat=True),
    "only": ColumnRole("the only rooms allowed", may_repeat=True),
    "max_ratio": ColumnRole("the limits on longer side over shorter", True),
    "min_side": ColumnRole("the least sides", True),
    "length": ColumnRole("the lengths", True),
    "width": ColumnRole("the widths", True),
    "depth": ColumnRole("the depths", True),
    "route": ColumnRole("the routes' names"),
    "order": ColumnRole("the order of the operations"),
    "stop": ColumnRole("a stop", may_repeat=True),
    "batch": ColumnRole("how many go in one trip", True),
}
REPEATED_ROLES = {name for name, role in COLUMN_ROLES.items() if role.may_repeat}
