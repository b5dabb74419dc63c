"""Whatever names a key takes it from the registry."""

import re

import pytest

from driving import running
from helpers import ROOT
from roomswap_tui.registry import COMMANDS, key_of

SOURCE = "".join(path.read_text("utf-8") for path in (ROOT / "tui").rglob("*.py"))
NAMED = sorted(set(re.findall(r"""(?:key_of|chord_of)\(["'](\w+)["']\)""", SOURCE)))


def test_no_key_has_two_commands_and_each_name_in_a_message_has_one():
    keys = [key for entry in COMMANDS.values() for key in entry.keys]
    assert len(keys) == len(set(keys)) and len(NAMED) > 20 and set(NAMED) <= set(COMMANDS)


async def test_a_new_key_shows_in_the_footer_the_help_and_the_messages(monkeypatch):
    monkeypatch.setitem(COMMANDS, "search", COMMANDS["search"]._replace(keys=("f5",)))
    async with running() as app:
        assert "F5 Search" in app.text and " f Search" not in app.text
        await app.keys("?")
        assert re.search(r"F5 +Search for the best", app.text)
        await app.keys("escape", "s", "s", "s")
        assert "F5 searches further" in app.text
        await app.keys("f5")
        await app.until(lambda: "Proved" in app.text)


@pytest.mark.parametrize("name", ["mirror", "price", "random", "shade"])
async def test_what_stands_for_a_missing_key_runs_the_command(name, monkeypatch):
    ran = []
    monkeypatch.setitem(COMMANDS, name, COMMANDS[name]._replace(action=ran.append))
    async with running() as app:
        await app.keys(f"'{key_of(name)}'", "enter")
        assert ran


async def test_the_palette_is_in_the_footer_at_every_width():
    async with running() as app:
        for keys in (["F"], ["P"], ["L"], ["escape", "r"]):
            await app.keys(*keys)
            for width in (12, 40, 60, 80, 200):
                line = app.main.controls.draw(width, 2)[-1]
                assert ": More" in "".join(part[0] for part in line)[:width]
        await app.keys("escape", "F", "5")
        assert "^p More" in app.text and "^q Quit" in app.text


def test_the_solver_names_no_key():
    keys = r"Ctrl\+|\b[Pp]ress [A-Z0-9@]|\([@#A-Z]\)\.|\. [A-Za-z@#] (?:edits|shows|opens|imports|undoes)"
    found = [
        (path.name, text)
        for path in (ROOT / "solver").rglob("*.py")
        for text in re.findall(r'(?<!")"[^"\n]+"(?!")', path.read_text("utf-8"))
        if re.search(keys, text)
    ]
    assert found == []
