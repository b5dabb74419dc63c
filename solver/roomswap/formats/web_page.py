"""The report as one page that stands alone and prints."""

from collections.abc import Iterator, Sequence

from roomswap.basics.arithmetic import readable
from roomswap.formats import drawing
from roomswap.formats.pages import html
from roomswap.views import summary
from roomswap.views.summary import Answer, Table

# Side by side, wider pictures would be too small to read.
_WIDEST_SIDE_BY_SIDE, _WIDEST_ON_UPRIGHT_PAPER = 1200, 480
_SIDEWAYS = "@page { size: landscape; } @media print { figure svg { max-height: 125mm; } }"
_STYLE = """
body { font: 15px/1.45 Arial, Helvetica, sans-serif; color: #1c2230; background: #fff; }
body { max-width: 1360px; margin: 28px auto; padding: 0 24px; overflow-wrap: anywhere; }
h1 { font-size: 27px; line-height: 1.2; margin: 0 0 6px; }
h2 { font-size: 18px; margin: 26px 0 6px; break-after: avoid; }
p { margin: 6px 0; }
h2 + p { break-after: avoid; }
.quiet { color: #596070; }
.caution { background: #fff6df; border-left: 4px solid #b87900; padding: 6px 10px; }
dl { display: flex; flex-wrap: wrap; gap: 4px 36px; margin: 14px 0 4px; }
dt { color: #596070; font-size: 13px; }
dd { font-size: 20px; font-weight: bold; margin: 0; }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 12px 24px; margin-top: 18px; }
.wide { display: block; }
figure { margin: 0; min-width: 0; break-inside: avoid; }
figcaption { font-size: 17px; font-weight: bold; }
figure svg { display: block; width: 100%; height: auto; }
table { border-collapse: collapse; }
th, td { text-align: left; vertical-align: top; padding: 4px 28px 4px 0; overflow-wrap: break-word; }
th { border-bottom: 2px solid #4a5160; }
td { border-top: 1px solid #c9ccd3; }
td.text { overflow-wrap: anywhere; min-width: 7em; }
tr { break-inside: avoid; }
.same-stage td { border-top: none; padding-top: 0; }
.same-stage td:first-child { color: #8a909c; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
ul { margin: 6px 0; padding-left: 20px; columns: 2 420px; }
li { break-inside: avoid; }
@media screen and (max-width: 760px) { .sides { display: block; } }
@page { margin: 14mm; }
@media print {
  body { font-size: 10pt; margin: 0; padding: 0; max-width: none; print-color-adjust: exact; }
  h1 { font-size: 18pt; }
  figure svg { max-height: 185mm; }
}
"""


def _text(value: str | float) -> str:
    return html.as_text(value if isinstance(value, str) else readable(value))


def _paragraph(words: str, kind: str) -> str:
    return f'<p class="{kind}">{_text(words)}</p>' if words else ""


def _pictures(answer: Answer, picture: drawing.Drawing) -> Iterator[str]:
    width, height = round(picture.width), round(picture.height)
    size = f'viewBox="0 0 {width} {height}" style="max-width: {1.25 * width:.0f}px"'
    yield f'<div class="sides{" wide" if picture.width > _WIDEST_SIDE_BY_SIDE else ""}">'
    for title, layout in summary.sides(answer):
        yield f"<figure><figcaption>{_text(title)}</figcaption>"
        yield f'<svg {size} preserveAspectRatio="xMinYMin" role="img" aria-label="{_text(title)}">'
        yield from picture.of(layout)
        yield "</svg></figure>"
    yield f"</div>{_paragraph(picture.legend(), 'quiet')}"


def _table(table: Table) -> Iterator[str]:
    kinds = ["text" if isinstance(value, str) else "number" for value in table.rows[-1]]

    def cells(tag: str, values: Sequence[str | float]) -> str:
        return "".join(
            f'<{tag} class="{kind}">{_text(value)}</{tag}>' for kind, value in zip(kinds, values, strict=True)
        )

    yield f"<table><thead><tr>{cells('th', table.headings)}</tr></thead><tbody>"
    for k, row in enumerate(table.rows):
        goes_on = k > 0 and kinds[0] == "number" and row[0] == table.rows[k - 1][0]
        start = '<tr class="same-stage">' if goes_on else "<tr>"
        yield f"{start}{cells('td', row)}</tr>"
    yield "</tbody></table>"


def _section(table: Table) -> Iterator[str]:
    yield f"<h2>{_text(table.title)}</h2>{_paragraph(table.note, 'quiet')}"
    if table.rows and table.headings:
        yield from _table(table)
    elif table.rows:
        yield "<ul>" + "".join(f"<li>{_text(line)}</li>" for (line,) in table.rows) + "</ul>"


def page(answer: Answer) -> str:
    headline, picture = summary.headline(answer), drawing.drawing_of(answer)
    paper = (
        _SIDEWAYS if picture.width > _WIDEST_ON_UPRIGHT_PAPER and picture.height < 1.2 * picture.width else ""
    )
    facts = (
        f"<div><dt>{_text(name.strip())}</dt><dd>{_text(value)}</dd></div>"
        for name, value in summary.facts(answer)
    )
    lines = [
        f"<h1>{_text(headline)}</h1>",
        _paragraph(summary.subject(answer), "quiet"),
        *(_paragraph(words, "caution") for words in summary.cautions(answer)),
        f"<dl>{''.join(facts)}</dl>",
        _paragraph(summary.meaning(answer), "quiet"),
        *_pictures(answer, picture),
        *(line for table in summary.tables(answer) for line in _section(table)),
    ]
    return html.whole_page(headline, _STYLE + paper + drawing.STYLE, lines)
