"""The selected swap in words."""

from roomswap.basics.arithmetic import signed
from roomswap.basics.names import capitalized
from roomswap.views import sentences
from roomswap.views.explanation import Part, explained
from roomswap_tui.panes.pane import Pane
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.canvas import Canvas
from roomswap_tui.widgets.lines import Line, indented, styled, wrapped

# Up to this height, who goes to which room is left out, because the flows matter more.
_LOWEST_WITH_ROOMS = 6


def _listing(parts: list[Part], width: int) -> list[Line]:
    """Each part's saving, with its description beside it."""
    amount_width = max((len(signed(part.saved)) for part in parts), default=0)
    lines = []
    for saved, text in parts:
        style = styles.GAIN if saved > 0 else styles.LOSS
        for k, words in enumerate(wrapped(text, width - amount_width - 2, 2)):
            amount = "" if k else signed(saved)
            lines.append(styled((amount.rjust(amount_width) + " ", style)) + words)
    return lines


class Explain(Pane, Canvas, can_focus=True):
    follows_pair = True

    def draw(self, width: int, height: int) -> list[Line]:
        stepper, (first, second) = self.session.stepper, self.session.pair
        if first == second:
            return [styled(" With one room there is nothing to swap.")]
        if self.session.lack():
            return indented(
                wrapped("Swaps will be explained here, flow by flow.", width - 2, 3, styles.FAINT)
            )
        bar = self.session.model.rules.objection_to_swap(stepper.places, first, second)
        if bar and not bar.has_gain:
            return indented(wrapped(f"There is no such swap: {bar.text}.", width - 1, 4))
        head = wrapped(capitalized(sentences.offer(stepper, first, second)), width - 1, 2, styles.BOLD)
        # A move into an empty room has named that room already.
        if height > _LOWEST_WITH_ROOMS and second < self.session.model.part_count:
            head += wrapped(sentences.destinations(stepper, first, second), width - 1, 2)
        if bar:
            head += wrapped(f"Not allowed: {bar.text}", width - 1, 2, styles.ERROR)
        room = height - len(head)
        # Show as many parts of the explanation as fit.
        for most in range(max(1, room), 0, -1):
            body = _listing(explained(stepper, first, second, most), width)
            if len(body) <= room:
                return indented(head + (body or [styled("No flow gets shorter or longer.")]))
        return indented(head)
