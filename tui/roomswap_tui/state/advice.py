"""The line under the panes: what to type next, what looks wrong, or else what the problem is."""

from typing import NamedTuple

from roomswap import Problem, Site
from roomswap.basics.input_kinds import DISTANCE, FLOW, Half, InputKind
from roomswap.draft import sizing
from roomswap.draft.draft import Draft
from roomswap.views import guidance, sentences
from roomswap_tui.registry import key_of

# Larger tables are not typed by hand, and looking them over would slow each edit.
_MOST_ROOMS_TYPED = 100


class Advice(NamedTuple):
    """The advice on one problem. `lack` says what must still be typed before a swap can save anything."""

    problem: Problem
    lack: str
    line: str
    is_warning: bool
    has_distances: bool


def _lack(problem: Problem) -> str:
    if isinstance(problem, Site) and (lack := problem.lack()):
        return f"{lack}. Type the sizes in Rules ({key_of('show_Rules')})."
    if guidance.lacks_distances(problem):
        return (
            f"No distances yet. Type them in Distance ({key_of('show_Distance')}), "
            f"or press {key_of('distances')} for a grid or a plan."
        )
    if guidance.lacks_flows(problem):
        return f"No trips yet. Type them in Flow ({key_of('show_Flow')}): from each row to each column."
    return ""


def _doubt(problem: Problem, *, is_published: bool) -> str | None:
    """A warning of what looks wrong, if anything. Published instances have zeros and diagonals on purpose."""
    if is_published:
        is_turned = guidance.seem_exchanged(problem)
        return (
            f"This file seems to give its distances first. {key_of('exchange')} exchanges the two tables."
            if is_turned
            else None
        )
    is_typed = len(problem.rooms) <= _MOST_ROOMS_TYPED and not isinstance(problem, Site)
    is_half_typed = is_typed and not guidance.lacks_distances(problem)
    gap = (sentences.gaps(problem) or guidance.free_way_back(problem)) if is_half_typed else None
    return guidance.idle_diagonal(problem) or gap


def advice_on(draft: Draft, problem: Problem, *, is_published: bool) -> Advice:
    lack = _lack(problem)
    warning = _doubt(problem, is_published=is_published) or lack
    if sizing.has_idle_areas(draft) and (not warning or guidance.lacks_distances(problem)):
        warning = (
            "The departments have areas, but the rooms have none. "
            f"{key_of('distances')} offers a site that fits."
        )
    return Advice(
        problem,
        lack,
        warning or guidance.statement(problem),
        bool(warning),
        not guidance.lacks_distances(problem) and len(problem.rooms) > 1,
    )


def on_a_lone_table(kind: InputKind) -> str:
    """The advice for a table opened by itself: what it was read as, and how to go on."""
    other = DISTANCE if kind is FLOW else FLOW
    lacking = "distances" if kind.half is Half.TRIPS else "flows"
    return (
        f"Read as {kind.noun}; {key_of('exchange')} reads it as {other.noun}. "
        f"To solve, {key_of('import')} imports the {lacking}."
    )
