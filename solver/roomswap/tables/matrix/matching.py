"""Matching the names of a matrix's rows to those of its columns, where they are not the same words."""

import difflib
import re
from itertools import product

from roomswap.basics.names import key, letters_and_digits, quoted
from roomswap.tables import checks, evidence, vocabulary
from roomswap.tables.cell_kinds import is_nothing, is_number, is_text
from roomswap.tables.reading import Reading

_MOST_SLIPS = 10


def _is_slip(first: str, second: str) -> bool:
    """Whether two names differ only in accents, punctuation or one letter. Ward 1 and Ward 2 do not count.

    flow:   ,Lab,Xray
            Lab,0,4
            X-ray,2,0
    """
    one, other = letters_and_digits(first), letters_and_digits(second)
    if one == other:
        return not is_number(first)
    tags = [re.findall(r"\d+|\b\w\b", key(name)) for name in (first, second)]
    shared = sum(block.size for block in difflib.SequenceMatcher(None, one, other).get_matching_blocks())
    return tags[0] == tags[1] and min(len(one), len(other)) > 3 and max(len(one), len(other)) == shared + 1


def _is_out_of_order(reading: Reading, number: int, column: int) -> bool:
    """Whether this row and this column stand at different places, where all other names keep one order.

    flow:   ,Store,Packing
            Picking,5,
            Store,,4
    """
    down = [key(name) if each != number else None for each, name in reading.row_names.items()]
    across = [key(name) if each != column else None for each, name in reading.column_names.items()]
    shared = set(down) & set(across)
    down, across = ([name for name in edge if name in shared] for edge in (down, across))
    return down != across and list(filter(None, down)) == list(filter(None, across))


def _mend_slips(reading: Reading) -> None:
    """Give an unmatched column the name of an unmatched row, if the two names differ only by a typo.

    Where a letter differs, the row and the column must cross at a cell like those on the diagonal.
    """
    down, across = reading.row_names, reading.column_names
    column_of, side = {key(name): k for k, name in across.items()}, {key(name) for name in down.values()}
    diagonal = {row.at(column_of.get(key(down[row.number]))) for row in reading.rows}
    rows = [row for row in reading.rows if down[row.number] and key(down[row.number]) not in column_of]
    columns = [k for k, name in across.items() if name and key(name) not in side]
    for row, k in product(rows[:_MOST_SLIPS], columns[:_MOST_SLIPS]):
        name, cell = down[row.number], row.at(k)
        could_be_diagonal = is_nothing(cell) or not is_number(cell) or cell in diagonal
        is_same = letters_and_digits(name) == letters_and_digits(across[k])
        if (could_be_diagonal or is_same) and key(across[k]) not in side and _is_slip(name, across[k]):
            if (
                reading.keeps(name)
                or reading.keeps(across[k])
                or (not is_same and _is_out_of_order(reading, row.number, k))
            ):
                continue
            reading.warn(
                f"the column {quoted(across[k])} is read as {quoted(name)}, like its row.",
                checks.keeping(name, across[k]),
            )
            across[k] = name


def _name_numbered_lines(numbered: dict[int, str], named: dict[int, str], is_clear: list[bool]) -> bool:
    """If one edge merely numbers its lines, give it the other edge's names. Either edge may end in totals."""
    labels, names = list(numbered.values()), list(named.values())
    numbers = [label for label in labels if is_number(label)]
    count = len(numbers)
    fits = count == len(names) or (count < len(names) and all(is_clear[:count]))
    counts = evidence.counts_from_one(numbers) or (evidence.is_running(numbers) and all(is_clear))
    if not (fits and counts and labels[:count] == numbers and any(map(is_text, names))):
        return False
    numbered.update(zip(list(numbered)[:count], names, strict=False))
    return True


def _match_in_order(reading: Reading) -> None:
    """Match by position edges that share no name. One may number the lines, or abbreviate the other's names.

    flow:   ,L,W,S
            Lab,0,4,1
            Ward,2,0,3
            Shop,6,7,0
    """
    down, across = reading.row_names, reading.column_names
    is_clear = [is_nothing(row.at(k)) for row, k in zip(reading.rows, across, strict=False)]
    if _name_numbered_lines(across, down, is_clear) or _name_numbered_lines(down, across, is_clear):
        return
    has_numbers = any(is_number(cell) and not is_nothing(cell) for cell in map(reading.rows[0].at, across))
    if len(down) == len(across) > 2 and all(is_clear) and has_numbers:
        heading, name = (quoted(next(iter(edge.values()))) for edge in (across, down))
        reading.warn(f"the columns are matched to the rows in order, so {heading} is read as {name}.")
        across.update(zip(list(across), down.values(), strict=True))


def match(reading: Reading) -> None:
    side, top = ({key(name) for name in edge.values()} for edge in (reading.row_names, reading.column_names))
    if any(name and not vocabulary.is_total(name) for name in side & top):
        _mend_slips(reading)
    elif side and top:
        _match_in_order(reading)
