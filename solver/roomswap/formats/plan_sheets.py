"""A floor plan from a file: typed, or drawn in a spreadsheet's cells."""

import math
import re

from roomswap.basics import limits
from roomswap.basics.names import listed, lookalikes, quoted
from roomswap.basics.notes import CONFIRM, Fix
from roomswap.draft import floor_plans
from roomswap.formats.sheets import delimited, separators
from roomswap.tables.reading import Form, Grounds, Reading
from roomswap.tables.table import Row, Table

_FIRST_LINES = 20
_OF_A_FLOOR = r"(?i)(ground|first|second|third|top|\d+(st|nd|rd|th)) floor|floor \d+"
_OF_A_PLAN, _LEGEND = r"(?i)\b(floor|plan|level|storey|layout)\b", r"(?i)legende?:?|key:"


def _is_a_room(text: str) -> bool:
    return (
        bool(text.strip("#."))
        and not text.startswith(("^", "//"))
        and not floor_plans.HEADING.fullmatch(text)
    )


def _is_a_title(reading: Reading, row: Row, names: list[str]) -> bool:
    """Whether a name alone in its row is a title, which it is if it has more words than any room's name.

    A name that is only longer may be a title too, so it is read as a room with a warning.

    plan:   Ground floor,,
            A,.,B
            D,.,C
    """
    name = row.name(row.start)
    if not _is_a_room(name) or name in names or reading.keeps(name):
        return False
    if reading.skips(name):
        return True
    is_title = len(name.split()) > max(len(other.split()) for other in names)
    if is_title or (row.start == reading.columns[0] and (len(name) > max(map(len, names)) or " " in name)):
        fate = "a title" if is_title else "a room"
        fixes = Fix.of("leave it out", "skip", name), Fix.of("read it as a room", "keep", name)
        reading.warn(f"{quoted(name)} stands alone in row {row.number}, and is read as {fate}.", *fixes)
    return is_title


def _without_titles(reading: Reading, rows: list[Row]) -> list[Row]:
    """The rows between any titles above the drawing and any notes below it."""
    drawn = [row for row in rows if row.filled > 1]
    names = [cell for row in drawn for cell in row.cells if _is_a_room(cell)]
    if not names:
        return rows
    outside = [row for row in rows if not drawn[0].number <= row.number <= drawn[-1].number]
    titles = [row.number for row in outside if _is_a_title(reading, row, names)]
    reading.leave_out_rows([row for row in outside if row.number in titles], "the title", Grounds.CERTAIN)
    top = max((number for number in titles if number < drawn[0].number), default=0)
    bottom = min((number for number in titles if number > drawn[-1].number), default=math.inf)
    return [row for row in rows if top < row.number < bottom]


def _from_cells(reading: Reading, table: Table) -> str:
    """The plan as text. A workbook's plan is the rectangle around its filled cells."""
    rows = [row for row in table.rows if row.filled or (table.separator and len(row.cells) > 1)]
    rows = _without_titles(reading, rows)
    if not any(row.filled for row in rows):
        raise reading.error("the plan has no rooms. Put their names in cells, with # for walls.")
    left = table.left if table.separator else min(row.start for row in rows)
    right = max(len(row.cells) if table.separator else row.extent for row in rows)
    limits.check_plan((rows[-1].number - rows[0].number + 1) * (right - left))
    for drawn in rows:
        for k in range(left, drawn.extent):
            reading.check_cell(drawn, k)
    by_number, lines = {row.number: row for row in rows}, []
    corners = ((area, by_number[area.top].name(area.left)) for area in table.merged if area.top in by_number)
    if merged := [f"{name} ({area})" for area, name in corners if _is_a_room(name)]:
        reading.warn(
            f"merged cells count as one room: {listed(merged, 3)}. For a department's block, unmerge them "
            "and put its name in each."
        )
    for number in range(rows[0].number, rows[-1].number + 1):
        row = by_number.get(number)
        cells = [row.name(k) if row else "" for k in range(left, right)]
        whole = " ".join(filter(None, cells))
        if (
            floor_plans.HEADING.fullmatch(whole)
            or floor_plans.PRICE.fullmatch(whole)
            or whole.startswith("//")
        ):
            lines.append(whole)
        else:
            lines.append(" ".join(map(_cell, cells)))
    # Empty rows above the first heading would be a floor of their own.
    first = next((k for k, line in enumerate(lines) if floor_plans.HEADING.fullmatch(line)), 0)
    if not any(line.strip(". ") for line in lines[:first] if floor_plans.is_drawn(line)):
        lines[:first] = ["" if floor_plans.is_drawn(line) else line for line in lines[:first]]
    return "\n".join(lines) + "\n"


def _cell(text: str) -> str:
    if not text.strip("#."):
        return text[:1] or floor_plans.FLOOR
    return text.replace(" ", "_") if text.startswith("^") else floor_plans.token(text)


def _without_captions(reading: Reading, rows: list[Row]) -> list[Row]:
    """Blanks a legend at the end, and a first line that mentions a floor or a plan and is unlike the rest.

    plan:   Ground floor
            A B C
            D E F
    """
    drawn = [row for row in rows if floor_plans.is_drawn(row.at(0))]
    lines = [row.at(0).strip(" ,;\t") for row in drawn]
    legend = next((k for k, line in enumerate(lines) if k and re.fullmatch(_LEGEND, line)), len(lines))
    lengths = [len(re.findall(r"[^\s,;]+", line)) for line in lines[:_FIRST_LINES]]
    # A title that is padded with empty cells is left to `_without_titles`.
    is_plain = len(drawn) > 2 and not re.search(r"[,;\t]\s*$|[#.] ", drawn[0].at(0))
    has_title = is_plain and re.search(_OF_A_PLAN, lines[0]) and lengths[0] not in lengths[1:]
    gone: list[Row] = []
    for start, end in ((0, 1 if has_title else 0), (legend, len(lines))):
        if start == end or reading.keeps(line := lines[start]):
            continue
        gone += drawn[start:end]
        if not reading.skips(line):
            fixes = Fix.of(CONFIRM, "skip", line), Fix.of("read it as rooms", "keep", line)
            reading.warn(f"line {drawn[start].number}, {quoted(line)}, is read as a caption.", *fixes)
    reading.leave_out_rows(gone, "the captions", Grounds.CERTAIN)
    # Captions become empty lines, so that the other lines keep their numbers.
    return [Row(row.number, [""]) if row in gone else row for row in rows]


def read(reading: Reading) -> str:
    """The plan as text, less any rows that the user left out."""
    reading.form = Form.PLAN
    table = reading.table.with_rows(row for row in reading.table.rows if row.number not in reading.row_roles)
    if not table.is_lines:
        return _from_cells(reading, table)
    text = "\n".join(row.at(0) for row in _without_captions(reading, table.rows))
    lines = [line for line in text.split("\n") if not line.startswith("//")]
    separator = separators.of(lines, table.file)
    if separator == " " or 2 * sum(separator in line for line in lines) <= sum(map(bool, lines)):
        return text
    limits.check_plan(text.count(separator))
    return _from_cells(reading, delimited.parse(text, table.file, comments=False, separator=separator))


def check_names(reading: Reading, plan: floor_plans.Plan) -> None:
    if wordy := [quoted(name) for name in plan.single_rooms if name.count(" ") > 1 or name.endswith(":")]:
        reading.warn(f"every name in a plan is a room, even {listed(wordy, 3)}. Start a title with //.")
    captions = [
        name for name in plan.single_rooms if re.fullmatch(_OF_A_FLOOR, name) and not reading.keeps(name)
    ]
    if captions:
        advice = f'To start a floor there, write "floor: {captions[0]}".'
        reading.warn(f"{quoted(captions[0])} is read as a room. {advice}", Fix.of(CONFIRM, "keep", *captions))
    for pair in lookalikes(plan.drawn_names)[:3] if plan.blocks else ():
        if plan.blocks.keys() & pair:
            reading.warn(f"{listed(pair)} are read as two names. Is one misspelt?")
