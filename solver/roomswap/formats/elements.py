"""The SVG elements that all pictures are made of, and their style."""

from collections.abc import Iterator
from html import escape

from roomswap.basics.names import printable
from roomswap.formats.lettering import LINE_HEIGHT, Lettered
from roomswap.views import colours

STYLE = (
    """
svg text { font-family: Arial, Helvetica, sans-serif; fill: #1c2230; }
svg .name { text-anchor: middle; }
svg .room { fill: #596070; }
svg .floor, svg .title { font-weight: bold; }
svg .wall { fill: #dfe1e6; }
svg .outline { fill: none; stroke: #4a5160; stroke-width: 1.5; stroke-linecap: square; }
svg .stays, svg .empty { fill: #fff; }
svg .changes { fill: #9a5b00; }
svg .backing { fill: #fff; fill-opacity: 0.88; }
svg line { fill: none; stroke: #1f6fb4; stroke-opacity: 0.45; stroke-linecap: round; }
svg .desk { fill: none; stroke: #fff; stroke-opacity: 0.5; }
svg .end { text-anchor: end; }
svg .rule { stroke: #c9ccd3; }
svg .curve { fill: none; stroke: #1f6fb4; stroke-width: 2; }
svg .site { fill: #fff; stroke: #1c2230; stroke-width: 2.5; }
svg .door { fill: #1c2230; stroke: #fff; stroke-width: 1.5; }
svg .arch { fill: none; stroke: #1f6fb4; stroke-opacity: 0.45; }
svg .dot { fill: #1f6fb4; }
"""
    + f"svg .moves {{ fill: {colours.MOVER.tint}; }}\n"
)
NAME_SIZE = 13


def text(x: float, y: float, words: str, kind: str = "", size: int = NAME_SIZE) -> str:
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" class="{kind}" font-size="{size}">{escape(printable(words))}</text>'
    )


def shape(tag: str, kind: str, fill: str = "", **sizes: float) -> str:
    attributes = " ".join(f'{name.replace("_", "-")}="{size:.1f}"' for name, size in sizes.items())
    look = f'fill="{fill}" stroke="{fill}"' if fill else f'class="{kind}"'
    return f"<{tag} {look} {attributes}/>"


def label(name: str, lettered: Lettered, x: float, y: float) -> Iterator[str]:
    """A label centred on (x, y). Its <title> tooltip has the whole name, however the label is wrapped."""
    top, (lines, size) = y - lettered.height / 2, lettered
    yield f"<g><title>{escape(printable(name))}</title>"
    width = 0.9 * lettered.width
    yield shape("rect", "backing", x=x - width / 2, y=top, width=width, height=lettered.height, rx=3)
    for k, line in enumerate(lines):
        yield text(x, top + size * (LINE_HEIGHT * k + 0.95), line, "name", size)
    yield "</g>"
