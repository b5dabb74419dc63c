"""Long runs of plain numbers, read fast."""

import re
from collections.abc import Sequence

import numpy as np

from roomswap import limits
from roomswap.arithmetic import PLAIN, evaluate
from roomswap.arrays import Array, largest, numbers
from roomswap.errors import InputError, at
from roomswap.names import quoted

_NOT_PLAIN = re.compile(r"[^-+.0-9eE ]")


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
    parts = [np.zeros(0)]
    for number, line in enumerate(text.split("\n"), first_line):
        words = line.split()
        if (values := quickly(words)) is None:
            with at(f"{source}, line {number}"):
                for word in words:
                    if not PLAIN.fullmatch(word):
                        raise InputError(f"{quoted(word)} is not a number. Only numbers belong here.")
                values = np.array([evaluate(word) for word in words], dtype=object)
        parts.append(values)
    return numbers(np.concatenate(parts))


def size(word: str) -> int:
    """A file's own statement of how many rooms it has."""
    if not re.fullmatch("[0-9]{1,30}", word) or not int(word):
        raise InputError(f"{quoted(word)} is not a number of rooms. A whole number from 1 belongs here.")
    limits.check_size(int(word))
    return int(word)
