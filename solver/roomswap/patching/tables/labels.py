"""The labels beside a table's numbers: renaming names, and giving serial codes to new rows and columns."""

import re
from collections.abc import Iterable, Sequence

from roomswap.basics.cells import Place
from roomswap.basics.names import key
from roomswap.patching.patch import Name, Patch
from roomswap.patching.tables.spelling import Spelling

# Fewer bare numbers than this may be consecutive by chance, unless they begin at 0 or 1.
_TELLING = 5


def _among_words(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w){re.escape(name)}(?!\w)", re.IGNORECASE)


def mentions(text: str, name: str) -> bool:
    """Whether a cell is a name, or has it among other words, as "Total Lab" has."""
    return key(text) == key(name) or (not name.isdecimal() and bool(_among_words(name).search(text)))


def rename(patch: Patch, cells: Iterable[Place], old: str, new: str) -> None:
    for row, column in cells:
        if key(text := patch.places.name(row, column)) == key(old):
            patch.set(row, column, Name(new))
        elif mentions(text, old):
            patch.set(row, column, Name(_among_words(old).sub(lambda _: new, text, 1)))


def codes_after(codes: Sequence[str], count: int, spelling: Spelling, *, afresh: bool) -> list[str] | None:
    """The next `count` codes of a series such as 1, 2, 3 or K01, K02, or with `afresh` its first `count`.

    None if the codes are no such series.
    """
    found = [parts for code in codes if (parts := re.fullmatch(r"(\D*)(\d{1,9})(\D*)", code))]
    if len(found) < max(2, len(codes)) or len({parts.group(1, 3) for parts in found}) > 1:
        return None
    numbers, (before, digits, after) = [int(parts[2]) for parts in found], found[0].groups()
    counts_up = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    if not counts_up or not (numbers[0] < 2 or before or len(numbers) >= _TELLING):
        return None
    first, width = numbers[0] if afresh else max(numbers) + 1, len(digits) if digits[0] == "0" else 1
    texts = [f"{before}{number:0{width}}{after}" for number in range(first, first + count)]
    return texts if width > 1 else list(map(spelling.as_it_was, texts))


def number_new_rows(patch: Patch, rows: Sequence[int], columns: Iterable[int], spelling: Spelling) -> None:
    """Gives new `rows` the next codes in each of the `columns` that holds serial numbers."""
    for column in columns if rows else ():
        texts = [patch.places.text(number, column) for number in patch.places.rows]
        for row, code in zip(rows, codes_after(texts, len(rows), spelling, afresh=False) or (), strict=False):
            patch.set(row, column, code)
