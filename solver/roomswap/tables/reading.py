"""A reading of a table: one role for every row and column. The user sees just what the problem is built from.

All starts as data. Whatever is left out goes through here, which warns if it holds numbers unexplained.
"""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from roomswap.basics.names import key, listed, quoted
from roomswap.tables import units
from roomswap.tables.cell_kinds import is_error, is_number, is_text
from roomswap.tables.remarks import CONFIRM, Fix, Remark, TableError
from roomswap.tables.settings import Settings
from roomswap.tables.table import Area, Comment, Row, Table, Unworked, address, letters

# The roles of rows. A column is OUT too, or has one of COLUMN_KINDS, or in a matrix NAMES or NUMBERS.
HEADER, DATA, OUT = "header", "data", "out"
NAMES, NUMBERS = "names", "numbers"
NUMBER_KINDS = {NUMBERS, "flow", "cost", "distance", "x", "y", "z", "latitude", "longitude", "size", "rooms"}
_COLUMN = "the column "


class Grounds(Enum):
    """Why numbers may be left out."""

    # The user said so, or a word and the arithmetic agree.
    CERTAIN = auto()
    # Shape or arithmetic shows what they are.
    SHOWN = auto()
    # Nothing does, so the user is warned.
    NONE = auto()


class Role(NamedTuple):
    kind: str
    # For what is left out: what it is.
    reason: str = ""


class Reading:
    """`part` is what the table is read for, under the name of its flag, such as "flow"."""

    def __init__(self, table: Table, part: str, settings: Settings | None = None) -> None:
        self.table, self.part, self.settings = table, part, settings or Settings()
        self.form = self.found = ""
        self.notes, self.warnings = list(table.notes), list(table.warnings)
        # The rows of data and the columns that are still in. Cells that are left out are blank here.
        self.rows = units.marked(table.filled_rows)
        self.columns = list(range(table.left, max((row.extent for row in self.rows), default=0)))
        self.header: Row | None = None
        self.row_roles: dict[int, Role] = {}
        self.column_roles: dict[int, Role] = {}
        # In a matrix, the name that each row and column of numbers goes by.
        self.row_names: dict[int, str] = {}
        self.column_names: dict[int, str] = {}
        # Rows whose cells had to be lined up with the others, as they then stand.
        self.realigned: dict[int, Row] = {}
        # The keys of the headings and labels in the settings that this table has.
        self.matched: set[str] = set()
        self._has_inferences = False
        self._skipped = {key(label) for label in self.settings.skip}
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
        if OUT in rows.values():
            chosen = [row for row in self.rows if rows.get(row.number) == OUT]
            self.leave_out_rows(chosen, "what you chose", Grounds.CERTAIN)
        self.leave_out_columns(
            [k for k in self.columns if columns.get(k) == OUT], "what you chose", Grounds.CERTAIN
        )

    # Giving roles

    def take_header(self, header: Row) -> None:
        """Whatever stands above a header is a title."""
        self.leave_out_rows([row for row in self.rows if row.number < header.number], "the title")
        self.rows = [row for row in self.rows if row.number != header.number]
        self.header, self.row_roles[header.number] = header, Role(HEADER)

    def take_column(self, column: int, kind: str) -> None:
        self.column_roles[column] = Role(kind)

    def realign(self, rows: Iterable[Row]) -> None:
        """Put rows in place of those with the same numbers. Any others join the data."""
        new = {row.number: row for row in rows}
        self.realigned |= new
        if self.header:
            self.header = new.pop(self.header.number, self.header)
        self.rows = sorted(({row.number: row for row in self.rows} | new).values())
        self.widen(max((row.extent for row in self.realigned.values()), default=0))

    def widen(self, extent: int) -> None:
        """Take in the empty columns up to here."""
        self.columns += range(max([*self.columns, *self.column_roles, -1]) + 1, extent)

    def leave_out_rows(self, rows: Iterable[Row], reason: str, grounds: Grounds = Grounds.NONE) -> None:
        gone = {row.number: row for row in rows if self.settings.row_roles.get(row.number, OUT) == OUT}
        if not gone:
            return
        self.rows = [row for row in self.rows if row.number not in gone]
        self.row_roles |= dict.fromkeys(gone, Role(OUT, reason))
        counted = [row for row in gone.values() if _holds_numbers(row) and not self.skips(row.first)]
        self._has_inferences |= bool(counted) and grounds is not Grounds.CERTAIN
        if counted and grounds is Grounds.NONE:
            rows_named = listed([f"row {row.number} ({quoted(row.beginning)})" for row in counted], 3)
            labels = [row.first for row in counted]
            agree = (
                [Fix.of(CONFIRM, "skip", *labels)] if len(labels) < 4 and all(map(is_text, labels)) else []
            )
            self.warn(f"numbers are left out with {reason}: {rows_named}.", *agree)

    def leave_out_columns(
        self, columns: Iterable[int], reason: str = "", grounds: Grounds = Grounds.NONE, *fixes: Fix
    ) -> None:
        """With no `reason`, each goes by its heading. `fixes` say how to take them in."""
        gone = [k for k in columns if self.settings.column_roles.get(k, OUT) == OUT]
        counted = [k for k in gone if any(is_number(row.at(k)) for row in self.rows)]
        counted = [k for k in counted if not self.skips(self.heading(k))]
        self._has_inferences |= bool(counted) and grounds is not Grounds.CERTAIN
        if counted and grounds is Grounds.NONE:
            named = listed(_with_columns_joined([self.column_label(k) for k in counted]), 5)
            self.warn(f"the numbers in {named} are not used.", *fixes, *self.skipping(counted, CONFIRM))
        filled = {k for k in gone if self.heading(k) or any(row.at(k) for row in self.rows)}
        for k in gone:
            self.column_roles[k] = Role(OUT, (reason or self.column_label(k)) if k in filled else "")
        self.columns = [k for k in self.columns if self.role_of_column(k).kind != OUT]
        if filled:
            self._blank(filled, reason or "the side notes")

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

    def skips(self, label: str) -> bool:
        """Whether the user asked to leave out what has this label."""
        if self._skipped and (wanted := key(label)) in self._skipped:
            self.matched.add(wanted)
            return True
        return False

    def check_merged_cells(self) -> None:
        numbers, rows = set(self.columns_of(*NUMBER_KINDS)), {row.number: row for row in self.rows}
        spread = [
            area
            for area in self.table.merged
            if area.left in numbers and area.top in rows and is_number(rows[area.top].at(area.left))
            if area.top < area.bottom or (area.left < area.right and area.left + 1 in numbers)
        ]
        if spread:
            self.warn(
                f"the cells {listed(list(map(str, spread)), 4)} are merged, and a number counts for its "
                "first cell alone. Unmerge them and fill in each."
            )

    # Asking

    @property
    def noun(self) -> str:
        """What the names in a table of flows, costs or distances are."""
        return "room" if self.part == "distance" else "department"

    @property
    def amount(self) -> str:
        """What its numbers are, as a kind of column."""
        return "cost" if self.part == "trip-cost" else self.part

    @property
    def side(self) -> int | None:
        """The column with the names of a matrix's rows."""
        return next((k for k, role in self.column_roles.items() if role.kind == NAMES), None)

    @property
    def has_names(self) -> bool:
        return self.header is not None or self.side is not None

    def chosen_row(self, role: str) -> Row | None:
        """The row to which the user gave this role."""
        numbers = [number for number, chosen in self.settings.row_roles.items() if chosen == role]
        return next((row for row in self.rows if row.number in numbers), None) if numbers else None

    def role_of_row(self, number: int) -> Role:
        return self.row_roles.get(number, Role(DATA))

    def role_of_column(self, column: int) -> Role:
        """Its kind is empty while it is undecided."""
        return self.column_roles.get(column, Role(""))

    def columns_of(self, *kinds: str) -> list[int]:
        return [k for k in self.columns if self.role_of_column(k).kind in kinds]

    def column_of(self, kind: str) -> int | None:
        return next(iter(self.columns_of(kind)), None)

    def heading(self, column: int) -> str:
        return self.header.name(column) if self.header else ""

    def handle(self, column: int) -> str:
        """What --column calls a column: its heading, or its letter if it has none of its own."""
        heading = self.heading(column)
        uses = sum(key(cell) == key(heading) for cell in self.header.cells) if self.header else 0
        return heading if heading and uses < 2 else letters(column)

    def column_label(self, column: int) -> str:
        is_own = self.handle(column) == self.heading(column)
        return f"{_COLUMN}{quoted(self.heading(column))}" if is_own else f"column {letters(column)}"

    def skipping(self, columns: Sequence[int], purpose: str) -> list[Fix]:
        """The fix that leaves out these columns, if they have headings of their own to go by."""
        headings = [self.heading(k) for k in columns]
        is_possible = 0 < len(columns) < 6 and headings == [self.handle(k) for k in columns]
        return [Fix.of(purpose, "skip", *headings)] if is_possible else []

    def pointing_to(self, area: Area, purpose: str) -> Fix:
        return Fix.of(purpose, self.part, f"{self.table.file}#{self.table.part_name(area)}")

    def check_cell(self, row: Row, column: int, *fixes: Fix) -> None:
        """Refuse what a spreadsheet could not work out."""
        if is_error(row.at(column)):
            raise self.error(_fault_in(row.at(column), address(row.number, column)), row, column, *fixes)

    # Telling

    def warn(self, text: str, *fixes: Fix) -> None:
        if (remark := Remark(text, fixes)) not in self.warnings:
            self.warnings.append(remark)

    def error(self, text: str, row: Row | None = None, column: int | None = None, *fixes: Fix) -> TableError:
        place = [self.table.source]
        if row:
            place.append(f"row {row.number}{_in_brackets(self.row_names.get(row.number))}")
        if column is not None:
            place.append(f"column {letters(column)}{_in_brackets(self.column_names.get(column))}")
        return TableError(", ".join(place), Remark(text, fixes), (row.number if row else None, column))

    def doubt(self, text: str, *fixes: Fix) -> TableError:
        return self.error(text, None, None, *fixes)

    @property
    def is_clean(self) -> bool:
        """Whether there is nothing in it that the user should check."""
        return not self.warnings and not self._has_inferences

    @property
    def summary(self) -> str:
        roles = [*self.row_roles.values(), *self.column_roles.values()]
        reasons = _with_columns_joined(list(dict.fromkeys(role.reason for role in roles if role.reason)))
        left_out = [f"left out {listed(reasons)}"] if reasons else []
        return "; ".join(filter(None, [self.found, *dict.fromkeys(self.notes), *left_out]))


def _with_columns_joined(labels: list[str]) -> list[str]:
    headings = [label.removeprefix(_COLUMN) for label in labels if label.startswith(_COLUMN)]
    others = [label for label in labels if not label.startswith(_COLUMN)]
    return [*others, f"the columns {listed(headings)}"] if len(headings) > 1 else labels


def _fault_in(cell: str, place: str) -> str:
    if isinstance(cell, Unworked):
        return f"{place} is a formula with no saved result. Work the sheet out in a spreadsheet, and save it."
    return f"{place} holds an error value, {cell}. Mend that cell."


def _holds_numbers(row: Row) -> bool:
    # A label with its one value, such as "Year:" and 2024, is a note by its shape.
    is_caption = row.filled == 2 and row.first.endswith(":")
    return not is_caption and any(is_number(cell) or is_error(cell) for cell in row.cells if cell)


def _in_brackets(name: str | None) -> str:
    return f" ({name})" if name else ""
