"""Arithmetic that shows what a row or a column is, in any language."""

import math
import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, is_empty
from roomswap.tables.cell_kinds import is_nothing
from roomswap.tables.reading import Grounds
from roomswap.tables.table import Row

# The reasons for which a line that sums up others is left out.
SUMMARIES = TOTALS, _AVERAGES, _LARGEST, _SMALLEST = (
    "the totals",
    "the averages",
    "the largest values",
    "the smallest values",
)
# Arithmetic shows nothing unless the odds against chance are this high.
_UNLIKELY = 100
# A cell of real data is the smallest or largest in its column about one time in this many.
_EXTREME_ODDS = 4


def whole_numbers(cells: Sequence[str]) -> list[int]:
    """The cells as integers, or an empty list unless every cell is a whole number."""
    digits = [cell.removesuffix(".") for cell in cells]
    return (
        [int(text) for text in digits] if all(text.isdecimal() and len(text) < 20 for text in digits) else []
    )


def is_running(cells: Sequence[str]) -> bool:
    """Whether the cells are running numbers: two or more whole numbers that count up by 1."""
    numbers = whole_numbers(cells)
    return len(numbers) > 1 and all(after == before + 1 for before, after in pairwise(numbers))


def counts_from_one(cells: Sequence[str]) -> bool:
    """Whether the cells are running numbers that begin at 1 or at 0."""
    return is_running(cells) and whole_numbers(cells[:1])[0] < 2


def is_rising(cells: Sequence[str]) -> bool:
    """Whether the cells are in ascending order as room numbers, such as 1.02, 1.10, 2.01."""
    if not cells or not all(re.fullmatch(r"[0-9]{1,19}(?:[.,][0-9]{1,9})*", cell) for cell in cells):
        return False
    parts = [[int(part) for part in re.split("[.,]", cell)] for cell in cells]
    return parts == sorted(parts)


def could_be_names(cells: Sequence[str], repeats: int = 0) -> bool:
    is_distinct = len(set(cells)) >= len(cells) - repeats
    return bool(cells) and all(cells) and is_distinct and not {"-", "inf"} & set(cells)


def has_clear_diagonal(rows: Sequence[Row], start: int = 0) -> bool:
    """Whether the diagonal that begins in this column has only zeros, marks and empty cells."""
    return all(is_nothing(row.at(k)) for k, row in enumerate(rows, start))


def overlap(first: set[str], second: set[str]) -> float:
    """The share of the smaller set that is also in the other."""
    return len(first & second) / max(1, min(len(first), len(second)))


def is_close(stated: float, worked_out: float) -> bool:
    return abs(stated - worked_out) <= 1e-9 * max(1.0, abs(worked_out))


def odds_against(values: Array, others: Array, most: float = math.inf) -> float:
    """The odds against `values` matching by chance. A value of k steps gives k to 1, between 2 and `most`.

    A step is the greatest common divisor of `values` and `others`, so 10, 20 and 30 show no more than 1, 2
    and 3.
    """
    hundredths = np.abs(np.nan_to_num(np.append(values, others))).clip(0, 1e15) * 100
    step = max(1, np.gcd.reduce(hundredths.round().astype(np.int64)))
    return math.prod((hundredths[: len(values)][:20] / step).clip(2, most).tolist())


def grounds_at(odds: float) -> Grounds:
    return Grounds.SHOWN if odds >= _UNLIKELY else Grounds.DOUBTFUL


class Strength(IntEnum):
    # Most cells are about right.
    NEAR = 1
    # All cells are right, but that could be chance.
    FITS = 2
    SURE = 3


class Summary(NamedTuple):
    """How a row or column sums up others: as their totals, averages, or largest or smallest values."""

    name: str
    strength: Strength
    # The odds against a fit by chance.
    odds: float = 1
    is_extreme: bool = False

    @property
    def sure(self) -> bool:
        return self.strength is Strength.SURE


def _rounding(line: Array) -> float:
    """How far a mean may lie from its printed value. 0 for small whole numbers, which fit too easily."""
    decimals = next((count for count in range(7) if np.allclose(line, line.round(count), 0, 1e-9)), 7)
    return 0.0 if decimals == 0 and np.median(np.abs(line)) < 10 else 0.5 * 10.0**-decimals


def _others(block: Array, given: Array, rounding: float) -> Iterator[tuple[str, Array, float]]:
    # A mean may count the diagonal, empty cells and zeros, or not.
    for count in (len(block), len(block) - 1, given.sum(0), (block != 0).sum(0)):
        yield _AVERAGES, block.sum(0) / np.maximum(count, 1), rounding
    yield _LARGEST, block.max(0), 0
    yield _SMALLEST, np.where(block == 0, np.inf, block).min(0), 0


def summary_of(line: Array, lines: Array) -> Summary | None:
    """How `line` sums up `lines`, or None if it does not. Both arrays have NaN for an empty cell."""
    used = ~is_empty(line) | np.nan_to_num(lines).any(0)
    given, block, line = ~is_empty(lines[:, used]), np.nan_to_num(lines[:, used]), np.nan_to_num(line[used])
    if not len(block) or not line.any():
        return None
    # A sum of one number shows nothing.
    telling = (block != 0).sum(0) > 1
    fits = np.isclose(line, block.sum(0), 1e-9, 1e-9)
    if fits.all():
        return Summary(
            TOTALS, Strength.SURE if telling.sum() > 1 else Strength.FITS, odds_against(line[telling], block)
        )
    if telling.sum() > 2 and len(set(line.tolist())) > 2:
        for name, values, slack in _others(block, given, _rounding(line)):
            if np.isclose(line, values, 1e-9, slack + 1e-9).all():
                is_extreme = name != _AVERAGES
                odds = odds_against(line[telling], block, _EXTREME_ODDS if is_extreme else math.inf)
                return Summary(name, Strength.SURE, odds, is_extreme)
    # Totals go stale when a cell is changed, and rounded cells add up only roughly.
    near = np.isclose(line, block.sum(0), 0.01, 0)
    return Summary(TOTALS, Strength.NEAR) if (near & telling).sum() > max(1, len(line) / 2) else None
