"""A picture of today's layout beside the answer, over the list of moves."""

from roomswap.basics.arithmetic import readable
from roomswap.formats import drawing, elements, lettering
from roomswap.views import figures, report_tables, summary
from roomswap.views.summary import Answer

_MARGIN, _NARROWEST_HALF = 30, 330
_HEADLINE, _TITLE, _PLAIN = 20, 16, 13


class _Page:
    """A page of SVG elements, filled from the top down."""

    def __init__(self, width: float) -> None:
        self.width, self.bottom, self.elements = width, _MARGIN / 2, list[str]()

    def write(self, words: str, size: int = _PLAIN) -> None:
        self.bottom += size / 2 if size > _PLAIN else 0
        for line in lettering.in_lines(words, (self.width - 2 * _MARGIN) / size / 1.05):
            self.bottom += 1.5 * size
            self.elements.append(
                elements.text(_MARGIN, self.bottom, line, "title" if size > _PLAIN else "", size)
            )


def drawn(answer: Answer) -> str:
    picture = drawing.drawing_of(answer)
    half = max(picture.width, _NARROWEST_HALF) + _MARGIN
    sides = summary.sides(answer)
    page = _Page(max(len(sides) * half, 2 * _NARROWEST_HALF) + _MARGIN)
    page.write(summary.headline(answer), _HEADLINE)
    for words in (*summary.cautions(answer), *summary.other_costs(answer), picture.legend()):
        page.write(words)
    for k, (title, layout) in enumerate(sides):
        page.elements += [
            elements.text(_MARGIN + k * half, page.bottom + 36, title, "title", _TITLE),
            f'<g transform="translate({_MARGIN + k * half:.0f} {page.bottom + 46:.0f})">',
            *picture.of(layout),
            "</g>",
        ]
    page.bottom += 50 + picture.height
    if answer.rectangles:
        table = report_tables.main(answer)
        page.write(table.title, _TITLE)
        page.write(table.note)
        for number, name, *values in table.rows:
            texts = (value if isinstance(value, str) else readable(value) for value in values)
            sizes = [
                f"{heading.lower()} {text}"
                for heading, text in zip(table.headings[2:], texts, strict=True)
                if text
            ]
            page.write(" · ".join([f"{number}. {name}", *sizes]))
    elif not answer.is_tour and figures.counts_moves(answer.problem):
        table = report_tables.main(answer)
        page.write(table.title, _TITLE)
        page.write(table.note)
        for stage, department, old, new, *others in table.rows:
            line = (
                f"Stage {stage} · {department}: from {old} to {new}"
                if stage
                else f"{department} stays: {old}"
            )
            figures_of = (
                f"{heading.lower()}: {value}"
                for heading, value in zip(table.headings[4:], others, strict=True)
            )
            page.write(" · ".join([line, *figures_of]))
        for words in table.findings:
            page.write(words)
    width, height = round(page.width), round(page.bottom + _MARGIN)
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size}>',
        f"<style>{elements.STYLE}</style>",
        '<rect width="100%" height="100%" fill="#fff"/>',
        *page.elements,
        "</svg>\n",
    ]
    return "\n".join(lines)
