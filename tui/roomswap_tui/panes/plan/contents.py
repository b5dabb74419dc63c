"""What each room of the plan shows: who is in it, and what moving there would save."""

from collections.abc import Collection, Sequence

from rich.style import Style

from roomswap.basics.arithmetic import decimals_for, fixed, readable
from roomswap.basics.arrays import Array
from roomswap.views import figures, marks, sentences
from roomswap.views.options import Partner
from roomswap_tui.panes.plan import captions
from roomswap_tui.panes.plan.choice import Choice
from roomswap_tui.panes.plan.picture import Content
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.number_text import abridged


class Occupants:
    """Who is in each room. The `marked` rows stand out."""

    def __init__(self, session: Session, places: Array, marked: Collection[int] = ()) -> None:
        self._model, self._marked = session.model, marked
        departments, count = session.model.rules.names, session.model.room_count
        self._row_in = {room: row for row, room in enumerate(places[:count].tolist())}
        self.labels = [*departments, *[sentences.EMPTY] * (count - len(departments))]

    def of(self, room: int) -> Content:
        row = self._row_in[room]
        if row in self._marked:
            return Content(row, styles.BEST)
        return Content(row, styles.BOLD if row < self._model.part_count else styles.FAINT)


class Contents(Occupants):
    """What the rooms hold, with marks and gains. During a search it is the best layout, with no gains.

    `partners` are the departments to mark as having trips with the chosen one.
    """

    def __init__(
        self, session: Session, choice: Choice, partners: Sequence[Partner], gain_width: int, *, is_loop: bool
    ) -> None:
        super().__init__(session, (session.leading or session).places)
        self._session, self._choice, self._gain_width, self._is_loop = session, choice, gain_width, is_loop
        self._trips_with = {} if is_loop else {partner.department: partner.trips for partner in partners}

    def _occupant(self, room: int) -> Content:
        content, model = super().of(room), self._model
        if content.row >= model.part_count:
            return content
        if content.row in model.rules.pins:
            return content._replace(marks=captions.PINNED)
        is_compared = (
            model.has_fixed_rooms and not self._is_loop and figures.counts_moves(self._session.problem)
        )
        return content._replace(
            has_moved=is_compared and model.rules.holders_today[room] != model.owners[content.row]
        )

    def _gain(self, row: int) -> tuple[str, Style]:
        session, chosen = self._session, self._choice.department
        if session.model.owners[row] == session.model.owners[chosen] or session.lack():
            return "", styles.PLAIN
        if objection := session.model.rules.objection_to_swap(session.places, chosen, row):
            return "" if objection.ground == "door" else f"{marks.BARRED} {objection.ground}", styles.FAINT
        gain = session.stepper.gain(chosen, row)
        digits = 3 if abs(gain) >= 1 else 2
        text = fixed(gain, decimals_for(abs(gain), digits), "+") if gain else "=0"
        if len(text) >= self._gain_width:
            text = abridged(gain)
        if row == self._choice.best_that_saves:
            return marks.BEST + text, styles.BEST
        return text, styles.of_gain(gain)

    def of(self, room: int) -> Content:
        content = self._occupant(room)
        if self._session.leading:
            return content
        model, chosen = self._session.model, self._choice.department
        if trips := self._trips_with.get(model.owners[content.row]):
            words = sentences.trips(trips, readable(trips, 3))
            content = content._replace(
                name_style=styles.KEY, marks=content.marks + captions.PARTNER, trips=words
            )
        if model.owners[content.row] == model.owners[chosen]:
            content = content._replace(name_style=captions.CHOSEN, is_leaving=content.row == chosen)
        gain, style = self._gain(content.row)
        return content._replace(gain=gain, gain_style=style, has_cursor=room == self._choice.room)
