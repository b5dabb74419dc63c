"""From-to lists: two columns of names, and one that says how much."""

import math
import re
from bisect import bisect_right
from functools import partial
from itertools import permutations
from typing import NamedTuple

import numpy as np

from roomswap.basics import limits, ratings
from roomswap.basics.addresses import letters
from roomswap.basics.arrays import Array
from roomswap.basics.cells import Cell, Place
from roomswap.basics.input_kinds import DISTANCE, FLOW
from roomswap.basics.names import Index, key, quoted
from roomswap.tables import checks, second_tables
from roomswap.tables.cell_kinds import DASHES, INFINITIES, is_number, is_remark, is_word
from roomswap.tables.lists import amounts, ends, entries, headers, subtotals, wrong_kind
from roomswap.tables.lists.amounts import ONE_TRIP
from roomswap.tables.lists.columns import ENTRIES, Column, Columns
from roomswap.tables.lists.ends import Ends
from roomswap.tables.matrix.rating_charts import is_rating
from roomswap.tables.reading import NAMES, NUMBERS, OUT, Form, Reading
from roomswap.tables.table import Rated, Row

_HINTS = ("amount", "flow", "distance", "rating")
_WIDEST, _HIGHEST = 40, 12


class Listed(NamedTuple):
    """A from-to list as a matrix. `values` has NaN for a pair that is not listed."""

    names: list[str]
    values: Array
    ratings: dict[Place, Cell]


def is_chosen(reading: Reading, matrix_header: Row | None = None) -> bool:
    """Whether the user has named a column of this table, which makes it a list.

    Flags apply to every table. A flag that could be meant for another input therefore does not count if it
    gives a column's letter, or a name in the `matrix_header`.
    """
    settings = reading.settings
    if chosen := set(settings.column_roles.values()) - {OUT}:
        return bool(chosen & {"from", "to"})
    for role, heading in settings.columns:
        is_shared = role in settings.shared_roles
        rows = [row for row in reading.rows[:_HIGHEST] if not (is_shared and row is matrix_header)]
        is_heading = any(key(heading) in map(key, row.cells[:_WIDEST]) for row in rows if row.filled > 1)
        is_letter = heading.upper() in map(letters, reading.columns[:_WIDEST])
        if role in ("from", "to", reading.kind.amount) and (not is_shared if is_letter else is_heading):
            return True
    return False


def _has_words_at_the_top_alone(rows: list[Row]) -> bool:
    """Whether only the first row has words, as in a matrix named along the top, even partly by numbers."""
    has_words = [any(map(is_word, row.cells)) for row in rows]
    return len(rows) > 1 and has_words[0] and not any(has_words[1:])


def fits(reading: Reading) -> bool:
    """Whether the table is a from-to list, judged by a trial reading of its first rows."""
    if len(reading.columns) > _WIDEST or {NAMES, NUMBERS} & set(reading.settings.column_roles.values()):
        return False
    trial = Reading(reading.table.with_rows(reading.table.rows[:ENTRIES]), reading.kind, reading.settings)
    if not trial.rows:
        return False
    headers.take(trial, [*trial.kind.roles, *_HINTS], ())
    end = second_tables.end_of_table(trial.rows, trial.header, is_even=True)
    trial.rows = [row for row in trial.rows[:end] if not is_remark(row)]
    entries.take_chosen_columns(trial)
    if not trial.rows or (not trial.header and _has_words_at_the_top_alone(trial.rows)):
        return False
    return bool(ends.candidates(Columns(trial)))


def _leave_out_codes(found: Columns, pair: Ends) -> None:
    """Leave out two columns of codes, which give each name the same number under from as under to.

    flow:   I,Mistä,J,Mihin,N
            1,A,2,B,9
            2,B,3,C,4
            3,C,1,A,6
    """
    names = [*pair.start.cells, *pair.end.cells]
    for first, second in permutations([column for column in found.free if column.is_numeric], 2):
        codes = [*first.cells, *second.cells]
        if len(set(zip(names, codes, strict=True))) == len(set(names)) == len(set(codes)) < len(names) - 1:
            found.leave_out([first, second])
            return


def _check_other_words(found: Columns, pair: Ends) -> None:
    """Warn of or refuse unused columns of words. They may be more stops, or amounts that cannot be read.

    flow:   From,To,Level
            Lab,Ward,high
            Ward,Shop,low
    """
    reading, names = found.reading, pair.start.keys | pair.end.keys
    for column in [column for column in found.free if column.is_text]:
        is_aside = column.is_apart or column.fit("note") or all(cell[0].isdigit() for cell in column.filled)
        if column.share_in(names) > 0.5:
            reading.warn(f"{column.label} has names too, and is not used. These rows may be routes.")
        elif not found.one("flow") and column.index > pair.end.index and not is_aside:
            row, fixes = found.first_row_with(column), found.skipping(column, ONE_TRIP)
            raise reading.error(f"{quoted(row.at(column.index))} is not a number.", row, column.index, *fixes)
        elif wrong_kind.could_be_a_stop(column, *pair):
            text = f"{column.label} is not used. If it holds more stops, give these as routes (--routes)."
            reading.warn(text, *found.skipping(column))


def _fill_down(reading: Reading, column: int) -> None:
    """Fill empty cells with the name above. A pivot table or a merged cell gives a name once for many rows.

    flow:   Lab,Ward,4
            ,Shop,1
            Ward,Lab,2
    """
    top = reading.header.number if reading.header else 0
    if not (blank := [row for row in reading.rows if not row.at(column) and row.filled > 1]):
        return
    written = [row for row in reading.table.rows if row.number > top and row.at(column)]
    if len({row.at(column) for row in written}) < len(written):
        return
    numbers = [row.number for row in written]
    above = [(row, k - 1) for row in blank if (k := bisect_right(numbers, row.number))]
    if above:
        reading.realign(row.with_cell(column, written[k].at(column)) for row, k in above)
        reading.details.append(f"an empty cell in {reading.column_labels([column])[0]} repeats the one above")


def _check_spaced_rows(reading: Reading, amount: int, end: int) -> None:
    """Refuse a row in which single spaces leave it unclear where a name of two words ends."""
    for row in reading.rows:
        if not row.at(amount) and is_number(row.at(end)):
            raise reading.error("its names cannot be told apart. Put quotes around those with spaces.", row)


def _leave_out_ends_without_amounts(reading: Reading, pair: Ends, amount: int) -> None:
    """Leave out a first or last row that has new names and no amount, if all other rows have an amount.

    flow:   Lab,Ward,12
            Ward,Lab,30
            Counted by Ann, in March
    """
    short = [row for row in reading.rows if not row.at(amount)]
    if (
        not short
        or len(reading.rows) < len(short) + 2
        or any(row not in (reading.rows[0], reading.rows[-1]) for row in short)
    ):
        return
    known = {key(row.at(column.index)) for row in reading.rows if row.at(amount) for column in pair}
    for row in short:
        # A list of edges may begin with the counts of its nodes and its edges.
        is_a_count = row.at(pair.end.index) == str(len(reading.rows) - 1) and row is reading.rows[0]
        if is_a_count or not known.intersection(map(key, row.cells)):
            reading.leave_out_rows([row], f"the note {quoted(row.beginning)}")


def _check_thousands(reading: Reading, amount: int) -> None:
    """Refuse a row that is longer than the header because its amount was split at a thousands comma.

    flow:   From,To,Trips
            Lab,Ward,1,200
            Ward,Lab,300
    """
    width = len(reading.header.cells) if reading.header and reading.table.separator == "," else math.inf
    for row in reading.rows:
        if len(row.cells) > width and re.fullmatch(
            r"\d{1,3},\d{3}", number := ",".join(row.cells[amount : amount + 2])
        ):
            raise reading.error(
                f"{number} is cut in two at its comma. Put it in quotes, or remove the comma.", row
            )


def _mark_ratings(reading: Reading, amount: Column) -> None:
    if amounts.holds_ratings(amount):
        k = amount.index
        reading.rows = [
            row.with_cell(k, Rated(row.at(k))) if is_rating(row.at(k)) else row for row in reading.rows
        ]


def _amounts(reading: Reading) -> dict[int, Cell]:
    """The amounts, by row number. If no column has them, each row is one trip."""
    if (column := reading.column_of(reading.kind.amount)) is None:
        return dict.fromkeys((row.number for row in reading.rows), Cell.of(1))
    every, found = reading.rows, dict[int, Cell]()
    if reading.kind is DISTANCE and reading.settings.fill_gaps:
        found = {row.number: Cell("", np.inf) for row in every if row.at(column).lower() in INFINITIES}
        found |= {row.number: Cell("", np.nan) for row in every if row.at(column) in {"", *DASHES}}
        reading.rows = [row for row in every if row.number not in found]
    (cells,) = entries.numbers(reading, reading.kind.amount, needed=reading.kind is not FLOW)
    found |= {row.number: cell or Cell.of(0) for row, cell in zip(reading.rows, cells, strict=True)}
    reading.rows = every
    return {row.number: found[row.number] for row in every}


def _check_entry(reading: Reading, row: Row, value: float, earlier: float) -> None:
    """Refuses a negative distance or cost, and one that differs from an earlier row's."""
    column = reading.column_of(reading.kind.amount)
    if value < 0 and reading.kind is not FLOW:
        text = f"{quoted(row.at(column))} is negative. A {reading.kind.amount} is 0 or more."
        raise reading.error(text, row, column)
    if value != earlier:
        raise reading.error(f"{quoted(row.at(column))} differs from an earlier row. Keep one.", row, column)


def _matrix(reading: Reading, start: int, end: int, cells: dict[int, Cell]) -> Listed:
    index, positions = Index([], reading.noun), dict[str, int]()
    trips = ((row.at(start), row.at(end)) for row in reading.rows if cells[row.number].value)
    checks.notice_case(reading, trips)

    def position(row: Row, column: int) -> int:
        if (cell := row.at(column)) not in positions:
            reading.check_cell(row, column)
            positions[cell] = entries.name(
                reading, row, column, partial(index.add, minds_case=reading.minds_case)
            )
            limits.check_size(len(index.names))
        return positions[cell]

    sums: dict[Place, float] = {}
    once: dict[Place, Cell] = {}
    for row in reading.rows:
        pair, cell = (position(row, start), position(row, end)), cells[row.number]
        if reading.kind is FLOW and cell.text not in ratings.USUAL and pair not in once:
            sums[pair] = sums.get(pair, 0) + cell.value
        elif not math.isnan(cell.value):
            _check_entry(reading, row, cell.value, sums.get(pair, cell.value))
            sums[pair], once[pair] = cell.value, cell
    if reading.kind is FLOW and not once and len(sums) < len(reading.rows):
        reading.details.append("repeated pairs added up")
    needs_exact = any(2**53 <= abs(value) < np.inf for value in sums.values())
    matrix = np.full((len(index.names),) * 2, np.nan, object if needs_exact else float)
    matrix[tuple(np.array(list(sums), int).reshape(-1, 2).T)] = list(sums.values())
    return Listed(
        index.names, matrix, {pair: cell for pair, cell in once.items() if cell.text in ratings.USUAL}
    )


def _find(reading: Reading) -> tuple[int, int]:
    """Give the columns their roles, and return the from and to columns."""
    role = reading.kind.amount
    found = entries.find(reading, _HINTS)
    pair = ends.take(found)
    start, end = pair.start.index, pair.end.index
    _leave_out_codes(found, pair)
    _fill_down(reading, start)
    if reading.settings.skip:
        entries.leave_out_skipped(reading, start, end)
        found = Columns(reading)
    if role == "flow":
        amounts.take_ratings(found)
    amount = amounts.take_amount(found, found.usable, role, min(start, end))
    if role == "flow":
        _check_other_words(found, pair)
        if amount:
            amounts.take_trip_cost(found)
            _mark_ratings(reading, amount)
    elif not amount:
        raise reading.error(f"the list has no {role}s. Give rows of from, to and a number.")
    for column in found.usable if role == "distance" else ():
        if column.fit("one way"):
            text = f"{column.label} is not used, so distances hold both ways. List a closed way back as inf."
            reading.warn(text, *found.skipping(column))
    if amount and reading.table.loose and pair.are_words:
        _check_spaced_rows(reading, amount.index, end)
    if amount:
        _check_thousands(reading, amount.index)
        _leave_out_ends_without_amounts(reading, pair, amount.index)
    found.leave_out_unused(found.free, role)
    found.note_those_used()
    if not amount:
        reading.details.append("each row counts as one trip")
    return start, end


def read(reading: Reading) -> Listed:
    reading.form = Form.PAIRS
    start, end = _find(reading)
    cells = _amounts(reading)
    subtotals.leave_out(reading, start, end, [cell.value for cell in cells.values()])
    for costs in entries.numbers(reading, "cost") if reading.kind is FLOW else ():
        for row, cost in zip(reading.rows, costs, strict=True):
            if cells[row.number].text in ratings.USUAL:
                raise reading.error(
                    "a rating cannot be multiplied by a cost here. Give --trip-cost a table.", row
                )
            cells[row.number] = Cell("", cells[row.number].value * (cost.value if cost else 0))
    for row, size in zip(reading.rows, entries.batch_sizes(reading), strict=True):
        if size and cells[row.number].text in ratings.USUAL:
            raise reading.error("a rating cannot be divided by the size of a batch.", row)
        if size:
            cells[row.number] = Cell("", cells[row.number].value / size.value)
    if not reading.rows:
        raise reading.error(f"the list has no {reading.kind.amount}s. Give rows of from, to and a number.")
    if len(reading.rows) <= ENTRIES:
        checks.warn_of_strangers(
            reading, {row.number: [row.name(start), row.name(end)] for row in reading.rows}
        )
    return _matrix(reading, start, end, cells)
