"""The patch of a matrix or a triangle."""

from collections.abc import Callable, Iterable
from itertools import combinations, product

from roomswap.basics.cells import Place
from roomswap.basics.names import key
from roomswap.patching.contents import ChartEdit
from roomswap.patching.patch import CannotPatchError, Lines, Name, Patch
from roomswap.patching.tables import labels
from roomswap.patching.tables.spelling import Spelling, commonest
from roomswap.patching.tables.totals import Totals, runs_beside
from roomswap.tables.cell_kinds import CROSSES, DASHES, is_nothing, is_number
from roomswap.tables.reading import NAMES, NUMBERS, OUT

# How a matrix writes its numbers is told from this many of its rows and columns.
_SAMPLE = 40
UPPER, LOWER = 1, -1


def _half_of(i: int, j: int) -> int:
    return UPPER if i < j else LOWER


class _Edge:
    """The rows or the columns of numbers. `old` and `new` give the line of each position in the chart."""

    def __init__(self, lines: Lines, names: dict[int, str], position_of: Callable[[str], int | None]) -> None:
        self.lines, self.in_file = lines, sorted(names)
        found = ((position_of(names[line]), line) for line in self.in_file)
        self.old = {position: line for position, line in found if position is not None}
        self.new: dict[int, int] = {}

    def rearrange(self, edit: ChartEdit, wanted: set[int]) -> list[int]:
        """Give each of the `wanted` positions a line. Returns all lines in their new order."""
        was_at = edit.names.old_positions
        self.new = {k: self.old[old] for k, old in enumerate(was_at) if k in wanted and old in self.old}
        kept = [self.new[k] for k in sorted(self.new)]
        order = kept if edit.names.are_reordered else sorted(kept)
        follows_the_screen = order == kept
        for k in sorted(wanted - self.new.keys()):
            before = max((other for other in self.new if other < k), default=None)
            at = 0 if before is None else order.index(self.new[before]) + 1
            at = at if follows_the_screen else len(order)
            self.new[k] = self.lines.new(order[max(0, at - 1)] if order else self.in_file[0])
            order.insert(at, self.new[k])
        return order


class _Matrix:
    def __init__(self, patch: Patch, edit: ChartEdit) -> None:
        self.patch, self.edit, self.places = patch, edit, patch.places
        places, position_of = self.places, edit.names.old_position_of if self.places.has_names else _by_number
        numbers = {k: places.column_names[k] for k in places.columns_of(NUMBERS)}
        self.down = _Edge(patch.rows, {row: places.row_names[row] for row in places.rows}, position_of)
        self.across = _Edge(patch.columns, numbers, position_of)
        sample = list(product(list(self.down.old)[:_SAMPLE], list(self.across.old)[:_SAMPLE]))
        self.empty_half, self.void = self._empty_half(sample)
        filled = [(i, j) for i, j in sample if i != j and _half_of(i, j) != self.empty_half]
        self.spelling = Spelling(places, (self._old_text(*place) for place in filled))
        self.diagonal = {i: self._old_text(i, j) for i, j in sample if i == j}
        self.other_rows = self._other_rows()
        self.other_columns = [k for k in sorted(places.column_roles) if k not in numbers]

    def _old_text(self, i: int, j: int) -> str:
        has_cell = i in self.down.old and j in self.across.old
        return self.places.text(self.down.old[i], self.across.old[j]) if has_cell else ""

    def _empty_half(self, sample: list[Place]) -> tuple[int | None, str]:
        """The half that a triangle leaves empty, and what it writes there."""
        for half in (UPPER, LOWER):
            texts = [self._old_text(i, j) for i, j in sample if i != j and _half_of(i, j) == half]
            others = (self._old_text(i, j) for i, j in sample if i != j and _half_of(i, j) != half)
            if all(map(is_nothing, texts)) and not all(map(is_nothing, others)):
                return half, commonest(texts, "")
        return None, ""

    def _other_rows(self) -> list[int]:
        """The header, and what else has a cell to each column, such as totals or codes."""
        places, columns = self.places, self.across.in_file
        first, last = self.down.in_file[0], self.down.in_file[-1]
        filled = {number for number in places.row_roles if any(places.cells_in_file(number))}
        while first - 1 in filled:
            first -= 1
        # Totals may stand apart, after one empty line.
        last += last + 1 not in filled and last + 2 in filled and last + 3 not in filled
        while last + 1 in filled:
            last += 1
        return [
            number
            for number in sorted(filled)
            if number == places.header
            or (
                first <= number <= last
                and 2 * sum(bool(places.text(number, k)) for k in columns) > len(columns)
            )
        ]

    # Cells

    def _is_given(self, i: int, j: int) -> bool:
        """Whether the file has its own number for a distance, and does not take the one of the way back."""
        if _half_of(i, j) == self.empty_half or i not in self.down.new or j not in self.across.new:
            return False
        text = self.patch.text(self.down.new[i], self.across.new[j])
        return text.lower() not in {"", *DASHES, *CROSSES}

    def _to_write(self) -> list[Place]:
        """Where the way back is left out, one cell holds both ways for as long as they agree."""
        edit = self.edit
        if not edit.is_mirrored:
            return edit.changed
        ways_back = (
            (j, i)
            for i, j in edit.changed
            if _half_of(i, j) == self.empty_half or edit.cell(i, j).value != edit.cell(j, i).value
        )
        return sorted({*edit.changed, *ways_back})

    def _leaves_out(self, i: int, j: int) -> bool:
        edit = self.edit
        if not edit.is_mirrored or i == j or (i, j) in edit.insisted or self._is_given(i, j):
            return False
        is_same_back = edit.cell(i, j).value == edit.cell(j, i).value
        return is_same_back and (_half_of(i, j) == self.empty_half or self._is_given(j, i))

    def _write(self, i: int, j: int) -> None:
        cell = self.edit.cell(i, j)
        text = self.spelling.of_cell(cell)
        if i == j and cell.value == self.edit.blank:
            text = self._diagonal_text(i)
        elif cell.text == "0" and not self.edit.is_mirrored:
            text = self._nothing_at(i, j)
        self.patch.set(self.down.new[i], self.across.new[j], text)

    def _nothing_at(self, i: int, j: int) -> str:
        """A new line of empty cells could be overlooked, unless it has a name and signs between them."""
        places, is_new = self.places, min(self.down.new[i], self.across.new[j]) < 0
        is_clear = places.header and places.columns_of(NAMES) and places.separator != " "
        if _half_of(i, j) == self.empty_half:
            return self.spelling.as_it_was(self.void)
        return self.spelling.as_it_was(self.spelling.nothing or ("0" if is_new and not is_clear else ""))

    def _diagonal_text(self, i: int) -> str:
        """What the others have there: a mark, a number for "never", or in a mileage chart the name."""
        old, names = self.edit.before, self.edit.names
        marks = [text for k, text in self.diagonal.items() if old[k, k].value == self.edit.blank]
        if self.diagonal and all(key(text) == key(names.before[k]) for k, text in self.diagonal.items()):
            return Name(names.after[i]) if not is_number(names.before[0]) else "0"
        return self.spelling.as_it_was(commonest(marks, "0" if self.diagonal else ""))

    def _fill_new_lines(self) -> None:
        for (i, row), (j, column) in product(self.down.new.items(), self.across.new.items()):
            if row >= 0 and column >= 0:
                continue
            if i != j and _half_of(i, j) == self.empty_half and self.edit.is_mirrored:
                self.patch.set(row, column, self.spelling.as_it_was(self.void))
            else:
                self._write(i, j)

    def _keep_the_triangle(self) -> None:
        """A distance whose rooms have changed their order goes over to the other side of the diagonal."""
        was_at = self.edit.names.old_positions
        for (i, old_i), (j, old_j) in combinations(
            [each for each in enumerate(was_at) if each[1] is not None], 2
        ):
            if old_i is None or old_j is None or old_i < old_j:
                continue
            for a, b, text in ((i, j, self._old_text(old_j, old_i)), (j, i, self._old_text(old_i, old_j))):
                if a in self.down.new and b in self.across.new:
                    self.patch.set(self.down.new[a], self.across.new[b], self.spelling.as_it_was(text))

    # Rows and columns

    def _wanted(self, edge: _Edge, spared: int, needed: Iterable[int]) -> set[int]:
        """The positions that need a line. A triangle without its diagonal has none for the `spared` end."""
        names = self.edit.names
        before, after = range(len(names.before)), range(len(names.after))
        if self.empty_half and set(before) - edge.old.keys() == {before[spared]}:
            return set(after) - {after[spared]} | set(needed)
        return {k for k, old in enumerate(names.old_positions) if old is None or old in edge.old} | set(
            needed
        )

    def _rearrange(self, cells: list[Place]) -> None:
        edit, patch = self.edit, self.patch
        needed = [
            (i, j) for i, j in cells if _half_of(i, j) != self.empty_half or not edit.is_same_back(i, j)
        ]
        spared_row = 0 if self.empty_half == UPPER else -1
        rows = self.down.rearrange(edit, self._wanted(self.down, spared_row, (i for i, _ in needed)))
        columns = self.across.rearrange(
            edit, self._wanted(self.across, -1 - spared_row, (j for _, j in needed))
        )
        for edge, others in ((self.down, self.other_rows), (self.across, self.other_columns)):
            if edit.names.are_reordered and any(edge.in_file[0] < k < edge.in_file[-1] for k in others):
                raise CannotPatchError("subtotals or headings stand among the lines that changed places")
        patch.table_rows = {*self.down.in_file, *self.other_rows}
        patch.arrange_rows(sorted(self.down.old.values()), rows)
        patch.columns.arrange(sorted(self.across.old.values()), columns)

    def _label(self, edge: _Edge, crossing: int, cell: Callable[[int], Place]) -> None:
        """Bring the names or the codes in one row or column up to date. `cell` is where a line meets it."""
        names, patch = self.edit.names, self.patch
        texts = {k: self.places.name(*cell(line)) for k, line in edge.old.items()}
        are_names = 2 * sum(key(names.before[k]) in key(text) for k, text in texts.items()) > len(texts)
        order = edge.lines.in_order(sorted(edge.old.values()))
        if are_names and self.places.has_names:
            for k, line in edge.new.items():
                if line < 0:
                    patch.set(*cell(line), Name(names.after[k]))
                elif (old := names.former_name(k)) is not None:
                    labels.rename(patch, [cell(line)], old, names.after[k])
        elif edge.lines.slots and (
            codes := labels.codes_after(list(texts.values()), len(order), self.spelling, afresh=True)
        ):
            for line, code in zip(order, codes, strict=True):
                patch.set(*cell(line), code)

    def _relabel(self) -> None:
        names, places = self.edit.names, self.places
        for row in self.other_rows:
            self._label(self.across, row, lambda line, row=row: (row, line))  # type: ignore[misc]
        for column in self.other_columns:
            self._label(self.down, column, lambda line, column=column: (line, column))  # type: ignore[misc]
        for k in self.down.new.keys() & self.across.new.keys():
            cell, old = (self.down.new[k], self.across.new[k]), names.former_name(k)
            if old is not None and min(cell) >= 0 and not is_number(old):
                labels.rename(self.patch, [cell], old, names.after[k])
        # A matrix without names may begin with its size.
        for number in places.row_roles if not places.has_names else ():
            cells = places.cells_in_file(number)
            if number < self.down.in_file[0] and [cell for cell in cells if cell] == [str(len(names.before))]:
                self.patch.set(
                    number, cells.index(str(len(names.before))), self.spelling.of_value(len(names.after))
                )

    def _marks_on_the_diagonal(self) -> set[Place]:
        """Cells such as 9999, which count as 0."""
        edges = [
            (self.down.old, self.across.old, self.edit.before),
            (self.down.new, self.across.new, self.edit.after),
        ]
        return {
            (rows[k], columns[k])
            for rows, columns, cells in edges
            for k in rows.keys() & columns.keys()
            if not cells[k, k].value
        }

    def _add_up(self, edge: _Edge, candidates: list[int], crossings: list[int]) -> list[int]:
        """Bring those `candidates` up to date that sum up the lines of an edge, and return them."""
        cross, found = self.down if edge is self.across else self.across, []
        before, data = sorted([*edge.in_file, *candidates]), [*edge.in_file, *edge.new.values()]
        for line in candidates:
            groups = runs_beside(line, data, before, edge.lines.in_order(before))
            for uncounted in (self._marks_on_the_diagonal(), set()):
                totals = Totals(
                    self.patch, self.spelling, are_columns=edge is self.across, uncounted=uncounted
                )
                if way := totals.find(line, groups, cross.in_file):
                    totals.update(line, *way, crossings)
                    found.append(line)
                    break
        return found

    def _update_totals(self) -> None:
        """Those of the rows come first, so that those of the columns can add them up too."""
        patch, is_rearranged = self.patch, self.patch.rows.slots or self.patch.columns.slots
        rows = [row for row in self.down.new.values() if is_rearranged or row in patch.cells]
        total_columns = self._add_up(
            self.across, [k for k in self.places.columns_of(OUT) if self.places.column_roles[k].reason], rows
        )
        written = {column for cells in patch.cells.values() for column in cells}
        columns = [k for k in [*self.across.new.values(), *total_columns] if is_rearranged or k in written]
        self._add_up(self.down, [row for row in self.other_rows if row != self.places.header], columns)

    def make(self) -> None:
        cells = self._to_write()
        self._rearrange(cells)
        if self.edit.is_mirrored and self.empty_half and self.edit.names.are_reordered:
            self._keep_the_triangle()
        if min([*self.down.new.values(), *self.across.new.values()]) < 0:
            self._fill_new_lines()
        for i, j in cells:
            if not self._leaves_out(i, j):
                self._write(i, j)
        self._relabel()
        self._update_totals()


def _by_number(name: str) -> int:
    return int(name) - 1


def make(patch: Patch, edit: ChartEdit) -> None:
    _Matrix(patch, edit).make()
