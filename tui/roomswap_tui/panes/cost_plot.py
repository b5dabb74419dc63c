"""Plots of costs: by step, by time for the last search, or by the cap on moves."""

from collections.abc import Sequence
from itertools import pairwise

from roomswap.basics.arithmetic import readable
from roomswap.basics.names import counted
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.dots import Dots, Point
from roomswap_tui.widgets.lines import Line, fit


def _thinned(points: Sequence[Point], most: int) -> list[Point]:
    """About `most` of the points, taken at even steps. The last is always kept."""
    every = 1 + len(points) // most
    return [*points[:-1][::every], points[-1]]


def _series(session: Session) -> tuple[list[Point], str]:
    """The points to plot and their caption: cost by time for a search, or else cost by step."""
    if reports := [report for report in session.reports if report.phase != "compiling"]:
        points = [(report.seconds, report.cost) for report in reports]
        return points, f"best in {reports[-1].seconds:.1f} s, {counted(reports[-1].iterations, 'swap')}"
    trail = session.trail
    steps = trail.steps[: trail.position + 1]
    return [(k, step.cost) for k, step in enumerate(steps)], f"over {counted(trail.position, 'step')}"


def plot(session: Session, width: int, height: int) -> list[Line]:
    """The plot of the session's costs. It is empty until there are two points."""
    return of_points(*_series(session), width, height)


def of_points(points: Sequence[Point], caption: str, width: int, height: int) -> list[Line]:
    if len(points) < 2:
        return []
    costs = [cost for _, cost in points]
    low, high, last_x = min(costs), max(costs), points[-1][0] or 1
    label_width = max(len(readable(high)), len(readable(low)))
    left, bottom = label_width + 3, height - 2

    def placed(point: Point) -> Point:
        x, cost = point
        return left + x / last_x * (width - left - 2), bottom * (1 - (cost - low) / (high - low or 1))

    dots = Dots(width, height)
    for start, end in pairwise(map(placed, _thinned(points, 2 * width))):
        dots.line(start, end, styles.GAIN)
    for y in range(bottom + 1):
        dots.text(left - 1, y, "│", styles.FAINT)
    if high > low:
        dots.text(1, 0, readable(high).rjust(label_width), styles.PLAIN)
    dots.text(1, bottom, readable(low).rjust(label_width), styles.BOLD)
    dots.text(1, height - 1, fit(caption, width - 2, ">"), styles.FAINT)
    return dots.lines()
