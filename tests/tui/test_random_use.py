"""Random keys, pastes, clicks and resizes. ROOMSWAP_FUZZ=50 makes it fifty times as long."""

import os
import random
import shutil

import pytest

from driving import running
from helpers import slow_cost
from roomswap import Problem, load
from roomswap.files import samples
from roomswap.formats import toml_file, toml_writer
from roomswap.problem import model_of
from roomswap_tui.registry import COMMANDS

KEYS = [key for entry in COMMANDS.values() for key in entry.keys]
# No dot or slash, so that a path typed at random stays inside the test's folder.
KEYS += [
    *"0123456789-=*,hjklKJ{}ady é",
    "home",
    "end",
    "pagedown",
    "pageup",
    "ctrl+left",
    "ctrl+w",
    "ctrl+end",
]
KEYS += ["shift+down", "shift+right", "shift+left", "shift+up", "shift+end", "shift+enter"]
KEYS += ["enter", "escape", "down", "right", "up", "left", "tab", "F", "D", "U", "O", "y", "5"] * 6
KEYS += ["space", "space", "backspace", "t", "L", "P"] * 6
PASTES = [
    *["1\t2\n3\t4", "", "\n", "[b]\x1b[2J", "-1", "1 -> 2: 3", "\t\t", "1,500", "1,5\t\n\t1e30", "A\nB\nC"],
    *["\tA\tB\nA\t0\t1\nB\t2\t0", "\t1\t2\n1\t0.5\t\n2\t1/3\t7", "From\tTo\tTrips\n1\tNew\t4"],
    *["\tEntrance\tNurses\nEntrance\t1\t2\nNurses\t3\t4", "\t101\t102\n101\t0\t9\n102\t9\t0"],
]
SIZES = [(80, 24), (80, 24), (120, 40), (160, 50), (61, 18), (30, 9), (5, 3)]
KEYS += [*"AIC@", "P", "right", "end"] * 2
PASTES += ["A\tx\ne\t-", "Lab Lab 1 1\n2 3 4 5", "2\n3"]
PROBLEMS = [{"sample": name} for name in samples.names()] + [{"file": "clinic.xlsx"}]


async def do_something(app, rng):
    kind = rng.choices(
        ["keys", "paste", "click", "drag", "wheel", "resize", "command"], [12, 2, 4, 1, 1, 1, 1]
    )[0]
    here, there = (
        f"{rng.randint(1, app.app.size.width)};{rng.randint(1, app.app.size.height)}" for _ in "ab"
    )
    if kind == "keys":
        await app.keys(*rng.choices(KEYS, k=rng.randint(1, 4)))
    elif kind == "paste":
        await app.paste(rng.choice(PASTES))
    elif kind == "click":
        await app.codes(f"\x1b[<0;{here}M\x1b[<0;{here}m" * rng.randint(1, 2))
    elif kind == "drag":
        await app.codes(f"\x1b[<0;{here}M\x1b[<32;{there}M\x1b[<0;{there}m")
    elif kind == "wheel":
        await app.codes(f"\x1b[<{rng.randint(64, 67)};{here}M")
    elif kind == "resize":
        await app.pilot.resize_terminal(*rng.choice(SIZES))
    else:
        await app.keys(
            "escape", "escape", "ctrl+p", f"'{rng.choice(list(COMMANDS.values())).title[:20]}'", "enter"
        )


def saved_text(session):
    return toml_writer.dumps(session.current())


def in_parts(problem):
    """The same problem with one department for each room that is taken."""
    if max(problem.room_counts) == 1:
        return problem
    model, placement = model_of(problem), problem.placement
    shares = None if placement is None else model.split.placement_of_parts(placement)
    return Problem(model.flow, problem.distance, placement=shares)


def check(session, seen):
    """The cost is the slow one, a save reads back, and undo leads to what was there before."""
    problem, layout = session.draft.problem(may_be_unfinished=True), session.stepper.assignment.tolist()
    held, today = (list(map(set, problem.rooms_of(each).values())) for each in (layout, problem.today))
    moves = sum(len(new - old) for new, old in zip(held, today, strict=True))
    expected = slow_cost(in_parts(problem), layout) + moves * problem.rules.move_cost
    assert session.stepper.cost == pytest.approx(expected)
    again = load_again(session)
    assert list(map(set, again.rooms_of(again.start).values())) == held
    if session.state in seen:
        assert seen[session.state] == saved_text(session)
        return
    state = session.state
    seen[state] = saved_text(session)
    if session.undo():
        assert seen.get(session.state) in (None, saved_text(session))
        session.redo()
        assert (session.state, saved_text(session)) == (state, seen[state])


def load_again(session):
    again = toml_file.loads(saved_text(session), "saved").problem(may_be_unfinished=True)
    for part in ("flow", "distance", "today"):
        assert (
            getattr(again, part).astype(float).tolist()
            == getattr(session.problem, part).astype(float).tolist()
        )
    assert (again.departments, again.rooms) == (session.problem.departments, session.problem.rooms)
    assert again.rules == session.problem.rules
    return again


@pytest.mark.parametrize("seed", range(5 * int(os.environ.get("ROOMSWAP_FUZZ", "1"))))
async def test_cost_undo_and_save_hold_after_each_random_action(seed):
    rng, seen = random.Random(seed), {}
    shutil.copy(samples.FOLDER / "clinic.xlsx", ".")
    async with running(**PROBLEMS[seed % len(PROBLEMS)]) as app:
        app.app.exit, leave = (lambda *_, **__: None), app.app.exit
        for _ in range(100):
            await do_something(app, rng)
            assert "\x1b" not in app.text
            check(app.session, seen)
        app.app.exit = leave
        await app.keys(*["escape", "d"] * 3, "escape", "ctrl+p", "'save as'", "enter", "'last'", "enter")
        # An unfinished problem opens only in the app.
        if not app.session.draft.legs.faults and not (app.session.draft.site and app.session.problem.lack()):
            assert load("last.toml").departments == app.session.problem.departments
