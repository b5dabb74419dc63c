"""Commands that move through layouts."""

from functools import partial

import roomswap
from roomswap.views import sentences
from roomswap_tui.registry import command, key_of
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state.background_search import Method


@command("Method", "Step: make the best swap", ["s"])
def step(screen: MainScreen) -> None:
    screen.auto_step.pause()
    if lack := screen.session.lack():
        screen.say(lack)
        return
    screen.session.check_distances()
    if not screen.session.step():
        local = f"This is a local optimum: no swap saves anything. {key_of('search')} searches further."
        screen.say(
            f"{sentences.PROVED if screen.session.is_proved else local} {screen.session.pieces() or ''}"
        )


@command("Method", "Run or pause", ["r"])
def run(screen: MainScreen) -> None:
    if screen.auto_step.running:
        screen.auto_step.pause()
    elif screen.session.stepper.best():
        screen.session.check_distances()
        screen.auto_step.start()
    else:
        step(screen)


def _change_speed(screen: MainScreen, by: int) -> None:
    screen.auto_step.change_speed(by)
    if not screen.auto_step.running:
        screen.say(f"Run goes at {screen.auto_step.describe()}.")


@command("Method", "Run faster", [">"])
def faster(screen: MainScreen) -> None:
    _change_speed(screen, 1)


@command("Method", "Run slower", ["<"])
def slower(screen: MainScreen) -> None:
    _change_speed(screen, -1)


@command("Method", "Undo a swap or an edit", ["u", "ctrl+z"])
def undo(screen: MainScreen) -> None:
    screen.auto_step.pause()
    action = screen.session.undo()
    if action:
        screen.say(f"Undone: {action}")
    elif screen.session.history.forgot_edits:
        screen.say("Earlier edits cannot be undone: their tables took too much memory to keep.")
    else:
        screen.say("Nothing to undo.")


@command("Method", "Redo", ["y", "ctrl+y"])
def redo(screen: MainScreen) -> None:
    screen.auto_step.pause()
    action = screen.session.redo()
    screen.say(f"Redone: {action}" if action else "Nothing to redo.")


@command("Method", "Back to the start", ["b"])
def back(screen: MainScreen) -> None:
    screen.auto_step.pause()
    if screen.session.trail.position:
        screen.say(f"Back at the start. {key_of('undo')} returns.")
    screen.session.go_to(0)


@command("Method", "Random start")
def random(screen: MainScreen) -> None:
    screen.auto_step.pause()
    screen.session.restart_at_random()


def start_or_stop(screen: MainScreen, label: str, method: Method) -> None:
    screen.auto_step.pause()
    if screen.search.job:
        screen.search.stop()
    elif lack := screen.session.lack():
        screen.say(lack)
    else:
        screen.session.check_distances()
        screen.start_search(label, method)


@command("Method", "Search, and prove the answer if that is quick; or stop", ["f"], name="search")
def search_on(screen: MainScreen) -> None:
    from roomswap.proving import search_then_prove

    start_or_stop(screen, "search", search_then_prove)


@command("Method", "Search for a minute")
def search_long(screen: MainScreen) -> None:
    start_or_stop(screen, "search", partial(roomswap.search, seconds=60))


@command("Method", "Prove the best layout, for up to a minute", name="prove")
def find_proof(screen: MainScreen) -> None:
    start_or_stop(screen, "proof", roomswap.prove)


@command("Method", "Stop the run or the search, or else go back to the tables", ["escape"])
async def halt(screen: MainScreen) -> None:
    if screen.busy:
        screen.halt()
    else:
        await screen.panes.leave_view()
