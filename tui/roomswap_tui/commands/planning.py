"""Commands for rules and floor plans."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import roomswap
from roomswap import Problem, Result
from roomswap.basics import ratings
from roomswap.basics.names import counted
from roomswap.basics.notes import Note
from roomswap.basics.ranges import in_ranges
from roomswap.draft import (
    building_edits,
    edits,
    plan_text,
    rule_edits,
    site_edits,
    sizing,
    today_by_name,
    walks,
)
from roomswap.draft.draft import Draft
from roomswap_tui.commands import sites
from roomswap_tui.commands.stepping import start_or_stop
from roomswap_tui.dialogs.question import Question
from roomswap_tui.registry import Ground, command, key_of
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state.recovery import Typing

# Used in place of a pane's name when a half-typed plan is kept aside.
PLAN_EDITOR = "floor plan"
_ANYWHERE = "Anywhere"


def _present_rooms(draft: Draft, department: int) -> str:
    return in_ranges(draft.rooms_of(department, draft.layout))


def _toggle_pin(screen: MainScreen, name: str) -> None:
    draft = screen.session.current()
    k = draft.departments.index(name)
    if draft.about_departments[k].pin:
        action, news = "unpin", f"{name} is free to move."
    else:
        action, news = (
            "pin",
            f"{name} is pinned to {_present_rooms(draft, k)}. {key_of('pin')} frees it again.",
        )
    screen.edit(f"{action} {name}", partial(rule_edits.with_pin_toggled, department=k))
    screen.say(news)


def _department_at_cursor(screen: MainScreen) -> str | None:
    name = screen.panes.current.department_here()
    return name if name in screen.session.draft.departments else None


@command("Rules", "Pin this department to its room, or free it", ["p"], only_on=Ground.ROOMS)
def pin(screen: MainScreen) -> None:
    draft = screen.session.current()
    if (name := _department_at_cursor(screen)) is None:
        screen.pick("Pin or free which department?", draft.departments, partial(_toggle_pin, screen))
        return
    k = draft.departments.index(name)
    if draft.about_departments[k].pin:
        question = f"Let {name} move again?"
    else:
        question = f"Pin {name} to {'rooms' if draft.counts[k] > 1 else 'room'} {_present_rooms(draft, k)}?"
    screen.confirm("Pin", question, {"Yes": partial(_toggle_pin, screen, name), "No": None})


@command("Rules", "Cap the number of moves", ["#"], only_on=Ground.ROOMS)
def cap(screen: MainScreen) -> None:
    def accept(text: str) -> None:
        screen.session.set_cap(text)
        screen.say(
            f"At most {text} may move. {key_of('search')} finds the best layout."
            if text
            else "Any number may move."
        )

    most = screen.session.draft.max_moves
    who = "rooms may change hands" if screen.session.model.split else "departments may move"
    about = f"How many {who}? Leave it empty for no cap."
    screen.ask(Question("Most moves", accept, text="" if most is None else str(most), about=about))


@command("Rules", "Set the price of a move", only_on=Ground.ROOMS)
def price(screen: MainScreen) -> None:
    def accept(text: str) -> None:
        screen.edit("price of a move", lambda draft: rule_edits.set_price(draft, text))
        screen.say_done(f"Each move now adds {text} to the cost." if text else "Moves are free.")

    about = "Each move into another room adds this much to the cost."
    screen.ask(Question("Price of a move", accept, text=screen.session.draft.move_cost, about=about))


def _ask_for_an_end(screen: MainScreen, field: Literal["entry", "exit"]) -> None:
    def accept(name: str) -> None:
        screen.edit(f"{field} of the routes", lambda draft: rule_edits.with_end_of_routes(draft, name, field))

    verb, text = "begins" if field == "entry" else "ends", getattr(screen.session.draft, field)
    about = f"Every route {verb} at this department, which may be a new one. Leave it empty for none."
    screen.ask(Question(f"The {field}", accept, text=text, about=about))


command("Rules", "Set the entry, where every route begins", name="entry")(
    partial(_ask_for_an_end, field="entry")
)
command("Rules", "Set the exit, where every route ends", name="exit")(partial(_ask_for_an_end, field="exit"))


@command("Rules", "Make this layout today's")
def today(screen: MainScreen) -> None:
    def change(draft: Draft) -> Draft:
        return site_edits.with_layout_as_today(draft) if draft.site else edits.as_today(draft, draft.layout)

    screen.edit("today's layout", change)
    screen.say("Moves are now counted from this layout.")


@command("Rules", "Compare the savings for each cap on moves", only_on=Ground.ROOMS)
async def compare(screen: MainScreen) -> None:
    def from_today(problem: Problem, improved: object, **watching: Any) -> dict[int, Result]:
        return roomswap.savings(problem, None, **watching)

    start_or_stop(screen, "comparison", from_today)
    await screen.panes.show("Budget")


@command("Rules", "Edit the floor plan", ["e"], only_on=Ground.ROOMS)
def floor_plan(screen: MainScreen, typed: str | None = None) -> None:
    from roomswap_tui.dialogs.plan_editor import PlanEditor

    draft = screen.session.current()

    def redrawn(text: str, notes: list[Note]) -> Draft:
        drawn = building_edits.with_plan(draft, text)
        has_blocks = drawn.blocks or draft.blocks
        return today_by_name.applied(draft, drawn, notes.append) if has_blocks else drawn

    def accept(text: str) -> None:
        notes = [Note("The distances now follow from the floor plan.")]
        screen.edit("floor plan", lambda _: redrawn(text, notes))
        screen.tell(notes)
        screen.sync()

    def check(text: str) -> str:
        return f"{counted(len(redrawn(text, []).rooms), 'room')}, all within reach."

    def half_typed() -> Typing | None:
        text = dialog.typed
        return None if text is None else Typing(PLAN_EDITOR, 0, 0, text)

    dialog = PlanEditor(draft.plan or plan_text.along_a_corridor(draft.rooms), check, accept, typed)
    screen.auto_step.pause()
    screen.typing_in_dialog = half_typed
    screen.app.push_screen(dialog)


def _grid(screen: MainScreen) -> None:
    def accept(shape: str) -> None:
        screen.edit(f"grid {shape}", lambda draft: building_edits.with_grid(draft, shape, draft.metric))

    about = "Rows and columns, as in 3x4. It replaces the rooms and their distances."
    screen.ask(Question("Grid of rooms", accept, about=about))


def _grid_for_areas(screen: MainScreen) -> None:
    def accept(area: str) -> None:
        screen.edit("grid for the areas", lambda draft: sizing.on_a_fitting_grid(draft, area))
        screen.session.notices.clear()
        draft = screen.session.draft
        cells = f"{len(draft.parts):,} cells of a {sizing.grid_for(len(draft.parts))} grid"
        screen.say(
            f"The departments take {cells}. "
            f"{key_of('search')} finds a layout, and {key_of('show_Plan')} shows it."
        )

    draft = screen.session.draft
    about = "The area of one cell. The grid replaces the rooms, with their distances, pins and layout."
    screen.ask(
        Question(
            "A grid for the areas",
            accept,
            text=draft.room_area or sizing.fitting_room_area(draft),
            about=about,
        )
    )


@command("Rules", "Set the area of every room", only_on=Ground.ROOMS)
def room_area(screen: MainScreen) -> None:
    def accept(area: str) -> None:
        screen.edit("area of a room", lambda draft: sizing.with_room_area(draft, area))
        screen.say_done(f"The departments take {counted(len(screen.session.draft.parts), 'room')}.")

    about = "Each department then takes as many rooms as its size needs. Leave it empty for one each."
    screen.ask(Question("Area of a room", accept, text=screen.session.draft.room_area, about=about))


@command("Rules", "Set what the ratings A, E, I, O, U and X are worth")
def rating_scale(screen: MainScreen) -> None:
    def accept(text: str) -> None:
        screen.edit("scale of ratings", lambda draft: edits.with_ratings(draft, text))
        screen.say("Among the flows, press Enter and then a letter to type a rating.")

    scale = ratings.in_words(ratings.scale_of(screen.session.draft.ratings))
    screen.ask(
        Question("Ratings", accept, text=scale, about="The number of trips that each letter counts as.")
    )


@command("Rules", "Visit every room, on a tour or a walk with two ends", only_on=Ground.ROOMS)
def walk(screen: MainScreen) -> None:
    def begin(first: str = "", last: str = "", *, is_open: bool = True) -> None:
        screen.edit(
            "walk" if is_open else "tour", lambda draft: walks.afresh(draft, first, last, is_open=is_open)
        )
        screen.say_done(
            "Visits have replaced the departments and their flows. "
            f"{key_of('search')} finds the shortest way."
        )

    def ask_for_an_end(title: str, accept: Callable[[str], object]) -> None:
        rooms = screen.session.draft.rooms
        screen.pick(title, [_ANYWHERE, *rooms], lambda room: accept(room if room in rooms else ""))

    def ask_for_the_last(first: str) -> None:
        ask_for_an_end("End where?", partial(begin, first))

    ways: dict[str, Callable[[], object]] = {
        "A tour that comes back": partial(begin, is_open=False),
        "A walk that does not come back": partial(ask_for_an_end, "Begin where?", ask_for_the_last),
    }
    screen.pick("Visit every room on", list(ways), lambda way: ways[way]())


@command("Rules", "Choose where distances come from: rooms or a site", ["@"])
def distances(screen: MainScreen) -> None:
    def by_positions(metric: str) -> None:
        screen.edit(f"{metric} distances", lambda draft: edits.by_positions(draft, metric))

    def fill_gaps() -> None:
        screen.edit("filling of the gaps", edits.with_gaps_filled)
        screen.say("Each distance that was missing is now the shortest way through other rooms.")

    draft = screen.session.draft
    ways: dict[str, Callable[[], object]] = {}
    if has_areas := sizing.areas_of(draft):
        ways["A grid that fits the departments' areas"] = partial(_grid_for_areas, screen)
    ways |= {"A floor plan": partial(floor_plan, screen), "A grid": partial(_grid, screen)}
    if not draft.site:
        ways |= {
            "Positions, along corridors (rectilinear)": partial(by_positions, "rectilinear"),
            "Positions, in straight lines": partial(by_positions, "straight"),
        }
    ways["Typed by hand"] = partial(screen.edit, "distances by hand", edits.by_hand)
    if not (draft.plan or draft.metric or draft.site):
        ways["The shortest ways, where none is typed"] = fill_gaps
    is_open = draft.site or (has_areas and not draft.room_area)
    ways = sites.ways(screen) | ways if is_open else ways | sites.ways(screen)
    screen.pick("Distances come from", list(ways), lambda way: ways[way]())
