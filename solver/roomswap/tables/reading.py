"""A reading of a table: one role for every row and column. The user sees just what the problem is built from.

Every row and column starts as data. It can be left out only through `Reading`, which warns if that drops
numbers that nothing explains.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from roomswap.basics.addresses import address, letters
from roomswap.basics.input_kinds import COLUMN_ROLES, DISTANCE, InputKind
from roomswap.basics.names import key, listed, quoted
from roomswap.basics.notes import CONFIRM, Fix, Level, Note, TableError
from roomswap.tables import units
from roomswap.tables.cell_kinds import is_error, is_number, is_text
from roomswap.tables.settings import Settings
from roomswap.tables.table import Area, Comment, Row, Table, Unworked

# The roles of rows. A column is OUT too, or has one of COLUMN_ROLES, or in a matrix NAMES or NUMBERS.
HEADER, DATA, OUT = "header", "data", "out"
NAMES, NUMBERS = "names", "numbers"
NUMBER_ROLES = {NUMBERS, *(name for name, role in COLUMN_ROLES.items() if role.holds_numbers)}
# The reason for leaving out a column of which nothing more is known.
NOT_USED = "not used"


class Form(Enum):
    UNKNOWN = "a table"
    MATRIX = "a matrix"
    PAIRS = "a from-to list"
    ROOMS = "a list of rooms"
    DEPARTMENTS = "a list of departments"
    LAYOUT = "a layout"
    LIST = "a list"
    PLAN = "a floor plan"
    ROUTE_TEXT = "text with arrows"
    ROUTE_ROWS = "a route to a row"
    OPERATIONS = "an operation to a row"
    VISIT_CHART = "a chart of operations"


class Grounds(Enum):
    """Why numbers may be left out."""

    # The user said so, or a label such as Total and the arithmetic agree.
    CERTAIN = auto()
    # Shape or arithmetic shows what the numbers are.
    SHOWN = auto()
    # Arithmetic fits, but in so few small numbers that it may be chance. The user is warned.
    DOUBTFUL = auto()
    # Nothing explains the numbers, so the user is warned.
    NONE = auto()


class Role(NamedTuple):
    name: str
    # Why a row or column is left out, such as "the title". An empty column has no reason.
    reason: str = ""


class OlderMeaning(NamedTuple):
    """The fix that gives a table the meaning it had in the first release.

    If the newer meaning leads to an error, the fix is applied automatically, with this `warning`.
    """

    fix: Fix
    warning: str


class Reading:
    def __init__(self, table: Table, kind: InputKind, settings: Settings | None = None) -> None:
        self.table, self.kind, self.settings = table, kind, settings or Settings()
        # The roles that the columns can have. A reader for a site replaces them.
        self.roles = kind.roles
        # The rows of data and the columns that are still in. Cells that are left out are blank here.
        self.rows = units.marked(table.filled_rows)
        self.columns = list(range(table.left, max((row.extent for row in self.rows), default=0)))
        self.header: Row | None = None
        self.row_roles: dict[int, Role] = {}
        self.column_roles: dict[int, Role] = {}
        # In a matrix, the name that each row and column of numbers goes by.
        self.row_names: dict[int, str] = {}
        self.column_names: dict[int, str] = {}
        # Rows whose cells had to be lined up with the others, and the columns that were put in for that.
        self.realigned: dict[int, Row] = {}
        self.inserted: dict[int, range] = {}
        # What was found.
        self.form = Form.UNKNOWN
        self.is_one_way = self.is_triangle = self.has_ratings = self.minds_case = False
        # Whether a placement matrix is transposed, with a row for each room.
        self.is_turned = False
        self.decimal_mark = "."
        self.one_edge_warning: Note | None = None
        self.staying_departments: list[str] = []
        # Where each cell holds two numbers: maps the second number's role to the column's role.
        self.cell_mates: dict[str, str] = {}
        # Each flag that applied to this table, with the key of its value.
        self.flags_used: set[tuple[str, str]] = set()
        self.older_meaning: OlderMeaning | None = None
        # Text for the user, which no code parses. The reader sets the headline once all is read.
        self.headline, self.details, self.warnings = "", list[str](), list[Note]()
        # The rows that were left out, usually as titles or notes, with no evidence of what they are.
        self.unexplained_rows: list[Row] = []
        self._has_inferences = False
        for note in table.notes:
            if note.is_warning:
                self.warn(note.text, *note.fixes)
        self._leave_out_comments()
        self._leave_out_as_chosen()

    def _leave_out_comments(self) -> None:
        comments = [row for row in self.rows if isinstance(row.cells[0], Comment)]
        self.leave_out_rows(comments, "the comments", Grounds.CERTAIN)
        for number, (line, *_) in comments:
            cells = line.split(self.table.separator or " ")
            if line[1:2].isalpha() and len(cells) > 2 and is_number(cells[-1].strip()):
                self.warn(
                    f"row {number}, {quoted(line)}, is a comment. If it is data, put its name in quotes."
                )

    def _leave_out_as_chosen(self) -> None:
        rows, columns = self.settings.row_roles, self.settings.column_roles
        chosen = [row for row in self.rows if rows.get(row.number) == OUT] if rows else []
        self.leave_out_rows(chosen, "what you chose", Grounds.CERTAIN)
        self.leave_out_columns([k for k in columns if columns[k] == OUT], "what you chose", Grounds.CERTAIN)

    # Giving roles

    def take_header(self, header: Row) -> None:
        """Make this row the header, and leave out the rows above it as a title."""
        self.leave_out_rows([row for row in self.rows if row.number < header.number], "the title")
        self.rows = [row for row in self.rows if row.number != header.number]
        self.header, self.row_roles[header.number] = header, Role(HEADER)

    def take_column(self, column: int, role: str) -> None:
        self.column_roles[column] = Role(role)

    def leave_out_rows(self, rows: Iterable[Row], reason: str, grounds: Grounds = Grounds.NONE) -> None:
        gone = {row.number: row for row in rows if not self._must_stay(row)}
        if not gone:
            return
        self.rows = [row for row in self.rows if row.number not in gone]
        self.row_roles |= dict.fromkeys(gone, Role(OUT, reason))
        self.unexplained_rows += gone.values() if grounds is Grounds.NONE else ()
        counted = [row for row in gone.values() if _holds_numbers(row) and not self.skips(row.first)]
        self._has_inferences |= bool(counted) and grounds is not Grounds.CERTAIN
        if counted and grounds in (Grounds.NONE, Grounds.DOUBTFUL):
            rows_named = listed([f"row {row.number} ({quoted(row.beginning)})" for row in counted], 3)
            labels = [row.first for row in counted]
            can_be_named = len(labels) < 4 and all(map(is_text, labels))
            fixes = (
                [Fix.of(CONFIRM, "skip", *labels), *self._keeping(labels, grounds)] if can_be_named else []
            )
            self.warn(f"numbers are left out with {reason}: {rows_named}.", *fixes)

    def _must_stay(self, row: Row) -> bool:
        return self.settings.row_roles.get(row.number, OUT) != OUT or self.keeps(row.first)

    def leave_out_columns(
        self, columns: Iterable[int], reason: str = NOT_USED, grounds: Grounds = Grounds.NONE, *fixes: Fix
    ) -> None:
        """Leave out columns, unless the user kept them. A warning offers `fixes`, which take them back in."""
        gone = [k for k in columns if self.settings.column_roles.get(k, OUT) == OUT]
        gone = [k for k in gone if self.form is not Form.MATRIX or not self.keeps(self.heading(k))]
        counted = [k for k in gone if any(is_number(row.at(k)) for row in self.rows)]
        counted = [k for k in counted if not self.skips(self.heading(k))]
        self._has_inferences |= bool(counted) and grounds is not Grounds.CERTAIN
        if counted and grounds in (Grounds.NONE, Grounds.DOUBTFUL):
            named = listed(self.column_labels(counted), 5)
            self.warn(
                f"the numbers in {named} are not used.",
                *fixes,
                *self._keeping(list(map(self.heading, counted)), grounds),
                *self.skipping(counted, CONFIRM),
            )
        filled = {k for k in gone if self.heading(k) or any(row.at(k) for row in self.rows)}
        self.column_roles |= {k: Role(OUT, reason if k in filled else "") for k in gone}
        self.columns = [k for k in self.columns if self.role_of_column(k).name != OUT]
        if filled:
            self._blank(filled, "the side notes" if reason == NOT_USED else reason)

    def _blank(self, columns: set[int], reason: str) -> None:
        rows = []
        for number, cells in self.rows:
            kept = cells.copy()
            for k in columns:
                if k < len(kept):
                    kept[k] = ""
            if any(kept) or not any(cells):
                rows.append(Row(number, kept))
            else:
                self.row_roles[number] = Role(OUT, reason)
        self.rows = rows

    # Lining up

    def shifted(self, row: Row, start: int, count: int) -> Row:
        """The row with `count` empty cells put in at `start`, which are recorded in `inserted`."""
        count = max(count, 0)
        self.inserted[row.number] = range(start, start + count + len(self.inserted.get(row.number, ())))
        return Row(row.number, row.cells[:start] + [""] * count + row.cells[start:])

    def realign(self, rows: Iterable[Row]) -> None:
        """Replace the rows that have the same numbers as these. A row with a new number joins the data."""
        new = {row.number: row for row in rows}
        self.realigned |= new
        if self.header:
            self.header = new.pop(self.header.number, self.header)
        self.rows = sorted(({row.number: row for row in self.rows} | new).values())
        self.widen(max((row.extent for row in self.realigned.values()), default=0))

    def widen(self, extent: int) -> None:
        """Add empty columns on the right, up to but not including the column `extent`."""
        self.columns += range(max([*self.columns, *self.column_roles, -1]) + 1, extent)

    # Asking

    def _is_flagged(self, flag: str, labels: Sequence[str], label: str) -> bool:
        if is_flagged := bool(labels) and key(label) in map(key, labels):
            self.flags_used.add((flag, key(label)))
        return is_flagged

    def skips(self, label: str) -> bool:
        """Whether the user asked to leave out what has this label."""
        return self._is_flagged("skip", self.settings.skip, label)

    def keeps(self, label: str) -> bool:
        """Whether the user said that this label is a real name, and not a total, a title or a misspelling."""
        return self._is_flagged("keep", self.settings.keep, label)

    @property
    def noun(self) -> str:
        """The word for what a table of flows, costs or distances names: department or room."""
        return "room" if self.kind is DISTANCE else "department"

    @property
    def side(self) -> int | None:
        """The column with the names of a matrix's rows."""
        return next((k for k, role in self.column_roles.items() if role.name == NAMES), None)

    @property
    def has_names(self) -> bool:
        return self.header is not None or self.side is not None

    @property
    def is_clean(self) -> bool:
        """Whether the reading has no warning or inference that the user should check."""
        return not self.warnings and not self._has_inferences

    def chosen_header(self) -> Row | None:
        numbers = [number for number, role in self.settings.row_roles.items() if role == HEADER]
        return next((row for row in self.rows if row.number in numbers), None) if numbers else None

    def role_of_row(self, number: int) -> Role:
        return self.row_roles.get(number, Role(DATA))

    def role_of_column(self, column: int) -> Role:
        """The column's role, whose name is empty while the role is undecided."""
        return self.column_roles.get(column, Role(""))

    def columns_of(self, *roles: str) -> list[int]:
        return [k for k in self.columns if self.role_of_column(k).name in roles]

    def column_of(self, role: str) -> int | None:
        return next(iter(self.columns_of(role)), None)

    def heading(self, column: int) -> str:
        return self.header.name(column) if self.header else ""

    def handle(self, column: int) -> str:
        """What --column calls a column: its heading, or its letter if the heading is missing or repeated."""
        heading = self.heading(column)
        uses = _uses_in(tuple(self.header.cells))[key(heading)] if self.header else 0
        return heading if heading and uses < 2 else letters(column)

    # Telling

    def column_labels(self, columns: Sequence[int]) -> list[str]:
        """Phrases that name columns in a message, such as `column A` or `the columns "No" and "Sum"`."""
        own = [k for k in columns if self.handle(k) == self.heading(k)]
        headed = f"the column{'s' if len(own) > 1 else ''} {listed([quoted(self.heading(k)) for k in own])}"
        return [f"column {letters(k)}" for k in columns if k not in own] + ([headed] if own else [])

    def _keeping(self, labels: list[str], grounds: Grounds) -> list[Fix]:
        purpose = f"read {listed(labels)} as {f'{self.noun}s' if len(labels) > 1 else f'a {self.noun}'}"
        return [Fix.of(purpose, "keep", *labels)] if grounds is Grounds.DOUBTFUL and all(labels) else []

    def skipping(self, columns: Sequence[int], purpose: str) -> list[Fix]:
        """The fix that leaves out these columns, if there are at most five and each has a unique heading."""
        headings = [self.heading(k) for k in columns]
        is_possible = 0 < len(columns) < 6 and headings == [self.handle(k) for k in columns]
        return [Fix.of(purpose, "skip", *headings)] if is_possible else []

    def as_list(self) -> Fix:
        handle = self.handle if self.header and any(map(is_text, self.header.cells)) else letters
        start, end = handle(self.columns[0]), handle(self.columns[0] + 1)
        return Fix.of("read it as a from-to list", "column", f"from={start}", f"to={end}")

    def pointing_to(self, area: Area, purpose: str) -> Fix:
        return Fix.of(purpose, self.kind.flag, f"{self.table.file}#{self.table.place_name(area)}")

    def warn(self, text: str, *fixes: Fix) -> None:
        if (note := Note(text, fixes, self.table.location, Level.WARNING, self.kind)) not in self.warnings:
            self.warnings.append(note)

    def error(self, text: str, row: Row | None = None, column: int | None = None, *fixes: Fix) -> TableError:
        number = row.number if row else None
        where = self.table.location._replace(
            row=number,
            column=column,
            row_name=self.row_names.get(number or 0, ""),
            column_name=self.column_names.get(-1 if column is None else column, ""),
        )
        return TableError(Note(text, fixes, where, kind=self.kind))

    def doubt(self, text: str, *fixes: Fix) -> TableError:
        return self.error(text, None, None, *fixes)

    def check_cell(self, row: Row, column: int, *fixes: Fix) -> None:
        """Refuse a cell that holds a spreadsheet's error value, or a formula with no saved result."""
        cell, place = row.at(column), address(row.number, column)
        if isinstance(cell, Unworked):
            advice = "Open the file in a spreadsheet, recalculate it, and save it."
            raise self.error(f"{place} is a formula with no saved result. {advice}", row, column, *fixes)
        if is_error(cell):
            raise self.error(f"{place} holds an error value, {cell}. Mend that cell.", row, column, *fixes)


@lru_cache(maxsize=4)
def _uses_in(headings: tuple[str, ...]) -> Counter[str]:
    return Counter(map(key, headings))


def _holds_numbers(row: Row) -> bool:
    # A label with its one value, such as "Year:" and 2024, is a note by its shape.
    is_caption = row.filled == 2 and row.first.endswith(":")
    return not is_caption and any(is_number(cell) or is_error(cell) for cell in row.cells if cell)
