"""`Site`, the public class for a problem of rectangles."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics.arrays import Array, frozen, numbers
from roomswap.basics.names import Index, counted, listed, numbered
from roomswap.errors import InputError
from roomswap.method import Tables
from roomswap.problem import Problem, checked_names, model_of, square_table
from roomswap.rules import Rules
from roomswap.sites import layouts, starting
from roomswap.sites.floor import MOST_DEPARTMENTS, USUAL_RATIO, Block, Floor, Shape, by, check_ratio, lack_of
from roomswap.sites.model import SiteModel, SiteTables

Blocks = Mapping[str, Sequence[float]]


def _size(size: Sequence[float] | None) -> tuple[float, float] | None:
    if size is None:
        return None
    if (sides := numbers(size, "the site's size")).shape != (2,) or sides.min() <= 0:
        raise InputError("the site's size must be its width and its depth, both above 0.")
    return float(sides[0]), float(sides[1])


class Site(Problem):
    """Departments to lay out as rectangles, on an open floor or in one row.

    The cost is Σ flow[i,j] · the distance between their centres. A Site goes wherever a Problem does. Its
    layouts are arrays too, but they hold the cuts of the floor as well, so read them with `blocks_of`. Its
    `rooms` are the pieces that those cuts leave, and its `distance` is between them at the start.

    Args:
        flow: A square table of the trips from each department to each other.
        shapes: A Shape for each department. A number stands for an area, or in a row for a length.
        size: The site's width and depth. With None, it is one row from x = 0.
        departments: The departments' names. By default "1", "2" and so on.
        max_ratio: The limit for each department with an area that has no limit of its own.
        gap: In a row, the clearance between neighbours.
        metric: "rectilinear" or "straight".
        start: The layout that methods begin from, mended if it breaks a shape. By default today's, where
            straight cuts can part that, and else one that keeps every shape.
        today: Today's rectangles: for each department but the doors, its x, y, width and depth. They are
            scored as they are given.
        may_lack_sizes: True to let a department have no size yet. It is then a mere point.

    Raises:
        InputError: If a table or a shape is wrong, or no way is found to keep every shape.

    >>> site = Site([[0, 3], [0, 0]], [10, 20], (6, 5))
    >>> site.blocks_of(site.start)["1"], site.cost(site.start)
    (Block(x=4.0, y=0.0, width=2.0, depth=5.0), 9.0)
    """

    _model: SiteModel

    def __init__(
        self,
        flow: ArrayLike,
        shapes: Iterable[Shape | float],
        size: Sequence[float] | None,
        departments: Iterable[object] | None = None,
        *,
        max_ratio: float = USUAL_RATIO,
        gap: float = 0,
        metric: str = "rectilinear",
        start: ArrayLike | None = None,
        today: Blocks | None = None,
        may_lack_sizes: bool = False,
    ) -> None:
        self.flow, self.size = square_table(flow, "flow"), _size(size)
        count = len(self.flow)
        self.departments, self.rooms = checked_names(departments, count, "department"), numbered(count)
        self.shapes = tuple(
            each if isinstance(each, Shape) else Shape(area=each) if self.size else Shape(length=each)
            for each in shapes
        )
        self.max_ratio, self.gap, self.metric = max_ratio, gap, metric
        self.room_counts, self.placement, self.rules = (1,) * count, None, Rules()
        self.has_today = today is not None
        self._check(may_lack_sizes=may_lack_sizes)
        floor = self._floor()
        given = None if start is None else starting.checked(floor, start)
        self._model = SiteModel(
            self.flow, floor, given, None if today is None else self._as_given(floor, today)
        )
        self.start, self.today = self._model.start, self._model.today
        in_rooms = np.argsort(self.start[:count])
        self.distance = frozen(self._model.distances_at(self.start, in_rooms, in_rooms))

    def _check(self, *, may_lack_sizes: bool) -> None:
        if (count := len(self.flow)) > MOST_DEPARTMENTS:
            raise InputError(
                f"{count:,} departments are more than a site's limit of {MOST_DEPARTMENTS}. Group some."
            )
        if len(self.shapes) != count:
            raise InputError(
                f"there are {counted(len(self.shapes), 'shape')} for {count} departments. Give each one."
            )
        if self.metric not in ("rectilinear", "straight"):
            raise InputError(f"metric must be rectilinear or straight, not {self.metric!r}.")
        if numbers(self.gap, "the gap") < 0 or (self.gap and self.size):
            raise InputError("the gap is the clearance in a row, and 0 or more.")
        check_ratio(self.max_ratio, "the max ratio")
        if (lack := self.lack()) and not may_lack_sizes:
            need = (
                "an area, a length and a width, or as a door an X and a Y"
                if self.size
                else "a length, or as a door an X"
            )
            raise InputError(f"{lack}. Each department needs {need}.")

    def lack(self) -> str:
        """Returns which departments still have no size, in words. It is empty if all have one."""
        lacks = (
            (name, lack_of(shape, is_row=not self.size))
            for name, shape in zip(self.departments, self.shapes, strict=True)
        )
        return listed([f"{name} has no {lack}" for name, lack in lacks if lack], 3)

    def _floor(self) -> Floor:
        is_straight = self.metric == "straight"
        return Floor(
            self.departments,
            self.shapes,
            self.size,
            gap=self.gap,
            max_ratio=self.max_ratio,
            is_straight=is_straight,
        )

    def _as_given(self, floor: Floor, blocks: Blocks) -> Array:
        index, table = Index(self.departments, "department"), np.zeros((4, len(self.departments)))
        for name, block in blocks.items():
            if (values := numbers(block, f"the rectangle of {name}")).shape != (4,):
                raise InputError(f"the rectangle of {name} must be its x, y, width and depth.")
            if (k := index.find(str(name))) not in floor.doors:
                if values.min() < 0:
                    raise InputError(
                        f"the rectangle of {name} has a negative number. "
                        "X and Y count from the site's corner."
                    )
                table[:, k] = values
        if missing := [self.departments[k] for k in floor.placed if not table[2:, k].all()]:
            raise InputError(f"there is no rectangle for {listed(missing, 4)}. Give each department one.")
        return layouts.as_given(table)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._model = SiteModel(self.flow, self._floor(), self.start, self.today if self.has_today else None)

    def __repr__(self) -> str:
        extent = by(*self.size) if self.size else "in a row"
        return f"<Site: {counted(len(self.departments), 'department')}, {extent}>"

    def _tables_at(self, places: Array, earlier: Tables | None = None) -> Tables:
        return SiteTables(self._model, places)

    def blocks_of(self, assignment: ArrayLike) -> dict[str, Block]:
        """A layout as rectangles.

        Args:
            assignment: The layout.

        Returns:
            The block of each department.

        Raises:
            InputError: If it is no layout of this site.
        """
        floor, blocks = self._model.floor, self._model.blocks_at(self._model.checked(assignment))
        # The last digits are rounding, and would make 50 into 49.99999999999999.
        digits = 13 - math.ceil(math.log10(max(floor.width, floor.depth)))
        tidy = [Block(*(round(value, digits) + 0.0 for value in block)) for block in blocks.T.tolist()]
        return dict(zip(self.departments, tidy, strict=True))

    def layout_from(self, blocks: Blocks) -> Array:
        """A layout from rectangles, to cost it or to begin from it.

        Args:
            blocks: For each department but the doors, its x, y, width and depth.

        Returns:
            The layout, with the rectangles just as they are given.

        Raises:
            InputError: If a name is unknown, or a department has no rectangle.
        """
        return self._as_given(self._model.floor, blocks)


def site_of(problem: Problem) -> SiteModel | None:
    """The model of a problem that is a site."""
    model = model_of(problem)
    return model if isinstance(model, SiteModel) else None


def as_site(problem: Problem) -> Site:
    """The problem as a site, for code that is reached only with one."""
    assert isinstance(problem, Site)
    return problem


def site_model(problem: Problem) -> SiteModel:
    model = site_of(problem)
    assert model
    return model
