"""Reading roomswap's own file: TOML that holds all that the user typed."""

import re
import tomllib
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from roomswap.basics import limits, plain_numbers, ratings
from roomswap.basics.arrays import Array, numbers
from roomswap.basics.cells import Cell, Cells, Place
from roomswap.basics.names import Index, counted, numbered, quoted, tidy
from roomswap.basics.parts import checked_count
from roomswap.basics.ranges import rooms_in
from roomswap.draft import building_edits, edits, floor_plans, geometry, site_edits, sizing, today_by_name
from roomswap.draft.draft import ROOM_RULES, Department, Draft, Nouns, Room, SavedStep
from roomswap.errors import InputError, at
from roomswap.formats import toml_text

# The latest version of the file format.
FORMAT = 3
_KEYS = (
    "format",
    "title",
    "note",
    "departments",
    "rooms",
    "routes",
    "flow",
    "distance",
    "placement",
    "layout",
    "metric",
    "room",
    "plan",
    "department",
    "today",
    "max_moves",
    "move_cost",
    "trip_cost",
    "ratings",
    "room_area",
    "steps",
    "steps_back",
    "entry",
    "exit",
    "has_today",
    "nouns",
    "site",
    "gap",
    "max_ratio",
)
_KINDS = {
    str: "text in quotes",
    list: "a list",
    dict: "a table",
    int: "a whole number",
    bool: "true or false",
}


def _get(table: dict[str, Any], name: str, kind: type, default: Any = None) -> Any:
    value = table.get(name, default)
    if type(value) is not kind:
        found = "is missing" if value is None else f"is {quoted(value)}"
        raise InputError(f"{name} {found}. It must be {_KINDS[kind]}.")
    return value


def _with_known_keys(table: dict[str, Any], keys: Sequence[str]) -> dict[str, Any]:
    """The table with its keys spelt as in `keys`. An unknown key is refused, so that no value is lost."""
    known = Index(keys, "key")
    return {keys[known.find(name)]: table[name] for name in Index(table, "key", takes_case_pairs=False).names}


def _text(value: object) -> str:
    if type(value) not in (str, int, float):
        raise InputError(f"{quoted(value)} is not a name or a number.")
    return str(value)


def _texts(value: object) -> list[str]:
    return list(map(_text, value if isinstance(value, list) else [value]))


def _numbers_in(texts: Sequence[str], typed: Callable[[str], Cell] = Cell.typed) -> Array:
    values = plain_numbers.quickly(texts)
    return np.array([typed(text).value for text in texts], object) if values is None else values


def _long_sparse_row(row: str, column_of: Callable[[str], int], blank_row: Array) -> Array:
    if not (entries := toml_text.entries(row)):
        raise InputError(f"{quoted(row)} is not a row of numbers.")
    where = [column_of(key) for key, _ in entries]
    if len(set(where)) < len(where):
        raise InputError("it names a column twice. Keep one.")
    values = _numbers_in([text for _, text in entries])
    whole = blank_row.astype(values.dtype)
    whole[where] = values
    return whole


def _read_cells(document: dict[str, Any], name: str, rows: Index, columns: Index, blank: int = 0) -> Cells:
    width, typed = len(columns.names), ratings.flow_cell if name == "flow" else Cell.typed
    blank_row = np.full(width, blank)
    base: list[Array] = [blank_row] * len(rows.names)
    edits: dict[Place, Cell] = {}
    table = _get(document, name, dict, {})
    Index(table, rows.kind, takes_case_pairs=rows.has_case_pairs)
    column_of = cache(lambda key: columns.find(toml_text.unquoted(key)))
    for label, row in table.items():
        with at(f"[{name}], row {label}"):
            i = rows.find(label)
            if isinstance(row, dict):
                edits |= {(i, columns.find(column)): typed(_text(cell)) for column, cell in row.items()}
                continue
            if isinstance(row, str) and row.startswith("{"):
                base[i] = _long_sparse_row(row, column_of, blank_row)
                continue
            texts = [_text(cell) for cell in row] if isinstance(row, list) else _text(row).split()
            if len(texts) != width:
                raise InputError(f"it has {counted(len(texts), 'cell')}. It needs {width}.")
            base[i] = _numbers_in(texts, typed)
            if isinstance(row, list):
                edits |= {(i, j): typed(cell) for j, cell in enumerate(row) if isinstance(cell, str)}
            elif base[i].dtype == object:
                edits |= {(i, j): typed(text) for j, text in enumerate(texts) if ratings.is_letter(text)}
    return Cells(numbers(np.array(base)), edits, blank)


def _read_field(name: str, value: object, rooms: Index) -> Any:
    if name in ROOM_RULES:
        return tuple(room for text in _texts(value) for room in rooms_in(text, rooms))
    if name == "today":
        if len(texts := tuple(text and Cell.typed(text).text for text in _texts(value))) != 4:
            raise InputError("today is a rectangle: its x, y, width and depth.")
        return texts
    text = Cell.typed(_text(value)).text
    return checked_count(text) if name == "rooms" else text


def _read_records(document: dict[str, Any], index: Index, kind: Any, rooms: Index) -> tuple[Any, ...]:
    records, table = [kind()] * len(index.names), _get(document, index.kind, dict, {})
    for name in table:
        with at(f"[{index.kind}], {name}"):
            fields = _with_known_keys(_get(table, name, dict), kind._fields)
            texts = {field: _read_field(field, value, rooms) for field, value in fields.items()}
            records[index.find(name)] = kind(**texts)
    return tuple(records)


def _read_layout(document: dict[str, Any], name: str, draft: Draft) -> tuple[int, ...]:
    if not (table := _get(document, name, dict, {})):
        return draft.parts.in_a_row()
    with at(f"[{name}]"):
        return draft.layout_from({who: _texts(rooms) for who, rooms in table.items()})


def _read_room_area(document: dict[str, Any]) -> str:
    with at("room_area"):
        return sizing.checked_area(_text(document.get("room_area", "")))


def _read_department(document: dict[str, Any], name: str, departments: Index) -> str:
    with at(name):
        return departments.spelling(_text(document[name])) if name in document else ""


def _read_nouns(document: dict[str, Any]) -> Nouns:
    with at("nouns"):
        given = _with_known_keys(_get(document, "nouns", dict, {}), Nouns._fields)
        return Nouns(**{field: tidy(_get(given, field, str)) or field for field in given})


def _read_step(entry: object, *, is_first: bool) -> SavedStep:
    fields = _with_known_keys(entry, SavedStep._fields) if isinstance(entry, dict) else {}
    if "layout" in fields and "swap" not in fields:
        layout = {who: _texts(rooms) for who, rooms in _get(fields, "layout", dict).items()}
        return SavedStep(_get(fields, "label", str, "start" if is_first else "layout"), layout)
    rooms = _texts(fields.get("swap", []))
    if is_first or "layout" in fields or len(rooms) != 2 or rooms[0] == rooms[1]:
        raise InputError("each is a layout or a swap of two rooms, and the first is a layout.")
    return SavedStep(swap=tuple(rooms))


def _with_steps(draft: Draft, document: dict[str, Any]) -> Draft:
    """The draft with its saved steps. Whether their names still fit the problem is checked on use."""
    entries, back = _get(document, "steps", list, []), _get(document, "steps_back", int, 0)
    with at("steps"):
        steps = tuple(_read_step(entry, is_first=k == 0) for k, entry in enumerate(entries))
    if steps and not 0 <= back < len(steps):
        raise InputError(f"steps_back is {back}. It must be from 0 to {len(steps) - 1}.")
    return replace(draft, steps=steps, steps_back=back)


def _document(text: str, sparse_as_edits: bool) -> dict[str, Any]:
    for kind, names in toml_text.head(text).items():
        if kind in ("departments", "rooms") and isinstance(names, list):
            limits.check_size(len(names), kind)
    try:
        document = tomllib.loads(text if sparse_as_edits else toml_text.with_long_rows_quoted(text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not valid TOML: {error}.") from None
    version = _get(document, "format", int)
    if not 1 <= version <= FORMAT:
        raise InputError(
            f"the file has format {version}, and this roomswap reads up to format {FORMAT}. "
            "Install a newer version of roomswap."
        )
    return _with_known_keys(document, _KEYS)


def _as_site(draft: Draft, document: dict[str, Any]) -> Draft:
    if of_rooms := [name for name in ("distance", "plan", "room", "room_area", "today") if name in document]:
        raise InputError(f"site takes the place of {of_rooms[0]}. Keep only one.")
    size = _get(document, "site", str)
    with at("site"):
        draft = site_edits.with_site(draft, size)
    for name, edit in (("gap", site_edits.with_gap), ("max_ratio", site_edits.with_max_ratio)):
        with at(name):
            draft = edit(draft, _text(document[name])) if name in document else draft
    return replace(draft, layout=_read_layout(document, "layout", draft))


def _draft(document: dict[str, Any]) -> Draft:
    """The draft in a document, still without the distances that follow from a plan or from positions."""
    departments = Index(map(_text, _get(document, "departments", list)), "department")
    of_a_site = list(numbered(len(departments.names))) if "site" in document else None
    rooms = Index(map(_text, _get(document, "rooms", list, of_a_site)), "room")
    limits.check_room_count(len(departments.names), len(rooms.names))
    with at("plan"):
        floor_plans.with_groups(rooms, _get(document, "plan", str, ""))
    metric = _get(document, "metric", str, "")
    if metric and (metric not in geometry.METRICS or "distance" in document):
        raise InputError('metric is "rectilinear" or "straight", and takes the place of [distance].')
    draft = Draft(
        departments=tuple(departments.names),
        rooms=tuple(rooms.names),
        flow=_read_cells(document, "flow", departments, departments),
        distance=_read_cells(document, "distance", rooms, rooms),
        layout=(),
        routes=_get(document, "routes", str, ""),
        placement=_read_cells(document, "placement", departments, rooms) if "placement" in document else None,
        title=_get(document, "title", str, ""),
        note=_get(document, "note", str, ""),
        about_rooms=_read_records(document, rooms, Room, rooms),
        about_departments=_read_records(document, departments, Department, rooms),
        max_moves=_get(document, "max_moves", int) if "max_moves" in document else None,
        move_cost=Cell.typed(_text(document["move_cost"])).text if "move_cost" in document else "",
        metric=metric or None,
        trip_cost=_read_cells(document, "trip_cost", departments, departments, 1)
        if "trip_cost" in document
        else None,
        room_area=_read_room_area(document),
        entry=_read_department(document, "entry", departments),
        exit=_read_department(document, "exit", departments),
        nouns=_read_nouns(document),
    )
    limits.check_room_count(len(departments.names), len(rooms.names), sum(draft.counts))
    if "site" in document or document.keys() & {"gap", "max_ratio"}:
        return _as_site(draft, document)
    layout = _read_layout(document, "layout" if "layout" in document else "today", draft)
    today = _read_layout(document, "today", draft) if "today" in document else layout
    has_today = _get(document, "has_today", bool, bool(document.get("today", document.get("layout"))))
    return replace(draft, layout=layout, today=today, has_today=has_today)


def is_problem(text: str) -> bool:
    return re.search(r"(?m)^format *= *\d+", text[:20_000]) is not None


def loads(text: str, source: object, *, sparse_as_edits: bool = False) -> Draft:
    """Reads a draft. With `sparse_as_edits`, every cell that a sparse row names stays an edit, even a 0."""
    with at(source):
        document = _document(text, sparse_as_edits)
        draft = _with_steps(_draft(document), document)
        with at("ratings"):
            draft = edits.with_ratings(draft, _get(document, "ratings", str, ""))
        plan = _get(document, "plan", str, "")
        if not plan:
            return edits.measured(draft)
        with at("plan"):
            if draft.metric or "distance" in document:
                raise InputError("it takes the place of [distance] and of metric. Keep only one.")
            drawn = building_edits.with_plan(draft, plan)
        if drawn.blocks and not document.keys() & {"layout", "today"}:
            return today_by_name.applied(draft, drawn, lambda _: None)
        return drawn
