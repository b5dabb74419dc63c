"""A document as one page that stands alone, and prints with no table cut in two."""

from collections.abc import Iterable, Iterator
from html import escape

from roomswap.basics.names import printable
from roomswap.views.text_tables import aligned
from roomswap.views.working.pages import BLANK, Block, Heading, Table, Text

_LOADS_NOTHING = "default-src 'none'; style-src 'unsafe-inline'"
# A table wider than this many characters gets a smaller font, so that it fits portrait paper.
_LETTERS_ACROSS = 100
_STYLE = """
body { font: 15px/1.4 Arial, Helvetica, sans-serif; color: #1c2230; background: #fff; }
body { max-width: 1000px; margin: 28px auto; padding: 0 24px; overflow-wrap: anywhere; }
h1 { font-size: 1.7em; margin: 0 0 0.3em; break-after: avoid; }
h1 ~ h1 { margin-top: 2em; break-before: page; }
h2 { font-size: 1.2em; margin: 1.4em 0 0.4em; border-bottom: 1px solid #4a5160; break-after: avoid; }
p { margin: 0.4em 0; break-inside: avoid; }
div { orphans: 1; widows: 1; }
.strong { font-weight: bold; }
.quiet { color: #4a5160; }
table { display: inline-table; vertical-align: top; margin: 0.5em 2em 0.5em 0; break-inside: avoid; }
table { border-collapse: collapse; font-size: 0.93em; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: bold; padding-bottom: 0.2em; white-space: nowrap; }
th, td { padding: 0.1em 0.45em; text-align: right; white-space: nowrap; }
thead th { border-bottom: 1px solid #4a5160; }
.name { text-align: left; }
td.strong { background: #ffe2a3; }
.plan td:not(:empty) { border: 1px solid #4a5160; padding: 0.7em; text-align: center; }
.blank { width: 2.6em; height: 1.7em; border: 1px solid #8a909c; }
@page { margin: 14mm; }
@media print {
  body { font-size: 9.5pt; margin: 0; padding: 0; max-width: none; print-color-adjust: exact; }
  h1 ~ h1 { margin-top: 0; }
}
"""


def as_text(text: str) -> str:
    return escape(printable(text))


def whole_page(title: str, style: str, body: Iterable[str]) -> str:
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_LOADS_NOTHING}">',
        f"<title>{as_text(title)}</title>\n<style>{style}</style>\n</head>\n<body>",
        *body,
        "</body>\n</html>\n",
    ]
    return "\n".join(filter(None, lines))


def _table(table: Table) -> Iterator[str]:
    def cell(tag: str, i: int, j: int, text: str) -> str:
        kinds = {"name": j < table.name_columns, "strong": (i, j) in table.strong, "blank": text == BLANK}
        classes = " ".join(kind for kind, holds in kinds.items() if holds)
        start = f'<{tag} class="{classes}">' if classes else f"<{tag}>"
        return f"{start}{'' if text == BLANK else as_text(text.strip())}</{tag}>"

    rows = [table.headings, *table.rows] if table.headings else table.rows
    letters = max(map(len, aligned(rows)))
    size = (
        f' style="font-size: {0.93 * _LETTERS_ACROSS / letters:.2f}em"' if letters > _LETTERS_ACROSS else ""
    )
    kind = "" if table.headings else ' class="plan"'
    yield f"<table{kind}{size}><caption>{as_text(table.title)}</caption>"
    if table.headings:
        headings = "".join(cell("th", -1, j, text) for j, text in enumerate(table.headings))
        yield f"<thead><tr>{headings}</tr></thead>"
    for i, row in enumerate(table.rows):
        yield f"<tr>{''.join(cell('td', i, j, text) for j, text in enumerate(row))}</tr>"
    yield "</table>"


def _block(block: Block) -> Iterator[str]:
    match block:
        case Heading(text, level):
            yield f"<h{level}>{as_text(text)}</h{level}>"
        case Text(text, kind):
            yield f'<p class="{kind}">{as_text(text)}</p>'
        case _:
            yield "<div>"
            yield from (line for table in block for piece in table.in_pieces() for line in _table(piece))
            yield "</div>"


def written(blocks: Iterable[Block]) -> str:
    blocks = list(blocks)
    title = next(block.text for block in blocks if isinstance(block, Heading))
    return whole_page(title, _STYLE, (line for block in blocks for line in _block(block)))
