"""The patch of a from-to list."""

from collections import defaultdict
from itertools import product

from roomswap.basics.cells import Place
from roomswap.patching.contents import ChartEdit
from roomswap.patching.patch import CannotPatchError, Name, Patch
from roomswap.patching.tables import labels
from roomswap.patching.tables.spelling import Spelling
from roomswap.patching.tables.totals import Group, Totals, runs_beside
from roomswap.tables.cell_kinds import is_number
from roomswap.tables.table import SAMPLE


class _List:
    def __init__(self, patch: Patch, edit: ChartEdit) -> None:
        self.patch, self.edit, self.names, self.places = patch, edit, edit.names, patch.places
        places = self.places
        self.ends = [*places.columns_of("from"), *places.columns_of("to")]
        self.amount = places.column_of(edit.role)
        amounts = (places.text(row, k) for row in places.rows[:SAMPLE] for k in places.columns_of(edit.role))
        self.spelling = Spelling(places, amounts)
        # A pivot table gives a name once, for all the rows under it.
        self.gives_names_once = any(not places.text(row, self.ends[0]) for row in places.rows)
        self.old_pairs = self._old_pairs()
        now_at = self.names.new_positions
        # The pair of each row that stays or is new, by its positions on the screen.
        self.pairs = {
            row: (now_at[i], now_at[j])
            for row, (i, j) in self.old_pairs.items()
            if i in now_at and j in now_at
        }
        self.total_rows = self._total_rows()
        self.new_rows: list[int] = []

    def _old_pairs(self) -> dict[int, Place]:
        pairs, start = {}, ""
        for row in sorted({*self.places.rows, *self.places.row_roles}):
            start = self.places.name(row, self.ends[0]) or start
            if row not in self.places.row_roles:
                i, j = map(self.names.old_position_of, (start, self.places.name(row, self.ends[1])))
                if i is None or j is None:
                    raise CannotPatchError(f"row {row} has a name that is not on the screen")
                pairs[row] = (i, j)
        return pairs

    def _total_rows(self) -> list[int]:
        """Possible totals: rows that were left out but have an amount, among the entries or just after."""
        places, found = self.places, list[int]()
        for row in sorted(places.row_roles):
            is_near = (places.header or 0) < row <= max([places.rows[-1], *found]) + 2
            if is_near and self.amount is not None and is_number(places.text(row, self.amount).split(" ")[0]):
                found.append(row)
        return found

    def _words(self, pair: Place) -> str:
        return " to ".join(self.names.after[k] for k in pair)

    def _add(self, pair: Place) -> int:
        self.new_rows.append(row := self.patch.rows.new(self.places.rows[-1]))
        self.pairs[row] = pair
        for column, k in zip(self.ends, pair, strict=True):
            self.patch.set(row, column, Name(self.names.after[k]))
        return row

    def _can_go(self, row: int, first_rows: set[int]) -> bool:
        """Whether a row whose flow is now 0 can be deleted.

        It stays, with a 0, if it has text in unused columns or is the first to name a department.
        """
        says_more = any(self.places.text(row, k) for k in self.places.unused_columns)
        return self.amount is None or not (says_more or row in first_rows)

    def _write_amounts(self) -> None:
        edit, rows_of, first_row_of = self.edit, defaultdict[Place, list[int]](list), dict[int, int]()
        for row, pair in self.pairs.items():
            rows_of[pair].append(row)
            first_row_of |= {k: row for k in pair if k not in first_row_of}
        first_rows, cells = set(first_row_of.values()), set(edit.changed)
        if edit.is_mirrored:
            cells |= {(j, i) for i, j in cells if not edit.is_same_back(i, j)}
        for pair in sorted(cells):
            rows, cell = rows_of[pair], edit.cell(*pair)
            goes_by_way_back = edit.is_mirrored and rows_of[pair[::-1]] and edit.is_same_back(*pair)
            if len(rows) > 1:
                raise CannotPatchError(
                    f"{self._words(pair)} is listed more than once, in rows {rows[0]} and {rows[1]}"
                )
            if cell.text == "0" and not edit.is_mirrored and (not rows or self._can_go(rows[0], first_rows)):
                self.pairs.pop(rows[0] if rows else 0, None)
            elif rows or not goes_by_way_back or pair in edit.insisted:
                rows += [] if rows else [self._add(pair)]
                self._write_amount(rows[0], pair)

    def _write_amount(self, row: int, pair: Place) -> None:
        cell = self.edit.cell(*pair)
        if self.amount is None and cell.value != 1:
            raise CannotPatchError(
                f"each of its rows is one trip, and {self._words(pair)} now has {cell.text}"
            )
        if self.edit.role == "flow" and self.places.columns_of("cost"):
            raise CannotPatchError("its trips are multiplied by a column of costs")
        if self.places.columns_of("batch"):
            raise CannotPatchError("its trips are divided by a column of batch sizes")
        if self.amount is not None:
            self.patch.set(row, self.amount, self.spelling.of_cell(cell))

    def _list_everyone(self) -> None:
        """Adds a row for each unlisted department, and for each pair of rooms with a new room in it.

        A name must be in some row to be read at all, and a list of distances needs every pair.
        """
        names, listed = self.names, {k for pair in self.pairs.values() for k in pair}
        was_listed = {k for pair in self.old_pairs.values() for k in pair}
        known = set(self.pairs.values())
        for k, old in enumerate(names.old_positions):
            if self.edit.role == "distance" and old is None:
                wanted = [(j, k) for j in range(len(names.after)) if j != k and not {(j, k), (k, j)} & known]
            elif self.edit.role == "flow" and k not in listed and (old is None or old in was_listed):
                wanted = [(next(iter(sorted(listed)), k), k)]
            else:
                continue
            for pair in wanted:
                self._write_amount(self._add(pair), pair)
                known.add(pair)
            listed.add(k)

    def _group_named(self, total: int) -> list[Group]:
        """The rows that a total such as "Total Lab" may sum: those from Lab, or those to Lab."""
        groups = []
        for side, column in [(0, self.ends[0]), (1, self.ends[1])]:
            if (old := self._named_in(total, column)) is not None:
                new = self.names.new_positions.get(old)
                before = [row for row, pair in self.old_pairs.items() if pair[side] == old]
                groups.append(Group(before, [row for row, pair in self.pairs.items() if pair[side] == new]))
        return groups

    def _named_in(self, row: int, column: int) -> int | None:
        """The old position of the name in a cell such as "Lab" or "Total Lab"."""
        words = self.places.name(row, column).split()
        found = (self.names.old_position_of(" ".join(part)) for part in (words, words[1:], words[:-1]))
        return next((position for position in found if position is not None), None)

    def _order(self, old: list[int]) -> list[int]:
        """The new order of the rows.

        A new row joins the rows with the same "from" name, unless that would change the order of the names.
        """
        kept = [row for row in old if row in self.pairs or row in self.total_rows]
        if (
            self.names.are_reordered
            and not self.gives_names_once
            and kept[: len(self.pairs) - len(self.new_rows)] == [row for row in kept if row in self.pairs]
        ):
            return [*sorted(self.pairs, key=self.pairs.__getitem__), *self.total_rows]
        last_of, first_of = dict[int, int](), dict[int, int]()
        for k, row in enumerate(kept):
            if row in self.pairs:
                last_of[self.pairs[row][0]] = k
                first_of |= {name: k for name in self.pairs[row] if name not in first_of}
        end = max(last_of.values(), default=-1)
        has_groups = self.gives_names_once or any(row in self.total_rows for row in kept[: max(end, 0)])
        # The last group's own total stays with it.
        after_groups = end + 1 if has_groups and end + 1 < len(kept) and not self.gives_names_once else end
        joining = defaultdict[int, list[int]](list)
        for row in sorted(self.new_rows, key=self.pairs.__getitem__):
            start, stop = self.pairs[row]
            joins = start in last_of and (has_groups or first_of.get(stop, end) <= last_of[start])
            joining[last_of[start] if joins else after_groups].append(row)
        return [*joining[-1], *(row for k, own in enumerate(kept) for row in (own, *joining[k]))]

    def _rename(self, rows: list[int]) -> None:
        names = self.names
        renamed = {old: names.after[k] for old, k in names.new_positions.items() if names.former_name(k)}
        for row, (side, column) in product(rows if renamed else (), enumerate(self.ends)):
            old = self.old_pairs[row][side] if row in self.old_pairs else self._named_in(row, column)
            if old is not None and old in renamed:
                labels.rename(self.patch, [(row, column)], names.before[old], renamed[old])

    def _name_each_group_once(self, order: list[int]) -> None:
        above, column = None, self.ends[0]
        for row in filter(self.pairs.__contains__, order):
            start = self.pairs[row][0]
            if start == above and row < 0:
                self.patch.set(row, column, "")
            elif start != above and not self.patch.text(row, column):
                self.patch.set(row, column, Name(self.names.after[start]))
            above = start

    def make(self) -> None:
        self._write_amounts()
        self._list_everyone()
        old, totals = sorted([*self.old_pairs, *self.total_rows]), Totals(self.patch, self.spelling)
        order, columns = (
            self._order(old),
            [*self.places.columns_of(self.edit.role), *self.places.unused_columns],
        )
        labels.number_new_rows(
            self.patch, [row for row in order if row < 0], self.places.unused_columns, self.spelling
        )
        emptied = set()
        for row in self.total_rows:
            groups = [*self._group_named(row), *runs_beside(row, [*self.old_pairs, *self.pairs], old, order)]
            if found := totals.find(row, groups, columns[:1]):
                totals.update(row, *found, columns)
                emptied |= set() if found[1].after else {row}
        order = [row for row in order if row not in emptied]
        self._rename([row for row in order if row >= 0])
        if self.gives_names_once:
            self._name_each_group_once(order)
        self.patch.arrange_rows(old, order)


def make(patch: Patch, edit: ChartEdit) -> None:
    _List(patch, edit).make()
