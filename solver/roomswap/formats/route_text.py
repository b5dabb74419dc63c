"""Routes that are typed as text, a line each, with arrows or other signs between their stops."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile

from roomswap.basics.names import ARROW, key, quoted
from roomswap.draft import routes
from roomswap.draft.routes import Route
from roomswap.errors import InputError
from roomswap.tables import checks, evidence, units
from roomswap.tables.cell_kinds import is_error, is_number
from roomswap.tables.lists.stops import joint_of
from roomswap.tables.notation import Notation
from roomswap.tables.reading import Form, Grounds, Reading
from roomswap.tables.table import Measured, Row

_LABEL = re.compile(r'\s*([^:："]*)[:：](.*)')
_BULLET = re.compile(r"^(?:\d+[.)]|[-*•–]) ")
_NOT_PLAIN = re.compile(r"[,'’]|\d[ \u00a0]\d|^\([\d.]+\)$")
_MAY_BE_A_VOLUME = "is read as a stop. If its number is the volume, put a colon before that."
_LOOSE_NUMBER = re.compile(r"(.*?[^\s,;=])[\s,;=]+[x×*(]?\s*(\d[\d.,/]*)\)?")


@contextmanager
def _on_line(reading: Reading, number: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise reading.error(str(error), Row(number, []), 0) from None


def with_arrows(text: str) -> str:
    """Rewrites lines such as "A > B > C: 2" or "A, B, C: 2" with arrows between their stops."""
    if ARROW.search(text) or not re.search(r"[:：]\s*[-+−=(.,\ds]|:.*>", text):
        return text
    lines, counted = text.split("\n"), {}
    for number, line in routes.lines(text):
        path, colon, tail = line.replace("：", ":").rpartition(":")
        if colon and is_number(tail.strip()):
            counted[number] = (*path.rpartition(":")[::2], tail.strip())
        elif ">" in tail:
            counted[number] = (path, tail, "")
    if 2 * len(counted) <= len(list(routes.lines(text))):
        return text
    joint = joint_of([path.strip() for _, path, _ in counted.values()])
    for number, (label, path, tail) in counted.items():
        lines[number - 1] = (f"{label}: " if label else "") + routes.join(joint.split(path.strip()), tail)
    return "\n".join(lines)


def fits(text: str) -> bool:
    """Whether a text is routes as the app shows them, rather than a table with routes in its cells."""
    found = [line for _, line in routes.lines(text) if ARROW.search(line)]
    cells = re.compile(r"(^|[,;\t])\s*[\d.]+\s*[,;\t]|[,;\t]\s*[\d.]+\s*$")
    in_cells = [line for line in found if cells.search(line) and not routes.split(line).tail]
    return bool(found) and (
        not in_cells or 2 * sum(":" in line for line in found) >= len(found) > len(in_cells)
    )


def _label_and_route(line: str) -> tuple[str, Route]:
    labelled = _LABEL.fullmatch(line)
    if labelled and not ARROW.search(labelled[1]) and ARROW.search(labelled[2].partition("#")[0]):
        return labelled[1].strip(), routes.split(labelled[2])
    return "", routes.split(line)


def _without_bullets(found: dict[int, Route]) -> dict[int, Route]:
    """Takes off bullets, as in "1. A -> B" or "- A -> B", where no later stop starts in that way."""
    bullets = [_BULLET.match(route.stops[0]) for route in found.values()]
    if not all(bullets) or any(_BULLET.match(stop) for route in found.values() for stop in route.stops[1:]):
        return {}
    return {n: Route([_BULLET.sub("", stops[0]), *stops[1:]], tail) for n, (stops, tail) in found.items()}


def _with_loose_volumes(reading: Reading, found: dict[int, Route]) -> dict[int, Route]:
    """The routes whose volume lacks its colon, as in "A -> B 12", mended.

    The number is a volume if the rest of the last stop is named elsewhere, or if every route ends in such a
    number and no other stop does.
    """
    bare = {number: route.stops for number, route in found.items() if not route.tail}
    loose = {number: parts for number, stops in bare.items() if (parts := _LOOSE_NUMBER.fullmatch(stops[-1]))}
    sure = [route.stops[:-1] if number in loose else route.stops for number, route in found.items()]
    uses, mended = Counter(key(stop) for stops in sure for stop in stops), {}
    has_numbered_names = any(map(_LOOSE_NUMBER.fullmatch, uses))
    for number, parts in loose.items():
        whole, stop, volume = parts.group(0, 1, 2)
        if key(whole) in uses:
            continue
        if key(stop) in uses or (len(loose) == len(found) and not has_numbered_names):
            mended[number] = Route([*bare[number][:-1], stop], volume)
            if len(mended) < 3:
                reading.warn(f"line {number} has no colon. {quoted(whole)} is read as {stop}: {volume}.")
        elif not has_numbered_names or len(loose) < len(found) // 2:
            reading.warn(f"line {number}: {quoted(whole)} {_MAY_BE_A_VOLUME}")
    are_words = 2 * sum(map(is_number, uses)) < len(uses)
    for number, (*_, last) in bare.items():
        if are_words and is_number(last) and uses[key(last)] == 1:
            reading.warn(f"line {number}: {quoted(last)} {_MAY_BE_A_VOLUME}")
    return mended


def _with_leading_volumes(
    reading: Reading, labels: dict[int, str], found: dict[int, Route]
) -> dict[int, Route]:
    """Moves a leading volume, as in "12: A -> B", to the end. Numbers that count up are only labels."""
    labels = {number: label for number, label in labels.items() if not found[number].tail}
    if suspect := next((label for label in labels.values() if re.search(r"\(\d.*\)", label)), None):
        reading.warn(f"{quoted(suspect)} is read as a label. Put a volume last, after a colon.")
    volumes = {number: label for number, label in labels.items() if is_number(label)}
    if not volumes or evidence.is_running(list(volumes.values())):
        return {}
    reading.warn(f"the number before a route, such as {next(iter(volumes.values()))}, is read as its volume.")
    return {number: found[number]._replace(tail=volume) for number, volume in volumes.items()}


def _with_plain_volumes(reading: Reading, found: dict[int, Route]) -> dict[int, Route]:
    """Rids the volumes of units, brackets, decimal commas and thousands separators."""
    volumes, mended = {}, {}
    for number, route in found.items():
        text = route.tail.partition("#")[0].strip()
        volumes[number] = Measured(text) if units.split(text).unit and not is_number(text) else text
    notation = Notation(reading, ([text] for text in volumes.values()))
    for number, text in volumes.items():
        if isinstance(text, Measured) or (is_number(text) and _NOT_PLAIN.search(text)):
            with _on_line(reading, number):
                mended[number] = found[number]._replace(tail=notation.cell(text).text)
    notation.check((Row(number, [text]), 0) for number, text in volumes.items())
    return mended


def _find(reading: Reading) -> dict[int, tuple[str, Route]]:
    """The label and the route of each line that counts, by its number."""
    comments = [row for row in reading.rows if row.at(0).lstrip().startswith("#")]
    reading.leave_out_rows(comments, "the comments", Grounds.CERTAIN)
    found = {row.number: _label_and_route(row.at(0)) for row in reading.rows if row.at(0).strip()}
    names = {key(stop) for _, route in found.values() for stop in route.stops}
    for number, (_, (stops, tail)) in takewhile(lambda line: len(line[1][1].stops) < 2, found.items()):
        # A line of known stops is a route without arrows, not a title. It is refused later, by line number.
        if sum(word in names for word in re.split(r"\s*[-–>,;]\s*", key(stops[0]))) > 1:
            break
        reading.leave_out_rows([Row(number, [*stops, tail])], "the title")
    for number, (label, _) in found.items():
        if label and reading.skips(label):
            reading.leave_out_rows([Row(number, [label])], quoted(label), Grounds.CERTAIN)
    return {number: line for number, line in found.items() if number not in reading.row_roles}


def read(reading: Reading) -> str:
    """The routes in the app's own notation. Titles and labels become comments. Valid lines stay as typed."""
    reading.form = Form.ROUTE_TEXT
    counted = _find(reading)
    labels = {number: label for number, (label, _) in counted.items() if label}
    typed = {number: route for number, (_, route) in counted.items()}
    found = typed | _with_leading_volumes(reading, labels, typed)
    found |= _without_bullets(found)
    found |= _with_loose_volumes(reading, found)
    found |= _with_plain_volumes(reading, found)
    found = {
        n: Route([stop for stop in stops if not reading.skips(stop)], tail)
        for n, (stops, tail) in found.items()
    }
    too_short = [
        Row(n, [*route.stops, route.tail])
        for n, route in typed.items()
        if len(found[n].stops) < 2 <= len(route.stops)
    ]
    reading.leave_out_rows(too_short, "routes with one stop left", Grounds.CERTAIN)
    found = {number: route for number, route in found.items() if number not in reading.row_roles}
    checks.warn_of_strangers(reading, {number: route.stops for number, route in found.items()})
    lines = {row.number: row.at(0) for row in reading.table.rows}
    for number in reading.row_roles:
        lines[number] = routes.commented(lines[number])
    for number, route in found.items():
        if number in labels:
            lines[number] = routes.join(route.stops, f"{route.tail or 1}  # {labels[number]}")
        elif route != typed[number]:
            lines[number] = routes.join(*route)
        with _on_line(reading, number):
            # An error value such as #N/A would otherwise pass for a comment.
            if is_error(volume := route.tail.partition(" ")[0]):
                raise InputError(f"the volume is an error value, {volume}. Give a number.")
            routes.parse(lines[number])
    return "\n".join(lines.values())
