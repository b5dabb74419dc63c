"""The patch of a matrix or a triangle."""

from collections.abc import Iterable
from itertools import combinations, product

from roomswap.basics.cells import Place
from roomswap.basics.names import key
from roomswap.patching.contents import ChartEdit
from roomswap.patching.patch import CannotPatchError, Name, Patch
from roomswap.patching.tables.matrix_edges import Edge
from roomswap.patching.tables.matrix_margins import Margins
from roomswap.patching.tables.spelling import Spelling, commonest
from roomswap.tables.cell_kinds import CROSSES, DASHES, is_nothing, is_number
from roomswap.tables.reading import NAMES

# This many rows and columns are sampled to learn how a matrix writes its numbers.
_SAMPLE = 40
UPPER, LOWER = 1, -1


def _half_of(i: int, j: int) -> int:
    return UPPER if i < j else LOWER


class _Matrix:
    def __init__(self, patch: Patch, edit: ChartEdit) -> None:
        self.patch, self.edit, self.places = patch, edit, patch.places
        self.down, self.across = (Edge(patch, edit, is_across=is_across) for is_across in (False, True))
        sample = list(product(list(self.down.old)[:_SAMPLE], list(self.across.old)[:_SAMPLE]))
        self.empty_half, self.void = self._empty_half(sample)
        filled = [(i, j) for i, j in sample if i != j and _half_of(i, j) != self.empty_half]
        self.spelling = Spelling(self.places, (self._old_text(*place) for place in filled))
        self.diagonal = {i: self._old_text(i, j) for i, j in sample if i == j}
        self.margins = Margins(patch, edit, self.down, self.across, self.spelling)

    def _old_text(self, i: int, j: int) -> str:
        has_cell = i in self.down.old and j in self.across.old
        return self.places.text(self.down.old[i], self.across.old[j]) if has_cell else ""

    def _empty_half(self, sample: list[Place]) -> tuple[int | None, str]:
        """The half that a triangular matrix leaves empty, if any, and the text that fills its cells."""
        for half in (UPPER, LOWER):
            texts = [self._old_text(i, j) for i, j in sample if i != j and _half_of(i, j) == half]
            others = (self._old_text(i, j) for i, j in sample if i != j and _half_of(i, j) != half)
            if all(map(is_nothing, texts)) and not all(map(is_nothing, others)):
                return half, commonest(texts, "")
        return None, ""

    # Cells

    def _is_given(self, i: int, j: int) -> bool:
        """Whether the file has a number in cell (i, j), rather than relying on cell (j, i)."""
        if _half_of(i, j) == self.empty_half or i not in self.down.new or j not in self.across.new:
            return False
        text = self.patch.text(self.down.new[i], self.across.new[j])
        return text.lower() not in {"", *DASHES, *CROSSES}

    def _to_write(self) -> list[Place]:
        """The changed cells, and in a mirrored table the reverse cells that may need writing too.

        Where the file omits the reverse cell, one cell holds both directions for as long as they agree.
        """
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
        """The text for a flow of 0, in the table's own style.

        The reader could overlook a new row or column of empty cells, so it gets zeros, unless the matrix has
        names and a separator other than spaces.
        """
        places, is_new = self.places, min(self.down.new[i], self.across.new[j]) < 0
        is_clear = places.header and places.columns_of(NAMES) and places.separator != " "
        if _half_of(i, j) == self.empty_half:
            return self.spelling.as_it_was(self.void)
        return self.spelling.as_it_was(self.spelling.nothing or ("0" if is_new and not is_clear else ""))

    def _diagonal_text(self, i: int) -> str:
        """A diagonal cell like the others: a mark, a number for "never", or in a mileage chart the name."""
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
        """Moves a distance across the diagonal if its two rooms changed order, to keep the triangle."""
        for (old_i, i), (old_j, j) in combinations(self.edit.names.new_positions.items(), 2):
            if old_i < old_j:
                continue
            for a, b, text in ((i, j, self._old_text(old_j, old_i)), (j, i, self._old_text(old_i, old_j))):
                if a in self.down.new and b in self.across.new:
                    self.patch.set(self.down.new[a], self.across.new[b], self.spelling.as_it_was(text))

    # Rows and columns

    def _wanted(self, edge: Edge, spared: int, needed: Iterable[int]) -> set[int]:
        """The positions that need a row or column. A triangle with no diagonal omits position `spared`."""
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
        for edge, others in ((self.down, self.margins.rows), (self.across, self.margins.columns)):
            if edit.names.are_reordered and any(edge.in_file[0] < k < edge.in_file[-1] for k in others):
                raise CannotPatchError("subtotals or headings stand among the lines that changed places")
        patch.table_rows = {*self.down.in_file, *self.margins.rows}
        patch.arrange_rows(sorted(self.down.old.values()), rows)
        patch.columns.arrange(sorted(self.across.old.values()), columns)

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
        if not self.edit.names.are_unchanged or self.patch.rows.slots or self.patch.columns.slots:
            self.margins.update_labels()
        self.margins.update_totals()


def make(patch: Patch, edit: ChartEdit) -> None:
    _Matrix(patch, edit).make()
