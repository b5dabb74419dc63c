"""The whole gain triangle as a heat map, beside the best swaps in order."""

from functools import partial

from rich.segment import Segment
from textual import events

from roomswap.basics.arithmetic import signed
from roomswap.views import sentences
from roomswap.views.gain_map import GainMap
from roomswap.views.gain_table import Pair
from roomswap_tui.panes.pane import PairChosen, Pane
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.canvas import Canvas
from roomswap_tui.widgets.grid import MOVES, Place, clamped
from roomswap_tui.widgets.lines import Line, fit, flowed, indented, styled
from roomswap_tui.widgets.messages import CommandChosen
from roomswap_tui.widgets.number_text import abridged
from roomswap_tui.widgets.view import Hint

_SHADES = "░▒▓█"
_WIDEST_BLOCK, _WIDEST_ENTRY, _NARROWEST_LIST = 4, 44, 20
_LEGEND_LINES = 2


class HeatMap(Pane, Canvas, can_focus=True):
    """The cursor is on a block of the map or, if `_block` is None, at `_rank` in the list."""

    keys = (Hint("go to cell", own_key="Enter"), Hint("table", "other_form"))
    _built_for: object = None
    _rank = 0
    _block: Place | None = None

    def _update(self, width: int, height: int) -> None:
        if self._built_for == (self.session.version, width, height):
            return
        self._built_for, self._rank, self._block = (self.session.version, width, height), 0, None
        self._labels = self.session.gain_table.labels
        # The rows' numbers stand on the left, and the columns' on top.
        self._left, lines = len(str(len(self._labels))) + 2, max(1, height - 1 - _LEGEND_LINES)
        map_width = max(1, min(width * 3 // 5, width - _NARROWEST_LIST) - self._left)
        self._map = GainMap(self.session.gain_table, lines, map_width)
        self._block_width = min(_WIDEST_BLOCK, map_width // self._map.width)
        self._ranking = self._map.ranking(lines)

    def _top_axis(self) -> str:
        """The line above the map: the number of each block's first column, wherever there is space for it."""
        text = ""
        for x in range(self._map.width):
            start, number = self._left + x * self._block_width, str(self._map.first_column(x) + 1)
            has_space = not text or len(text) < start
            if has_space and start + len(number) <= self._left + self._map.width * self._block_width + 1:
                text = text.ljust(start) + number
        return text

    def _legend(self, width: int) -> list[Line]:
        items = []
        if best := self.session.stepper.best():
            items.append(styled(("▶", styles.BEST), " best"))
            for k, shade in enumerate(_SHADES, 1):
                items.append(styled((shade, styles.GAIN), f" to {abridged(best.gain * k / len(_SHADES))}"))
        items += [styled(("=", styles.LEVEL), " same"), styled(("·", styles.LOSS), " costs")]
        if self.session.model.rules.restricts:
            items.append(styled("blank: barred"))
        return indented(flowed(items, width - 1, " " if width < 50 else "  "))

    def _shade(self, y: int, x: int) -> Segment:
        width, best = self._block_width, self.session.stepper.best()
        if self.has_focus and self._block == (y, x):
            return Segment("◆".center(width), styles.CURSOR)
        gain = self._map.gain(y, x) if y < self._map.height else None
        if gain is None:
            return Segment(" " * width, styles.PLAIN)
        if best and self._map.covers(y, x, best[:2]):
            return Segment("▶".center(width), styles.BEST)
        if gain > 0:
            shade = _SHADES[clamped(int(len(_SHADES) * self._map.share_of_best(gain)), len(_SHADES))]
            return Segment(shade * width, styles.GAIN)
        return Segment(("·" if gain else "=").center(width), styles.of_gain(gain))

    def _entry(self, rank: int, width: int) -> Line:
        pair = self._ranking[rank]
        gain = self.session.stepper.gain(*pair)
        number, style = signed(gain), styles.of_gain(gain)
        if self.has_focus and self._block is None and rank == self._rank:
            style += styles.CURSOR
        name_width = max(1, (width - len(number) - 4) // 2)
        names = " ⇄ ".join(
            headings.cut(self._labels, k, name_width) for k in self.session.gain_table.cell_of(pair)
        )
        return styled((fit(names, max(0, width - len(number))) + number, style))

    def draw(self, width: int, height: int) -> list[Line]:
        self._update(width, height)
        list_left = self._left + self._map.width * self._block_width + 2
        lines = [styled((self._top_axis().ljust(list_left) + "Best swaps", styles.BOLD))]
        for y in range(height - 1 - _LEGEND_LINES):
            number = str(self._map.first_row(y) + 1) if y < self._map.height else ""
            line = styled((f"{number} ".rjust(self._left), styles.BOLD))
            line += [self._shade(y, x) for x in range(self._map.width)]
            if y < len(self._ranking):
                line += styled("  ") + self._entry(y, min(_WIDEST_ENTRY, width - list_left))
                self.clickable(list_left, y + 1, width, partial(self._go_to, self._ranking[y]))
            lines.append(line)
        legend = self._legend(width)
        if self.has_focus and (pair := self._chosen()) and (len(legend) < _LEGEND_LINES or self._block):
            return [*lines, styled(" ", sentences.offer(self.session.stepper, *pair)), *legend]
        return [*lines, *legend]

    def _chosen(self) -> Pair | None:
        if self._block:
            return self._map.best_pair(*self._block)
        return self._ranking[self._rank] if self._ranking else None

    def _go_to(self, pair: Pair | None) -> None:
        if pair:
            self.session.pair = pair
            self.post_message(CommandChosen("other_form"))

    def _move(self, down: int, across: int) -> None:
        """Move the cursor. The list of best swaps counts as one more column, on the right of the map."""
        y, x = self._block or (self._rank, self._map.width)
        y, x = y + down, x + across
        self._rank = clamped(y, len(self._ranking))
        self._block = None if x >= self._map.width else (clamped(y, self._map.height), max(0, x))
        self.session.pair = self._chosen() or self.session.pair
        self.post_message(PairChosen())
        self.redraw()

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is not None:
            y, x = offset.y - 1, (offset.x - self._left) // self._block_width
            if 0 <= y < self._map.height and 0 <= x < self._map.width:
                self._go_to(self._map.best_pair(y, x))

    def on_key(self, event: events.Key) -> None:
        self._update(*self.size)
        if event.key == "enter":
            self._go_to(self._chosen())
            event.stop()
        elif event.key in MOVES:
            self._move(*MOVES[event.key])
            event.stop()
