"""A picture of today's layout beside the answer, over the list of moves."""

from roomswap.formats import drawing, lettering
from roomswap.views import summary
from roomswap.views.summary import Answer

_MARGIN, _NARROWEST_HALF = 30, 330
_HEADLINE, _TITLE, _PLAIN = 20, 16, 13


class _Page:
    """Elements from the top down."""

    def __init__(self, width: float) -> None:
        self.width, self.bottom, self.elements = width, _MARGIN / 2, list[str]()

    def write(self, words: str, size: int = _PLAIN) -> None:
        self.bottom += size / 2 if size > _PLAIN else 0
        for line in lettering.in_lines(words, (self.width - 2 * _MARGIN) / size / 1.05):
            self.bottom += 1.5 * size
            self.elements.append(
                drawing.text(_MARGIN, self.bottom, line, "title" if size > _PLAIN else "", size)
            )


def drawn(answer: Answer) -> str:
    picture = drawing.drawing_of(answer)
    half = max(picture.width, _NARROWEST_HALF) + _MARGIN
    page = _Page(2 * half + _MARGIN)
    page.write(summary.headline(answer), _HEADLINE)
    for words in (*summary.cautions(answer), picture.legend()):
        page.write(words)
    for k, (title, layout) in enumerate(summary.sides(answer)):
        page.elements += [
            drawing.text(_MARGIN + k * half, page.bottom + 36, title, "title", _TITLE),
            f'<g transform="translate({_MARGIN + k * half:.0f} {page.bottom + 46:.0f})">',
            *picture.of(layout),
            "</g>",
        ]
    page.bottom += 50 + picture.height
    if not answer.is_tour:
        changes = summary.changes(answer)
        page.write(changes.title, _TITLE)
        page.write(changes.note)
        for stage, department, old_room, new_room in changes.rows:
            page.write(f"Stage {stage} · {department}: from {old_room} to {new_room}")
    width, height = round(page.width), round(page.bottom + _MARGIN)
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size}>',
        f"<style>{drawing.STYLE}</style>",
        '<rect width="100%" height="100%" fill="#fff"/>',
        *page.elements,
        "</svg>\n",
    ]
    return "\n".join(lines)
