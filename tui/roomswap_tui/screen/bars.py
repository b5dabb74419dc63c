"""The lines above and below the panes: the cost, a message, and the controls."""

import time
from collections.abc import Sequence
from functools import lru_cache

from roomswap.basics.arithmetic import readable
from roomswap.basics.input_kinds import Half
from roomswap.basics.names import counted
from roomswap.draft import edits
from roomswap.draft.edits import Kind
from roomswap.views import figures
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.canvas import Canvas
from roomswap_tui.widgets.lines import Line, fit, indented, styled, width_of, wrapped
from roomswap_tui.widgets.view import Hint

# An error stays at least this long, so that keys already on their way do not clear it unread.
_ERROR_SECONDS = 1.5
_MOST_MESSAGE_LINES, _SHORTEST_NAME = 5, 10
_PALETTE = Hint("More", "palette")


class Header(Canvas):
    DEFAULT_CSS = "Header { height: 1; }"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        # Working out the assumed trips of large teams is too slow for every key.
        self._figures_at = lru_cache(maxsize=1)(lambda *_: self._figures())

    def _figures(self) -> Line:
        session = self.session
        if half := session.missing_half:
            noun: Kind = "department" if half is Half.ROOMS else "room"
            return styled(counted(len(edits.names(session.draft, noun)), noun), " ")
        model, shown = session.model, session.leading or session.trail.present
        cost = model.own_cost(shown.places, (session.leading or session.stepper).cost)
        line = styled("cost ", (readable(cost), styles.BOLD))
        if session.problem.has_today and figures.saving(start := session.trail.baseline(model), cost):
            arrow, style = ("▼", styles.GAIN) if cost < start else ("▲", styles.ERROR)
            share = figures.percent_saved(start, cost)
            line += styled(
                "  ", (f"{arrow} {abs(share):.1f} %" if share else arrow, style), f" from {readable(start)}"
            )
        if (assumed := model.assumed_cost(shown.places)) and not session.lack():
            line += styled((f"  (assumed trips: {readable(assumed)})", styles.FAINT))
        return line + styled(f"  step {session.trail.position} ")

    def draw(self, width: int, height: int) -> list[Line]:
        left, right = (
            styled((" roomswap", styles.KEY), " · "),
            self._figures_at(self.session.version, self.session.leading),
        )
        if width_of(left + right) + _SHORTEST_NAME > width:
            left = styled(" ")
        room = max(0, width - width_of(left) - width_of(right) - 1)
        mark = " *" if self.session.unsaved else ""
        name = fit(self.session.document.name, max(0, room - len(mark))).rstrip() + mark
        return [left + styled(fit(name, room), " ") + right]


class Controls(Canvas):
    """The keys, which can also be clicked. Above them a message until the next key, or else the advice."""

    DEFAULT_CSS = "Controls { height: 2; }"

    def __init__(self) -> None:
        super().__init__()
        self.advice, self.is_warning = "", False
        self.keys: Sequence[Hint] = ()
        self.is_typing = False
        self.activity = ""
        self.message = ""
        self._is_error = False
        self._said_at = 0.0
        # True until the first key after opening a problem. Meanwhile the advice may show beside a message.
        self.is_first_look = True

    def say(self, text: str, *, error: bool = False) -> None:
        self.message, self._is_error, self._said_at = text, error, time.monotonic()
        self.sync()

    def expire(self) -> None:
        is_fresh_error = self._is_error and time.monotonic() - self._said_at <= _ERROR_SECONDS
        self.is_first_look = False
        if self.message and not is_fresh_error:
            self.say("")

    def _message_lines(self, width: int) -> list[Line]:
        advice = styled(" ", self.advice)
        if not self.message:
            return [advice]
        style = styles.ERROR if self._is_error else styles.BOLD
        lines = indented(wrapped(self.message, width - 2, _MOST_MESSAGE_LINES, style))
        if not self.is_first_look:
            return lines
        if width_of(joined := styled(" ", (self.message, style), " ·") + advice) <= width:
            return [joined]
        # An extra line makes the first key repaint the screen. That is worth it for a warning, or if the
        # message already takes several lines.
        return [*lines, advice] if self.is_warning or len(lines) > 1 else lines

    def sync(self) -> None:
        height = 1 + len(self._message_lines(self.app.size.width))
        if self.styles.height is None or self.styles.height.value != height:
            self.styles.height = height
        self.redraw()

    def _item(self, hint: Hint) -> Line:
        key = hint.chord if self.is_typing else hint.key
        if key.startswith("Ctrl+"):
            key = key.replace("Ctrl+", "^").lower()
        if hint.is_button:
            return styled(" ", (f"[{key} {hint.label}]", styles.KEY + styles.BUTTON))
        return styled(" ", (key, styles.KEY), f" {hint.label} ")

    def _keys_line(self, y: int, width: int) -> Line:
        line: Line = []
        room = width + 1 - width_of(self._item(_PALETTE))
        for hint in (*self.keys, _PALETTE):
            item = self._item(hint)
            if width_of(line + item) <= room or hint is _PALETTE:
                if hint.command:
                    self.clickable(width_of(line) + 1, y, width_of(item) - 1, self.action_of(hint.command))
                line += item
        return line + styled(" ", (self.activity, styles.ACCENT)) if self.activity else line

    def draw(self, width: int, height: int) -> list[Line]:
        above = self._message_lines(width)
        return [*above, self._keys_line(len(above), width)]
