"""Tours and open walks: one route through all rooms, whose stops stand for departments."""

from dataclasses import replace

from roomswap.basics.cells import Cells
from roomswap.basics.names import Index, numbered
from roomswap.draft import edits, routes
from roomswap.draft.draft import NOBODY, Draft
from roomswap.errors import InputError


def touring(draft: Draft, *, is_open: bool = False) -> Draft:
    """The draft with one route through all its rooms as its only flow. An open one does not come back."""
    stops = numbered(len(draft.rooms))
    if draft.parts.are_split:
        draft = edits.rearranged(draft, [NOBODY])
    route = stops if is_open and len(stops) > 1 else (*stops, stops[0])
    draft = edits.rearranged(replace(draft, trip_cost=None), stops)
    return replace(draft, flow=Cells.zeros(len(stops)), routes=routes.join(route, "1") + "\n")


def with_ends(draft: Draft, stops: list[int], first: str = "", last: str = "") -> Draft:
    """Pin the first and last stops to the rooms `first` and `last`, where those are given.

    `stops` are in the order of the tour. The other rooms are still visited in the same order.
    """
    rooms, about = Index(draft.rooms, "room"), list(draft.about_departments)
    ends = {stop: rooms.find(name) for stop, name in ((stops[0], first), (stops[-1], last)) if name}
    if len(set(ends.values())) < len(ends):
        raise InputError(f"a walk cannot both begin and end at {first}. Take a tour that comes back.")
    others = iter(draft.layout[stop] for stop in stops if draft.layout[stop] not in ends.values())
    room_of = {stop: ends[stop] if stop in ends else next(others) for stop in stops}
    for stop, room in ends.items():
        about[stop] = about[stop]._replace(pin=(draft.rooms[room],))
    layout = tuple(room_of[stop] for stop in range(len(stops)))
    today = layout if draft.today == draft.layout else draft.today
    return replace(draft, about_departments=tuple(about), layout=layout, today=today)


def afresh(draft: Draft, first: str, last: str, *, is_open: bool) -> Draft:
    """A tour or a walk that has none of the draft's departments or rules, and visits the rooms in order."""
    nobody = edits.rearranged(replace(draft, max_moves=None, move_cost="", placement=None), [NOBODY])
    return with_ends(touring(nobody, is_open=is_open), list(range(len(draft.rooms))), first, last)
