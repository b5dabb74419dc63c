"""Which rows and columns of a matrix are data. One whose name is on one edge only gets a warning."""

import numpy as np

from roomswap.basics.input_kinds import FLOW
from roomswap.basics.names import counted, listed, quoted
from roomswap.basics.notes import CONFIRM, Fix
from roomswap.tables import evidence
from roomswap.tables.cell_kinds import is_number, is_text
from roomswap.tables.matrix import axes
from roomswap.tables.matrix.axes import Axis
from roomswap.tables.matrix.numbers import Numbers
from roomswap.tables.matrix.totals import Totals
from roomswap.tables.reading import NUMBERS, Grounds, Reading


def _leave_out_skipped(reading: Reading, axis: Axis) -> None:
    for k in [k for k in axis.kept if reading.skips(axis.names[k])]:
        axis.drop(k, quoted(axis.names[k]), Grounds.CERTAIN)


def _leave_out_headings(reading: Reading, numbers: Numbers, down: Axis, across: Axis) -> None:
    """Leave out rows of words, and a row of running numbers just under the header.

    flow:   ,Lab,Ward
            ,trips,trips
            Lab,0,4
            Ward,2,0
    """
    for i in down.unpaired(across):
        cells = [cell for k in numbers.columns if (cell := numbers.rows[i].at(k))]
        if i == 0 and reading.header and evidence.counts_from_one(cells):
            down.drop(i, "the codes", Grounds.SHOWN)
        elif not any(map(is_number, cells)) and (
            2 * sum(map(is_text, cells)) > len(cells) or not down.names[i]
        ):
            down.drop(i, f"the row {quoted(numbers.rows[i].first)}", Grounds.NONE)


def _leave_out_counts(axis: Axis, other: Axis) -> None:
    """Leave out a line that is on only one edge and counts up by 1.

    It holds no flows or distances, but nothing shows what it does hold, so the user is warned.

    flow:   ,A,B,C,D,Nr
            A,0,4,1,2,5
            B,2,0,3,1,6
            C,1,1,0,4,7
            D,5,2,2,0,8
    """
    positions = other.paired(axis)
    for k in axis.unpaired(other) if len(positions) > 3 else ():
        if (np.diff(axis.values[k, positions]) == 1).all():
            axis.drop(
                k, f"the {axis.word} {quoted(axis.names[k])}" if axis.names[k] else "the codes", Grounds.NONE
            )


def _check_every_line_is_named(reading: Reading, numbers: Numbers, down: Axis, across: Axis) -> None:
    rows, columns = down.unpaired(across), across.unpaired(down)
    if (rows or columns) and (not reading.header or reading.side is None):
        is_tall = len(down.kept) > len(across.kept) > 1
        could_be_a_list = is_tall and reading.side is None and np.nan_to_num(down.values.diagonal()).any()
        raise reading.doubt(
            f"it has {counted(len(down.kept), 'row')} and {counted(len(across.kept), 'column')} of numbers. "
            "A matrix must be square, or have names on both edges.",
            *([reading.as_list()] if could_be_a_list else []),
        )
    advice = "has numbers but no name. Name it or remove it."
    for i in rows:
        if not down.names[i]:
            raise reading.error(f"this row {advice}", numbers.rows[i])
    for j in columns:
        if not across.names[j]:
            raise reading.error(f"this column {advice}", None, numbers.columns[j])


def _warn_of_unpaired(reading: Reading, down: Axis, across: Axis) -> None:
    names, facts = list[str](), list[str]()
    for axis, other in ((down, across), (across, down)):
        if own := [axis.names[k] for k in axis.unpaired(other) if k not in axis.chosen]:
            names += own
            facts.append(f"{listed(own, 4)} only as a {axis.word}")
    if not names:
        return
    reading.details += facts
    text = f"it has {', and '.join(facts)}. {'Each' if len(names) > 1 else 'It'} is read as a {reading.noun}."
    if not down.paired(across):
        text += f" No name is on both edges, so this may not be a table of {reading.kind.amount}s."
    names = list(dict.fromkeys(names))
    fixes = [*(Fix.of(f"leave out {name}", "skip", name) for name in names), Fix.of(CONFIRM, "keep", *names)]
    reading.warn(text, *(fixes if len(names) < 6 else ()))
    reading.one_edge_warning = reading.warnings[-1]


def judge(reading: Reading, numbers: Numbers) -> None:
    down, across = axes.of(reading, numbers)
    if reading.has_names:
        _leave_out_skipped(reading, down)
        _leave_out_skipped(reading, across)
    if reading.side is not None and down.paired(across):
        _leave_out_headings(reading, numbers, down, across)
    Totals(reading, down, across).leave_out()
    # In a triangle of distances along a corridor, the first column may well count up.
    if reading.kind is FLOW or not down.unpaired(across):
        _leave_out_counts(across, down)
    _leave_out_counts(down, across)
    for j in across.kept:
        reading.take_column(numbers.columns[j], NUMBERS)
    _check_every_line_is_named(reading, numbers, down, across)
    _warn_of_unpaired(reading, down, across)
