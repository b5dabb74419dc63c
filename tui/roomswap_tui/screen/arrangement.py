"""Which panes there are, which view each belongs to, and where they stand at each size of terminal."""

import pkgutil
from collections.abc import Callable
from typing import Literal, NamedTuple

from textual.geometry import Region, Size

from roomswap.draft.draft import Draft
from roomswap_tui.panes.pane import Pane
from roomswap_tui.registry import Ground

ViewName = Literal["tables", "plan", "lesson"]


class Entry(NamedTuple):
    """A pane's view, its class as "module:Class" in `panes`, and whether it is only for rooms or a site."""

    view: ViewName
    source: str
    only_on: Ground | None = None

    def build(self) -> Pane:
        """Make the pane. Its module is imported only now, to keep the start quick."""
        pane: Pane = pkgutil.resolve_name(f"roomswap_tui.panes.{self.source}")()
        return pane


class Frame(NamedTuple):
    """A place on the screen, and the tabs that it can show."""

    region: Region
    tabs: list[str]


class Needs(NamedTuple):
    """What the open problem needs of the screen.

    `triangle` (the gains), `flow` and `distance` are the widths of those tables, or 0 for one that cannot
    be shown whole.
    """

    rooms: int
    triangle: int
    flow: int
    distance: int
    is_tour: bool
    # Whether one table is all there is, so that there is nothing to solve.
    is_lone: bool
    has_blocks: bool


PANES = {
    "Flow": Entry("tables", "editors.matrices:Flow"),
    "Flow list": Entry("tables", "editors.flow_list:FlowList"),
    "Distance": Entry("tables", "editors.matrices:Distance", Ground.ROOMS),
    "Shapes": Entry("tables", "editors.shapes:Shapes", Ground.SITE),
    "Routes": Entry("tables", "editors.routes:Routes"),
    "Rooms": Entry("tables", "editors.records:Rooms", Ground.ROOMS),
    "Rules": Entry("tables", "editors.records:Rules", Ground.ROOMS),
    "Charges": Entry("tables", "editors.costs:PlacementCosts", Ground.ROOMS),
    "Trip costs": Entry("tables", "editors.costs:TripCosts"),
    "Gains": Entry("tables", "gains:Gains"),
    "Gain map": Entry("tables", "heat_map:HeatMap"),
    "Explain": Entry("tables", "explain:Explain"),
    "Steps": Entry("tables", "steps:Steps"),
    "Cost table": Entry("tables", "cost_table:CostTable"),
    "Plan": Entry("plan", "plan.plan:Plan"),
    "Moves": Entry("plan", "moves:Moves", Ground.ROOMS),
    "Rectangles": Entry("plan", "rectangle_list:RectangleList", Ground.SITE),
    "Budget": Entry("plan", "budget:Budget", Ground.ROOMS),
    "Lesson": Entry("lesson", "lesson.lesson:Lesson"),
}
# Some tabs have a second pane, which replaces the first when the user switches to it, or on a site.
SECOND_FORMS = {
    "Flow": "Flow list",
    "Charges": "Trip costs",
    "Gains": "Gain map",
    "Rules": "Shapes",
    "Moves": "Rectangles",
}
TABS = [name for name in PANES if name not in SECOND_FORMS.values()]
# These tabs show only once they hold something, or have been asked for.
_IS_IN_USE: dict[str, Callable[[Draft], object]] = {
    "Routes": lambda draft: draft.routes.strip(),
    "Rooms": lambda draft: any(map(any, draft.about_rooms)),
    "Rules": lambda draft: (
        draft.site or draft.max_moves is not None or draft.move_cost or any(map(any, draft.about_departments))
    ),
    "Charges": lambda draft: draft.placement or draft.trip_cost,
}
EDITORS = ["Flow", "Distance", "Routes", "Rooms", "Rules", "Charges"]
_OF_STEPS = ["Steps", "Cost table"]
_OF_ROOMS = ["Distance", "Rooms"]
NARROWEST_EDITOR = 30
# A table's lines beside its rows: its frame, its heading and its status.
_TABLE_LINES, _FEWEST_TABLE_LINES = 7, 4
_LOWEST_FRAME, _LOWEST_PLAN = 6, 18
_SIDE_WIDTH, _SIDE_FOR_TEAMS, _NARROWEST_PLAN = 36, 80, 80
_WIDEST_LISTS, _HEIGHT_FOR_THREE_LISTS = 64, 27


def tab_of(pane: str) -> str:
    return next((tab for tab, second in SECOND_FORMS.items() if second == pane), pane)


def unused_tabs(draft: Draft) -> set[str]:
    return {tab for tab, is_in_use in _IS_IN_USE.items() if not is_in_use(draft)}


def _stacked(region: Region, upper: list[str], lower: list[str]) -> list[Frame]:
    above, below = region.split_horizontal(region.height // 2)
    return [Frame(above, upper), Frame(below, lower)]


def _height_of_tables(height: int, needs: Needs) -> int:
    """The height of the upper frames. Showing all the gains comes first, even if nothing then fits below."""
    wanted, least = max(12, needs.rooms + _TABLE_LINES), needs.rooms + _FEWEST_TABLE_LINES
    if least < height - _LOWEST_FRAME:
        return min(wanted, height - _LOWEST_FRAME)
    return height if needs.triangle and least <= height else height - max(_LOWEST_FRAME, height // 3)


def _fit_side_by_side(width: int, needs: Needs) -> bool:
    return bool(needs.flow and needs.distance) and needs.flow + needs.distance <= width


def _share(width: int, own: int, others: int) -> int:
    """The part of `width` for a table that needs `own`, when it is shared in proportion with `others`."""
    return width * own // (own + others)


def _side_by_side(region: Region, needs: Needs) -> list[Frame]:
    left, right = region.split_vertical(_share(region.width, needs.flow, needs.distance))
    return [Frame(left, [tab for tab in EDITORS if tab not in _OF_ROOMS]), Frame(right, _OF_ROOMS)]


def _around_the_plan(region: Region) -> list[Frame]:
    """Frames for the plan and a column of lists beside it. In a tall column, the cost table gets its own."""
    plan, lists = region.split_vertical(-max(_SIDE_WIDTH, min(region.width * 2 // 5, _WIDEST_LISTS)))
    if lists.height < _HEIGHT_FOR_THREE_LISTS:
        return [Frame(plan, ["Plan"]), *_stacked(lists, ["Explain"], _OF_STEPS)]
    explain, rest = lists.split_horizontal(lists.height // 4 + 1)
    costs, steps = rest.split_horizontal(rest.height * 3 // 5)
    return [
        Frame(plan, ["Plan"]),
        Frame(explain, ["Explain"]),
        Frame(costs, ["Cost table"]),
        Frame(steps, ["Steps"]),
    ]


def _tables(whole: Region, needs: Needs) -> list[Frame]:
    split = min(whole.width // 2, whole.width - needs.triangle)
    height = _height_of_tables(whole.height, needs)
    editors, gains, below_left, below_right = whole.split(split, height)
    if needs.is_tour:
        # A tour's flows are of no interest, so its plan takes the editors' frame, at full height.
        loop = Frame(editors.union(below_left), ["Plan", *EDITORS])
        if not below_right.height:
            return [loop, Frame(gains, ["Gains", "Explain", *_OF_STEPS])]
        return [loop, Frame(gains, ["Gains"]), Frame(below_right, ["Explain", *_OF_STEPS])]
    if not below_left.height:
        return [Frame(editors, EDITORS), Frame(gains, ["Gains", "Explain", *_OF_STEPS])]
    top = [Frame(editors, EDITORS), Frame(gains, ["Gains"])]
    triangle = max(needs.triangle, _SIDE_WIDTH)
    if needs.triangle and _fit_side_by_side(whole.width - triangle, needs):
        width = _share(whole.width, needs.flow + needs.distance, triangle)
        editors, gains = editors.union(gains).split_vertical(width)
        top = [*_side_by_side(editors, needs), Frame(gains, ["Gains"])]
    elif _fit_side_by_side(whole.width, needs) and below_left.height >= needs.rooms + _FEWEST_TABLE_LINES + 1:
        gains, rest = below_left.union(below_right).split_vertical(max(needs.triangle, whole.width // 2))
        return [
            *_side_by_side(editors.union(top[1].region), needs),
            Frame(gains, ["Gains"]),
            Frame(rest, ["Explain", *_OF_STEPS]),
        ]
    left, right = below_left.union(below_right).split_vertical(whole.width // 2)
    if left.height < _LOWEST_PLAN:
        return [*top, Frame(left, ["Explain"]), Frame(right, _OF_STEPS)]
    return [*top, *_around_the_plan(left.union(right))]


def _plan_view(whole: Region, needs: Needs) -> list[Frame]:
    """The frames of the plan view. A team's move names two places, so teams need a wider list of moves."""
    least, share = (_SIDE_FOR_TEAMS, 0.48) if needs.has_blocks else (_SIDE_WIDTH, 0.3)
    side_width = max(least, int(share * whole.width))
    if whole.width < side_width + _NARROWEST_PLAN:
        return [Frame(whole, ["Plan", "Moves", "Budget"])]
    plan, side = whole.split_vertical(-side_width)
    lists, steps = side.split_horizontal(side.height * 2 // 3)
    return [Frame(plan, ["Plan"]), Frame(lists, ["Moves", "Budget"]), Frame(steps, ["Steps"])]


def frames(view: ViewName, size: Size, needs: Needs) -> list[Frame]:
    whole = size.region
    if view == "tables" and needs.is_lone:
        return [Frame(whole, EDITORS)]
    if view == "lesson" or size.width < 60 or size.height < 15:
        return [Frame(whole, [tab for tab in TABS if PANES[tab].view == view])]
    return _plan_view(whole, needs) if view == "plan" else _tables(whole, needs)
