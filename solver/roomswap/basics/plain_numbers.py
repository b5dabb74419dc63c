"""Long runs of plain numbers, read fast."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from roomswap.basics import limits
from roomswap.basics.arithmetic import PLAIN, evaluate, spell
from roomswap.basics.arrays import Array, largest, numbers
from roomswap.basics.names import quoted
from roomswap.errors import InputError, at

_NOT_PLAIN = re.compile(r"[^-+.0-9eE ]")
_PIECE = re.compile(r".{1,1000000}\S*", re.DOTALL)


def _in_pieces(text: str) -> Iterator[list[str]]:
    """Yield the text's words in batches, since as strings they take twenty times the memory of their text."""
    return (piece[0].split() for piece in _PIECE.finditer(text))


def count(text: str, most: int) -> int:
    """How many words a text has. Counting ends soon after `most`."""
    total = 0
    for words in _in_pieces(text):
        if (total := total + len(words)) > most:
            break
    return total


def length(table: Array) -> float:
    """About how many letters a table's numbers take when they are written out, from a fixed sample."""
    sample = table.ravel()[np.random.default_rng(0).integers(table.size, size=min(table.size, 20_000))]
    return table.size * float(np.mean([len(spell(value)) for value in sample.tolist()]))


def quickly(words: Sequence[str]) -> Array | None:
    """The words as floats, or None if any needs a closer look."""
    if _NOT_PLAIN.search("".join(words)):
        return None
    try:
        values = np.array(words, dtype=np.float64)
    except ValueError:
        return None
    return values if largest(values) < 2**53 else None


def parse(text: str, source: object, first_line: int = 1) -> Array:
    """Every number in a text, whatever its line breaks."""
    most = 2 * limits.TABLE_CELLS
    if len(text) > 2 * most and count(text, most) > most:
        raise InputError(
            f"{source}: it has more numbers than two tables of {limits.ROOMS:,} rooms. Split it."
        )
    parts = [np.zeros(0)]
    for number, line in enumerate(text.split("\n"), first_line):
        for words in _in_pieces(line):
            if (values := quickly(words)) is None:
                with at(f"{source}, line {number}"):
                    values = _exactly(words)
            parts.append(values)
    return numbers(np.concatenate(parts))


def _exactly(words: Sequence[str]) -> Array:
    for word in words:
        if not PLAIN.fullmatch(word):
            raise InputError(f"{quoted(word)} is not a number. Only numbers belong here.")
    return np.array([evaluate(word) for word in words], dtype=object)


def size(word: str) -> int:
    """Parse and check the number of rooms that a file declares."""
    if not re.fullmatch("[0-9]{1,30}", word) or not int(word):
        raise InputError(f"{quoted(word)} is not a number of rooms. A whole number from 1 belongs here.")
    limits.check_size(int(word))
    return int(word)
