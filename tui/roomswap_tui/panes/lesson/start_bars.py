"""The lesson's last stage: where the descent ends from other starts, as bars."""

from roomswap.views.lesson.all_starts import AllStarts
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Line, fit, longest, styled

_MOST_BARS, _LONGEST_BAR = 14, 60
_HERE = " ← this one"
_SHARE_WIDTH = len(" 100.0 %")


def lines(starts: AllStarts, cost: float, width: int, height: int) -> list[Line]:
    if not (bars := starts.bars(cost, max(1, min(_MOST_BARS, height - 1)))):
        return []
    label_width = longest(["Final cost", *(bar.label for bar in bars)])
    room = max(1, min(_LONGEST_BAR, width - label_width - _SHARE_WIDTH - len(_HERE) - 3))
    largest = max(bar.share for bar in bars)
    found = [styled((f" {fit('Final cost', label_width, '>')}  Share of the starts", styles.BOLD))]
    for label, share, is_present in bars:
        length = max(1, round(room * share / largest)) if share else 0
        style = styles.GAIN if is_present else styles.PLAIN
        figures = f" {fit(label, label_width, '>')}{f'{100 * share:.1f} %'.rjust(_SHARE_WIDTH)} "
        bar = ("█" * length, styles.GAIN if is_present else styles.ACCENT)
        found.append(styled((figures, style), bar, (_HERE if is_present else "", style)))
    return found
