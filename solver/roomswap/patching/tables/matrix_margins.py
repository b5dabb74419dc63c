"""Updating the names, codes and totals around the numbers of a matrix."""

from roomswap.basics.cells import Place
from roomswap.patching.contents import ChartEdit
from roomswap.patching.patch import Name, Patch
from roomswap.patching.tables import labels
from roomswap.patching.tables.matrix_edges import Edge
from roomswap.patching.tables.spelling import Spelling
from roomswap.patching.tables.totals import Totals, runs_beside
from roomswap.tables.cell_kinds import is_number
from roomswap.tables.evidence import SUMMARIES


class Margins:
    """A matrix's margins. `rows` and `columns` are the table's lines outside its block of numbers."""

    def __init__(self, patch: Patch, edit: ChartEdit, down: Edge, across: Edge, spelling: Spelling) -> None:
        self.patch, self.edit, self.places = patch, edit, patch.places
        self.down, self.across, self.spelling = down, across, spelling
        self.rows = self._rows_beside()
        self.columns = sorted(self.places.column_roles.keys() - set(across.in_file))

    def _rows_beside(self) -> list[int]:
        """The header, and adjoining rows with a cell in most columns, such as totals or codes."""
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

    def _label(self, edge: Edge, crossing: int) -> None:
        """Bring the names or the codes in one row or column up to date."""
        names, patch = self.edit.names, self.patch
        texts = {k: self.places.name(*edge.cell(line, crossing)) for k, line in edge.old.items()}
        are_names = 2 * sum(labels.mentions(text, names.before[k]) for k, text in texts.items()) > len(texts)
        if are_names and self.places.has_names:
            for k, line in edge.new.items():
                if line < 0:
                    patch.set(*edge.cell(line, crossing), Name(names.after[k]))
                elif (old := names.former_name(k)) is not None:
                    labels.rename(patch, [edge.cell(line, crossing)], old, names.after[k])
        elif edge.lines.slots:
            order = edge.lines.in_order(sorted(edge.old.values()))
            codes = labels.codes_after(list(texts.values()), len(order), self.spelling, afresh=True)
            for line, code in zip(order, codes or (), strict=False):
                patch.set(*edge.cell(line, crossing), code)

    def _update_stated_size(self) -> None:
        """Updates the size that a matrix without names may state above its first row."""
        before, after = str(len(self.edit.names.before)), len(self.edit.names.after)
        for number in [number for number in self.places.row_roles if number < self.down.in_file[0]]:
            cells = self.places.cells_in_file(number)
            if list(filter(None, cells)) == [before]:
                self.patch.set(number, cells.index(before), self.spelling.of_value(after))

    def update_labels(self) -> None:
        names, places = self.edit.names, self.places
        sides = (self.across, self.rows, places.row_roles), (self.down, self.columns, places.column_roles)
        for edge, crossings, roles in sides:
            for crossing in [k for k in crossings if roles[k].reason not in SUMMARIES]:
                self._label(edge, crossing)
        # A mileage chart has its names on the diagonal.
        for k in self.down.new.keys() & self.across.new.keys():
            cell, old = (self.down.new[k], self.across.new[k]), names.former_name(k)
            if old is not None and min(cell) >= 0 and not is_number(old):
                labels.rename(self.patch, [cell], old, names.after[k])
        if not places.has_names:
            self._update_stated_size()

    def _marks_on_the_diagonal(self) -> set[Place]:
        """The diagonal cells that are read as 0, whatever the file has there, such as 9999."""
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

    def _add_up(self, edge: Edge, candidates: list[int], crossings: list[int]) -> list[int]:
        """Updates the `candidates` that are totals of an edge's lines, and returns those candidates."""
        cross, found = self.down if edge.is_across else self.across, []
        before, data = sorted([*edge.in_file, *candidates]), [*edge.in_file, *edge.new.values()]
        for line in candidates:
            groups = runs_beside(line, data, before, edge.lines.in_order(before))
            for uncounted in (self._marks_on_the_diagonal(), set()):
                totals = Totals(self.patch, self.spelling, are_columns=edge.is_across, uncounted=uncounted)
                if way := totals.find(line, groups, cross.in_file):
                    totals.update(line, *way, crossings)
                    found.append(line)
                    break
        return found

    def update_totals(self) -> None:
        """Updates the row totals first, so that the column totals can include them."""
        patch, is_rearranged = self.patch, self.patch.rows.slots or self.patch.columns.slots
        rows = [row for row in self.down.new.values() if is_rearranged or row in patch.cells]
        total_columns = self._add_up(self.across, self.places.unused_columns, rows)
        written = {column for cells in patch.cells.values() for column in cells}
        columns = [k for k in [*self.across.new.values(), *total_columns] if is_rearranged or k in written]
        self._add_up(self.down, [row for row in self.rows if row != self.places.header], columns)
