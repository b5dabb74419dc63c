"""The report as one page that stands alone and prints."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from roomswap.basics.arithmetic import readable
from roomswap.formats import curve, drawing, elements
from roomswap.formats.pages import html
from roomswap.problem import model_of
from roomswap.sites.site import site_of
from roomswap.views import colours, report_tables, summary
from roomswap.views.report_tables import Table
from roomswap.views.summary import Answer

# Side by side, wider pictures would be too small to read.
_WIDEST_SIDE_BY_SIDE, _WIDEST_ON_UPRIGHT_PAPER = 1200, 480
_SIDEWAYS = "@page { size: landscape; } @media print { figure svg { max-height: 125mm; } }"
# In millimetres: the first page's space for pictures, table rows and cautions, the height of one row and of
# one caution, and the limits of a picture's height.
_FREE_HEIGHT, _ROW_HEIGHT, _CAUTION_HEIGHT, _LOWEST_PICTURE, _HIGHEST_PICTURE = 148, 5.6, 8, 50, 120
# A site's sizes must stay readable, even if its table then goes on overleaf.
_HEIGHT_OF_A_SITE = 125
# A picture of blocks whose ratio of height to width is below this takes the page's whole width.
_FLAT = 0.3
_STYLE = """
body { font: 15px/1.45 Arial, Helvetica, sans-serif; color: #1c2230; background: #fff; }
body { max-width: 1360px; margin: 28px auto; padding: 0 24px; overflow-wrap: anywhere; }
h1 { font-size: 27px; line-height: 1.2; margin: 0 0 6px; }
h1 span { font-size: 62%; font-weight: normal; color: #596070; }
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
.appendix { columns: 2 320px; break-before: page; }
.appendix h2, .appendix figure { column-span: all; margin-bottom: 8px; }
.swatch { display: inline-block; width: 0.8em; height: 0.8em; margin-right: 0.45em; }
figure { margin: 0; min-width: 0; break-inside: avoid; }
figcaption { font-size: 17px; font-weight: bold; }
figure svg { display: block; width: 100%; height: auto; }
table { border-collapse: collapse; }
th, td { text-align: left; vertical-align: top; padding: 4px 28px 4px 0; overflow-wrap: break-word; }
th { border-bottom: 2px solid #4a5160; }
td { border-top: 1px solid #c9ccd3; }
td.text { overflow-wrap: anywhere; min-width: 5.5em; }
td:has(.swatch) { min-width: 9em; }
tr { break-inside: avoid; }
.same-stage td { border-top: none; padding-top: 0; }
.same-stage td:first-child { color: #8a909c; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
ul { margin: 6px 0; padding-left: 20px; columns: 2 300px; }
li { break-inside: avoid; }
@media screen and (max-width: 760px) { .sides { display: block; } }
@page { margin: 14mm; }
@media print {
  body { font-size: 10pt; margin: 0; padding: 0; max-width: none; print-color-adjust: exact; }
  h1 { font-size: 16pt; }
  p { margin: 3px 0; }
  dd { font-size: 13pt; }
  figcaption { font-size: 11pt; }
  h2 { font-size: 12pt; margin-top: 12px; }
  dl, .sides { margin-top: 8px; }
  table, p { font-size: 9pt; line-height: 1.3; }
  .caution { padding: 3px 8px; }
  th, td { padding: 2px 12px 2px 0; }
  figure svg { max-height: 185mm; }
}
"""


def _text(value: str | float) -> str:
    return html.as_text(value if isinstance(value, str) else readable(value))


def _paragraph(words: str, kind: str) -> str:
    return f'<p class="{kind}">{_text(words)}</p>' if words else ""


def _figure(
    title: str, width: float, height: float, parts: Iterable[str], *, is_captioned: bool = True
) -> str:
    size = f'viewBox="0 0 {width:.0f} {height:.0f}" style="max-width: {1.25 * width:.0f}px"'
    caption = f"<figcaption>{_text(title)}</figcaption>" if is_captioned else ""
    start = f'<svg {size} preserveAspectRatio="xMinYMin" role="img" aria-label="{_text(title)}">'
    return "\n".join([f"<figure>{caption}{start}", *parts, "</svg></figure>"])


def _blocks(answer: Answer, picture: drawing.Drawing) -> drawing.BoxDrawing | None:
    """The picture if departments take several rooms, and otherwise None.

    The rooms' names then get a picture of their own, since they would be lost among the departments'.
    """
    return picture if isinstance(picture, drawing.BoxDrawing) and model_of(answer.problem).split else None


def _pictures(answer: Answer, picture: drawing.Drawing) -> Iterator[str]:
    width, height = picture.width, picture.height
    sides, blocks = summary.sides(answer), _blocks(answer, picture)
    # People build from a site's drawing, so it takes the whole width, and today's layout comes later.
    sides = sides[-1:] if answer.rectangles else sides
    is_wide = width > _WIDEST_SIDE_BY_SIDE or (blocks and height < _FLAT * width) or len(sides) == 1
    yield f'<div class="sides{" wide" if is_wide else ""}">'
    for title, layout in sides:
        yield _figure(
            title, width, height, blocks.of(layout, with_rooms=False) if blocks else picture.of(layout)
        )
    yield f"</div>{_paragraph(picture.legend(), 'quiet')}"


def _table(table: Table, tints: Mapping[str, str]) -> Iterator[str]:
    """A table as HTML. A row's first text cell gets a colour swatch if `tints` has that name."""
    columns = zip(*table.rows, strict=True)
    kinds = ["text" if all(isinstance(value, str) for value in column) else "number" for column in columns]

    def cells(tag: str, values: Sequence[str | float]) -> str:
        texts, name = list(map(_text, values)), kinds.index("text") if tints and tag == "td" else None
        if name is not None and (tint := tints.get(str(values[name]))):
            texts[name] = f'<span class="swatch" style="background: {tint}"></span>{texts[name]}'
        return "".join(
            f'<{tag} class="{kind}">{text}</{tag}>' for kind, text in zip(kinds, texts, strict=True)
        )

    yield f"<table><thead><tr>{cells('th', table.headings)}</tr></thead><tbody>"
    for k, row in enumerate(table.rows):
        goes_on = k > 0 and kinds[0] == "number" and row[0] == table.rows[k - 1][0]
        start = '<tr class="same-stage">' if goes_on else "<tr>"
        yield f"{start}{cells('td', row)}</tr>"
    yield "</tbody></table>"


def _section(table: Table, tints: Mapping[str, str] = {}, figure: str = "") -> Iterator[str]:
    yield f"<h2>{_text(table.title)}</h2>{_paragraph(table.note, 'quiet')}{figure}"
    if table.rows and table.headings:
        yield from _table(table, tints)
    elif table.rows:
        yield "<ul>" + "".join(f"<li>{_text(line)}</li>" for (line,) in table.rows) + "</ul>"
    yield from (_paragraph(words, "finding") for words in table.findings)


def _further_sections(answer: Answer, picture: drawing.Drawing, tints: Mapping[str, str]) -> Iterator[str]:
    if answer.budget:
        figure = _figure(
            "The savings", curve.WIDTH, curve.HEIGHT, curve.of_savings(answer), is_captioned=False
        )
        yield from _section(report_tables.savings(answer), figure=figure)
    if answer.rectangles and answer.problem.has_today:
        title, layout = summary.sides(answer)[0]
        yield _figure(title, picture.width, picture.height, picture.of(layout))
    for table in report_tables.background(answer):
        yield from _section(table)
    if blocks := _blocks(answer, picture):
        parts = blocks.of(answer.result.assignment, with_names=False)
        figure = _figure("The new layout", picture.width, picture.height, parts, is_captioned=False)
        yield from (
            '<div class="appendix">',
            *_section(report_tables.by_room(answer), tints, figure),
            "</div>",
        )


def _one_page_style(answer: Answer, cautions: int) -> str:
    """Print styles that limit the pictures' height.

    Blocks have large names, so they can be drawn small enough to leave the first page room for the moves.
    """
    if answer.rectangles:
        return f"@media print {{ figure svg {{ max-height: {_HEIGHT_OF_A_SITE}mm; }} }}"
    taken = _ROW_HEIGHT * len(answer.problem.departments) + _CAUTION_HEIGHT * cautions
    height = min(max(_FREE_HEIGHT - taken, _LOWEST_PICTURE), _HIGHEST_PICTURE)
    return (
        f"@media print {{ .sides svg {{ max-height: {height:.0f}mm; }} "
        f".wide figure:not(:only-child) svg {{ max-height: {height / 2 - 5:.0f}mm; }} "
        ".more { break-before: page; } .more figure svg { max-height: 95mm; } }"
    )


def _paper(answer: Answer, picture: drawing.Drawing, cautions: int) -> str:
    if model_of(answer.problem).has_blocks:
        return _one_page_style(answer, cautions)
    is_wide = picture.width > _WIDEST_ON_UPRIGHT_PAPER and picture.height < 1.2 * picture.width
    return _SIDEWAYS if is_wide else ""


def page(answer: Answer) -> str:
    picture, names = drawing.drawing_of(answer), answer.problem.departments
    cautions = summary.cautions(answer)
    doors = site.floor.doors if (site := site_of(answer.problem)) else {}
    tints = {name: colours.of_department(k).tint for k, name in enumerate(names) if k not in doors}
    facts = (
        f"<div><dt>{_text(name.strip())}</dt><dd>{_text(value)}</dd></div>"
        for name, value in summary.facts(answer)
    )
    lines = [
        f"<h1>{_text(summary.action(answer))}; <span>{_text(summary.standing(answer))}</span></h1>",
        _paragraph(summary.subject(answer), "quiet"),
        *(_paragraph(words, "caution") for words in cautions),
        f"<dl>{''.join(facts)}</dl>",
        _paragraph(" ".join([summary.meaning(answer), *summary.other_costs(answer)]), "quiet"),
        *_pictures(answer, picture),
        *_section(report_tables.main(answer), tints if model_of(answer.problem).has_blocks else {}),
        '<div class="more">',
        *_further_sections(answer, picture, tints),
        "</div>",
    ]
    return html.whole_page(
        summary.headline(answer), _STYLE + _paper(answer, picture, len(cautions)) + elements.STYLE, lines
    )
