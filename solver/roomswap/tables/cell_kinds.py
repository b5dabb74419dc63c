"""What a cell is by the look of it: a number, a mark for "nothing here", text, or a spreadsheet's error."""

import math
import re

from roomswap.tables.table import SAMPLE, Measured, Rated, Row, Unworked

DASHES = {"-", "--", "---", "–", "—", "−", "－", "·", "."}
CROSSES = {"x", "xx", "xxx", "×", "*", "/", "\\", "n/a", "na"}
INFINITIES = {"inf", "+inf", "infinity", "∞"}
MARKS = DASHES | CROSSES | INFINITIES | {"m", "nan"}
_NUMERIC = re.compile(r"[-+−=(]*(?:\d|[.,]\d|sqrt\()(?:[\d.,'’ \u00a0\u202f/*+()^]|[eE][-+]?\d|sqrt)*")
# Spreadsheets translate these: #REF!, #BEZUG!, #¡VALOR!, #N/A, #NV.
_ERROR = re.compile(r"#(?:[¡¿]?[^\W\d_a-z][^a-z]{1,14}[!?]|\w/\w|NV|YOK|SAKNAS|PUUTTUU)|Err:\d{3}")


def is_number(cell: str) -> bool:
    """Whether a cell looks like a number in any notation."""
    return _NUMERIC.fullmatch(cell) is not None or isinstance(cell, (Measured, Rated, Unworked))


def is_text(cell: str) -> bool:
    return bool(cell) and not is_number(cell) and cell.lower() not in MARKS


def is_nothing(cell: str) -> bool:
    """Whether a cell is empty, zero or a mark, as those on a diagonal are."""
    if isinstance(cell, Measured):
        return not re.search(r"[1-9]", cell.removesuffix("m2"))
    return not cell.strip("0.,") or cell.lower() in MARKS


def is_error(cell: str) -> bool:
    return isinstance(cell, Unworked) or (cell[:1] in "#E" and _ERROR.fullmatch(cell) is not None)


def is_word(cell: str) -> bool:
    """Whether a cell is text other than an error value. An error value more likely stands for a number."""
    return is_text(cell) and not is_error(cell)


def rough(cell: str) -> float:
    """A cell's approximate number, or NaN. Only for evidence: the last comma or point is the decimal mark."""
    found = re.search(r"-?\d[\d.,]*", cell) if is_number(cell) else None
    digits = found[0] if found else ""
    last = max(digits.rfind("."), digits.rfind(","), 0)
    try:
        return float(re.sub("[.,]", "", digits[:last]) + digits[last:].replace(",", "."))
    except ValueError:
        return math.nan


def is_wordy(row: Row) -> bool:
    """Whether a row has words and no numbers."""
    cells = [cell for cell in row.cells[: row.start + SAMPLE] if cell]
    return not any(map(is_number, cells)) and any(map(is_text, cells))


def is_remark(row: Row) -> bool:
    """Whether a row holds one piece of text and nothing else."""
    return row.filled == 1 and is_text(row.first)


def is_one_number(cell: str) -> bool:
    """Whether a cell is a number that could not also be several, separated by spaces or commas."""
    return is_number(cell) and " " not in cell and cell.count(",") < 2


def is_numbered_path(cell: str) -> bool:
    """Whether a cell is a route through numbered stops, such as 3-1-2."""
    return re.fullmatch(r"\d{1,4}(?: ?[-–>] ?\d{1,4})+", cell) is not None
