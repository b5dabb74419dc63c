"""Detecting a text's separator: the character that gives the most even rows and the plainest cells.

The idea is that of van den Burg, Nazábal and Sutton, "Wrangling messy CSV files" (2019).
"""

import re
from collections import Counter
from collections.abc import Sequence

from roomswap.tables.cell_kinds import is_number, is_one_number

# On a tie the earlier one wins, so a space comes last.
_SIGNS = "\t;|, "
_BY_ENDING = {".csv": ",", ".tsv": "\t"}
_ENDING_BONUS, _HEADER_BONUS = 1.2, 2
_THOUSANDS = re.compile(r"[-+]?\d{1,3}(?:[ ,.]\d{3})+(?:[.,]\d+)?")
_NO_DECIMAL_COMMA = re.compile(r"[\t;|]|(?<!\d),|,(?!\d)")


def _cells(line: str, sign: str) -> list[str]:
    is_lined_up = sign == " " and "  " in line.strip()
    cells = re.split("  +", line.strip()) if is_lined_up else line.strip(" ").split(sign)
    return [cell.strip(" ") for cell in cells]


def _plainness(cell: str, sign: str) -> float:
    """A cell's score, from 1 for a number or a name down to 0 for text that another separator would split."""
    if re.search(r"[\t;|]|  ", cell):
        return 0
    if is_number(cell):
        is_several = not is_one_number(cell) and not _THOUSANDS.fullmatch(cell)
        return 1 if not is_several or (sign == " " and ", " not in cell and " " in cell) else 0.25
    return 1 if not re.search(r",(?! )", cell) else 0 if sign == " " else 0.5


def _merit(lines: Sequence[str], sign: str) -> tuple[float, int]:
    """A separator's score, and for a tie its usual number of cells. A header that fits the rows weighs most.

    flow:   from,to,trips,modes
            A,B,28,1;2;3
            B,C,7,1;2;3
    """
    rows = [cells for line in lines if len(cells := _cells(line, sign)) > 1]
    usual, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
    score, has_header = 0.0, False
    for k, cells in enumerate(rows):
        plain = sum(_plainness(cell, sign) for cell in cells) / len(cells)
        has_numbers = any(map(is_number, cells))
        is_even = len(cells) == usual or abs(len(cells) - len(rows[k - 1])) == 1
        # Any sentence has spaces, so a row without numbers is weaker evidence for a space as the separator.
        score += plain**2 * (1 if is_even else 0.5) * (1 if has_numbers or sign != " " else 0.5)
        has_header |= (
            k < 3
            and count > 1
            and plain == 1
            and len(cells) == usual
            and not has_numbers
            and any(map(is_number, rows[-1]))
        )
    return score * (_HEADER_BONUS if has_header else 1), usual


def _without_prose(lines: list[str]) -> list[str]:
    """Drops the lines in which a space follows every separator, as in prose.

    They are kept if they are at least half of the lines that have separators.
    """
    signed = [line for line in lines if re.search("[\t;|,]", line)]
    prose = {line for line in signed if not re.search(r"[\t;|,](?! )", line)}
    return [line for line in lines if line not in prose] if 2 * len(prose) < len(signed) else lines


def of(lines: Sequence[str], file: str) -> str:
    """The best separator. A space never beats one that is in every line, unless that can be a decimal comma.

    departments: Department,Area
                 Dept 1,50
                 Dept 2,25
    """
    filled = [line for line in lines[:300] if line.strip()][:60]
    sample = _without_prose([re.sub(r'"[^"]*"', "q", line[:2000]) for line in filled])
    is_everywhere = any(all(sign in line for line in sample) for sign in _SIGNS[:-1])
    signs = _SIGNS[:-1] if is_everywhere and any(map(_NO_DECIMAL_COMMA.search, sample)) else _SIGNS
    first_guess = _BY_ENDING.get(file[-4:].lower())

    def merit(sign: str) -> tuple[float, int]:
        score, usual = _merit(sample, sign)
        return score * (_ENDING_BONUS if sign == first_guess else 1), usual

    return max(signs, key=merit) if any(sign in line for sign in signs for line in sample) else " "
