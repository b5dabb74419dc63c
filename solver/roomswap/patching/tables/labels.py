"""What stands beside a table's numbers: names to change, and codes that a new line needs too."""

import re
from collections.abc import Iterable, Sequence

from roomswap.basics.names import key
from roomswap.patching.patch import Name, Patch
from roomswap.patching.tables.spelling import Spelling

Cell = tuple[int, int]


def rename(patch: Patch, cells: Iterable[Cell], old: str, new: str) -> None:
    """Wherever one of these cells is the old name, or has it among other words, as "Total Lab" has."""
    among_words = re.compile(rf"(?<!\w){re.escape(old)}(?!\w)", re.IGNORECASE)
    for row, column in cells:
        text = patch.places.name(row, column)
        if key(text) == key(old):
            patch.set(row, column, Name(new))
        elif not old.isdecimal() and among_words.search(text):
            patch.set(row, column, Name(among_words.sub(lambda _: new, text, 1)))


def codes_after(codes: Sequence[str], count: int, spelling: Spelling, *, afresh: bool) -> list[str] | None:
    """If the codes count up, as 1, 2, 3 and K01, K02 do: the next ones, or with `afresh` the first ones."""
    found = [parts for code in codes if (parts := re.fullmatch(r"(\D*)(\d{1,9})(\D*)", code))]
    if len(found) < max(2, len(codes)) or len({parts.group(1, 3) for parts in found}) > 1:
        return None
    numbers, (before, digits, after) = [int(parts[2]) for parts in found], found[0].groups()
    if sorted(numbers) != list(range(min(numbers), min(numbers) + len(numbers))):
        return None
    if afresh and numbers != sorted(numbers):
        return None
    first, width = numbers[0] if afresh else max(numbers) + 1, len(digits) if digits[0] == "0" else 1
    texts = [f"{before}{number:0{width}}{after}" for number in range(first, first + count)]
    return texts if width > 1 else list(map(spelling.as_it_was, texts))


def fill_new_rows(patch: Patch, rows: Sequence[int], columns: Iterable[int], spelling: Spelling) -> None:
    """In a list's other columns, new rows take the next codes, or the one word that all others have."""
    for column in columns if rows else ():
        texts = [patch.places.text(number, column) for number in patch.places.rows]
        is_constant = len(texts) > 2 and len(set(texts)) == 1 and not texts[0][:1].isdigit()
        same = [Name(texts[0])] * len(rows) if is_constant else []
        for row, text in zip(
            rows, codes_after(texts, len(rows), spelling, afresh=False) or same, strict=False
        ):
            patch.set(row, column, text)
