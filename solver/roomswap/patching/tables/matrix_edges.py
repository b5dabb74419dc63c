"""Which row and which column of a file each name of a matrix has, before a patch and after it."""

from roomswap.basics.cells import Place
from roomswap.patching.contents import ChartEdit
from roomswap.patching.patch import Patch
from roomswap.tables.reading import NUMBERS


class Edge:
    """The rows or the columns of numbers. `old` and `new` give the line of each position in the chart."""

    def __init__(self, patch: Patch, edit: ChartEdit, *, is_across: bool) -> None:
        places, self.is_across = patch.places, is_across
        self.lines = patch.columns if is_across else patch.rows
        self.in_file = places.columns_of(NUMBERS) if is_across else places.rows
        names = places.column_names if is_across else places.row_names
        position_of = edit.names.old_position_of if places.has_names else lambda name: int(name) - 1
        found = ((position_of(names[line]), line) for line in self.in_file)
        self.old = {position: line for position, line in found if position is not None}
        self.new: dict[int, int] = {}

    def cell(self, line: int, crossing: int) -> Place:
        """The (row, column) where a `line` of this edge meets a `crossing` line of the other edge."""
        return (crossing, line) if self.is_across else (line, crossing)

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
