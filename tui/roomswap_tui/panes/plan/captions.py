"""The words around the plan: the chosen department, its trips, and the legend."""

from collections.abc import Sequence

from roomswap import Site
from roomswap.basics.arithmetic import readable
from roomswap.sites.site import site_of
from roomswap.views import figures, marks, rectangles, sentences
from roomswap.views.options import Partner
from roomswap_tui.panes.plan.loop_picture import MOST_NUMBERED_STOPS
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.lines import Line, fit, flowed, longest, styled, width_of

PINNED, PARTNER, LEAVING = "◆", "•", "■"
CHOSEN = styles.BOLD + styles.SELECTED


def _room_of(session: Session, row: int) -> str:
    return sentences.room(session.problem.rooms[session.places[row]])


def heading(session: Session, chosen: int, best: int | None, width: int) -> Line:
    """The line above the plan: the chosen department, where it is, and its best move.

    `best` is the stepper's row for the partner in that swap, or None if no swap is allowed.
    """
    problem, places, names = session.problem, session.places, session.model.rules.names
    if isinstance(problem, Site):
        place = styled(f", {rectangles.whereabouts(problem, places, chosen)}")
    else:
        place = styled(f", {'from' if session.model.split else 'in'} {_room_of(session, chosen)}")
    if best is None:
        verdict = styled("pinned" if chosen in session.model.rules.pins else "no move is allowed")
    elif (gain := session.stepper.gain(chosen, best)) <= 0:
        verdict = styled("no move saves anything")
    else:
        goal = f"with {names[best]}" if isinstance(problem, Site) else f"to {_room_of(session, best)}"
        verdict = styled((f"best: {goal}, {sentences.effect(gain)}", styles.GAIN))
    name = styled(" ", (names[chosen], CHOSEN))
    whole = name + place + styled(" · ") + verdict
    return whole if width_of(whole) <= width else name + styled(" · ") + verdict


def offer(session: Session, chosen: int, other: int | None) -> Line:
    """The line that says what Enter does, why that swap is not allowed, or how to pick one."""
    if other is None:
        return styled(
            (f" Arrows pick a {'partner' if session.draft.site else 'room'}. Space chooses.", styles.FAINT)
        )
    if objection := session.stepper.objection(chosen, other):
        return styled((f" Not allowed: {objection}", styles.LOSS))
    return styled(f" Enter: {sentences.offer(session.stepper, chosen, other)}")


def _walk(partner: Partner) -> str:
    return f"{readable(partner.trips, 3)} × {readable(partner.distance, 3)}"


def trips_beside(session: Session, partners: Sequence[Partner], width: int, height: int) -> list[Line]:
    shown = partners if len(partners) < height else partners[: max(0, height - 2)]
    names, walk_width = session.problem.departments, longest(map(_walk, shown))
    name_width = max(2, min(longest(names[partner.department] for partner in shown), width - walk_width - 2))
    lines = [styled(("Its trips × distance" if partners else "It has no trips.", styles.BOLD))]
    for partner in shown:
        name = fit(headings.cut(names, partner.department, name_width) + ":", name_width + 1)
        lines.append(styled((name, styles.ACCENT), f" {_walk(partner).rjust(walk_width)}"))
    if len(shown) < len(partners):
        lines.append(styled((f"and {len(partners) - len(shown)} more", styles.FAINT)))
    return lines


def trips_below(session: Session, partners: Sequence[Partner], width: int) -> Line:
    """As many of the chosen department's trips as fit on one line."""
    line = styled((" Trips × distance:" if partners else " It has no trips.", styles.BOLD))
    for k, partner in enumerate(partners):
        name = session.problem.departments[partner.department]
        longer = line + styled(" ", (name, styles.ACCENT), f" ({_walk(partner)})")
        rest = f" and {len(partners) - k} more"
        if width_of(longer) + (0 if k == len(partners) - 1 else len(rest)) > width:
            return line + styled(rest)
        line = longer
    return line


def legend(
    session: Session, width: int, *, is_loop: bool, has_flows: bool, has_lifts: bool, note: str
) -> list[Line]:
    """The legend, with every mark that the plan of this problem can show."""
    rules, problem = session.model.rules, session.problem
    items = [
        styled(("chosen", CHOSEN)),
        styled((marks.BEST, styles.BEST), " its best"),
        styled(("+saves", styles.GAIN)),
        styled(("-costs", styles.LOSS)),
    ]
    if is_loop and len(problem.rooms) <= MOST_NUMBERED_STOPS:
        items.append(styled("3 in A: the third stop is at place A"))
    elif session.model.split:
        items.append(styled((LEAVING, styles.KEY), " the room to give up"))
    elif site := site_of(problem):
        items += [styled((PINNED, styles.LEVEL), " door")] if site.floor.doors else []
    elif not is_loop:
        items.append(styled((PARTNER, styles.LEVEL), " has trips with it"))
        items += [styled(("moved", styles.MOVED))] if figures.counts_moves(problem) else []
    if has_flows and not is_loop:
        items.append(styled(("⠶⠶", styles.FLOW), " trips"))
    if rules.pins:
        items.append(styled((PINNED, styles.LEVEL), " pinned"))
    if rules.restricts:
        items.append(styled(f"{marks.BARRED} barred, and by what"))
    if len(problem.rooms) > len(problem.departments) and not session.model.split:
        items.append(styled((sentences.EMPTY, styles.FAINT)))
    if has_lifts:
        items.append(styled(("↕", styles.LEVEL), " lift or stairs"))
    if note:
        items.append(styled((note, styles.FAINT)))
    return [styled(" ") + line for line in flowed(items, width - 1)]
