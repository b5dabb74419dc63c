"""Edits to a draft's rules, and to what it knows of departments and rooms. Values come as typed."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Literal

from roomswap.basics.arithmetic import evaluate, ungrouped
from roomswap.basics.cells import Cell
from roomswap.basics.names import Index, counted, listed, quoted, tidy
from roomswap.basics.parts import checked_count
from roomswap.basics.ranges import rooms_in
from roomswap.draft import edits, routes, sizing
from roomswap.draft.draft import ROOM_RULES, Draft
from roomswap.draft.open_floor import NO_ROOMS
from roomswap.errors import InputError

Field = tuple[int, str]


def _amount(text: str, what: str) -> str:
    edits.check_not_negative([Cell(text, evaluate(text))], what)
    return text.strip()


def _with_today(draft: Draft, department: int, text: str) -> Draft:
    """Give a department the rooms in `text` in today's layout, swapping with any occupants."""
    rooms, today, own = draft.room_index(), list(draft.today), draft.parts.of(department).tolist()
    wanted = list(map(rooms.find, rooms_in(text, rooms)))
    if len(wanted) != len(own):
        raise InputError(
            f"{draft.departments[department]} takes {counted(len(own), 'room')}, not {len(wanted)}. "
            "Change that first, under Rooms."
        )
    had = [today[part] for part in own]
    leaving = [part for part in own if today[part] not in wanted]
    for part, room in zip(leaving, [room for room in wanted if room not in had], strict=True):
        if room in today:
            today[today.index(room)] = today[part]
        today[part] = room
    # If the present layout is still today's, the user is describing today, so both layouts change.
    now, before = (draft.parts.holders(each, len(draft.rooms)) for each in (draft.layout, draft.today))
    is_at_home = (now == before).all()
    return replace(
        draft, today=tuple(today), layout=tuple(today) if is_at_home else draft.layout, has_today=True
    )


def set_departments(draft: Draft, texts: Mapping[Field, str]) -> Draft:
    """Set departments' fields. Each key is a position and "size", "rooms", "today" or one of ROOM_RULES."""
    about, rooms = list(draft.about_departments), draft.room_index()
    for (k, field), text in texts.items():
        if field == "size":
            about[k] = about[k]._replace(size=_amount(text, "A size"))
        elif field == "rooms":
            about[k] = about[k]._replace(rooms=checked_count(text))
        elif field in ROOM_RULES:
            about[k] = about[k].with_rooms(field, rooms_in(text, rooms))
    draft = sizing.recounted(draft, replace(draft, about_departments=tuple(about)))
    for (k, field), text in texts.items():
        if field == "today" and text.strip():
            draft = _with_today(draft, k, text)
    return draft


def with_pin_toggled(draft: Draft, department: int) -> Draft:
    """Unpin a pinned department, or pin a free one to all the rooms that it has now."""
    about = list(draft.about_departments)
    pin = () if about[department].pin else tuple(draft.rooms_of(department, draft.layout))
    about[department] = about[department]._replace(pin=pin)
    return replace(draft, about_departments=tuple(about))


def with_pins_of_today(draft: Draft, names: Iterable[str]) -> Draft:
    """Pin these departments to the rooms that they have today."""
    about, index = list(draft.about_departments), Index(draft.departments, "department")
    for k in map(index.find, names):
        about[k] = about[k]._replace(pin=tuple(draft.rooms_of(k, draft.today)))
    return replace(draft, about_departments=tuple(about))


def set_rooms(draft: Draft, texts: Mapping[Field, str]) -> Draft:
    """Set rooms' fields. Each key is a room's position in the list and "size", "x", "y" or "z"."""
    about = list(draft.about_rooms)
    for (k, field), text in texts.items():
        if field != "size" and draft.plan:
            raise InputError("The floor plan gives the positions. Edit the plan.")
        evaluate(text)  # Refuses what is no number.
        about[k] = about[k]._replace(**{field: _amount(text, "A size") if field == "size" else text.strip()})
    draft = replace(draft, about_rooms=tuple(about))
    return edits.measured(draft) if any(field != "size" for _, field in texts) else draft


def set_cap(draft: Draft, text: str) -> Draft:
    digits = ungrouped(text.strip())
    if digits and not re.fullmatch("[0-9]{1,9}", digits):
        raise InputError(f"{quoted(text)} is not a cap on moves. Give a whole number, 0 or more.")
    return replace(draft, max_moves=int(digits) if digits else None)


def set_price(draft: Draft, text: str) -> Draft:
    return replace(draft, move_cost=_amount(text, "The price of a move"))


def _split_rule(rule: str, departments: Index) -> tuple[str, str]:
    """Split DEPARTMENT=ROOM at the first = after a known department, since either name may contain an =."""
    name = rest = ""
    for sign in re.finditer("=", rule):
        name, rest = rule[: sign.start()], rule[sign.end() :]
        if name in departments:
            break
    if not name.strip() or not rest.strip():
        raise InputError("write it as DEPARTMENT=ROOM.")
    return name, rest


def add_rule(draft: Draft, rule: str, field: str) -> Draft:
    """Add rooms to one of ROOM_RULES, given as DEPARTMENT=ROOM."""
    if draft.site:
        raise InputError(f"{NO_ROOMS} Only a door, with an X and a Y and no size, can be fixed.")
    departments, about = Index(draft.departments, "department"), list(draft.about_departments)
    name, rest = _split_rule(rule, departments)
    k = departments.find(name)
    if not (named := rooms_in(rest, draft.room_index())):
        raise InputError("write it as DEPARTMENT=ROOM.")
    about[k] = about[k].with_rooms(field, [*getattr(about[k], field), *named])
    if draft.counts[k] == 1 and len(about[k].pin) == 2:
        raise InputError(f"these rules collide: {name} is pinned to both {listed(about[k].pin)}. Drop one.")
    return replace(draft, about_departments=tuple(about))


def with_end_of_routes(draft: Draft, name: str, field: Literal["entry", "exit"]) -> Draft:
    """Make every route begin or end at this department, which may be new. An empty name clears the field."""
    if name := tidy(name):
        if not draft.legs.walks:
            raise InputError(f"there are no routes, so there can be no {field}. Give the routes first.")
        index = Index(draft.departments, "department")
        single_stops = [route.stops[0] for route in routes.listed_in(draft.routes) if len(route.stops) == 1]
        for stop in [*single_stops, name]:
            index.add(stop)
        draft, name = edits.with_departments(draft, index.names), index.spelling(name)
    return replace(draft, entry=name) if field == "entry" else replace(draft, exit=name)
