"""Who moves from where to where, and an order in which that can be done."""

from collections import defaultdict
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.problem import Problem, model_of

HEADINGS = ("Stage", "Who moves", "From", "To")
_MOST_STAGES = 4


class Move(NamedTuple):
    """One move. When its stage begins, the new room is empty or is vacated in that same stage."""

    stage: int
    department: str
    old_room: str
    new_room: str


class _Leg(NamedTuple):
    department: int
    old: int
    new: int


def _legs(problem: Problem, layout: Array) -> list[_Leg]:
    """Pairs each room that a department leaves with one that it takes.

    Where it can, it pairs two rooms that are traded with the same other department.
    """
    model, legs = model_of(problem), []
    parts, before = model.parts, model.rules.holders_today.tolist()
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


def _stages_of_rooms(legs: list[_Leg]) -> list[list[_Leg]]:
    """The stages where each department has one room.

    First come the moves into empty rooms, then into the rooms so freed, and so on. Each cycle is one stage.
    """
    into, out_of = {leg.new: leg for leg in legs}, {leg.old: leg for leg in legs}
    stages, stage = [], [leg for leg in legs if leg.new not in out_of]
    while stage:
        stages.append(stage)
        stage = [into[leg.old] for leg in stage if leg.old in into]
    done = {leg for stage in stages for leg in stage}
    for first in (leg for leg in legs if leg not in done):
        ring = [first]
        while ring[-1].new != first.old:
            ring.append(out_of[ring[-1].new])
        done.update(ring)
        stages.append(ring)
    return stages


def _stages_of_teams(legs: list[_Leg]) -> list[list[_Leg]]:
    """The stages where departments have several rooms.

    A department moves whole, no sooner than those whose rooms it takes. A cycle of them moves at once.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    leaver, count = {leg.old: leg.department for leg in legs}, 1 + max(leg.department for leg in legs)
    waits = np.array([(leg.department, leaver.get(leg.new, leg.department)) for leg in legs], np.int32)
    graph = coo_array((np.ones(len(waits)), waits.T), (count, count))
    ring_of = connected_components(graph, connection="strong")[1].tolist()
    waits_for: dict[int, set[int]] = {ring_of[leg.department]: set() for leg in legs}
    for mover, other in waits.tolist():
        waits_for[ring_of[mover]] |= {ring_of[other]} - {ring_of[mover]}
    turn: dict[int, int] = {}
    for ring in TopologicalSorter(waits_for).static_order():
        turn[ring] = max((turn[other] + 1 for other in waits_for[ring]), default=0)
    # Successive turns can share a stage, so a long chain is merged into at most _MOST_STAGES.
    turns = max(turn.values()) + 1
    stages: list[list[_Leg]] = [[] for _ in range(min(turns, _MOST_STAGES))]
    for leg in legs:
        stages[turn[ring_of[leg.department]] * len(stages) // turns].append(leg)
    return stages


def _stages(problem: Problem, legs: list[_Leg]) -> list[list[_Leg]]:
    return _stages_of_teams(legs) if legs and model_of(problem).split else _stages_of_rooms(legs)


def by_department(problem: Problem, layout: Array) -> list[Move]:
    """A move for each room that a department takes anew, in the order of the departments."""
    legs, rooms = _legs(problem, layout), problem.rooms
    stage_of = {leg: number for number, stage in enumerate(_stages(problem, legs), 1) for leg in stage}
    return [
        Move(stage_of[leg], problem.departments[leg.department], rooms[leg.old], rooms[leg.new])
        for leg in legs
    ]


def in_order(problem: Problem, layout: Array) -> list[Move]:
    """A move for each room that a department takes anew, in the order of the stages."""
    names, rooms = problem.departments, problem.rooms
    return [
        Move(number, names[leg.department], rooms[leg.old], rooms[leg.new])
        for number, stage in enumerate(_stages(problem, _legs(problem, layout)), 1)
        for leg in stage
    ]
