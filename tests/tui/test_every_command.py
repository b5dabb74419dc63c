"""Every command on every kind of problem, and every pair of editing commands. Questions are answered at once.

Each pair is tried on one kind of problem. ROOMSWAP_FUZZ=9 tries it on all.
"""

import itertools
import os
from contextlib import suppress
from pathlib import Path

import pytest

from driving import running
from roomswap import InputError, load
from roomswap.formats import toml_file, toml_writer
from roomswap_tui.panes.editors.editor import Editor
from roomswap_tui.registry import COMMANDS

TABLES = {
    "f.csv": ",Lab,Ward,Shop\nLab,0,4,9\nWard,2,0,0\nShop,0,1,0\n",
    "ratings.csv": ",Lab,Ward,Shop\nLab,,A,X\nWard,,,E\nShop,,,\n",
    "d.csv": ",a,b,c\na,0,1,3\nb,1,0,2\nc,3,2,0\n",
    "zeros.csv": "From \\ To (as written),a,b,c\na,0,0,0\nb,0,0,0\nc,0,0,0\n",
    "teams.csv": "Department,Rooms\nLab,2\nWard,1\nShop,2\n",
    "shapes.csv": "Department,Area,Length,Width,X,Y\nLab,12,,,,\nWard,,3,2,,\nShop,9,,,,\nDock,,,,0,1\n",
    "lengths.csv": "Department,Length\nLab,4\nWard,3\nShop,2.5\n",
    "today.csv": "Department,X,Y,Width,Depth\nLab,0,0,4,3\nWard,4,0,3,2\nShop,0,3,3,3\n",
    "plan.txt": "a . b\nc . d\n",
}
PROBLEMS = {
    "spare rooms": {"flow": "f.csv", "grid": "2x3"},
    "no distances": {"flow": "f.csv", "distance": "zeros.csv"},
    "several rooms each": {"flow": "f.csv", "grid": "2x3", "departments": "teams.csv"},
    "ratings": {"flow": "ratings.csv", "distance": "d.csv"},
    "a tour": {"tour": True, "distance": "d.csv"},
    "after steps": {"flow": "f.csv", "distance": "d.csv"},
    "a plan with rules": {"flow": "f.csv", "plan": "plan.txt", "pin": ["Ward=b"], "max_moves": 2},
    "a site": {"flow": "f.csv", "departments": "shapes.csv", "site": "8x6", "start": "today.csv"},
    "a row": {"flow": "f.csv", "departments": "lengths.csv", "row": True, "gap": 1},
}
# These do something else among the rooms.
OF_NAMES = ["edit", "rename", "remove", "insert", "sort_by_total", "move_down", "transpose"]
EDITS = [(name, "Flow") for name, entry in COMMANDS.items() if entry.group == "Editing"]
EDITS += [("pin", "Flow"), *((name, "Distance") for name in OF_NAMES)]


class User:
    """Takes the first answer that does something, and types a new name or a number where one is wanted."""

    def __init__(self, app, kind):
        self.app, self.screen, self.kind, self.numbers = app, app.main, kind, itertools.count(7)
        self.opened = app.session.draft, app.session.document
        self.screen.ask, self.screen.confirm = self.answer, self.agree
        self.screen.start_search = app.app.exit = lambda *_, **__: None

    def answer(self, question):
        offered = question.choices("") if question.choices and question.must_choose else []
        with suppress(InputError):
            question.accept(
                offered[next(self.numbers) % len(offered)].value if offered else str(next(self.numbers))
            )

    def agree(self, title, question, answers, cancel=None):
        next(filter(None, answers.values()))()

    async def begin(self):
        self.screen.auto_step.pause()
        self.screen.session.open(*self.opened)
        await self.screen.panes.reset()
        if self.kind == "after steps":
            assert self.screen.session.step()

    async def run(self, name, pane):
        if pane == "Distance" and self.screen.session.draft.site:
            await self.screen.panes.show("Shapes")
        elif self.screen.panes.current.title != pane:
            await self.screen.panes.show(pane)
        await self.screen.run_command(name)
        if isinstance(editor := self.screen.panes.current, Editor) and editor.entry:
            editor.entry.before = str(next(self.numbers))
            if not editor.finish():
                editor.press("escape", None)

    def check(self):
        session = self.screen.session
        again = toml_file.loads(toml_writer.dumps(session.current()), "saved").problem(may_be_unfinished=True)
        assert again.cost(again.start) == pytest.approx(session.stepper.cost)


@pytest.fixture(autouse=True)
def tables():
    for name, text in TABLES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.sweep
async def test_every_command(kind):
    async with running(**PROBLEMS[kind]) as app:
        leave, user = app.app.exit, User(app, kind)
        for name in [name for name in COMMANDS if name != "palette"]:
            await user.begin()
            await user.run(name, "Flow")
            await (app.keys("escape") if len(app.app.screen_stack) > 1 else app.settled())
            user.check()
        app.app.exit = leave
    assert load(**PROBLEMS[kind]).departments


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.sweep
async def test_every_pair_of_edits(kind):
    pairs = list(itertools.product(EDITS, EDITS))
    is_thorough = int(os.environ.get("ROOMSWAP_FUZZ", "1")) >= len(PROBLEMS)
    async with running(**PROBLEMS[kind]) as app:
        leave, user = app.app.exit, User(app, kind)
        for pair in pairs if is_thorough else pairs[list(PROBLEMS).index(kind) :: len(PROBLEMS)]:
            await user.begin()
            for name, pane in pair:
                await user.run(name, pane)
            user.check()
        await app.settled()
        app.app.exit = leave


@pytest.mark.parametrize("first", ["remove", "add_room"])
async def test_adding_a_department_where_a_room_is_spare(first):
    async with running() as app:
        user = User(app, "")
        await user.run(first, "Flow")
        await user.run("add_department", "Flow")
        await app.settled()
        problem = app.session.problem
        assert len(problem.departments) == len(problem.rooms) == (5 if first == "remove" else 6)
        del app.app.exit
