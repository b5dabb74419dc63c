"""Writing roomswap's own file, in the oldest version of the format that can hold the draft."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from roomswap.basics.arithmetic import spell
from roomswap.basics.arrays import largest
from roomswap.basics.cells import Cell, Cells
from roomswap.draft.draft import USUAL_NOUNS, Department, Draft, SavedStep, one_or_all

# A longer row is written as one string, which TOML readers take in many times faster than a list.
_LONGEST_LIST = 100


def _string(text: str) -> str:
    escaped = re.sub(r'["\\]', r"\\\g<0>", text)
    return '"' + re.sub("[\x00-\x1f\x7f-\x9f]", lambda code: f"\\u{ord(code[0]):04x}", escaped) + '"'


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_-]+", name) else _string(name)


def _block(text: str) -> str:
    return '"""\n' + "\n".join(_string(line)[1:-1] for line in text.split("\n")) + '"""'


def _names(names: Sequence[str]) -> str:
    line = f"[{', '.join(map(_string, names))}]"
    return line if len(line) < 90 else "[\n" + "".join(f"    {_string(name)},\n" for name in names) + "]"


def _cell(cell: Cell) -> str:
    return cell.text if cell.plain and abs(cell.value) < 2**63 else _string(cell.text)


def _rows(cells: Cells, rows: Sequence[str], columns: Sequence[str]) -> Iterator[str]:
    values = cells.values()
    filled = cells.base != cells.blank
    has_only_edits = not filled.any()
    for place in cells.edits:
        filled[place] = True
    with_formulas = {i for i, _ in cells.formulas()}
    sparse = filled.mean() < 0.25 or has_only_edits
    keys = [_key(column) for column in columns]
    for i, name in enumerate(rows):
        if sparse:
            where = np.flatnonzero(filled[i]).tolist()
            if i in with_formulas or largest(values[i]) >= 2**53:
                texts = [_cell(cells[i, j]) for j in where]
            else:
                texts = [spell(value) for value in values[i, where].tolist()]
            entries = [f"{keys[j]} = {text}" for j, text in zip(where, texts, strict=True)]
            if entries:
                yield f"{_key(name)} = {{ {', '.join(entries)} }}"
        elif len(columns) > _LONGEST_LIST and i not in with_formulas:
            yield f"{_key(name)} = '{' '.join(map(spell, values[i].tolist()))}'"
        else:
            yield f"{_key(name)} = [{', '.join(_cell(cells[i, j]) for j in range(len(columns)))}]"


def _records(names: Sequence[str], records: Sequence[Any]) -> Iterator[str]:
    for name, record in zip(names, records, strict=True):
        fields = [f"{field} = {_field(field, value)}" for field, value in record._asdict().items() if value]
        if fields:
            yield f"{_key(name)} = {{ {', '.join(fields)} }}"


def _rooms(rooms: str | list[str]) -> str:
    return _string(rooms) if isinstance(rooms, str) else f"[{', '.join(map(_string, rooms))}]"


def _field(name: str, value: Any) -> str:
    if name in ("forbid", "only"):
        return _names(value)
    if name == "today":
        return f"[{', '.join(_cell(Cell.typed(text)) if text else _string(text) for text in value)}]"
    return _rooms(one_or_all(value)) if name == "pin" else _cell(Cell.typed(value))


def _with_floors(draft: Draft, about: Department) -> Department:
    """Shortens the rule `only` by naming whole floors instead of their rooms.

    The other rules list every room, since older versions of the format hold them and know no floors.
    """
    return about._replace(only=tuple(chain(*draft.by_floors(about.only)))) if about.only else about


def _layout(draft: Draft, layout: Sequence[int]) -> Iterator[str]:
    for name, rooms in draft.by_name(layout).items():
        yield f"{_key(name)} = {_rooms(rooms)}"


def _step(step: SavedStep) -> str:
    if step.swap:
        return f"{{ swap = {_rooms(list(step.swap))} }}"
    layout = ", ".join(f"{_key(name)} = {_rooms(rooms)}" for name, rooms in step.layout.items())
    return f"{{ label = {_string(step.label)}, layout = {{ {layout} }} }}"


def _has_odd_stand_in(draft: Draft) -> bool:
    """Whether a placeholder for today's layout must be written out.

    An empty [today] stands only for the usual placeholder, in which departments take the rooms in order.
    """
    return not draft.has_today and draft.today != draft.parts.in_a_row()


def _version(draft: Draft) -> int:
    """The oldest format version that can hold the draft, so that earlier releases may open the file."""
    has_newer_fields = any(
        any(about[Department._fields.index("only") :]) for about in draft.about_departments
    )
    if any(
        (
            draft.site,
            draft.steps,
            draft.entry,
            draft.exit,
            has_newer_fields,
            draft.nouns != USUAL_NOUNS,
            _has_odd_stand_in(draft),
        )
    ):
        return 3
    has_counts = any(about.rooms or len(about.pin) > 1 for about in draft.about_departments)
    news = (has_counts, draft.blocks, draft.room_area, draft.trip_cost, draft.ratings, draft.has_ratings)
    return 2 if any(news) else 1


def _rooms_or_site(draft: Draft) -> list[str]:
    if not (site := draft.site):
        return [f"rooms = {_names(draft.rooms)}"]
    limits = [
        f"{name} = {_cell(Cell.typed(text))}"
        for name in ("gap", "max_ratio")
        if (text := getattr(site, name))
    ]
    return [f"site = {_string(site.size)}", *limits, f"metric = {_string(site.metric)}"]


def dumps(draft: Draft) -> str:
    departments, rooms = draft.departments, draft.rooms
    lines = ["# A roomswap problem.", f"format = {_version(draft)}"]
    lines += [
        f"{name} = {_string(text)}" for name, text in (("title", draft.title), ("note", draft.note)) if text
    ]
    lines += [f"departments = {_names(departments)}", *_rooms_or_site(draft)]
    lines += [
        f"{name} = {_block(text)}" for name, text in (("routes", draft.routes), ("plan", draft.plan)) if text
    ]
    if draft.max_moves is not None:
        lines.append(f"max_moves = {draft.max_moves}")
    if draft.move_cost:
        lines.append(f"move_cost = {_cell(Cell.typed(draft.move_cost))}")
    if draft.room_area:
        lines.append(f"room_area = {_cell(Cell.typed(draft.room_area))}")
    texts = {"ratings": draft.ratings, "metric": draft.metric, "entry": draft.entry, "exit": draft.exit}
    lines += [f"{name} = {_string(text)}" for name, text in texts.items() if text]
    if draft.nouns != USUAL_NOUNS:
        department, room = map(_string, draft.nouns)
        lines.append(f"nouns = {{ department = {department}, room = {room} }}")
    if _has_odd_stand_in(draft):
        lines.append("has_today = false")
    if draft.steps:
        lines += ["steps = [", *(f"    {_step(step)}," for step in draft.steps), "]"]
    if draft.steps and draft.steps_back:
        lines.append(f"steps_back = {draft.steps_back}")
    has_empty_today = not (draft.has_today or draft.site or _has_odd_stand_in(draft))
    sections = {
        "flow": _rows(draft.flow, departments, departments),
        "trip_cost": _rows(draft.trip_cost, departments, departments) if draft.trip_cost else (),
        "distance": () if "distance" not in draft.typed_tables() else _rows(draft.distance, rooms, rooms),
        "department": _records(
            departments, [_with_floors(draft, about) for about in draft.about_departments]
        ),
        "room": _records(rooms, draft.about_rooms),
        "placement": _rows(draft.placement, departments, rooms) if draft.placement else (),
        # A site has no layout to write until it has been divided among the departments.
        "layout": () if draft.site and draft.layout == draft.today else _layout(draft, draft.layout),
        "today": ()
        if has_empty_today or draft.site or draft.today == draft.layout
        else _layout(draft, draft.today),
    }
    for name, section in sections.items():
        if body := list(section):
            lines += ["", f"[{name}]", *body]
    if has_empty_today:
        lines += ["", "[today]"]
    return "\n".join(lines) + "\n"
