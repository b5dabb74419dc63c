"""Who moves from where to where, and an order in which that can be done."""

from collections import defaultdict
from typing import NamedTuple

from roomswap.basics.arrays import Array
from roomswap.basics.names import in_ranges
from roomswap.problem import Problem, model_of

HEADINGS = ("Stage", "Who moves", "From", "To")


class Move(NamedTuple):
    """When a stage begins, each of its new rooms is empty or is left in that same stage."""

    stage: int
    department: str
    old_room: str
    new_room: str


class _Leg(NamedTuple):
    department: int
    old: int
    new: int


def _legs(problem: Problem, layout: Array) -> list[_Leg]:
    """Of several rooms, one is given up to whoever gives the new one, so that few must move at once."""
    model, legs = model_of(problem), []
    parts, before = model.parts, model.bounds.holders_today.tolist()
    after = parts.holders(layout, model.room_count).tolist()
    for department, (old_rooms, new_rooms) in enumerate(
        zip(parts.held(model.today), parts.held(layout), strict=True)
    ):
        left_to, unmatched = defaultdict[int, list[int]](list), []
        for room in sorted(set(old_rooms) - set(new_rooms), reverse=True):
            left_to[after[room]].append(room)
        for room in sorted(set(new_rooms) - set(old_rooms)):
            if left_to[before[room]]:
                legs.append(_Leg(department, left_to[before[room]].pop(), room))
            else:
                unmatched.append(room)
        others = sorted(room for rooms in left_to.values() for room in rooms)
        legs += [_Leg(department, old, new) for old, new in zip(others, unmatched, strict=True)]
    return legs


def _stages(legs: list[_Leg]) -> list[list[_Leg]]:
    """Into the empty rooms, then into those that this frees, and so on. Then each ring, all at once."""
    into, out_of = {leg.new: leg for leg in legs}, {leg.old: leg for leg in legs}
    stages, stage = [], [leg for leg in legs if leg.new not in out_of]
    while stage:
        stages.append(stage)
        stage = [into[leg.old] for leg in stage if leg.old in into]
    done = {leg for stage in stages for leg in stage}
    rings: dict[frozenset[int], list[_Leg]] = {}
    for first in (leg for leg in legs if leg not in done):
        ring = [first]
        while ring[-1].new != first.old:
            ring.append(out_of[ring[-1].new])
        done.update(ring)
        rings.setdefault(frozenset(leg.department for leg in ring), []).extend(ring)
    return stages + list(rings.values())


def by_department(problem: Problem, layout: Array) -> list[Move]:
    """One for each room that changes hands."""
    legs, rooms = _legs(problem, layout), problem.rooms
    stage_of = {leg: number for number, stage in enumerate(_stages(legs), 1) for leg in stage}
    return [
        Move(stage_of[leg], problem.departments[leg.department], rooms[leg.old], rooms[leg.new])
        for leg in legs
    ]


def in_order(problem: Problem, layout: Array) -> list[Move]:
    """One for each department in each stage, with all the rooms that it leaves and takes then."""
    found = []
    for number, stage in enumerate(_stages(_legs(problem, layout)), 1):
        own = defaultdict[int, list[_Leg]](list)
        for leg in stage:
            own[leg.department].append(leg)
        for department, legs in own.items():
            ends = sorted(leg.old for leg in legs), sorted(leg.new for leg in legs)
            old, new = (in_ranges([problem.rooms[room] for room in rooms]) for rooms in ends)
            found.append(Move(number, problem.departments[department], old, new))
    return found
