"""The manual's examples run, and its lists match the product."""

import dataclasses
import doctest
import importlib
import inspect
import re
import shlex
from pathlib import Path

import pytest

import roomswap
from driving import alone
from helpers import ROOT, UNTIDY
from roomswap.basics.input_kinds import KINDS, VALUE_FLAGS
from roomswap.files import samples
from roomswap.files.inputs import Inputs
from roomswap_tui import cli
from roomswap_tui.cli import flags

PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
}


def blocks(kind):
    return [
        found for text in PAGES.values() for found in re.findall(rf"```{kind} ?(\w*)\n(.*?)```", text, re.S)
    ]


@pytest.fixture(autouse=True)
def samples_at_hand():
    samples.copy(samples.names(), Path())


@pytest.mark.parametrize("page", ["README.md", "library.md"])
def test_python_examples(page):
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(PAGES[page], {}, page, page, 0))
    assert result.attempted and not result.failed


@pytest.mark.parametrize("module", ["problem", "stepper", "scipy_style", "files.load", "sites.site"])
def test_docstring_examples(module):
    result = doctest.testmod(importlib.import_module(f"roomswap.{module}"))
    assert result.attempted and not result.failed


@pytest.mark.parametrize("line", [line for _, block in blocks("sh") for line in block.splitlines()])
def test_commands(line, capsys):
    _, command, *arguments = shlex.split(line)
    assert cli.main([command, *arguments]) == 0
    assert {"solve": "cost", "read": "as a matrix", "exercise": "wrote", "samples": "wrote"}[
        command
    ] in capsys.readouterr().out.lower()


def test_the_reading_is_shown_as_it_is_printed(capsys):
    ((_, shown),) = blocks("console")
    line, _, printed = shown.partition("\n")
    Path("trips.csv").write_text(UNTIDY)
    cli.main(shlex.split(line)[2:])
    assert capsys.readouterr().out.strip() == printed.strip()


@pytest.mark.parametrize(("role", "text"), blocks("csv"))
def test_tables(role, text):
    Path("example").write_text(text)
    flows, rooms = {"flow": "clinic-flow.csv"}, {"distance": "clinic-distance.csv"}
    others = {"flow": rooms, "routes": rooms, "departments": flows | rooms}.get(role, {"tour": True})
    problem = roomswap.load(**others, **{role: "example"})
    assert problem.cost(problem.start) > 0


def test_the_toml_example():
    Path("example.toml").write_text(blocks("toml")[0][1])
    assert roomswap.load("example.toml").rules.pins == {"Doctors": "103"}


def test_every_flag_and_public_name_is_in_the_manual():
    every = re.findall(r"--[a-z-]+", flags.solve_parser().format_help() + flags.app_parser().format_help())
    assert {flag for flag in every if not re.search(rf"{flag}\b(?!-)", "".join(PAGES.values()))} == set()
    classes = [value for name in roomswap.__all__ if inspect.isclass(value := getattr(roomswap, name))]
    names = {*roomswap.__all__, *(name for value in classes for name in vars(value) if name[0] != "_")}
    assert {name for name in names if not re.search(rf"\b{name}\b", PAGES["library.md"])} == set()


def test_every_link_leads_somewhere():
    def anchors(text):
        titles = re.findall(r"^#+ (.*)", text, re.M)
        return {"", *(re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles)}

    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = (ROOT if page == "README.md" else ROOT / "docs") / (file or page)
            assert anchor in anchors(target.read_text("utf-8")), (page, file, anchor)


async def test_the_tutorial_can_be_followed():
    before = Path("clinic-flow.csv").read_text()
    async with alone("clinic-flow.csv") as app:
        await app.keys("right", "'60'", "enter", "ctrl+s", "enter")
        assert Path("clinic-flow.csv").read_text() == before.replace("Entrance,-,90", "Entrance,-,60")
        await app.keys("i", "'clinic-distance.csv'", "enter", "enter", "f")
        await app.until(lambda: "Proved" in app.text)
        await app.keys("P", "w", "enter", "ctrl+s", "enter")
        assert "Dispensary" in Path("clinic-flow-report.html").read_text("utf-8")
        saved = roomswap.load("clinic-flow.toml")
        assert saved.cost(saved.start) == app.session.stepper.cost


def test_each_picture_shows_the_app():
    pictures = [name for text in PAGES.values() for name in re.findall(r"images/(\w+\.svg)", text)]
    assert pictures and all(
        re.search("Gains|Flow|Plan", re.sub("<.*?>", "", (ROOT / "docs/images" / name).read_text("utf-8")))
        for name in pictures
    )


def public_calls():
    for name in roomswap.__all__:
        value = getattr(roomswap, name)
        yield name, value
        members = vars(value).items() if inspect.isclass(value) else ()
        for member_name, member in members:
            if member_name[0] != "_" and (inspect.isfunction(member) or isinstance(member, property)):
                yield f"{name}.{member_name}", member


@pytest.mark.parametrize(("name", "call"), list(public_calls()))
def test_help_explains_every_parameter_and_result(name, call):
    text = call.__doc__
    assert text
    if isinstance(call, property) or call is roomswap.InputError:
        return
    signature = inspect.signature(call)
    parameters = [parameter for parameter in signature.parameters if parameter != "self"]
    assert [parameter for parameter in parameters if not re.search(rf"{parameter}[:`]", text)] == []
    if inspect.isfunction(call) and signature.return_annotation is not None:
        assert "Returns" in text


def test_help_for_load_names_every_input():
    names = [field.name for field in dataclasses.fields(Inputs) if field.name not in ("tables", "values")]
    names += [kind.keyword for kind in (*KINDS, *VALUE_FLAGS)]
    assert [name for name in names if not re.search(rf"\b{name}[:,]", roomswap.load.__doc__)] == []
