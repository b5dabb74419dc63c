"""Commands that move through layouts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from roomswap_tui.commands.registry import command

if TYPE_CHECKING:
    from roomswap_tui.desk import Desk


@command("Method", "Step: make the best swap", "s")
def step(desk: Desk) -> None:
    desk.runner.pause()
    if not desk.session.step():
        desk.say("This is a local optimum: no swap saves anything. x tries a random start.")


@command("Method", "Run or pause", "r")
def run(desk: Desk) -> None:
    if desk.runner.running:
        desk.runner.pause()
    elif desk.session.stepper.best():
        desk.runner.start()
    else:
        step(desk)


@command("Method", "Run faster", ">")
def faster(desk: Desk) -> None:
    desk.runner.shift(1)


@command("Method", "Run slower", "<")
def slower(desk: Desk) -> None:
    desk.runner.shift(-1)


@command("Method", "Undo a swap or an edit", "u ctrl+z")
def undo(desk: Desk) -> None:
    desk.runner.pause()
    action = desk.session.undo()
    desk.say(f"Undone: {action}" if action else "Nothing to undo.")


@command("Method", "Redo", "y ctrl+y")
def redo(desk: Desk) -> None:
    desk.runner.pause()
    action = desk.session.redo()
    desk.say(f"Redone: {action}" if action else "Nothing to redo.")


@command("Method", "Back to the start", "b")
def back(desk: Desk) -> None:
    desk.runner.pause()
    desk.session.go_to(0)


@command("Method", "Random start", "x")
def random(desk: Desk) -> None:
    desk.runner.pause()
    desk.session.restart_at_random()
