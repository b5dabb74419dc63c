"""Takes the manual's screenshots from the running app.  Usage: screenshots.py"""

import asyncio
import io
import os
import re
import tempfile
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import TerminalTheme

from driving import alone, running
from helpers import ROOT, UNTIDY
from roomswap.files import samples

COLOURS = [(24, 26, 32), (240, 113, 120), (130, 200, 120), (229, 192, 123)]
COLOURS += [(97, 175, 239), (198, 120, 221), (86, 190, 204), (215, 218, 224)]
BRIGHT = [(100, 106, 120), (255, 170, 170), (180, 240, 170), (250, 235, 150)]
BRIGHT += [(140, 195, 255), (240, 175, 245), (160, 235, 240), (255, 255, 255)]
THEME = TerminalTheme(COLOURS[0], COLOURS[7], COLOURS, BRIGHT)
# The animation: the keys that lead to each frame, and its seconds.
PAPER = [
    ([], 2.5),
    (["L", *["space"] * 8], 3),
    (["space"], 3.5),
    (["space"], 2.5),
    (["space", "space", "escape"], 2.5),
    (["s"], 3),
]


def picture(app, name):
    width, height = app.app.size
    console = Console(width=width, height=height, record=True, force_terminal=True, color_system="truecolor")
    console.file = io.StringIO()
    screen = app.app.screen._compositor.render_update(full=True)
    console.print(screen)
    svg = console.export_svg(title="roomswap", theme=THEME, unique_id=name)
    # The pictures use the reader's own fonts, and fetch none.
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.S).replace("Fira Code,", "DejaVu Sans Mono, Menlo,")
    return svg.replace("<svg ", '<svg xml:space="preserve" ', 1)


def write(name, svg):
    (ROOT / "docs" / "images" / f"{name}.svg").write_text(svg, encoding="utf-8")


def take(app, name):
    write(name, picture(app, name))


def animated(frames):
    """Each frame covers those before it from its own time on. A viewer without animation shows the first."""
    total, start, styles, groups = sum(seconds for _, seconds in frames), 0, [], []
    for k, (svg, seconds) in enumerate(frames):
        if k:
            styles.append(
                f"@keyframes show{k} {{ 0% {{ opacity: 0 }} {start / total:.1%}, 100% {{ opacity: 1 }} }}"
            )
            styles.append(f"#frame{k} {{ opacity: 0; animation: show{k} {total}s step-end infinite }}")
        groups.append(f'<g id="frame{k}">{svg}</g>')
        start += seconds
    box = re.search(r'viewBox="[^"]+"', frames[0][0])[0]
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" {box}>', "<style>", *styles, "</style>", *groups]
    return "\n".join([*parts, "</svg>\n"])


async def main():
    async with running() as app:
        take(app, "first")
        frames = []
        for keys, seconds in PAPER:
            await app.keys(*keys)
            frames.append((picture(app, f"paper{len(frames)}"), seconds))
        write("paper", animated(frames))
    async with running(sample="broadcast-45", size=(140, 40)) as app:
        await app.keys("P")
        take(app, "station")
    async with running(sample="office", size=(160, 36)) as app:
        await app.keys("P", "f")
        await app.until(lambda: not app.main.busy)
        take(app, "office")
    async with running(sample="machine-shop", size=(160, 40)) as app:
        await app.keys("P", "f")
        await app.until(lambda: not app.main.busy)
        take(app, "site")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("trips.csv").write_text(UNTIDY)
        async with running(size=(80, 20)) as app:
            await app.keys("o", "'trips.csv'", "enter")
            take(app, "preview")
        samples.copy(["clinic"], Path())
        async with alone("clinic-flow.csv") as app:
            await app.keys("T", "down", "right", "right", "'60'", "enter", "up", "right")
            take(app, "editor")
            await app.keys("i", "'clinic-distance.csv'", "enter", "enter", "f")
            await app.until(lambda: not app.main.busy)
            await app.keys("P")
            take(app, "solved")


if __name__ == "__main__":
    asyncio.run(main())
