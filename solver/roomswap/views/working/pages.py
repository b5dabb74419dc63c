"""What a document consists of. The writers in formats/pages know only these."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

# This many rows fit on a printed page, under a heading.
_ROWS_A_PAGE = 34
_LONGEST_NAME = 40
# A cell that is left for the student to fill in.
BLANK = "____"


class Heading(NamedTuple):
    """Level 1 is a title, and begins a printed page."""

    text: str
    level: Literal[1, 2] = 2


class Text(NamedTuple):
    text: str
    kind: Literal["plain", "strong", "quiet"] = "plain"


@dataclass(frozen=True)
class Table:
    """The first `name_columns` hold names, and the others numbers. With no headings, it is a floor plan."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    name_columns: int = 1
    # The cells that stand out, by row and column.
    strong: Collection[tuple[int, int]] = ()

    def in_pieces(self) -> list["Table"]:
        """The table split into pieces that each fit a printed page, so that no page break cuts one."""
        count = -(-len(self.rows) // _ROWS_A_PAGE)
        if count <= 1:
            return [self]
        length = -(-len(self.rows) // count)
        return [
            replace(
                self,
                title=f"{self.title}, {k + 1} of {count}",
                rows=self.rows[k * length : (k + 1) * length],
                strong={(i - k * length, j) for i, j in self.strong},
            )
            for k in range(count)
        ]


# The tables of a list stand side by side, where there is width.
Block = Heading | Text | list[Table]


def shortened(text: str, names: int = 1) -> str:
    """The text cut to the length of `names` names. Its end is kept, since that often tells names apart."""
    most = names * _LONGEST_NAME
    return text if len(text) <= most else f"{text[: most - 11]}…{text[-10:]}"


def row_heading(tag: str, name: str) -> str:
    """A row's name, after the tag that heads its column if that is different."""
    return tag if tag == name else f"{tag} {shortened(name)}"
