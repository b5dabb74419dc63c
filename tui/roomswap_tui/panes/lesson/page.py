"""One stage of the lesson on the screen: its sentence, tables and arithmetic, and what fits around them."""

from collections.abc import Callable
from functools import partial

from textual.geometry import Size

from roomswap.views import sentences
from roomswap.views.lesson.all_starts import AllStarts
from roomswap.views.lesson.sheet import EDGE, Arithmetic
from roomswap_tui.panes.lesson import other_stages, start_bars
from roomswap_tui.panes.lesson.bookmark import ALL_STARTS, Bookmark
from roomswap_tui.panes.lesson.side import Side
from roomswap_tui.panes.lesson.spread import Cursor
from roomswap_tui.registry import key_of
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Line, beside, exactly, indented, styled, width_of, wrapped

_SENTENCE_LINES, _ARITHMETIC_LINES, _MOST_REMARKS = 2, 3, 12
# Longer lines are hard to read.
_WIDEST_TEXT = 140
_NARROWEST_LESSON, _NARROWEST_SIDE, _WIDEST_SIDE, _LOWEST_SIDE = 80, 38, 84, 7
_LARGE_HEIGHT = 27
# Roughly the width of two whole tables: so much for each room, plus so much for the names.
_WIDTH_A_ROOM, _WIDTH_OF_NAMES = 9, 12
_ASK_FOR_NUMBER = "What is the number under the cursor? Type it and press Enter. Enter alone shows it."

# A function of x, y, width and an action, which makes a click on those cells run the action.
Clickable = Callable[[int, int, int, Callable[[], object]], None]


class Page:
    def __init__(self, session: Session, bookmark: Bookmark, clickable: Clickable) -> None:
        self._session, self._bookmark, self._clickable, self._side = session, bookmark, clickable, Side()
        self._starts: AllStarts | None = None
        self._others_for: object = None

    @property
    def starts(self) -> AllStarts:
        if self._starts is None or self._starts.problem is not self._session.problem:
            self._starts = AllStarts(self._session.problem)
        return self._starts

    def _title(self) -> Line:
        session, lesson = self._session, self._bookmark.lesson
        words = f"swap {session.trail.position + 1}"
        if not lesson.hides_best:
            pair = lesson.pair and sentences.step(session.problem, session.places, *lesson.pair)
            words = f"{words}: {pair}" if pair else "no swap saves anything"
        return styled((" Practice" if self._bookmark.is_practice else " Lesson", styles.KEY), f" · {words}")

    def _top_lines(self, width: int) -> list[Line]:
        """The title, and the stages with this one marked."""
        bookmark, title = self._bookmark, self._title()
        tabs = {
            name: styled((f"[{name}]", styles.CURSOR) if name == bookmark.name else f" {name} ")
            for name in bookmark.names
        }
        fit_beside = width_of(title) + 3 + sum(map(width_of, tabs.values())) <= width
        lines = [title + styled("   ")] if fit_beside else [title, styled(" ")]
        for name, tab in tabs.items():
            if width_of(lines[-1] + tab) > width:
                lines.append(styled(" "))
            self._clickable(width_of(lines[-1]), len(lines) - 1, width_of(tab), partial(bookmark.go_to, name))
            lines[-1] += tab
        return lines

    def _who(self) -> list[Line]:
        """A line that names the cursor's row and column, where the tables show numbers in place of names."""
        bookmark, present = self._bookmark, self._bookmark.lesson.present
        own = bookmark.cell if bookmark.sheet.axes[1] else bookmark.cell[:1]
        rows = [k for k in dict.fromkeys(own) if k != EDGE and present.labels[k] != present.tags[k]]
        text = ", ".join(f"{present.tags[k]} is {present.labels[k]}" for k in rows)
        return [styled((text, styles.FAINT))] if rows else []

    def _words(self, arithmetic: Arithmetic, width: int) -> list[Line]:
        """The cursor's arithmetic or, in practice, the question or its answer."""
        bookmark, texts, lines = self._bookmark, [arithmetic.text, *arithmetic.remarks[:_MOST_REMARKS]], []
        if bookmark.entry:
            return [styled(("Your answer: ", styles.BOLD)) + bookmark.entry.shown(width // 2, styles.PLAIN)]
        if bookmark.asks_for_number:
            return wrapped(_ASK_FOR_NUMBER, width, 2, styles.ACCENT)
        if verdict := bookmark.verdict:
            lines = wrapped(verdict.words, width, 2, styles.GAIN if verdict.is_right else styles.ERROR)
            texts = verdict.lines
        return lines + [
            line for text in texts for line in wrapped(text, width, _ARITHMETIC_LINES, styles.ACCENT)
        ]

    def _tables(self, width: int, top: int, height: int) -> tuple[list[Line], list[Line]]:
        """The tables, and the text below them, which gets whatever height the tables leave."""
        bookmark, text_width = self._bookmark, min(width - 2, _WIDEST_TEXT)
        arithmetic = bookmark.sheet.arithmetic(*bookmark.cell)
        cursor = Cursor(bookmark.sheet, bookmark.cell, arithmetic, bookmark.asks_for_number)
        tables = bookmark.spread.lines(width, height - 2 - _ARITHMETIC_LINES, cursor)
        for (x, y, cell_width, _), sheet, cell in bookmark.spread.spots:
            self._clickable(x, y + top, cell_width, partial(bookmark.point, sheet, cell))
        footnote = wrapped(bookmark.stage.footnote, text_width, 2, styles.BOLD)
        room = height - 1 - len(tables) - len(footnote)
        return tables, self._below(arithmetic, text_width, room) + footnote

    def _below(self, arithmetic: Arithmetic, width: int, room: int) -> list[Line]:
        """The text about the cursor's cell, padded to a few lines so that what follows does not jump."""
        words = [*self._words(arithmetic, width), *self._who()]
        return exactly(max(1, min(room, max(len(words), _ARITHMETIC_LINES + 1))), words)

    def _other_stages(self, width: int, height: int) -> list[Line]:
        bookmark = self._bookmark
        if self._others_for != (bookmark.spread, width, height):
            shown = set() if bookmark.name == ALL_STARTS else {sheet.key for sheet in bookmark.spread.shown}
            self._others_for = (bookmark.spread, width, height)
            self._others = other_stages.lines(bookmark.lesson, bookmark.name, shown, width, height)
        return self._others

    def _plan(self, size: Size) -> list[Line]:
        """The plan and the cost table. Practice omits the cost table, which would give away P, S and U."""
        lesson = self._bookmark.lesson
        pair = () if lesson.hides_best else lesson.pair or ()
        return self._side.lines(self._session, pair, size, has_costs=not self._bookmark.is_practice)

    def _stage(self, width: int, height: int, *, has_side: bool) -> list[Line]:
        bookmark, text_width = self._bookmark, min(width - 2, _WIDEST_TEXT)
        words = self.starts.sentence() if bookmark.name == ALL_STARTS else bookmark.stage.sentence
        sentence = wrapped(words, text_width, _SENTENCE_LINES + 1, styles.BOLD)
        above = [
            *self._top_lines(width),
            *indented(exactly(max(_SENTENCE_LINES, len(sentence)), sentence)),
            [],
        ]
        if bookmark.name == ALL_STARTS:
            tables = start_bars.lines(self.starts, self._session.stepper.cost, width, height - len(above) - 2)
            below = wrapped(
                f"{key_of('search')} searches from many starts. {key_of('export')} writes the working.",
                text_width,
                1,
                styles.BOLD,
            )
        else:
            tables, below = self._tables(width, len(above), height - len(above))
            edge = max(map(width_of, tables)) + 2
            if bookmark.spread.is_partial:
                count = self._session.model.room_count
                note = f" Part of the tables shows. Arrows reach all {count} rows and columns."
                above[-1] = styled((note, styles.FAINT))
            elif not has_side and width - edge >= _NARROWEST_SIDE and len(tables) >= _LOWEST_SIDE - 1:
                # The plan's title takes the empty line above the tables.
                size = Size(width - edge, max(len(tables), _LOWEST_SIDE) + 1)
                tables = beside([above.pop(), *tables], edge, self._plan(size))
        lines = [*above, *tables, [], *indented(below)]
        return lines + self._other_stages(width, height - len(lines)) if height >= _LARGE_HEIGHT else lines

    def _side_width(self, width: int) -> int:
        """The width of the side panel, or 0 for none. It never stops two tables from showing whole."""
        wanted = _WIDTH_OF_NAMES + _WIDTH_A_ROOM * self._session.model.room_count
        spare = width - max(_NARROWEST_LESSON, wanted if wanted <= width else width * 2 // 3)
        return (
            min(spare, max(_NARROWEST_SIDE, width * 2 // 5), _WIDEST_SIDE) if spare >= _NARROWEST_SIDE else 0
        )

    def lines(self, width: int, height: int) -> list[Line]:
        side = self._side_width(width) if height > _LOWEST_SIDE else 0
        lines = self._stage(width - side, height, has_side=side > 0)
        if not side:
            return lines
        plan = exactly(height, self._plan(Size(side - 1, height)))
        return beside(lines, width - side, [styled(("│", styles.FAINT)) + line for line in plan])
