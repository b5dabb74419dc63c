"""Columns that are lined up with spaces. Names may hold spaces too, and cells may be empty."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from roomswap.basics.names import key
from roomswap.tables import vocabulary
from roomswap.tables.cell_kinds import is_number, is_text
from roomswap.tables.table import Joined, Row

_WORD = re.compile(r'"[^"]*"|[^ \t\u3000]+')
_NUMBER_APART = re.compile(r"\s+(?=[\d.,]+(?:\s|$))")
_YEAR = re.compile(r"(?:19|20)\d\d")
_FIRST_WORDS = 40
_CHUNK = re.compile(r'"[^"]*"|[^ \t\u3000]+(?: [^ \t\u3000"]+)*')


class Token(NamedTuple):
    start: int
    end: int
    text: str


def _label(line: str) -> str:
    """The name that starts a line: what stands before a wide gap, or else before its numbers."""
    chunks = _CHUNK.findall(line)
    words = _WORD.findall(chunks[0])
    if len(chunks) > 1 and is_text(words[0]) and (len(words) < 3 or is_text(words[-1]) or is_text(words[-2])):
        return str(chunks[0])
    count = max((k + 1 for k, word in enumerate(words[:8]) if is_text(word)), default=1)
    # Two words and one number are a row of a from-to list.
    return " ".join(words[:count]) if len(_WORD.findall(line)) > 3 else str(words[0])


def _tokens(line: str, labels: set[str], roomy: bool) -> list[Token]:
    tokens = []
    for chunk in _CHUNK.finditer(line):
        words = list(_WORD.finditer(line, chunk.start(), chunk.end()))
        parts: list[tuple[int, int]] = []
        k = 0
        while k < len(words):
            ends = range(min(len(words), k + 6), k + 1, -1) if not words[k][0][0].isdigit() else ()
            end = next(
                (end for end in ends if key(line[words[k].start() : words[end - 1].end()]) in labels), k + 1
            )
            parts.append((words[k].start(), words[end - 1].end()))
            k = end
        texts = [line[start:end] for start, end in parts]
        # A name may follow the numbers of a matrix's row.
        count = len(list(takewhile(is_number, texts)))
        if count > 2 and len(texts) > count + 1 and all(map(is_text, texts[count:])):
            parts[count:] = [(parts[count][0], parts[-1][1])]
        if roomy and any(map(is_text, texts)) and not all(key(text) in labels for text in texts):
            parts = [chunk.span()]
        for start, end in parts:
            text = line[start:end]
            is_guess = " " in text and '"' not in text and (start, end) != chunk.span()
            tokens.append(Token(start, end, Joined(text) if is_guess else text.strip('"')))
    return tokens


def _placed(rows: Sequence[list[Token]]) -> list[list[str]] | None:
    """Sorts the tokens into columns by their positions on the line. None if the columns are not clear."""
    starts: list[int] = []
    reach = -1
    for start, end in sorted({token[:2] for row in rows for token in row}):
        if start >= reach:
            starts.append(start)
        reach = max(reach, end)
    result = []
    for row in rows:
        cells = {bisect_right(starts, token.start) - 1: token.text for token in row}
        if len(cells) < len(row):
            return None
        result.append([cells.get(k, "") for k in range(max(cells) + 1)])
    return result if len(starts) <= max(len(rows), *map(len, rows)) + 1 else None


class _Lines:
    """The filled lines of a text, by index, with tests for which of them belong to its table."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.lines, self.words = lines, {k: parts for k, line in enumerate(lines) if (parts := line.split())}
        self._uses = Counter(word for words in self.words.values() for word in set(words[:_FIRST_WORDS]))

    def _has_gaps(self, k: int) -> bool:
        return len(_CHUNK.findall(self.lines[k][:500])) > 1

    def _known_words(self, k: int) -> int:
        return sum(is_text(word) and self._uses[word] > 1 for word in self.words[k][:_FIRST_WORDS])

    def _has_data(self, k: int) -> bool:
        """Whether a line is mostly numbers, or has a number and either wide gaps or other lines' words.

        flow:   Ward   Shop           5
                Shop   Screw machine  16
                Counted by the night staff
        """
        words = self.words[k][:_FIRST_WORDS]
        others = sum(not is_text(word) for word in words)
        is_mostly_numbers = 2 * others >= len(words) - 1 and not is_text(self.words[k][-1])
        known = 2 * (others + self._known_words(k)) + (k - 1 in self.words or k == 0)
        is_like_the_rest = self._has_gaps(k) or known > len(words) > others
        return is_mostly_numbers or (any(map(is_number, words)) and is_like_the_rest)

    def with_data(self) -> list[int]:
        """The lines of data. Empty if the table is mostly words, since nothing then sets its lines apart."""
        found = [k for k in self.words if self._has_data(k)]
        wordy = [k for k in self.words.keys() - found if self._known_words(k) > 1 or self._has_gaps(k)]
        return found if len(found) >= len(wordy) - 1 and (len(found) > 1 or len(wordy) < 2) else []

    def titles_among(self, data: list[int]) -> list[int]:
        """The first `data` lines that are really titles with a number in them.

        These are the lines above a header, or else a first line that is unlike the rest and stands apart.

        flow:   Survey of 2024
                Goods in  Ward      28
                Ward      Goods in  5
        """
        if len(data) < 3 or not is_text(self.words[first := data[0]][0]):
            return []
        header = next(
            (k for k in self.words if first < k < data[2] and k not in data and len(self.words[k]) > 1), 0
        )
        if header:
            return [k for k in data if k < header]
        words, has_year = self.words[first], bool(_YEAR.fullmatch(self.words[first][-1]))
        lengths = {len(self.words[k]) for k in data[1:]}
        has_another_shape = self._has_gaps(data[1]) or (len(lengths) == 1 and len(words) > max(lengths))
        is_apart = has_year or (len(words) > 2 and (first + 1 not in self.words or has_another_shape))
        is_prose = sum(map(is_number, words)) == 1 and not self._has_gaps(first)
        return [first] if is_apart and is_prose and not self._known_words(first) else []

    def _is_dated(self, k: int, data: list[int]) -> bool:
        """Whether a line is a title such as "Trips in week 12": longer than the rows, with a number last."""
        words = self.words[k]
        is_longer = all(len(words) > len(self.words[other]) for other in data)
        has_heading = any(vocabulary.fit(word, "from") == vocabulary.IS for word in words[:_FIRST_WORDS])
        return is_longer and is_number(words[-1]) and is_text(words[-2]) and not has_heading

    def header_over(self, data: list[int]) -> list[int]:
        above = [k for k in self.words if data and k < data[0]]
        # The first row of a triangle may be a name alone, under the header that holds it too.
        if len(above) > 1 and self.lines[above[-1]].strip() in self.lines[above[-2]]:
            above.pop()
        shortest = min((len(self.words[k]) for k in data), default=0)
        return [
            k
            for k in above[-1:]
            if (len(self.words[k]) >= shortest and k + 1 in self.words and not self._is_dated(k, data))
            or self._known_words(k)
            or self._has_gaps(k)
        ]


def split(lines: Sequence[str]) -> tuple[list[Row], bool]:
    """The rows, and whether cells had to be counted from the left instead of placed in aligned columns."""
    # A no-break space belongs to a name or a number, except in a line that has no other.
    lines = [line if " " in line else line.replace("\u00a0", " ") for line in lines]
    found = _Lines(lines)
    titles = found.titles_among(numeric := found.with_data())
    words, numeric = found.words, numeric[len(titles) :]
    before = [k for k in found.header_over(numeric) if k not in titles]
    inside = [k for k in words if not numeric or (before or numeric)[0] <= k <= numeric[-1]]
    # A title keeps its numbers as cells, so that the user is warned when they are left out.
    cells = {k: _NUMBER_APART.split(lines[k].strip()) if k in titles else [lines[k].strip()] for k in words}
    labels = {key(_label(lines[k])) for k in inside if k not in before}
    is_even = len({len(words[k]) for k in numeric}) == 1
    if is_even and len(numeric) > 50 and not any(" " in label for label in labels):
        return [Row(k + 1, row) for k, row in (cells | {k: words[k] for k in inside}).items()], True
    roomy = all("  " in lines[k].strip() or len(words[k]) == 1 for k in numeric or inside)
    tokens = {k: own for k in inside if (own := _tokens(lines[k], labels, roomy))}
    lined_up = {k: row for k, row in tokens.items() if len(row) > 1 or k not in before}
    placed = _placed(list(lined_up.values())) if lined_up and any("  " in lines[k] for k in inside) else None
    cells |= {k: [token.text for token in row] for k, row in tokens.items()}
    cells |= dict(zip(lined_up, placed or (), strict=False))
    return [Row(k + 1, row) for k, row in cells.items()], not placed
