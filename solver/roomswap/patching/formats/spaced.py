"""Patching rows whose cells are separated by spaces. Columns that were aligned stay aligned."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from roomswap.formats import spreadsheets
from roomswap.formats.sheets.delimited import COMMENT_MARKS
from roomswap.patching.patch import CannotPatchError, Name, NewRow, Written

# Between columns, one space could be taken for a space within a name.
_CLEAR_GAP = 2


class _Field(NamedTuple):
    """A cell, padded to its column's width, and the spaces before it."""

    gap: str
    text: str
    is_right_aligned: bool = False

    def padded(self, text: str, width: int) -> "_Field":
        return self._replace(text=text.rjust(width) if self.is_right_aligned else text.ljust(width))


def _spans(line: str, cells: list[str]) -> dict[int, range]:
    """The span of each filled cell in the line, quotes included, by column."""
    spans, start, plain = {}, 0, line.replace("\u00a0", " ")
    for column, cell in enumerate(cells):
        if cell and (found := plain.find(cell.replace("\u00a0", " "), start)) >= 0:
            quotes = line[found - 1 : found] == '"'
            spans[column] = range(found - quotes, start := found + len(cell) + quotes)
    return spans


class Columns:
    """A table's column layout, measured on some rows. `lines` and `cells` hold those rows, by number."""

    def __init__(self, lines: Mapping[int, str], cells: Mapping[int, list[str]], header: int | None) -> None:
        self._lines = lines
        self._spans = {number: _spans(line, cells[number]) for number, line in lines.items()}
        by_column = defaultdict[int, dict[int, range]](dict)
        for number, spans in self._spans.items():
            for column, span in spans.items():
                by_column[column][number] = span
        self._extents, self._right_aligned = dict[int, range](), set[int]()
        for column, own in sorted(by_column.items()):
            self._extents[column] = range(
                min(s.start for s in own.values()), max(s.stop for s in own.values())
            )
            body = [span for number, span in own.items() if number != header]
            for some in (body, list(own.values())):
                if (starts := len({span.start for span in some})) != (
                    stops := len({span.stop for span in some})
                ):
                    break
            if stops < starts or (stops == starts and column):
                self._right_aligned.add(column)
        are_apart = all(first.stop < second.start for first, second in pairwise(self._extents.values()))
        has_all = list(self._extents) == list(range(len(self._extents)))
        self.are_aligned = are_apart and has_all and any("  " in line for line in lines.values())

    def _old_fields(self, number: int) -> list[_Field]:
        line, fields, end = self._lines[number], [], 0
        for column, span in (self._extents if self.are_aligned else self._spans[number]).items():
            padded = line.ljust(span.stop)
            is_right_aligned = self.are_aligned and column in self._right_aligned
            fields.append(_Field(padded[end : span.start], padded[span.start : span.stop], is_right_aligned))
            end = span.stop
        return fields or [_Field("", "")]

    def fields(self, row: NewRow) -> list[_Field]:
        """The fields of a patched row. The gaps keep their positions, even where the cells move."""
        old, fields = self._old_fields(row.like), []
        usual_gap = old[-1].gap if len(old) > 1 else " " * (_CLEAR_GAP if self.are_aligned else 1)
        for k, cell in enumerate(range(len(old)) if row.cells is None else row.cells):
            like = old[min(cell.like if isinstance(cell, Written) else cell, len(old) - 1)]
            if isinstance(cell, Written):
                like = like.padded(self._spelt(cell, like), len(like.text) if self.are_aligned else 0)
            elif cell >= len(old):
                like = like._replace(text="")
            fields.append(like._replace(gap=old[k].gap if k < len(old) else usual_gap))
        return fields

    def _spelt(self, cell: Written, like: _Field) -> str:
        if not isinstance(cell.text, Name):
            # Without aligned columns, cells are counted from the left, so an empty one needs a mark.
            return cell.text or ("" if self.are_aligned else "-")
        if '"' in (text := spreadsheets.guarded(cell.text)):
            raise CannotPatchError("in a table that is lined up with spaces, a name cannot hold a quote")
        is_clear = self.are_aligned and len(like.gap) != 1 and not text[-1:].isdigit()
        needs_quotes = (" " in text and not is_clear) or text.startswith(COMMENT_MARKS)
        return f'"{text}"' if needs_quotes or like.text.lstrip().startswith('"') else text

    def squeezed(self, row: NewRow) -> str:
        """The row as a line. A cell too wide for its column takes spare spaces, or pushes the rest right."""
        old, line, excess = self._old_fields(row.like), "", 0
        for k, field in enumerate(self.fields(row)):
            is_in_place = self.are_aligned and k < len(old) and isinstance((row.cells or old)[k], Written)
            grown = max(0, len(field.text) - len(old[k].text)) if is_in_place else 0
            excess += grown if field.is_right_aligned else 0
            spaces = (
                len(line)
                - len(line.rstrip(" "))
                + len(field.gap)
                + len(field.text)
                - len(field.text.lstrip())
            )
            taken = min(excess, max(0, spaces - _CLEAR_GAP), spaces) if line else 0
            line = (line + field.gap + field.text).replace(
                line.rstrip(" ") + " " * taken, line.rstrip(" "), 1
            )
            excess += (0 if field.is_right_aligned else grown) - taken
        return self._ended(line, row)

    def widened(self, rows: list[NewRow]) -> list[str]:
        """All rows, with each column as wide as its widest cell."""
        table, widths = [self.fields(row) for row in rows], defaultdict[int, int](int)
        for fields in table:
            for k, field in enumerate(fields):
                widths[k] = max(widths[k], len(field.text))
        lines = (
            "".join(field.gap + field.padded(field.text, widths[k]).text for k, field in enumerate(fields))
            for fields in table
        )
        return list(map(self._ended, lines, rows))

    def _ended(self, line: str, row: NewRow) -> str:
        """The line, followed by whatever followed the old row's last cell, such as a comment."""
        end = max((span.stop for span in self._spans[row.like].values()), default=0)
        return line.rstrip(" ") + ("" if row.is_new else self._lines[row.like][end:])
