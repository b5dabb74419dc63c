"""What a large terminal shows of the other stages: the tables so far, and what is still to come."""

from dataclasses import replace

from roomswap.views.lesson.lesson import Lesson
from roomswap.views.lesson.sheet import Sheet, Stage
from roomswap_tui.panes.lesson.spread import Spread
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Line, styled

_FEWEST_LINES = 3


def _heading(text: str, width: int) -> list[Line]:
    return [[], styled((f" {text} ".ljust(width - 1, "─"), styles.FAINT))]


def _whole(lesson: Lesson, sheets: list[Sheet], width: int, height: int) -> list[Line]:
    """The tables side by side, or nothing if they do not fit whole in that way."""
    spread = Spread(Stage("", sheets, "", (0, 0), {}), lesson.present)
    lines = spread.lines(width, height, None)
    return [] if spread.is_partial or spread.band_count > 1 else lines


def _so_far(lesson: Lesson, earlier: list[str], shown: set[str], width: int, height: int) -> list[Line]:
    """The tables of the earlier stages, in order. Where they do not all fit, the earliest are dropped."""
    sheets: dict[str, Sheet] = {}
    for name in earlier:
        for sheet in lesson.stages[name]().sheets:
            if sheet.key not in shown:
                sheets.setdefault(sheet.key, replace(sheet, is_optional=False))
    bands: list[list[Line]] = []
    band: list[Sheet] = []
    for sheet in sheets.values():
        if band and (wider := _whole(lesson, [*band, sheet], width, height)):
            band, bands[-1] = [*band, sheet], wider
        elif alone := _whole(lesson, [sheet], width, height):
            band = [sheet]
            bands.append(alone)
    while sum(len(lines) + 1 for lines in bands) - 1 > height:
        del bands[0]
    return [line for lines in bands for line in [[], *lines]][1:]


def lines(lesson: Lesson, name: str, shown: set[str], width: int, height: int) -> list[Line]:
    """The tables of earlier stages and a list of later stages, as far as they fit.

    `name` is the present stage, and `shown` has the keys of its tables, which are not repeated.
    """
    names, found = list(lesson.stages), list[Line]()
    here = names.index(name) if name in names else len(names)
    if height > len(lesson.present.every) + _FEWEST_LINES and (
        tables := _so_far(lesson, names[:here], shown, width, height - 2)
    ):
        found = [*_heading("The stages so far", width), *tables]
    later = [
        styled(" ", (stage.ljust(11), styles.BOLD), (lesson.formula(stage), styles.FAINT))
        for stage in names[here + 1 :]
    ]
    if later and len(found) + 2 + len(later) <= height:
        found += [*_heading("Still to come", width), *later]
    return found
