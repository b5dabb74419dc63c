"""A document as plain text."""

import textwrap
from collections.abc import Iterable

from roomswap.basics.names import printable
from roomswap.views.text_tables import aligned
from roomswap.views.working.pages import Block, Heading, Table, Text

_WIDTH = 100


def _table(table: Table) -> str:
    rows = [table.headings, *table.rows] if table.headings else table.rows
    return "\n".join([printable(table.title), *aligned(rows, table.name_columns)])


def of_block(block: Block) -> str:
    match block:
        case Heading(text, level):
            lines = f"{printable(text)}\n{('=' if level == 1 else '-') * min(len(text), _WIDTH)}"
        case Text(text):
            lines = textwrap.fill(printable(text), _WIDTH, break_long_words=False, break_on_hyphens=False)
        case _:
            lines = "\n\n".join(map(_table, block))
    return f"{lines}\n\n"


def written(blocks: Iterable[Block]) -> str:
    return "".join(map(of_block, blocks))
