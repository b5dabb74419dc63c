"""Making the problem a site or a row, and changing the site."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from roomswap.draft import open_floor, site_edits
from roomswap.draft.draft import Draft
from roomswap.sites.floor import USUAL_RATIO
from roomswap_tui.dialogs.question import Question
from roomswap_tui.registry import command
from roomswap_tui.screen.main_screen import MainScreen


def _lay_out(screen: MainScreen, size: str, metric: str | None = None) -> None:
    def change(draft: Draft) -> Draft:
        return site_edits.with_site(site_edits.without_rules_of_rooms(draft), size, metric)

    had_rooms = not screen.session.draft.site
    screen.edit(f"site {size}", change)
    if had_rooms:
        screen.say_done("The site has replaced the rooms and their rules.")
        screen.call_later(screen.run_command, "show_Rules")


@command("Rules", "Lay out on a site, or change its size")
def site(screen: MainScreen) -> None:
    def accept(size: str) -> None:
        open_floor.sides_in(size)
        _lay_out(screen, size)

    draft = screen.session.draft
    size = draft.site.size if draft.site and not draft.site.is_row else ""
    fitting = open_floor.fitting_size(replace(site_edits.without_rules_of_rooms(draft), site=None).shapes())
    about = "Its width and its depth, as in 25x51. Each department becomes one rectangle on it."
    screen.ask(Question("A site", accept, text=size or fitting, about=about))


def _ask_for(
    screen: MainScreen, title: str, text: str, change: Callable[[Draft, str], Draft], about: str
) -> None:
    def accept(typed: str) -> None:
        screen.edit(title.lower(), lambda draft: change(draft, typed))

    screen.ask(Question(title, accept, text=text, about=about))


def ways(screen: MainScreen) -> dict[str, Callable[[], object]]:
    """The entries about sites and rows in the menu of distances, each with its action."""
    floor = screen.session.draft.site
    new_site, row = partial(site, screen), partial(_lay_out, screen, open_floor.ROW)
    on_a_site, in_a_row = {"A site, with a rectangle for each": new_site}, {"One row of machines": row}
    if not floor:
        return {**on_a_site, **in_a_row}
    if floor.is_row:
        about = "The clearance between neighbours."
        gap = partial(_ask_for, screen, "Gap", floor.gap, site_edits.with_gap, about)
        return {"The row, with another gap": gap, **on_a_site}
    about = (
        f"The longer side over the shorter, for those with no limit of their own. Empty means {USUAL_RATIO}."
    )
    ratio = partial(_ask_for, screen, "Max ratio", floor.max_ratio, site_edits.with_max_ratio, about)
    words, metric = (
        ("along x and then y", "rectilinear")
        if floor.metric == "straight"
        else ("in straight lines", "straight")
    )
    return {
        "The site, at another size": new_site,
        "The site, with another limit on shapes": ratio,
        f"The site, measured {words}": partial(_lay_out, screen, floor.size, metric),
        **in_a_row,
    }
