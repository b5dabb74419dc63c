"""Edits that make a draft a site or a row, and give its departments their shapes. Values come as typed."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from roomswap.basics.arithmetic import evaluate, spell
from roomswap.basics.cells import Cells
from roomswap.basics.names import listed, numbered, quoted
from roomswap.draft import open_floor
from roomswap.draft.draft import Draft
from roomswap.draft.open_floor import ROW, OpenFloor
from roomswap.errors import InputError
from roomswap.sites.floor import TYPING, check_ratio
from roomswap.sites.site import as_site, site_of


def with_site(draft: Draft, size: str, metric: str | None = None) -> Draft:
    """The draft on a site, which replaces any rooms. `size` is a width and a depth such as 25x51, or ROW."""
    count, is_row = len(draft.departments), size.strip().lower() == ROW
    size = ROW if is_row else "x".join(map(spell, open_floor.sides_in(size.strip())))
    old = draft.site or OpenFloor(size, metric=draft.metric or "rectilinear")
    site = old._replace(size=size, gap=old.gap if is_row else "", metric=metric or old.metric)
    if draft.site:
        return replace(draft, site=site, layout=draft.layout if site.is_row <= old.is_row else draft.today)
    draft.check_has_no_rules_of_rooms()
    in_order = tuple(range(count))
    return replace(
        draft,
        site=site,
        rooms=numbered(count),
        room_ids=(),
        about_rooms=(),
        distance=Cells.zeros(count),
        metric=None,
        plan="",
        room_area="",
        layout=in_order,
        today=in_order,
        has_today=False,
        steps=(),
        steps_back=0,
    )


def without_rules_of_rooms(draft: Draft) -> Draft:
    """Drop the rules that a site cannot have. A department with no size takes its count of rooms as one."""
    about = tuple(
        each._replace(size=each.size or each.rooms, rooms="", pin=(), forbid=(), only=())
        for each in draft.about_departments
    )
    return replace(draft, about_departments=about, placement=None, max_moves=None, move_cost="")


def with_gap(draft: Draft, text: str) -> Draft:
    if not (draft.site and draft.site.is_row):
        raise InputError("a gap is the clearance between the machines of a row, so it needs --row.")
    return replace(draft, site=draft.site._replace(gap=checked("gap", text)))


def with_max_ratio(draft: Draft, text: str) -> Draft:
    if not draft.site or draft.site.is_row:
        raise InputError("it limits the shapes on a site, so it needs --site.")
    return replace(draft, site=draft.site._replace(max_ratio=checked("max_ratio", text)))


def checked(field: str, text: str) -> str:
    """Check a number for a shape or a rectangle, and return its text stripped.

    Only x and y may be negative, since a door may lie before the start of a row.
    """
    value = evaluate(text)
    if field == "max_ratio" and text.strip():
        check_ratio(value, "the max ratio")
    if value < 0 and field not in ("x", "y"):
        raise InputError(f"{quoted(text)} is negative. Give 0 or more.")
    return text.strip()


def _rectangle(text: str, *, is_row: bool) -> tuple[str, ...]:
    texts = [checked("today", each) for each in re.split(r",?\s+|[,;]\s*", text.strip()) if each]
    if is_row and len(texts) == 1:
        return texts[0], "", "", ""
    if len(texts) not in (0, 4):
        raise InputError(
            f"{quoted(text)} is not a rectangle. Type its x, y, width and depth, as in 0 20 40 20."
        )
    return tuple(texts)


def with_today(draft: Draft, blocks: Mapping[int, tuple[str, ...]]) -> Draft:
    """Set today's rectangles for some departments. Once all have one, the layout restarts from them."""
    about = tuple(
        each._replace(today=blocks.get(k, each.today)) for k, each in enumerate(draft.about_departments)
    )
    changed = replace(draft, about_departments=about)
    return replace(changed, layout=draft.today) if changed.blocks_of_today() else changed


def set_shapes(draft: Draft, texts: Mapping[tuple[int, str], str]) -> Draft:
    """Set departments' shapes. Each key is a department's position and one of SHAPE_FIELDS or "today"."""
    about, is_row = list(draft.about_departments), bool(draft.site and draft.site.is_row)
    today = {k: _rectangle(text, is_row=is_row) for (k, field), text in texts.items() if field == "today"}
    for (k, field), text in texts.items():
        if field != "today":
            about[k] = about[k].with_text(field, checked(field, text))
    draft = replace(draft, about_departments=tuple(about))
    return with_today(draft, today) if today else draft


def with_layout_as_today(draft: Draft) -> Draft:
    site = as_site(draft.problem())
    blocks = enumerate(site.blocks_of(site.start).values())
    today = {k: tuple(map(spell, block)) if block.width else () for k, block in blocks}
    return replace(with_today(draft, today), layout=draft.layout)


def doubts_about_today(draft: Draft) -> list[str]:
    """A warning if today's rectangles overlap or leave the site, since they were then probably misread."""
    # Faults in the shapes are reported later, once every input is read.
    with suppress(InputError):
        if (model := site_of(draft.problem(may_be_unfinished=True))) and model.has_today:
            floor, blocks, names = model.floor, model.blocks_at(model.today), draft.departments
            found = [f"{names[k]} reaches past the edge of the site" for k in floor.outside(blocks, TYPING)]
            found += [f"{names[i]} {floor.clash} {names[j]}" for i, j in floor.overlaps(blocks, TYPING)]
            advice = "X and Y are the corner nearest the origin, and the width runs along X"
            return [f"today, {listed(found, 3)}. {advice}. They are scored as given."] if found else []
    return []
