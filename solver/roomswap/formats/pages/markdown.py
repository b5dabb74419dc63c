"""A document as Markdown, with GitHub's tables."""

import re
from collections.abc import Iterable, Sequence

from roomswap.basics.names import printable
from roomswap.views.working.pages import Block, Heading, Table, Text

# Brackets make a link only before a parenthesis or a colon, so T[1,2] can stay as it is.
_MARKUP = re.compile(r"[\\`*_<>|#&~$@]|(?<=\])[(:]|:(?=//)|(?<=www)\.")
_START_OF_A_LIST = re.compile(r"^(\d*)([-+.)=])")


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text).strip())


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _table(table: Table) -> str:
    def cell(i: int, j: int) -> str:
        text = _escaped(table.rows[i][j])
        return f"**{text}**" if text and (i, j) in table.strong else text

    columns = range(len(table.headings or table.rows[0]))
    lines = [
        _row(list(map(_escaped, table.headings)) or ["" for _ in columns]),
        _row([":--" if j < table.name_columns else "--:" for j in columns]),
        *(_row([cell(i, j) for j in columns]) for i in range(len(table.rows))),
    ]
    return "\n".join([f"### {_escaped(table.title)}", "", *lines])


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * level} {_escaped(text)}"
        case Text(text, "strong"):
            return f"**{_escaped(text)}**"
        case Text(text):
            return _START_OF_A_LIST.sub(r"\1\\\2", _escaped(text))
        case _:
            return "\n\n".join(map(_table, block))


def written(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, blocks)) + "\n"
