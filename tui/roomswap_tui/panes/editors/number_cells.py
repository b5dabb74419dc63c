"""How typed numbers and flows are shown. The table of flows and the list of flows both use this."""

from rich.style import Style

from roomswap.basics import ratings
from roomswap.basics.arithmetic import compact, readable
from roomswap.basics.cells import Cell, Place
from roomswap.basics.names import capitalized
from roomswap.views import sentences
from roomswap_tui.panes.editors.editor import Copied
from roomswap_tui.registry import key_of
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.number_text import fit_number


def typed(cell: Cell, width: int) -> tuple[str, Style]:
    if cell.text == "0":
        return "·", styles.FAINT
    return fit_number(cell.text, cell.value, width), styles.LOSS if cell.value < 0 else styles.PLAIN


def spelt(cell: Cell) -> str:
    """A cell as text: its number, or its formula followed by the value."""
    return cell.text if cell.plain else f"{cell.text.removeprefix('=')} = {readable(cell.value)}"


def _costs_nothing(session: Session, pair: Place) -> bool:
    """Whether trips for this pair cost nothing: from a one-room department to itself, over no distance."""
    is_alone = pair[0] == pair[1] and session.draft.counts[pair[0]] == 1
    return is_alone and not session.problem.distance.diagonal().any()


def shown(session: Session, pair: Place, width: int) -> tuple[str, Style]:
    total = session.draft.trips(pair)
    text, style = typed(session.draft.flow[pair], width)
    if pair in session.draft.legs.flows:
        text, style = fit_number(compact(total), total, width), styles.ACCENT
    return text, styles.LEFT_OUT if total and _costs_nothing(session, pair) else style


def copied(session: Session, pair: Place) -> Copied:
    if pair not in session.draft.legs.flows:
        text, value = session.draft.flow[pair]
        return Copied(text, text if text in ratings.USUAL else value)
    total = session.draft.trips(pair)
    return Copied(compact(total), total)


def while_typing(session: Session, pair: Place) -> str:
    routed = session.draft.legs.flows.get(pair)
    return "" if routed is None else f": adds to {compact(routed)} from routes"


def about(session: Session, pair: Place) -> tuple[str, str]:
    """The flow in words, and a hint."""
    cell, routed = session.draft.flow[pair], session.draft.legs.flows.get(pair)
    if routed is not None:
        total = compact(session.draft.trips(pair))
        return (
            f"{total} = {cell.text} typed + {compact(routed)} routes",
            "Typing adds to routes.",
        )
    if cell.value and _costs_nothing(session, pair):
        return spelt(cell), "The diagonal costs nothing."
    if session.draft.has_ratings and cell.text == "0":
        return "not rated", "Enter, then A, E, I, O, U or X."
    if pair[0] == pair[1]:
        if session.draft.counts[pair[0]] > 1:
            return spelt(cell), f"Inside trips keep {session.draft.nouns.room}s together."
        return spelt(cell), "Type a number, or Tab to pass."
    if meaning := ratings.MEANINGS.get(cell.text):
        return spelt(cell), f"{capitalized(meaning)}. Enter edits."
    trips = sentences.trips(cell.value, spelt(cell))
    if session.draft.flow[pair[1], pair[0]].value:
        return trips, "Both directions add up."
    return trips, "Negative keeps them apart." if cell.value else "Tab: next cell. Enter: row."


def routes_stay() -> str:
    return f"The flows in colour come from the routes, and stay. {key_of('show_Routes')} edits those."
