"""The patch of routes or of a floor plan: line by line for typed text, and otherwise only the names."""

import re
from difflib import SequenceMatcher

from roomswap.basics.names import key
from roomswap.draft.changes import NameChanges
from roomswap.patching.patch import Name, Patch


def by_lines(patch: Patch, before: str, after: str) -> None:
    """Patches the lines that differ. The file must have one line for each line of `before`."""
    old, new = (text.removesuffix("\n").split("\n") for text in (before, after))
    order: list[int] = []
    for _, start, end, first, last in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        for k, line in enumerate(new[first:last], start):
            order.append(row := k + 1 if k < end else patch.rows.new(1))
            if k >= end or line != old[k]:
                patch.set(row, 0, line)
    patch.arrange_rows(range(1, len(old) + 1), order)


def by_names(patch: Patch, names: NameChanges) -> None:
    new_name = {key(old): name for k, name in enumerate(names.after) if (old := names.former_name(k))}
    if not new_name:
        return
    # The longest first, so that Ward 2 is not taken for Ward.
    known = "|".join(map(re.escape, sorted(names.before, key=len, reverse=True)))
    any_name, places = re.compile(rf"(?<!\w)(?:{known})(?!\w)", re.IGNORECASE), patch.places
    for row in places.rows:
        for column in places.columns_of("stop") or range(places.width(row)):
            text = any_name.sub(lambda found: new_name.get(key(found[0]), found[0]), places.text(row, column))
            patch.set(row, column, Name(text))
