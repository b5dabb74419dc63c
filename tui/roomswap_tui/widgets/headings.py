"""Names in narrow spaces: shortened so that they stay distinct, or numbered as in a printed from-to chart."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size

from roomswap.basics.names import printable
from roomswap_tui.widgets.lines import fit, longest

# A table's margins: one cell on each side, for the marks that show that the table goes on.
MARGINS = 2
_SHORTEST_NAME, _WIDEST_COLUMN = 6, 9
# Letters per line of a two-line column name: the fewest that can be recognised, and enough to read easily.
_NARROWEST_NAME, _ROOMY_NAME = 4, 7
# From WIDE_TABLE cells up, a table that must scroll anyway has names over its columns, not numbers.
# From _VERY_WIDE_TABLE up, a table scrolls to show names even if it would fit with numbers.
WIDE_TABLE, _VERY_WIDE_TABLE = 70, 120
_VOWELS = "aeiouyäöüéè"


def _by_start(name: str, width: int) -> str:
    """Shorten a name, but keep a short ending, since that often tells names apart: Room 101, Studio B."""
    ending = re.search(r"(?:\d+|(?<= )\S{1,2})$", name)
    if cell_len(name) > width and ending and (room := width - cell_len(ending[0])) >= 2:
        return fit(name, room) + ending[0]
    return fit(name, width).rstrip()


def _by_difference(names: list[str], width: int) -> list[str]:
    """Shorten names that begin alike by cutting their common start, to show the word in which they differ."""
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    shared = "".join(letters[0] for letters in alike)
    in_word = len(shared) - shared.rfind(" ") - 1
    start = len(shared) - (in_word if in_word < width - 3 else 0)
    head = fit(shared, max(2, min(start + 1, width - longest(name[start:] for name in names))))
    return [fit(head.rstrip() + name[start:], width).rstrip() for name in names]


def _by_words(names: list[str], width: int) -> list[str]:
    """Shorten each name to the first letters of its words."""
    letters = max(1, width // max(len(name.split()) for name in names))
    starts = ("".join(word[:letters].capitalize() for word in name.split()) for name in names)
    return [fit(text, width).rstrip() for text in starts]


@lru_cache(maxsize=64)
def _cut_apart(names: tuple[str, ...], width: int) -> list[str]:
    cuts = [_by_start(name, width) for name in names]
    alike: dict[str, list[int]] = defaultdict(list)
    for k, text in enumerate(cuts):
        alike[text].append(k)
    taken = set(cuts)
    for group in (group for group in alike.values() if len(group) > 1):
        whole = [names[k] for k in group]
        by_position = [fit(fit(names[k], width - len(f"#{k + 1}")) + f"#{k + 1}", width) for k in group]
        ways = [_by_difference(whole, width), _by_words(whole, width)]
        # A name that is cut twice is hard to read.
        ways.sort(key=lambda texts: any(text.count("…") > 1 for text in texts))
        for texts in (*ways, by_position):
            if len(set(texts) - taken) == len(group):
                break
        taken.update(texts)
        for k, text in zip(group, texts, strict=True):
            cuts[k] = text
    return cuts


def cut(names: Sequence[str], k: int, width: int) -> str:
    """Name k in at most `width` cells, shortened so that it differs from all the other names."""
    return printable(names[k]) if cell_len(names[k]) <= width else _cut_apart(tuple(names), width)[k]


def _hyphenated(name: str) -> list[tuple[str, str]]:
    """The ways to hyphenate a word, best first.

    Breaks before a consonant and a vowel come first, since syllables mostly begin there. Among equals, the
    nearest to the middle wins.
    """
    places = [k for k in range(2, len(name) - 1) if name[k - 2 : k + 2].isalpha()]
    places.sort(key=lambda k: (name[k] in _VOWELS or name[k + 1] not in _VOWELS, abs(2 * k - len(name))))
    return [(name[:k] + ("-" if cell_len(name[k]) == 1 else ""), name[k:]) for k in places]


def _parted(name: str, width: int) -> tuple[str, str]:
    """Split a name into two lines: between words, or else with a hyphen. It is cut only if neither fits."""
    if cell_len(name) <= width:
        return "", name
    breaks = [(name[: gap.end()].rstrip(), name[gap.end() :]) for gap in re.finditer(r"[ /-](?=\S)", name)]
    for parts in [*reversed(breaks), *_hyphenated(name)]:
        if longest(parts) <= width:
            return parts
    if breaks:
        first, rest = next((parts for parts in reversed(breaks) if cell_len(parts[0]) <= width), breaks[0])
        return fit(first, width).rstrip(), _by_start(rest, width)
    first = set_cell_size(name, width).rstrip()
    return first, _by_start(name[len(first) :], width)


@lru_cache(maxsize=16)
def _parted_apart(names: tuple[str, ...], width: int) -> list[tuple[str, str]]:
    parted = [_parted(printable(name), width) for name in names]
    uses = Counter(parted)
    return [
        own if uses[own] == 1 else (fit(own[0] or own[1], width).rstrip(), fit(f"#{k + 1}", width).rstrip())
        for k, own in enumerate(parted)
    ]


def in_two_lines(names: Sequence[str], k: int, width: int) -> tuple[str, str]:
    """Name k in two lines of at most `width` cells, written so that it differs from all the other names."""
    return _parted_apart(tuple(names), width)[k]


def with_number(names: Sequence[str], k: int, width: int) -> str:
    """Row k's number and name. The number stands alone if it is the name too, or if no more fits."""
    number = str(k + 1).rjust(len(str(len(names))))
    if names[k] == str(k + 1) or width < len(number) + 3:
        return number
    return f"{number} {cut(names, k, width - len(number) - 1)}"


def numbered_widths(names: Sequence[str]) -> list[int]:
    digits = len(str(len(names)))
    return [digits if name == str(k + 1) else digits + 1 + cell_len(name) for k, name in enumerate(names)]


class Columns(NamedTuple):
    """The width of the rows' names, and of each column with its gap.

    If `are_numbered`, both the rows and the columns have numbers.
    """

    label_width: int
    width: int
    are_numbered: bool
    # Whether the columns' names take two lines.
    are_tall: bool = False

    def widened(self, count: int, table_width: int) -> "Columns":
        """These columns, widened to share out the width that `count` of them leave unused."""
        share = (table_width - MARGINS - self.label_width) // max(1, count)
        return self._replace(width=max(self.width, min(share, _WIDEST_COLUMN)))


def scrolling_label(names: Sequence[str], label_width: int, table_width: int) -> int:
    """The width of the rows' names in a table that cannot fit anyway."""
    return min(label_width, max(len(str(len(names))) + 1 + _SHORTEST_NAME, table_width // 3))


def width_in_two_lines(names: Sequence[str]) -> int:
    """The column width at which all the names can be read in two lines, though a long one may be cut."""
    return min(longest(names), max(_NARROWEST_NAME, min(longest(names) // 2 + 1, _ROOMY_NAME)))


def width_with_names(names: Sequence[str], needed: int) -> int:
    """The width of a whole matrix with readable names, whose numbers take `needed` cells each."""
    column = max(needed, min(width_in_two_lines(names), _ROOMY_NAME - 1)) + 1
    return MARGINS + min(longest(names), 2 * _ROOMY_NAME) + len(names) * column


def _least_label(names: Sequence[str], table_width: int) -> int:
    return min(longest(names), max(_ROOMY_NAME + 1, table_width // 5))


def scrolling_with_names(names: Sequence[str], least_width: int, table_width: int) -> Columns:
    is_tall = longest(names) >= max(least_width, _ROOMY_NAME + 1)
    width = max(least_width, (width_in_two_lines(names) if is_tall else longest(names)) + 1)
    return Columns(_least_label(names, table_width), width, False, is_tall)


def for_a_matrix(names: Sequence[str], needed: int, table_width: int) -> Columns:
    """The columns for a square matrix whose numbers take `needed` cells each.

    Names head the columns where the width allows, in two lines if need be. Otherwise numbers do.
    """
    count, digits, name_width = len(names), len(str(len(names))), longest(names)
    width = max(needed, digits) + 1
    if name_width < width or MARGINS + name_width + count * (name_width + 1) <= table_width:
        return Columns(name_width, max(width, name_width + 1), False).widened(count, table_width)
    share = (table_width - MARGINS - _least_label(names, table_width)) // count
    if share >= max(width, min(name_width, _NARROWEST_NAME) + 1):
        label_width = min(name_width, table_width - MARGINS - count * share)
        return Columns(label_width, share, False, name_width >= share)
    whole, left = max(numbered_widths(names)), table_width - MARGINS - count * width
    fits_with_numbers = left >= min(whole, digits + 1 + _SHORTEST_NAME)
    if table_width >= (_VERY_WIDE_TABLE if fits_with_numbers else WIDE_TABLE):
        return scrolling_with_names(names, width, table_width)
    if fits_with_numbers:
        return Columns(min(whole, left), width, True).widened(count, table_width)
    return Columns(scrolling_label(names, whole, table_width), width, True)
