"""How the triangle of gains is written at each width, so that all of it shows whenever it can."""

from collections.abc import Iterator
from typing import NamedTuple

from rich.cells import cell_len

from roomswap.basics.arithmetic import decimals_for, fixed
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import headings
from roomswap_tui.widgets.headings import MARGINS, Columns
from roomswap_tui.widgets.lines import fit, longest

_WIDEST_NUMBER, _ABRIDGED_NUMBER = 14, 5
_NARROWEST_COLUMN, _WIDE_PANE = 3, 50
_SHORTEST_NAME, _NAME_WORTH_WIDENING_FOR = 4, 12


class Form(NamedTuple):
    columns: Columns
    decimals: int
    # Whether numbers are written as +12k.
    is_abridged: bool = False
    # Whether every name and every digit shows.
    is_complete: bool = True


def _decimals(session: Session, largest_gain: float, *, is_wide: bool) -> int:
    if session.model.is_whole:
        return 0
    decimals = decimals_for(largest_gain, 3 if is_wide or largest_gain >= 1 else 2)
    # Large losses must not take all the digits from the gains that matter.
    if best := session.stepper.best():
        return max(decimals, min(4, decimals_for(best.gain, 2)))
    return decimals


def _forms(labels: list[str], decimals: int, number: int) -> Iterator[Form]:
    """The ways to write the triangle, best first.

    `number` is the width of a gain with its sign. A column adds a gap and a mark, which may share one cell.
    """
    digits, whole_names = len(str(len(labels))), headings.numbered_widths(labels)
    yield Form(Columns(longest(labels), max(number + 2, longest(labels) + 1), False), decimals)
    width = max(number + 2, min(headings.width_in_two_lines(labels), _SHORTEST_NAME + 1) + 1)
    label_width = max(cell_len(label) - row * width for row, label in enumerate(labels))
    yield Form(Columns(label_width, width, False, True), decimals)
    for width, is_abridged in ((number + 2, False), (number + 1, False), (_ABRIDGED_NUMBER + 1, True)):
        width = max(width, digits + 1)
        # Each row begins a column further right, and its name may use that space.
        label_width = max(own - row * width for row, own in enumerate(whole_names))
        yield Form(Columns(label_width, width, True), decimals, is_abridged, not is_abridged)
        if width < number + 2:
            cut = min(label_width, digits + 1 + _SHORTEST_NAME)
            yield Form(Columns(cut, width, True), decimals, is_abridged, is_complete=False)


def _number_width(largest_gain: float, decimals: int) -> int:
    """The width of a gain, including its sign."""
    return min(len(fixed(largest_gain, decimals)), _WIDEST_NUMBER) + 1


def _needs(form: Form, rooms: int) -> int:
    return MARGINS + form.columns.label_width + (rooms - 1) * form.columns.width


def width_wanted(session: Session, most: int) -> int:
    """The least width that shows the triangle in full, capped at `most`.

    0 if the triangle does not fit in `most` even with its names cut and its numbers abridged.
    """
    rooms = session.gain_table.size
    if _NARROWEST_COLUMN * (rooms - 1) > most:
        return 0
    largest_gain = session.gain_table.largest
    decimals = _decimals(session, largest_gain, is_wide=False)
    labels = [fit(label, _NAME_WORTH_WIDENING_FOR).rstrip() for label in session.gain_table.labels]
    forms = list(_forms(labels, decimals, _number_width(largest_gain, decimals)))
    if all(_needs(form, rooms) > most for form in forms):
        return 0
    return min(most, *(_needs(form, rooms) for form in forms if form.is_complete))


def _filling(form: Form, rooms: int, width: int) -> Form:
    """The form widened to the pane. Spare width goes to the columns if it is complete, else to the names."""
    if form.is_complete:
        return form._replace(columns=form.columns.widened(rooms - 1, width))
    label_width = form.columns.label_width + width - _needs(form, rooms)
    return form._replace(columns=form.columns._replace(label_width=label_width))


def _scrolling(labels: list[str], decimals: int, number: int, width: int) -> Form:
    column = max(number + 2, len(str(len(labels))) + 1)
    if longest(labels) < column or width >= headings.WIDE_TABLE:
        return Form(headings.scrolling_with_names(labels, column, width), decimals)
    label_width = headings.scrolling_label(labels, max(headings.numbered_widths(labels)), width)
    return Form(Columns(label_width, column, True), decimals)


def form_for(session: Session, width: int) -> Form:
    labels, largest_gain = session.gain_table.labels, session.gain_table.largest
    # A wide pane shows one more digit, if nothing has to be cut for it.
    most, fewest = (
        _decimals(session, largest_gain, is_wide=is_wide) for is_wide in (width > _WIDE_PANE, False)
    )
    forms: list[Form] = []
    if _NARROWEST_COLUMN * (len(labels) - 1) <= width:
        for decimals in (most, fewest):
            forms += _forms(labels, decimals, _number_width(largest_gain, decimals))
    for form in sorted(forms, key=lambda form: (form.is_abridged, not form.is_complete)):
        if _needs(form, len(labels)) <= width:
            return _filling(form, len(labels), width)
    return _scrolling(labels, most, _number_width(largest_gain, most), width)
