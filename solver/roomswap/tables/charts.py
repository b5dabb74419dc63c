"""Flows and distances from a table, which may be a matrix or a from-to list."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from roomswap.basics import ratings, shortest_ways
from roomswap.basics.arrays import Array, is_empty, numbers
from roomswap.basics.cells import Cells, Place
from roomswap.basics.input_kinds import DISTANCE
from roomswap.basics.names import counted, numbered
from roomswap.basics.notes import TableError
from roomswap.tables import surroundings
from roomswap.tables.lists import pairs
from roomswap.tables.matrix import bare, rating_charts, roles, shared_names
from roomswap.tables.matrix.values import Block, is_own, square
from roomswap.tables.notation import FILL_GAPS
from roomswap.tables.reading import Form, Reading

# This corner label turns off all mending, so that any matrix that roomswap writes reads back the same.
AS_WRITTEN = "From \\ To (as written)"


class Chart(NamedTuple):
    """A square table of flows or distances. `names` is None if the table has no names."""

    names: tuple[str, ...] | None
    cells: Cells


def _is_as_written(reading: Reading) -> bool:
    return any(row.at(reading.table.left) == AS_WRITTEN for row in reading.table.rows[:1])


def block(reading: Reading) -> Block:
    """The table as it stands, with no gaps filled."""
    surroundings.check_not_empty(reading)
    reading.form = Form.MATRIX
    if _is_as_written(reading):
        return square(reading, roles.as_written(reading), as_written=True)
    is_rated = not pairs.is_chosen(reading) and rating_charts.mark(reading)
    shared = shared_names.find(reading)
    is_plainly_a_matrix = is_rated or shared or bare.rows_with_words_on_the_diagonal(reading)
    if pairs.is_chosen(reading, shared.header if shared else None) or (
        not is_plainly_a_matrix and pairs.fits(reading)
    ):
        names, values, rated = pairs.read(reading)
        return Block(names, values, rated, range(len(names)), range(len(names)))
    return square(reading, roles.find(reading, shared))


def _missing(reading: Reading, first: str, second: str) -> TableError:
    gap = f"{first} to {second} is missing"
    if reading.form is Form.MATRIX:
        gap = f"row {first}, column {second} is empty"
    # A name that is on only one edge may not be a room, so offer to skip it.
    offered = reading.one_edge_warning.fixes if reading.one_edge_warning else ()
    fixes = [fix for fix in offered if fix.flags in [(("skip", name),) for name in (first, second)]]
    return reading.doubt(f"{gap}, and so is the way back. Every distance is needed.", *fixes, FILL_GAPS)


def _mirrored(reading: Reading, found: Block) -> Array:
    """The distances or costs, with each missing value copied from the opposite direction if that is given."""
    values, formulas = found.values, found.formulas
    empty, upper = is_empty(values), np.triu(np.ones(values.shape, bool), 1)
    for half in (upper, upper.T):
        void = empty | (values == 0)
        if not _is_as_written(reading) and void[half].all() and not void[half.T].all():
            empty = empty | half
    np.fill_diagonal(empty, False)
    if (empty & ~empty.T).any():
        is_triangle = empty.sum() == upper.sum()
        reading.details.append("a triangle, mirrored" if is_triangle else "gaps filled from the way back")
        formulas |= {(j, i): cell for (i, j), cell in formulas.items() if empty[j, i]}
    return np.where(empty, values.T, values)


def _without_gaps(reading: Reading, names: Sequence[str], values: Array) -> Array:
    """Refuse missing or infinite distances or, with --fill-gaps, replace them with shortest paths."""
    apart = ~np.eye(len(values), dtype=bool)
    gaps = (is_empty(values) | (values == np.inf)) & apart
    if not reading.settings.fill_gaps:
        if len(missing := np.argwhere(gaps)):
            raise _missing(reading, *(names[k] for k in missing[0]))
        return values
    if len(zeros := np.argwhere((values == 0) & apart)):
        pair = " to ".join(names[k] for k in zeros[0])
        reading.warn(f"{pair} is 0, and is read as no distance at all. To have it filled, leave it empty.")
    values = np.where(values == np.inf, np.nan, values)
    if not gaps.any():
        return values
    ways = shortest_ways.filled(with_zeros(values), gaps, names)
    reading.details.append(f"{counted(int(gaps.sum()), 'gap')} filled by the shortest ways")
    return ways


def _clear_huge_diagonal(reading: Reading, values: Array) -> None:
    """A distance from a room to itself that is far larger than all others means "never".

    distance: 999,4,5
              4,999,3
              5,3,999
    """
    least = values.diagonal().min()
    if len(values) < 3 or least <= 0 or is_own(reading.table):
        return
    if least >= 2 * values[~np.eye(len(values), dtype=bool)].max() > 0:
        np.fill_diagonal(values, 0)
        reading.details.append("the diagonal counts as 0")


def with_zeros(values: Array) -> Array:
    """A block's values with 0 where nothing is given."""
    return numbers(np.where(is_empty(values), 0, values))


def _note_ratings(reading: Reading, found: Block) -> None:
    rated = [place for place, cell in found.formulas.items() if cell.text in ratings.USUAL]
    if not rated:
        return
    reading.has_ratings = True
    others = with_zeros(found.values)
    others[tuple(np.array(rated).T)] = 0
    if others.any():
        reading.warn(
            f"beside the ratings it has {counted(int(np.count_nonzero(others)), 'number')}, read as trips."
        )


def read_costs(reading: Reading) -> Block:
    """The cost of a trip for each pair, with NaN where none is given either way."""
    found = block(reading)
    values = _mirrored(reading, found)
    if (with_zeros(values) < 0).any():
        raise reading.error("a cost is negative. The cost of a trip is 0 or more.")
    return found._replace(values=values)


def cost_cells(found: Block) -> Cells:
    """The costs of trips as cells, with 1 where no cost is given."""
    return Cells(numbers(np.where(is_empty(found.values), 1, found.values)), found.formulas, blank=1)


def unpriced_pairs(found: Block, order: Sequence[int | None], trips: Array) -> list[Place]:
    """The pairs with trips and no cost. `order` has each department's position in the block."""
    lacks_a_cost = Cells(is_empty(found.values).astype(int), blank=1).picked(order).base == 1
    np.fill_diagonal(lacks_a_cost, False)
    return [(i, j) for i, j in np.argwhere(lacks_a_cost & (trips != 0)).tolist()]


def read(reading: Reading) -> Chart:
    found = block(reading)
    names = found.names or numbered(len(found.values))
    is_distance = reading.kind is DISTANCE
    given = _without_gaps(reading, names, _mirrored(reading, found)) if is_distance else found.values
    values = np.array(with_zeros(given))
    if reading.form is Form.MATRIX and not _is_as_written(reading):
        if is_distance:
            _clear_huge_diagonal(reading, values)
        if reading.side is None:
            bare.check_square(reading, names, values.diagonal())
        if len(values) == 1 < len(reading.table.filled_rows):
            reading.warn(f"it has only one name, {names[0]}.")
    reading.is_one_way = not np.array_equal(values, values.T)
    reading.is_triangle = bool(values.any()) and not (np.triu(values, 1).any() and np.tril(values, -1).any())
    _note_ratings(reading, found)
    return Chart(tuple(found.names) if found.names else None, Cells(values, found.formulas))
