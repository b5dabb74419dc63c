"""The selected swap in words."""

from roomswap import describe, overview
from roomswap.arithmetic import readable
from roomswap_tui import look
from roomswap_tui.canvas import Canvas
from roomswap_tui.look import Line
from roomswap_tui.panes.pane import Pane


class Explain(Pane, Canvas, can_focus=True):
    follows_pair = True

    def sync(self) -> None:
        self.redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        stepper, (first, second) = self.session.stepper, self.session.pair
        if first == second:
            return [look.line(" With one room there is nothing to swap.")]
        offer = describe.offer(stepper, first, second)
        lines = look.wrapped(offer[0].upper() + offer[1:], width - 1, 2, look.BOLD)
        if objection := stepper.objection(first, second):
            lines += look.wrapped(f"Not allowed: {objection}", width - 1, 2, look.ERROR)
        for most in range(max(1, height - len(lines)), 0, -1):
            parts = overview.explanation(stepper, first, second, most)
            amounts = [("+" if saved > 0 else "") + readable(saved) for saved, _ in parts]
            margin, body = max(map(len, amounts), default=0) + 1, []
            for amount, (saved, text) in zip(amounts, parts, strict=True):
                for k, line in enumerate(look.wrapped(text, width - margin - 1, 2)):
                    body.append(
                        look.line(
                            (f"{'' if k else amount:>{margin - 1}} ", look.GAIN if saved > 0 else look.LOSS)
                        )
                        + line
                    )
            if len(lines) + len(body) <= height:
                break
        return [
            look.line(" ") + line for line in lines + (body or [look.line("No flow gets shorter or longer.")])
        ]
