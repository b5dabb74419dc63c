"""What the list of departments and today's layout do to a draft that is a site."""

from collections.abc import Sequence

from roomswap.basics.arithmetic import evaluate
from roomswap.basics.input_kinds import START
from roomswap.basics.names import Index, listed
from roomswap.draft import site_edits
from roomswap.draft.draft import Draft
from roomswap.draft.open_floor import BLOCK_FIELDS
from roomswap.errors import InputError
from roomswap.tables.lists.shapes import Listed
from roomswap.tables.reading import Reading


def _check_cells(reading: Reading, found: Listed, *, as_field: str = "") -> None:
    for row, texts in zip(reading.rows, found.values(), strict=True):
        for role, text in texts.items():
            try:
                site_edits.checked(as_field or role, text)
            except InputError as error:
                raise reading.error(str(error), row, reading.column_of(role)) from None


def _having(found: Listed, roles: Sequence[str], others: Sequence[str]) -> list[str]:
    """The departments with a size under one of the `roles`, and anything under one of the `others`."""
    return [
        name
        for name, texts in found.items()
        if any(evaluate(texts.get(role, "")) for role in roles) and any(map(texts.get, others))
    ]


def with_shapes(draft: Draft, reading: Reading, found: Listed) -> Draft:
    """The draft with the shapes from a list of departments.

    One file may give both the sizes and today's rectangles. So if today's layout is an input, X and Y fix
    no department that has a size.
    """
    _check_cells(reading, found)
    if (
        placed := _having(found, ["size", "length", "width"], "xy")
    ) and START in reading.settings.other_kinds:
        reading.warn(f"the X and Y of {listed(placed, 4)} are not used. Only a door, with no size, is fixed.")
        found = found | {name: found[name] | {"x": "", "y": ""} for name in placed}
    if free := _having(found, ["size"], ["length", "width"]):
        text = f"the sides of {listed(free, 4)} are not kept, since an area may take any shape."
        as_machines = reading.skipping(reading.columns_of("size"), "read them as machines")
        have_sides = all(own.get("length") and own.get("width") for own in found.values() if own["size"])
        reading.warn(text, *(as_machines if have_sides else []))
    # A machine's sides take the place of any area that it had.
    found = {
        name: {"size": ""} | own if own.get("width") and own.get("length") else own
        for name, own in found.items()
    }
    index = Index(draft.departments, "department")
    texts = {(index.find(name), role): text for name, own in found.items() for role, text in own.items()}
    return site_edits.set_shapes(draft, texts)


def with_today(draft: Draft, reading: Reading, found: Listed) -> Draft:
    """The draft with today's rectangles from a list. A door may be left out, or listed as just a point."""
    index, shapes = Index(draft.departments, "department"), draft.shapes()
    given = {index.find(name): texts for name, texts in found.items()}
    for row, (k, texts) in zip(reading.rows, given.items(), strict=True):
        needed = "x" if draft.site and draft.site.is_row else BLOCK_FIELDS
        if shapes[k].x is None and (empty := [role for role in needed if not texts[role]]):
            raise reading.error("the cell is empty. Give a number.", row, reading.column_of(empty[0]))
    _check_cells(
        reading,
        {name: {} if shapes[index.find(name)].x is not None else found[name] for name in found},
        as_field="today",
    )
    if missing := [
        name for k, name in enumerate(draft.departments) if k not in given and shapes[k].x is None
    ]:
        raise reading.error(f"it has no rectangle for {listed(missing, 4)}. Give each department one.")
    blocks = {k: tuple(texts.get(role, "") for role in BLOCK_FIELDS) for k, texts in given.items()}
    draft = site_edits.with_today(draft, {k: blocks.get(k, ()) for k in range(len(shapes))})
    for doubt in site_edits.doubts_about_today(draft):
        reading.warn(doubt)
    return draft
