"""A site's layout as people read it: one line to a rectangle, and what a swap does to them."""

from collections.abc import Sequence

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import capitalized, counted, listed
from roomswap.draft.draft import Draft
from roomswap.sites.floor import Block, by
from roomswap.sites.site import Site, site_model
from roomswap.views.walking import Walking

Row = list[str | float]


def noun(draft: Draft, site: Site) -> str:
    """The word for what is laid out: "machine", or the draft's word for a department."""
    are_machines = all(not shape.area for shape in site.shapes) or not site.size
    return "machine" if are_machines else draft.nouns.department


def extent(site: Site) -> str:
    """The site's size in words, such as "a site of 25 × 51"."""
    return (
        f"a site of {by(*site.size)}"
        if site.size
        else f"a row of length {readable(site_model(site).floor.width)}"
    )


def size_of(site: Site, block: Block) -> str:
    if not block.width:
        return "door"
    return by(block.width, block.depth) if has_depths(site) else readable(block.width)


def whereabouts(site: Site, layout: Array, department: int) -> str:
    block = site.blocks_of(layout)[site.departments[department]]
    if not block.width:
        return f"which {site_model(site).floor.need_in_words(department)}"
    return block.in_words() if site.size else f"from {readable(block.x)} to {readable(block.x + block.width)}"


def has_depths(site: Site) -> bool:
    """Whether there are depths to show. The machines of a row need not have any."""
    return bool(site.size) or any(shape.width for shape in site.shapes)


def subject(draft: Draft, site: Site) -> str:
    floor = site_model(site).floor
    doors = [counted(len(floor.doors), "door")] if floor.doors else []
    spare = f", with {readable(floor.spare)} spare" if site.size and floor.has_spare else ""
    who = listed([counted(len(floor.placed), noun(draft, site)), *doors])
    return f"{who} {'on' if site.size else 'in'} {extent(site)}{spare}."


def limits(site: Site) -> list[str]:
    floor = site_model(site).floor
    gap = [f"Neighbours are {readable(site.gap)} apart."] if site.gap else []
    return gap + [f"{name} {floor.need_in_words(k)}." for k, name in enumerate(site.departments)]


class Rectangles:
    """`order` has the departments as they are listed: in a row, from left to right."""

    def __init__(self, draft: Draft, site: Site, layout: Array) -> None:
        self.noun = noun(draft, site)
        self._site, self.blocks = site, list(site.blocks_of(layout).values())
        self.movers = np.flatnonzero(~site_model(site).rules.are_home(layout)).tolist()
        self.walking = Walking.since_today(draft, site, layout)
        every = range(len(self.blocks))
        self.order = list(every) if site.size else sorted(every, key=lambda k: self.blocks[k].x)
        sizes = (
            ["X", "Y", "Width", "Depth", "Area"]
            if site.size
            else ["X", "Length", "Width"][: 2 + has_depths(site)]
        )
        self.headings = ["No.", capitalized(self.noun), *sizes]
        if self.walking:
            self.headings.append("Walking" if self.walking.is_walking else "Cost")

    def note(self) -> str:
        if self._site.size:
            return "X and Y are each one's top left corner. The width runs along X, and the depth along Y."
        return "X is where each one begins."

    def _row(self, k: int) -> Row:
        site, (x, y, width, depth) = self._site, self.blocks[k]
        place, sizes = (
            ([x, y], [width, depth, float(f"{width * depth:.10g}")])
            if site.size
            else ([x], [width, depth][: 1 + has_depths(site)])
        )
        walking = [self.walking.of(k)] if self.walking else []
        return [k + 1, site.departments[k], *place, *(sizes if width else [""] * len(sizes)), *walking]

    def rows(self) -> Sequence[Row]:
        return list(map(self._row, self.order))

    def findings(self) -> list[str]:
        return self.walking.winners_and_losers() if self.walking and self.movers else []
