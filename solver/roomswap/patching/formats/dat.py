"""Patching a problem in QAPLIB's format: n, and two tables whose rows may wrap anywhere."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import accumulate, islice, pairwise

from roomswap.basics.arithmetic import spell
from roomswap.basics.input_kinds import DISTANCE, FLOW, InputKind
from roomswap.formats import qaplib
from roomswap.patching.contents import ChartEdit
from roomswap.patching.formats.text_file import TextFile
from roomswap.patching.patch import CannotPatchError

_WORD = re.compile(r"\S+")
# The start and the end of a stretch of text, and its replacement.
Splice = tuple[int, int, str]


class _Numbers:
    def __init__(self, text: str) -> None:
        self.text, self._bare = text, qaplib.only_numbers(text.replace("\r", "\n"))
        lines = self._bare.split("\n")
        counts = [len(line.split()) for line in lines]
        self._starts = [0, *accumulate(len(line) + 1 for line in lines)]
        self._counted = [0, *accumulate(counts)]
        self.size = int(self.text[slice(*self.spans(0, 1)[0])])
        # Some files give the best known cost after n.
        self._first = 2 if next(filter(None, counts)) == 2 and self._counted[-1] > 2 * self.size**2 + 1 else 1
        self._is_aligned = "  " in self._bare[self.spans(self._first, 1)[0][1] :][:2000].rstrip()

    def spans(self, first: int, count: int) -> list[tuple[int, int]]:
        line = bisect_right(self._counted, first) - 1
        skipped = first - self._counted[line]
        return [
            word.span()
            for word in islice(_WORD.finditer(self._bare, self._starts[line]), skipped, skipped + count)
        ]

    def _field(self, gap: str, old: str, new: str) -> str:
        """The `new` number with the gap before it. In a right-aligned file, the gap keeps the alignment."""
        if not self._is_aligned:
            return gap + new
        spaces = len(gap) - len(gap.rstrip(" "))
        least = " " if spaces and not gap.rstrip(" ").endswith(("\n", "\r")) else ""
        return gap.rstrip(" ") + (least + new).rjust(spaces + len(old))

    def cells(self, table: int, edit: ChartEdit) -> Iterator[Splice]:
        for i, j in edit.changed:
            (_, start), (middle, end) = self.spans(
                self._first + (table * self.size + i) * self.size + j - 1, 2
            )
            yield (
                start,
                end,
                self._field(self.text[start:middle], self.text[middle:end], spell(edit.cell(i, j).value)),
            )

    def whole(self, table: int, edit: ChartEdit) -> Splice:
        """Rewrites a table whose rows and columns have changed. The separators stay where they are."""
        n, was_at, changed = self.size, edit.names.old_positions, set(edit.changed)
        spans = self.spans(self._first + table * n * n - 1, n * n + 1)
        gaps = [self.text[before[1] : own[0]] for before, own in pairwise(spans)]
        words = [self.text[start:end] for start, end in spans[1:]]
        if any(gap.strip(" ,\t\r\n") for gap in gaps[1:]):
            raise CannotPatchError("comments stand among the rows that would have to move")
        fields = []
        for i, old_i in enumerate(was_at):
            for j, old_j in enumerate(was_at):
                slot = min(i, n - 1) * n + min(j, n - 1)
                gap = gaps[slot] if n > 1 or not (i or j) else " " if j else "\n"
                if old_i is None or old_j is None or (i, j) in changed:
                    fields.append(self._field(gap, words[slot], spell(edit.cell(i, j).value)))
                else:
                    fields.append(self._field(gap, words[slot], words[old_i * n + old_j]))
        return spans[0][1], spans[-1][1], "".join(fields)


def patched(data: bytes, encoding: str | None, edits: Mapping[InputKind, ChartEdit]) -> bytes:
    file = TextFile(data, encoding)
    numbers, splices = _Numbers(file.text), list[Splice]()
    sizes = [len(edits[kind].names.after) if kind in edits else numbers.size for kind in (FLOW, DISTANCE)]
    if sizes[0] != sizes[1]:
        raise CannotPatchError(f"it must have as many departments as rooms, not {sizes[0]} and {sizes[1]}")
    if sizes[0] != numbers.size:
        splices.append((*numbers.spans(0, 1)[0], str(sizes[0])))
    for table, kind in enumerate((FLOW, DISTANCE)):
        if (edit := edits.get(kind)) and list(edit.names.old_positions) == list(range(numbers.size)):
            splices += numbers.cells(table, edit)
        elif edit:
            splices.append(numbers.whole(table, edit))
    pieces, done = [], 0
    for start, end, text in splices:
        pieces += [file.text[done:start], text]
        done = end
    return file.with_text("".join([*pieces, file.text[done:]]))
