"""The draft of a problem that was made from numbers, and so was never typed."""

from dataclasses import replace
from typing import Any

import numpy as np

from roomswap.basics.arithmetic import spell
from roomswap.basics.cells import Cells
from roomswap.draft.draft import Department, Draft, Room
from roomswap.draft.open_floor import SHAPE_FIELDS, OpenFloor
from roomswap.problem import Problem, model_of
from roomswap.sites.site import Site


def _of_site(site: Site) -> Draft:
    about, count = [], len(site.departments)
    for shape, block in zip(site.shapes, site.blocks_of(site.today).values(), strict=True):
        values = {field: getattr(shape, name) for field, name in SHAPE_FIELDS.items()}
        texts: dict[str, Any] = {field: spell(value) for field, value in values.items() if value is not None}
        about.append(
            Department(**texts, today=tuple(map(spell, block)) if site.has_today and block.width else ())
        )
    return replace(
        Draft.blank(count, count),
        departments=site.departments,
        flow=Cells(site.flow),
        about_departments=tuple(about),
        site=OpenFloor.of(site),
    ).at(site.start)


def draft_of(problem: Problem) -> Draft:
    if isinstance(problem, Site):
        return _of_site(problem)
    rules, rooms = model_of(problem).rules, problem.rooms

    def typed(value: float, nothing: float) -> str:
        return "" if value == nothing else spell(value)

    def about_department(k: int) -> Department:
        pin, count = tuple(rooms[room] for room in rules.pins_of(k)), typed(problem.room_counts[k], 1)
        barred = sorted(room for who, room in rules.forbidden if who == k)
        only = tuple(rooms[room] for room in rules.only.get(k, ()))
        return Department(typed(rules.needs[k], 0), pin, tuple(rooms[room] for room in barred), count, only)

    return Draft(
        problem.departments,
        problem.rooms,
        Cells(problem.flow),
        Cells(problem.distance),
        tuple(problem.start.tolist()),
        placement=None if problem.placement is None else Cells(problem.placement),
        about_rooms=tuple(Room(typed(size, np.inf)) for size in rules.sizes.tolist()),
        about_departments=tuple(about_department(k) for k in range(len(problem.departments))),
        today=tuple(problem.today.tolist()),
        max_moves=problem.rules.max_moves,
        move_cost=typed(rules.price, 0),
        has_today=problem.has_today,
    )
