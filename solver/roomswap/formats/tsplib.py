"""TSPLIB's problems (.tsp, .atsp) and tours (.tour)."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from roomswap.basics import plain_numbers
from roomswap.basics.arithmetic import spell
from roomswap.basics.arrays import Array, numbers
from roomswap.basics.cells import Cells
from roomswap.basics.names import counted, listed, quoted
from roomswap.basics.notes import Notify, about
from roomswap.draft import walks
from roomswap.draft.draft import Draft, Room
from roomswap.draft.geometry import gaps
from roomswap.errors import InputError, at
from roomswap.problem import Problem, model_of

_KEYWORD = re.compile(r"^[ \t]*([A-Za-z][A-Za-z_]+)\b[ \t]*:?(.*)$", re.MULTILINE)
# Whether each shape lists the upper triangle row by row, and whether it has the diagonal.
_TRIANGLES = {
    f"{half}{diagonal}_{way}": ((half == "UPPER") == (way == "ROW"), bool(diagonal))
    for half in ("UPPER", "LOWER")
    for diagonal in ("", "_DIAG")
    for way in ("ROW", "COL")
}


def _straight(points: Array, divisor: float = 1) -> Array:
    return np.asarray(np.sqrt(sum(gap * gap for gap in gaps(points)) / divisor))


def _degrees(points: Array) -> Array:
    """TSPLIB writes degrees and minutes as DDD.MM."""
    return np.asarray(np.trunc(points) + 5 * (points - np.trunc(points)) / 3)


def _geographic(points: Array) -> Array:
    north, east = (3.141592 * _degrees(points) / 180).T
    q1, q2, q3 = np.cos(east[:, None] - east), np.cos(north[:, None] - north), np.cos(north[:, None] + north)
    return np.asarray(np.floor(6378.388 * np.arccos(np.clip(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1, 1)) + 1))


_METRICS: dict[str, Callable[[Array], Array]] = {
    "EUC": lambda points: np.floor(_straight(points) + 0.5),
    "CEIL": lambda points: np.ceil(_straight(points)),
    "MAN": lambda points: np.floor(sum(gaps(points)) + 0.5),
    "MAX": lambda points: np.floor(np.max([*gaps(points)], 0) + 0.5),
    "ATT": lambda points: np.ceil(_straight(points, 10)),
    "GEO": _geographic,
}


class _File:
    def __init__(self, text: str, source: object) -> None:
        self.source = source
        self.values: dict[str, str] = {}
        self._sections: dict[str, tuple[str, int]] = {}
        found = list(_KEYWORD.finditer(text))
        ends = [match.start() for match in found[1:]] + [len(text)]
        line, counted_to = 1, 0
        for match, end in zip(found, ends, strict=False):
            line += text.count("\n", counted_to, match.start())
            counted_to = match.start()
            keyword, words = match[1].upper(), match[2].upper().split()
            self.values[keyword] = words[0] if words else ""
            self._sections[keyword] = (text[match.start(2) : end], line)

    def section(self, name: str, count: int | None = None) -> Array:
        if name not in self._sections:
            raise InputError(f"{self.source}: there is no {name}. The file may be cut off.")
        text, line = self._sections[name]
        values = plain_numbers.parse(text, self.source, line)
        if count is not None and len(values) != count:
            raise InputError(
                f"{self.source}, line {line}: {name} needs {count:,} numbers but has {len(values):,}. "
                "Check DIMENSION, and that the file is whole."
            )
        return values

    def points(self, name: str, n: int, axes: int) -> Array:
        rows = self.section(name, n * (axes + 1)).reshape(n, -1).astype(float)
        if len(set(rows[:, 0].tolist())) < n:
            raise InputError(f"{self.source}: {name} uses a node's number twice. Give each its own.")
        return np.asarray(rows[rows[:, 0].argsort(), 1:])


def _explicit(file: _File, n: int) -> Array:
    shape = file.values.get("EDGE_WEIGHT_FORMAT", "")
    if shape == "FULL_MATRIX":
        return file.section("EDGE_WEIGHT_SECTION", n * n).reshape(n, n)
    if shape not in _TRIANGLES:
        known = listed(["FULL_MATRIX", *_TRIANGLES], 9)
        raise InputError(f"{file.source}: EDGE_WEIGHT_FORMAT is {quoted(shape)}. roomswap reads {known}.")
    upper, diagonal = _TRIANGLES[shape]
    rows, columns = np.triu_indices(n, 1 - diagonal) if upper else np.tril_indices(n, diagonal - 1)
    values = file.section("EDGE_WEIGHT_SECTION", len(rows))
    distance = np.zeros((n, n), values.dtype)
    distance[rows, columns] = distance[columns, rows] = values
    return distance


def _distances_and_points(text: str, source: object) -> tuple[Array, Array | None]:
    """The distances and, if the file has them, positions to draw, with y going down."""
    file = _File(text, source)
    kind = file.values.get("TYPE", "TSP")
    if kind not in ("TSP", "ATSP") or "FIXED_EDGES_SECTION" in file.values:
        raise InputError(f"{source}: this {quoted(kind)} file is not a plain TSP or ATSP, as roomswap needs.")
    if "DIMENSION" not in file.values:
        raise InputError(f"{source}: it has no DIMENSION. Give the number of rooms, as in DIMENSION: 14.")
    with at(f"{source}, DIMENSION"):
        n = plain_numbers.size(file.values["DIMENSION"])
    metric, points = file.values.get("EDGE_WEIGHT_TYPE", ""), None
    if metric == "EXPLICIT":
        distance = _explicit(file, n)
    elif measure := _METRICS.get(re.sub("_[23]D$", "", metric)):
        points = file.points("NODE_COORD_SECTION", n, 3 if metric.endswith("3D") else 2)
        with at(source):
            distance = numbers(measure(points))
    else:
        known = listed(["EXPLICIT", *_METRICS])
        raise InputError(f"{source}: EDGE_WEIGHT_TYPE is {quoted(metric)}. roomswap reads the types {known}.")
    np.fill_diagonal(distance, 0)
    if "DISPLAY_DATA_SECTION" in file.values:
        points = file.points("DISPLAY_DATA_SECTION", n, 2)
    elif metric == "GEO" and points is not None:
        points = _degrees(points)[:, ::-1]
    return distance, None if points is None else points[:, :2] * [1, -1]


def is_problem(text: str) -> bool:
    head = text[:20_000]
    return bool(re.search(r"(?m)^\s*DIMENSION\b", head) and re.search(r"(?m)^\s*[A-Z_]+_SECTION", head))


def read_draft(text: str, path: Path, notify: Notify) -> Draft:
    distance, points = _distances_and_points(text, path)
    draft = replace(Draft.blank(len(distance), len(distance)), distance=Cells(distance))
    if points is not None:
        draft = replace(draft, about_rooms=tuple(Room(x=spell(x), y=spell(y)) for x, y in points.tolist()))
    notify(about(path, f"a tour of {counted(len(distance), 'place')}"))
    return walks.touring(draft)


def is_layout(text: str, path: Path) -> bool:
    return path.suffix.lower() == ".tour" or "TOUR_SECTION" in text


def _stops(problem: Problem) -> Array:
    tour = model_of(problem).tour
    return np.arange(len(problem.departments)) if tour is None else tour


def read_layout(text: str, source: object, problem: Problem) -> Array:
    values = _File(text, source).section("TOUR_SECTION").tolist()
    visits = np.array(values[: values.index(-1)] if -1 in values else values)
    with at(source):
        return model_of(problem).checked(visits - (0 if 0 in visits else 1))[np.argsort(_stops(problem))]


def write_layout(problem: Problem, layout: Array) -> str:
    visits = "".join(f"{room + 1}\n" for room in layout[_stops(problem)])
    return f"NAME : roomswap\nTYPE : TOUR\nDIMENSION : {len(layout)}\nTOUR_SECTION\n{visits}-1\nEOF\n"
