"""The saving for each cap on moves, as a curve in SVG."""

from collections.abc import Iterator

from roomswap.basics.arithmetic import readable
from roomswap.formats.elements import text
from roomswap.problem import model_of
from roomswap.views import figures
from roomswap.views.summary import Answer

WIDTH, HEIGHT = 560, 230
_LEFT, _RIGHT, _TOP, _BOTTOM = 84, WIDTH - 30, 26, HEIGHT - 44


def of_savings(answer: Answer) -> Iterator[str]:
    """The SVG elements of the chart. Its axis starts at no moves, and a ring marks the report's layout."""
    problem, model, layout = answer.problem, model_of(answer.problem), answer.result.assignment
    points = [(row.cap, row.saved) for row in figures.by_cap(problem, answer.budget or {})]
    if not model.rules.breaches(problem.today):
        points.insert(0, (0, 0))
    own = model.rules.moves(layout), figures.saving(*answer.own_costs)
    most, savings = max(1, own[0], points[-1][0]), [0, own[1], *(saved for _, saved in points)]
    low, high = min(savings), max(savings)

    def placed(moves: float, saved: float) -> tuple[float, float]:
        across, up = moves / most, (saved - low) / (high - low or 1)
        return _LEFT + (_RIGHT - _LEFT) * across, _BOTTOM - (_BOTTOM - _TOP) * up

    for saved in dict.fromkeys([low, (low + high) / 2, high]):
        y = placed(0, saved)[1]
        yield f'<path class="rule" d="M{_LEFT} {y:.1f}H{_RIGHT}"/>'
        yield text(_LEFT - 8, y + 4, readable(saved, 4), "room end", 12)
    for moves in sorted({round(most * k / 4) for k in range(5)}):
        yield text(placed(moves, low)[0], _BOTTOM + 18, f"{moves:,}", "room name", 12)
    yield text(_LEFT - 8, _TOP - 14, "Saved", "end")
    yield text((_LEFT + _RIGHT) / 2, HEIGHT - 6, "Most moves", "name")
    spots = [placed(*point) for point in points]
    yield f'<polyline class="curve" points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in spots)}"/>'
    yield from (f'<circle class="dot" cx="{x:.1f}" cy="{y:.1f}" r="2.5"/>' for x, y in spots)
    x, y = placed(*own)
    yield f'<circle class="curve" cx="{x:.1f}" cy="{y:.1f}" r="6"/>'
    yield text(x - 6 if x > WIDTH / 2 else x + 10, y - 10, "this layout", "end" if x > WIDTH / 2 else "", 12)
