"""Each small table in a docstring is caught by its function: without that, it is read differently."""

import ast
import importlib
import inspect
import re
import sys
from pathlib import Path

import pytest

from helpers import ROOT
from plain_tables import flows_of
from roomswap import InputError, load

EXAMPLE = re.compile(r"(?s)\n\n((\w+): +)(.*)")
ON_A_SITE = {"shapes": "departments", "rectangles": "start"}
# What a function gives that finds nothing, by the start of its return type.
NOTHING = {"None": None, "bool": False, "int": 0, "list": [], "set": set(), "Array": None}


def functions_in(node, owner=""):
    for child in node.body:
        if isinstance(child, ast.ClassDef):
            yield from functions_in(child, child.name)
        elif isinstance(child, ast.FunctionDef):
            yield owner, child


def examples():
    for path in sorted((ROOT / "solver").rglob("*.py")):
        module = ".".join(path.relative_to(ROOT / "solver").with_suffix("").parts)
        for owner, function in functions_in(ast.parse(path.read_text("utf-8"))):
            if found := EXAMPLE.search(ast.get_docstring(function) or ""):
                margin, flag, rows = found.groups()
                text = rows.replace("\n" + " " * len(margin), "\n") + "\n"
                name = f"{path.stem}.{function.name}"
                yield pytest.param(
                    module, owner, function.name, ast.unparse(function.returns), flag, text, id=name
                )


def switched_off(name, returns):
    """A function that finds nothing. The few that must give something give what evidence would change."""
    special = {
        "of": lambda lines, file: " ",
        "_merit": lambda lines, sign: (any(sign in line for line in lines) / 2 ** "\t;|, ".index(sign), 0),
        "_without_captions": lambda reading, rows: rows,
        "_split_path": lambda reading, path, joint: joint.split(path),
        "_without_padding": lambda reading, routes: routes,
        "_running_totals": lambda entries: entries.values < 0,
    }
    return special.get(name) or (
        lambda *_, **__: None if returns.endswith("None") else NOTHING[returns.partition("[")[0]]
    )


def reading_of(flag, text):
    Path("t.csv").write_text(text, "utf-8")
    Path("flow.csv").write_text("From,To,Trips\nLab,Ward,4\nWard,Lab,2\n")
    Path("rooms.csv").write_text("Room,X,Y\n101,0,0\n102,1,0\n103,2,0\n104,3,0\n")
    rest = {"flow": "flow.csv", "rooms": "rooms.csv"} if flag in ("departments", "start") else {"tour": True}
    if flag in ON_A_SITE:
        flag, rest = ON_A_SITE[flag], {"flow": "flow.csv", "site": "10x10"}
    notes = []
    try:
        problem = load(
            **{flag: "t.csv"},
            **({"grid": "4x4"} if flag in ("flow", "routes") else rest),
            notify=notes.append,
        )
    except InputError as error:
        return str(error)
    return flows_of(problem), problem.distance.tolist(), problem.rules, notes


@pytest.mark.parametrize(("module", "owner", "name", "returns", "flag", "text"), list(examples()))
def test_the_function_catches_its_example(module, owner, name, returns, flag, text, monkeypatch):
    with_it, stand_in = reading_of(flag, text), switched_off(name, returns)
    home = importlib.import_module(module)
    original = inspect.getattr_static(getattr(home, owner) if owner else home, name)
    if owner:
        monkeypatch.setattr(
            getattr(home, owner), name, property(stand_in) if isinstance(original, property) else stand_in
        )
    for user in [each for key, each in sys.modules.items() if key.startswith("roomswap.")]:
        if vars(user).get(name) is original:
            monkeypatch.setattr(user, name, stand_in)
    assert reading_of(flag, text) != with_it
