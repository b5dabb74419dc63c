"""The tables of a problem and of a layout, as the working and the exercises show them."""

from collections.abc import Callable, Iterable, Sequence

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array, scalar
from roomswap.basics.ranges import in_ranges
from roomswap.draft.draft import Draft
from roomswap.problem import Problem, model_of
from roomswap.sites.site import Site
from roomswap.views import boxes, cost_table, scene, sentences
from roomswap.views.lesson.present import tags_for
from roomswap.views.working.pages import Table, row_heading, shortened

# The most rooms for which tables are shown whole. Larger tables would not fit across a page.
MOST_WHOLE = 12
# Enough rows for every pair of MOST_WHOLE departments, both ways.
_MOST_COST_ROWS = MOST_WHOLE**2
_COST_ROWS_IF_LARGE = 30

Number = Callable[[float], str]


def is_large(problem: Problem) -> bool:
    return len(problem.rooms) > MOST_WHOLE


def _matrix(title: str, values: Array, rows: Sequence[str], columns: Sequence[str], number: Number) -> Table:
    body = [
        [row_heading(tag, name), *(number(scalar(value)) for value in row)]
        for tag, name, row in zip(tags_for(rows), rows, values, strict=True)
    ]
    return Table(title, ["", *tags_for(columns)], body)


def of_problem(problem: Problem, number: Number) -> list[Table]:
    departments, rooms = problem.departments, problem.rooms
    found = [_matrix("Flow: trips from row to column", problem.flow, departments, departments, number)]
    if not isinstance(problem, Site):
        found.append(_matrix("Distances between the rooms", problem.distance, rooms, rooms, number))
    if problem.placement is not None:
        found.append(_matrix("The cost of being in each room", problem.placement, departments, rooms, number))
    return found


def costs(problem: Problem, places: Array, number: Number) -> Table:
    most = _COST_ROWS_IF_LARGE if is_large(problem) else _MOST_COST_ROWS
    rows = [
        [shortened(label, names=2), *numbers]
        for label, *numbers in cost_table.as_text(problem, places, most, number)
    ]
    total = {(len(rows) - 1, 0), (len(rows) - 1, len(cost_table.HEADINGS) - 1)}
    return Table("Cost: trips × distance", cost_table.HEADINGS, rows, strong=total)


def _grid_of(draft: Draft, problem: Problem) -> list[list[int | None]]:
    """The rooms row by row, if they are few and are known to stand in rows and columns."""
    if is_large(problem) or (view := scene.of(draft, problem)).estimated or len(view.floors) > 1:
        return []
    found = boxes.of(view)
    if found.is_rough or any(x % 1 or y % 1 for x, y in found.corners):
        return []
    room_at = {corner: room for room, corner in enumerate(found.corners)}
    return [[room_at.get((x, y)) for x in range(int(found.width))] for y in range(int(found.height))]


class Layouts:
    """Gives a layout as a plan if the rooms are a grid, and else as a list of rooms or of rectangles."""

    def __init__(self, draft: Draft, problem: Problem, number: Number = readable) -> None:
        self._problem, self._number = problem, number
        self._grid = [] if isinstance(problem, Site) else _grid_of(draft, problem)

    def _as_rectangles(self, site: Site, places: Array, title: str, rows: Iterable[int]) -> Table:
        blocks, tags, body = list(site.blocks_of(places).values()), tags_for(site.departments), []
        for k in rows:
            x, y, width, depth = blocks[k]
            numbers = map(self._number, (*blocks[k], x + width / 2, y + depth / 2))
            body.append([row_heading(tags[k], site.departments[k]), *numbers])
        return Table(title, ["", "X", "Y", "Width", "Depth", "Centre x", "Centre y"], body)

    def _as_a_list(self, places: Array, title: str, rows: Iterable[int]) -> Table:
        model = model_of(self._problem)
        wanted = {model.rules.names[row] for row in rows if row < model.part_count}
        held = self._problem.rooms_of(model.layout_of(places)).items()
        body = [
            [shortened(name), shortened(in_ranges(rooms), names=2)] for name, rooms in held if name in wanted
        ]
        return Table(title, ["Department", "Rooms" if model.split else "Room"], body, name_columns=2)

    def of(self, places: Array, title: str = "Layout", only: Iterable[int] | None = None) -> Table:
        """The layout as a table. In a list, `only` picks the departments, as rows of the paper's tables."""
        rooms, names = self._problem.rooms, model_of(self._problem).rules.names
        only = range(len(names)) if only is None else only
        if isinstance(self._problem, Site):
            return self._as_rectangles(self._problem, places, title, only)
        if not self._grid:
            return self._as_a_list(places, title, only)
        holder = dict(zip(places.tolist(), names, strict=False))

        def cell(room: int | None) -> str:
            if room is None:
                return ""
            return f"{shortened(sentences.room(rooms[room]))}: {shortened(holder.get(room, sentences.EMPTY))}"

        return Table(title, [], [list(map(cell, row)) for row in self._grid], name_columns=len(self._grid[0]))
